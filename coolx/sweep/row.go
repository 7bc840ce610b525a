package sweep

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/coolx-project/cool/coolx"
	"github.com/coolx-project/cool/coolx/anneal"
	"github.com/coolx-project/cool/coolx/outside"
)

// A row is a point with its inputs opened and every default filled in.
type row struct {
	Point
	problem *coolx.Problem // with the instances to evaluate on
	env     coolx.EnvConfig
	policy  coolx.Policy    // nil if the point trains
	config  *coolx.Config   // nil unless it does
	command outside.Command // of an outside annealer
	notes   []string        // on how a schedule's file was read

	// The keys are hashes of all that decides the policy and the evaluation, and of nothing else.
	policyKey, key string
}

// rows checks the whole plan, so that a mistake shows before any work starts.
func (p Plan) rows() ([]row, error) {
	if err := p.check(); err != nil {
		return nil, err
	}
	var rows []row
	in := newInputs(p.base)
	for i, grid := range p.Grids {
		points, err := grid.points()
		if err != nil {
			return nil, fmt.Errorf("grid %d: %w", i+1, err)
		}
		if len(rows)+len(points) > maxPoints {
			return nil, fmt.Errorf("the plan: %w", errTooLarge)
		}
		for _, point := range points {
			r, err := newRow(point, in)
			if err != nil {
				return nil, fmt.Errorf("grid %d: %w", i+1, err)
			}
			rows = append(rows, r)
		}
	}
	return rows, nil
}

func newRow(point Point, in inputs) (r row, err error) {
	r.Point = point
	if r.problem, err = in.problem(point); err != nil {
		return r, err
	}
	annealer, err := in.annealer(point)
	if err != nil {
		return r, err
	}
	if point.trains() {
		err = r.planTraining(in, annealer)
	} else {
		err = r.openPolicy(in, annealer)
	}
	if err != nil {
		return r, err
	}
	if program, ok := annealer.(*outside.Annealer); ok {
		r.command, r.policyKey = in.command(point), hash(r.policyKey, program.Fingerprint())
	}
	if err := r.changeEnv(); err != nil {
		return r, fmt.Errorf("evaluation: %w", err)
	}
	if !point.Test {
		r.problem = r.problem.Validation()
	}
	if point.Instances > 0 {
		r.problem = r.problem.First(point.Instances)
	}
	r.key = hash(r.policyKey, r.problem.Fingerprint(), r.env, r.Runs, r.Seed)
	return r, nil
}

func (r *row) planTraining(in inputs, annealer anneal.Annealer) (err error) {
	changes := map[string]string{"seed": strconv.FormatUint(r.Seed, 10)}
	maps.Copy(changes, r.Settings)
	delete(changes, "init")
	var from *coolx.Agent
	if name, ok := r.Settings["init"]; ok {
		if from, err = in.agent(name); err != nil {
			return err
		}
	}
	config, err := coolx.ConfigFrom(from, r.problem, annealer, changes)
	if err != nil {
		return err
	}
	r.config, r.env, r.policyKey = &config, config.Env, hash(config.Fingerprint())
	return nil
}

func (r *row) openPolicy(in inputs, annealer anneal.Annealer) error {
	if r.Agent != "" {
		agent, err := in.agent(r.Agent)
		if err != nil {
			return err
		}
		r.policy, r.policyKey = agent, hash(agent.Fingerprint())
	} else {
		name := in.locate(r.Schedule)
		if r.Schedule == "usual" && !exists(name) {
			name = r.Schedule
		}
		schedule, notes, err := coolx.OpenScheduleFor(annealer, name)
		if err != nil {
			return err
		}
		r.policy, r.policyKey, r.notes = schedule, hash(schedule), notes
	}
	if r.env = coolx.EnvFor(r.problem, r.policy); r.Annealer != r.env.Annealer.String() { // an agent's own keeps its settings
		r.env = coolx.EvalConfig{Annealer: annealer}.EnvFor(r.problem, r.policy)
	}
	return nil
}

func (r *row) changeEnv() error {
	for _, name := range slices.Sorted(maps.Keys(r.EvalSettings)) {
		if err := r.env.Set(name, r.EvalSettings[name]); err != nil {
			return fmt.Errorf("evaluation: %w", err)
		}
	}
	return r.env.Check()
}

func envSettings(env coolx.EnvConfig) map[string]string {
	values := map[string]string{}
	for _, setting := range env.Settings() {
		values[setting.Name] = setting.Value
	}
	return values
}

func hash(parts ...any) string {
	text, _ := json.Marshal(parts) // checked settings hold no NaN
	sum := sha256.Sum256(text)
	return fmt.Sprintf("%x", sum[:10])
}

// A job is the rows that share one training, or a single row that has none.
type job []row

// jobsOf groups rows into jobs, and drops repeats.
func jobsOf(rows []row) (jobs []job) {
	seen, jobOfTraining := map[string]bool{}, map[string]int{}
	for _, r := range rows {
		if seen[r.key] {
			continue
		}
		seen[r.key] = true
		if i, ok := jobOfTraining[r.policyKey]; ok {
			jobs[i] = append(jobs[i], r)
			continue
		}
		if r.trains() {
			jobOfTraining[r.policyKey] = len(jobs)
		}
		jobs = append(jobs, job{r})
	}
	return jobs
}
