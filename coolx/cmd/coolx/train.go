package main

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"os"
	"reflect"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/coolx-project/cool/coolx"
)

type training struct {
	problem            problemFlags
	annealer           annealerFlags
	settings           map[string]string
	preset, init       string
	out, history       string
	checkpoint         checkpointFlag
	checkpointEvery    time.Duration
	threads            int
	half, dryRun, json bool
}

func trainCommand() *cobra.Command {
	var t training
	command := &cobra.Command{
		Use:   "train --problem P --out FILE",
		Short: "Train an agent with PPO",
		Long: "Train an agent with PPO. After an interrupt or a crash, the same command resumes.\n" +
			"The default of a hyperparameter depends on the problem and the network: --dry-run lists them.",
		Example: "  coolx train --problem wsc --out wsc.safetensors\n" +
			"  coolx train --problem glass:8 --network compact --episodes 4000 --out compact.safetensors\n" +
			`  coolx train --problem glass:8 --annealer-command "python3 scripts/annealers/dwave_sa.py" --out dwave.safetensors`,
		Args: noArguments,
		RunE: action(t.run),
	}
	t.problem.addTo(command)
	nameFlag(command, &t.out, writes, "out", "FILE", "agent file to write")
	nameFlag(command, &t.preset, noFile, "preset", "NAME", "recipe to start from: default, paper for the paper's text, or authors for their public code")
	nameFlag(command, &t.init, continues, "init", "AGENT", "agent to start from; it brings its network, and general a gentle recipe")
	nameFlag(command, &t.history, writes, "history", "FILE", "write the learning curve as CSV")
	command.Flags().BoolVar(&t.half, "half", false, "write the agent in half precision")
	t.checkpoint.addTo(command)
	durationFlag(command, &t.checkpointEvery, "checkpoint-every", "least time between two checkpoints (default 15s)")
	threadsFlag(command, &t.threads)
	command.Flags().BoolVar(&t.dryRun, "dry-run", false, "list the hyperparameters, and train nothing")
	jsonFlag(command, &t.json)
	t.settings = settingFlags(command, coolx.Recipe{}.Settings())
	t.annealer.addTo(command, t.settings)
	return command
}

func (t *training) run(ctx context.Context, _ []string) error {
	if t.out == "" && !t.dryRun {
		return misuse{errors.New(`required flag(s) "out" not set`)}
	}
	defer t.annealer.close()
	config, err := t.config(ctx)
	if err != nil {
		return err
	}
	for _, warning := range config.Warnings() {
		fmt.Fprintln(os.Stderr, "warning:", warning)
	}
	if t.annealer.started != nil {
		t.annealer.announce(config.Anneals(), config.Env)
	}
	if t.dryRun {
		return show(listSettings(config.Recipe), t.json)
	}
	var bar progress
	config.Progress = func(history []coolx.Update) {
		last := history[len(history)-1]
		bar.show(last.Episodes, config.Episodes, describeUpdate(last))
	}
	start := time.Now()
	agent, err := coolx.Train(ctx, config)
	bar.clear()
	if agent == nil {
		return err
	}
	if err == nil {
		err = t.save(agent)
	}
	if err != nil {
		return t.checkpoint.explain(t.annealer.explain(err), t.out)
	}
	if err := t.checkpoint.remove(t.out); err != nil {
		return err
	}
	return show(trainReport{t.out, agent.String(), agent.Episodes(), time.Since(start).Seconds(), t.annealer.anneals()}, t.json)
}

func (t *training) config(ctx context.Context) (coolx.Config, error) {
	problem, err := t.problem.open(ctx)
	if err != nil {
		return coolx.Config{}, err
	}
	t.settings["preset"] = t.preset
	annealer, err := t.annealer.open(ctx)
	if err != nil {
		return coolx.Config{}, err
	}
	var from *coolx.Agent
	if t.init != "" {
		if from, err = coolx.OpenAgent(t.init); err != nil {
			return coolx.Config{}, err
		}
	}
	config, err := coolx.ConfigFrom(from, problem, annealer, t.settings)
	if err != nil {
		return config, misuse{err}
	}
	config.Checkpoint, config.CheckpointEvery, config.Threads = t.checkpoint.path(t.out), t.checkpointEvery, t.threads
	return config, nil
}

func (t *training) save(agent *coolx.Agent) error {
	// The agent goes last: if it is also --init, a resume still needs the old one.
	if t.history != "" {
		if err := saveHistory(t.history, agent.History()); err != nil {
			return err
		}
	}
	if t.half {
		return agent.SaveHalf(t.out)
	}
	return agent.Save(t.out)
}

func describeUpdate(update coolx.Update) string {
	if math.IsNaN(update.Success) {
		return fmt.Sprintf("episodes, residual %.5f", update.Residual)
	}
	return fmt.Sprintf("episodes, success %.2f", update.Success)
}

func saveHistory(path string, history []coolx.Update) error {
	return saveCSV(path, func(add func(...any)) {
		var names []any
		for field := range reflect.TypeFor[coolx.Update]().Fields() {
			names = append(names, field.Tag.Get("json"))
		}
		add(names...)
		for _, update := range history {
			var cells []any
			for _, cell := range reflect.ValueOf(update).Fields() {
				cells = append(cells, cell)
			}
			add(cells...)
		}
	})
}

type trainReport struct {
	Out      string  `json:"out"`
	Agent    string  `json:"agent"`
	Episodes int     `json:"episodes"`
	Seconds  float64 `json:"seconds"`
	Anneals  int     `json:"anneals,omitempty"`
}

func (r trainReport) String() string {
	if r.Anneals > 0 {
		return fmt.Sprintf("%s: %s (%d anneals, %.1f s)", r.Out, r.Agent, r.Anneals, r.Seconds)
	}
	return fmt.Sprintf("%s: %s (%.1f s)", r.Out, r.Agent, r.Seconds)
}

// A settingsReport holds the value of each hyperparameter.
type settingsReport map[string]string

func listSettings(recipe coolx.Recipe) settingsReport {
	values := settingsReport{}
	for _, setting := range recipe.Settings() {
		values[setting.Name] = setting.Value
	}
	return values
}

func (r settingsReport) String() string {
	var flags []string
	ofAnnealer := maps.Clone(r)
	for _, setting := range (coolx.Recipe{}).Settings() {
		flags = append(flags, "--"+setting.Name+"="+r[setting.Name])
		delete(ofAnnealer, setting.Name)
	}
	if !slices.Contains(coolx.AnnealerNames(), r["annealer"]) { // an outside one has no such flag
		delete(ofAnnealer, "annealer")
	}
	for _, name := range slices.Sorted(maps.Keys(ofAnnealer)) {
		flags = append(flags, "--"+name+"="+r[name])
	}
	return strings.Join(flags, "\n")
}
