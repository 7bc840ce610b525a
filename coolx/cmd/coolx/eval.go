package main

import (
	"context"
	"errors"
	"slices"

	"github.com/spf13/cobra"

	"github.com/coolx-project/cool/coolx"
	"github.com/coolx-project/cool/coolx/anneal"
)

type evaluating struct {
	problem           problemFlags
	annealer          annealerFlags
	target            targetFlag
	agent, schedule   string
	env               map[string]string
	config            coolx.EvalConfig
	save, traces      string
	tracedRuns        int
	instances         int // 0 for all
	blindfold, replay bool
	validation, json  bool
}

func evalCommand() *cobra.Command {
	e := evaluating{config: coolx.EvalConfig{Runs: 100}, tracedRuns: 1}
	command := &cobra.Command{
		Use:   "eval --problem P (--agent FILE | --schedule S)",
		Short: "Measure how often an agent or a fixed schedule finds the ground state",
		Long: "Measure how often an agent or a fixed schedule finds the ground state.\n" +
			"An agent runs in the environment that it was trained in, and a schedule in the paper's,\n" +
			"except where a flag says otherwise.",
		Example: "  coolx eval --problem wsc --agent wsc.safetensors --beta0 1.6\n" +
			"  coolx eval --problem glass:10 --schedule linear:0.1:3 --runs 50 --json",
		Args: noArguments,
		RunE: action(e.run),
	}
	e.problem.addTo(command)
	nameFlag(command, &e.agent, reads, "agent", "FILE", "agent file, or the name of a built-in agent such as general")
	nameFlag(command, &e.schedule, reads, "schedule", "S", "linear:B0:B1, geometric:B0:B1, reciprocal:B0:B1, or a file with one β on each line;\nfor another annealer also usual, linear:A0,B0:A1,B1 for two knobs, or a CSV whose header names the knobs")
	command.MarkFlagsOneRequired("agent", "schedule")
	command.MarkFlagsMutuallyExclusive("agent", "schedule")
	countFlag(command, &e.instances, "instances", 1, "use only the first N instances, or N of each part of a mixture (default all)")
	command.Flags().BoolVar(&e.blindfold, "blindfold", false, "a control: show the agent random replicas in place of the real ones")
	command.Flags().BoolVar(&e.replay, "replay", false, "a control: replay the agent's mean actions, taken on the validation instances")
	command.MarkFlagsMutuallyExclusive("blindfold", "replay")
	countFlag(command, &e.config.Runs, "runs", 1, "episodes on each instance")
	e.target.addTo(command, "objective that counts as a success, in place of the optimum")
	seedFlag(command, &e.config.Seed)
	command.Flags().BoolVar(&e.validation, "validation", false, "use the validation instances, on which to make every choice, in place of the test instances")
	nameFlag(command, &e.save, writes, "save", "FILE", "write the whole evaluation as JSON, with every episode's energy")
	nameFlag(command, &e.traces, writes, "traces", "FILE", "write episodes step by step as CSV")
	countFlag(command, &e.tracedRuns, "traced-runs", 1, "episodes of each instance that --traces holds")
	threadsFlag(command, &e.config.Threads)
	jsonFlag(command, &e.json)
	e.env = settingFlags(command, coolx.EnvConfig{}.Settings())
	e.annealer.addTo(command, e.env)
	return command
}

func (e *evaluating) run(ctx context.Context, _ []string) error {
	annealer, err := e.annealer.open(ctx)
	if err != nil {
		return err
	}
	defer e.annealer.close()
	policy, err := e.policy(annealer)
	if err != nil {
		return err
	}
	problem, err := e.problem.open(ctx)
	if err != nil {
		return err
	}
	if e.validation {
		problem = problem.Validation()
	}
	if e.instances > 0 {
		problem = problem.First(e.instances)
	}
	if e.config.Env, err = e.annealer.env(annealer, problem, policy, e.env); err != nil {
		return err
	}
	if e.traces != "" {
		e.config.Traces = min(e.tracedRuns, e.config.Runs)
	}
	instances, err := abandonable(ctx, problem.Instances) // this may have ground states to prove
	if err != nil {
		return err
	}
	target, err := e.target.energy(instances)
	if err != nil {
		return err
	}
	if policy, err = e.control(ctx, problem, policy, len(instances)); err != nil {
		return e.annealer.explain(err)
	}
	var bar progress
	e.config.Progress = func(done, total int) { bar.show(done, total, "episodes") }
	result, err := coolx.Evaluate(ctx, problem, policy, e.config)
	bar.clear()
	if err != nil {
		return e.annealer.explain(err)
	}
	if target != nil {
		judgeBy(*target, result)
	}
	report := newEvalReport(result)
	report.Anneals, report.objectiveReport, report.target = e.annealer.anneals(), newObjectiveReport(instances, result), e.target
	// The numbers come first, so that a full disk does not lose them.
	err = show(report, e.json)
	if e.save != "" {
		err = errors.Join(err, result.Save(e.save))
	}
	if e.traces != "" {
		err = errors.Join(err, saveTraces(e.traces, result, e.config.Traces))
	}
	return err
}

func (e *evaluating) policy(annealer anneal.Annealer) (coolx.Policy, error) {
	if e.agent != "" {
		return coolx.OpenAgent(e.agent)
	}
	return openSchedule(annealer, e.schedule)
}

// control returns the policy to evaluate, after saying what the evaluation will ask of the annealer.
func (e *evaluating) control(ctx context.Context, problem *coolx.Problem, policy coolx.Policy, instances int) (coolx.Policy, error) {
	env, episodes := e.config.Env, instances*e.config.Runs
	if e.blindfold {
		policy = coolx.Blindfold(policy)
	}
	if !e.replay {
		e.annealer.announce(episodes*env.Anneals(policy), env)
		return policy, nil
	}
	validation, err := abandonable(ctx, problem.Validation().Instances)
	if err != nil {
		return nil, err
	}
	const averaged = 200 // episodes, or a few more
	config := coolx.EvalConfig{Env: env, Runs: 1 + (averaged-1)/len(validation), Seed: e.config.Seed, Threads: e.config.Threads}
	e.annealer.announce(len(validation)*config.Runs*env.Anneals(policy)+episodes*env.Anneals(coolx.Replay{}), env)
	return coolx.MeanActions(ctx, problem, policy, config)
}

// saveTraces writes a row for the start of each episode, and one for the end of each step. The knobs
// of another annealer come last.
func saveTraces(path string, result *coolx.Evaluation, runs int) error {
	knobs := slices.DeleteFunc(result.Env.Annealer.Describe().KnobNames(), func(name string) bool { return name == "beta" })
	return saveCSV(path, func(add func(...any)) {
		header := []any{"instance", "run", "success", "step", "beta", "mean_energy", "lowest_energy",
			"action", "value", "acceptance", "resample", "cluster_rounds", "looked"}
		for _, knob := range knobs {
			if slices.Contains(header, any(knob)) {
				knob = "knob_" + knob
			}
			header = append(header, knob)
		}
		add(header...)
		for i, t := range result.Traces {
			for step := range t.Beta {
				taken := []any{"", "", "", "", "", ""}
				if s := step - 1; s >= 0 {
					taken = []any{t.Action[s], t.Value[s], t.Acceptance[s], t.Resample[s], t.ClusterRounds[s], t.Looked[s]}
				}
				for _, knob := range knobs {
					taken = append(taken, t.Knob(knob)[step])
				}
				add(append([]any{t.Instance, i % runs, t.Success, step, t.Beta[step], t.MeanEnergy[step], t.LowestEnergy[step]}, taken...)...)
			}
		}
	})
}
