package coolx

import (
	"bytes"
	"context"
	"encoding/gob"
	"math"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/coolx-project/cool/coolx/anneal"
	"github.com/coolx-project/cool/coolx/ising"
	"github.com/coolx-project/cool/coolx/network"
)

// A spy notes what its runs are asked to do. It holds a slice, so == would panic on it.
type spy struct {
	description anneal.Description
	log         *spyLog
}

type spyLog struct {
	sync.Mutex
	legs            []anneal.Leg
	restarts, looks int
}

func newSpy(change func(*anneal.Description)) spy {
	s := spy{anneal.Description{Name: "spy", Steps: 4, Sweeps: 5, Knobs: []anneal.Knob{
		{Name: "beta", High: anneal.Unbounded, Start: 1, End: 4, Scale: anneal.Logarithmic, Unit: anneal.InverseEnergy},
		{Name: "s", High: 1, End: 1, Scale: anneal.Odds},
	}}, &spyLog{}}
	if change != nil {
		change(&s.description)
	}
	return s
}

func (s spy) Describe() anneal.Description { return s.description }

func (s spy) Prepare(model *ising.Model, replicas int) (anneal.Run, error) {
	return spyRun{must(anneal.NewEnsemble(model, anneal.Config{Replicas: replicas})), s.log}, nil
}

type spyRun struct {
	ensemble *anneal.Ensemble
	*spyLog
}

func (r spyRun) note(change func()) {
	r.Lock()
	defer r.Unlock()
	change()
}

func (r spyRun) Restart(seed uint64) { r.note(func() { r.restarts++; r.ensemble.Restart(seed) }) }

func (r spyRun) Advance(ctx context.Context, leg anneal.Leg) error {
	r.note(func() { r.legs = append(r.legs, leg) })
	return r.ensemble.Advance(ctx, leg)
}

func (r spyRun) Look(ctx context.Context) (anneal.Snapshot, error) {
	r.note(func() { r.looks++ })
	return r.ensemble.Look(ctx)
}

func tinyConfigFor(annealer anneal.Annealer, changes ...string) (Config, error) {
	settings := map[string]string{"replicas": "6", "elite": "2", "batch": "4", "group": "2", "episodes": "16"}
	for i := 0; i < len(changes); i += 2 {
		settings[changes[i]] = changes[i+1]
	}
	return NewConfigFor(must(OpenProblem("glass:4")), annealer, settings)
}

func TestAnAnnealerIsAskedForNoMoreThanIsNeeded(t *testing.T) {
	problem := must(OpenProblem("glass:4")).First(1)
	agent := must(Train(t.Context(), must(tinyConfigFor(newSpy(func(d *anneal.Description) { d.Destructive = true })))))
	replay := must(MeanActions(t.Context(), problem, agent, EvalConfig{Runs: 2}))
	for name, c := range map[string]struct {
		policy                        Policy
		deterministic                 bool
		restarts, legs, looks, sweeps int
	}{
		"agent":         {agent, false, 4, 1 + 2 + 3 + 4, 4, 10 * 5 * 3},
		"deterministic": {agent, true, 1, 4, 4, 10 * 5 * 3},
		"blindfolded":   {Blindfold(agent), false, 1, 4, 1, 4 * 5 * 3},
		"replay":        {replay, false, 1, 4, 1, 4 * 5 * 3},
		"schedule":      {Usual(newSpy(nil)), false, 1, 4, 1, 4 * 5 * 3},
	} {
		s := newSpy(func(d *anneal.Description) { d.Destructive, d.Deterministic, d.Price = true, c.deterministic, 3 })
		result := must(Evaluate(t.Context(), problem, c.policy, EvalConfig{Annealer: s, Runs: 1}))
		got := []int{s.log.restarts, len(s.log.legs), s.log.looks, result.Work.Sweeps, result.Env.Anneals(c.policy)}
		if want := []int{c.restarts, c.legs, c.looks, c.sweeps, c.looks}; !slices.Equal(got, want) {
			t.Errorf("%s: restarts, legs, looks, sweeps and announced anneals are %v, want %v", name, got, want)
		}
	}

	metered := newSpy(func(d *anneal.Description) { d.Destructive, d.Metered = true, true })
	config := must(tinyConfigFor(metered))
	config.Features = func(o Observation) []float64 { return o.Knobs[:1] }
	config.Fingerprint()
	if must(Train(t.Context(), config)); metered.log.looks != config.Anneals() || config.Anneals() != 16*4 {
		t.Errorf("a training with hooks made %d metered anneals, and announced %d; want 64", metered.log.looks, config.Anneals())
	}
}

func TestAScheduleIsFollowedAsWritten(t *testing.T) {
	instance := firstInstance("glass:4")
	schedule := KnobSchedule{Knobs: []string{"s", "beta"}, Times: []float64{1, 4.1, 4.7, 11}, Rows: [][]float64{{0, 0}, {0.4, 30}, {0.4, 2}, {1, 500}}}
	written := func(progress float64, column int) float64 {
		time, row := 1+10*progress, 1
		for time > schedule.Times[row]+1e-12 {
			row++
		}
		share := (time - schedule.Times[row-1]) / (schedule.Times[row] - schedule.Times[row-1])
		return (1-share)*schedule.Rows[row-1][column] + share*schedule.Rows[row][column]
	}
	swept := newSpy(nil)
	must(Record(t.Context(), instance, schedule, EvalConfig{Annealer: swept}))
	sweep := 0
	for _, leg := range swept.log.legs {
		for i := range leg.Sweeps {
			sweep++
			if got, progress := leg.At(i), float64(sweep)/20; math.Abs(got[0]-written(progress, 1))+math.Abs(got[1]-written(progress, 0)) > 1e-9 {
				t.Errorf("sweep %d has %v, want %v and %v", sweep, got, written(progress, 1), written(progress, 0))
			}
		}
	}
	timed := newSpy(func(d *anneal.Description) { d.Time = 77 })
	must(Record(t.Context(), instance, schedule, EvalConfig{Annealer: timed}))
	var time float64
	for _, leg := range timed.log.legs {
		time += leg.Time
		if middle := (time - leg.Time/2) / 10; math.Abs((leg.From[0]+leg.To[0])/2-written(middle, 1)) > 1e-9 {
			t.Errorf("the leg %+v leaves the schedule", leg)
		}
	}
	if sweep != 20 || math.Abs(time-10) > 1e-12 {
		t.Errorf("the anneals took %d sweeps and a time of %v, want 20 and the schedule's 10", sweep, time)
	}
}

// A recorded schedule is in the model's own units, so its file repeats the agent's legs.
func TestARecordedScheduleRepeatsTheAgent(t *testing.T) {
	live, blind := newSpy(nil), newSpy(nil)
	agent, instance := must(Train(t.Context(), must(tinyConfigFor(newSpy(nil))))), firstInstance("sk:12")
	path := filepath.Join(t.TempDir(), "schedule.csv")
	must(0, must(Record(t.Context(), instance, agent, EvalConfig{Annealer: live})).Schedule().Save(path))
	schedule, _, err := OpenScheduleFor(blind, path)
	must(Record(t.Context(), instance, must(schedule, err), EvalConfig{Annealer: blind}))
	if diff := cmp.Diff(live.log.legs, blind.log.legs, cmpopts.EquateApprox(1e-12, 0)); diff != "" || instance.Model.Scale() == 1 {
		t.Error(diff)
	}
}

func TestScheduleFilesForKnobs(t *testing.T) {
	for content, want := range map[string]string{
		"t;S;beta;note\n0;0;1;a\n2,5;1;3,5;b\n": "",
		"beta\n1\n2\n":                          `no column is called s: give it a header such as "beta,s"`,
		"beta,s\n1,0\n2,1.5\n":                  "row 2 of the schedule: s would be 1.5, and must lie from 0 to 1",
		"t,beta,s\n1,1,0\n1,2,1\n":              "the times must be finite and rise",
		"beta,s\n1,0\n2,x\n":                    "line 3",
	} {
		path := filepath.Join(t.TempDir(), "schedule.csv")
		must(0, os.WriteFile(path, []byte(content), 0o666))
		got, notes, err := OpenScheduleFor(newSpy(nil), path)
		if want != "" {
			wantError(t, err, want)
		} else if diff := cmp.Diff(got, KnobSchedule{Knobs: []string{"beta", "s"}, Rows: [][]float64{{1, 0}, {3.5, 1}}, Times: []float64{0, 2.5}}); diff != "" || len(notes) != 1 {
			t.Errorf("%v, with the notes %q: %s", err, notes, diff)
		}
	}
}

func TestKnobsStayInReach(t *testing.T) {
	s := newSpy(func(d *anneal.Description) { d.Knobs[1].MustEnd = true })
	config := must(tinyConfigFor(s, "monotone", "true", "exploration", "5", "knobs", "s"))
	for _, rollout := range must(must(NewTrainer(config)).Collect(t.Context())) {
		for i, step := range rollout.Steps {
			to, usual := *step.Action.To, s.description.Usual(float64(i+1)/4)
			if to[1] < step.Knobs[1] || to[1] > 1 || i == 3 && to[1] != 1 || to[0] != usual[0] {
				t.Errorf("step %d goes from %v to %v; want s to rise to 1, and beta at %v", i+1, step.Knobs, to, usual[0])
			}
		}
	}
	back := KnobSchedule{Knobs: []string{"beta", "s"}, Rows: [][]float64{{1, 0.5}, {2, 0.4}}}
	wantError(t, errorOf(Record(t.Context(), firstInstance("wsc"), back, EvalConfig{Env: config.Env})), "s would go back from 0.5 to 0.4")
}

func TestWhatOnlyMetropolisCanDoIsRefusedByName(t *testing.T) {
	s := newSpy(func(d *anneal.Description) { d.Destructive = true })
	for setting, value := range map[string]string{
		"order": "ordered", "start": "uniform", "beta0": "1", "max-beta": "30", "control": "population", "colder-starts": "1",
		"network": "general", "observe": "direct", "anneal-time": "3", "slices": "4", "knobs": "gamma",
	} {
		wantError(t, errorOf(tinyConfigFor(s, setting, value)), setting)
	}
	env := must(NewEnv(firstInstance("wsc"), DefaultEnv(nil).With(s)))
	for part, action := range map[string]Action{
		"DeltaBeta": {DeltaBeta: 1}, "Resample": {Resample: 1}, "ClusterRounds": {ClusterRounds: 1}, "Exchanges": {Exchanges: 1},
		"Move": {Move: &Move{}}, "knob 3": {To: &anneal.Knobs{1, 1, 1}}, "s would be NaN": {To: &anneal.Knobs{1, math.NaN()}},
	} {
		env.Reset(0)
		wantError(t, errorOf(env.Step(t.Context(), action)), part)
	}
	_, _, err := env.Branch(0, anneal.Snapshot{})
	wantError(t, err, "only metropolis can branch")
	wantError(t, errorOf(Record(t.Context(), firstInstance("wsc"), must(BuiltinAgent("compact")), EvalConfig{Annealer: s})), "steers metropolis alone")
	wantError(t, errorOf(Record(t.Context(), firstInstance("wsc"), Linear(0, 1), EvalConfig{Annealer: s})), "use a KnobSchedule")
}

func TestEveryNetworkAndObservationServesAnotherAnnealer(t *testing.T) {
	for kind, traits := range kinds {
		for _, observe := range []string{"direct", "chosen"} {
			if config, err := tinyConfigFor(newSpy(nil), "network", string(kind), "observe", observe, "memory", "4", "dense", "4", "episodes", "4"); !traits.readsAcceptance {
				agent := must(Train(t.Context(), must(config, err)))
				if r := must(Record(t.Context(), firstInstance("glass:4"), agent, EvalConfig{})); len(r.Knob("s")) != 5 || len(r.Thoughts[0].Features) != len(r.Features) {
					t.Errorf("%s: s is %v, with the features %v of %v", kind, r.Knob("s"), r.Thoughts[0].Features, r.Features)
				}
			}
		}
	}
}

func TestAFileHoldsAnAnnealersDescriptionAndNoCode(t *testing.T) {
	config, path := must(tinyConfigFor(dials{Width: 0.25})), filepath.Join(t.TempDir(), "agent")
	config.Problem = dialsProblem()
	trained := must(Train(t.Context(), config))
	must(0, trained.Save(path))
	loaded := must(LoadAgent(path))
	wantError(t, errorOf(Evaluate(t.Context(), config.Problem, loaded, EvalConfig{})), "the annealer dials: it is not built in")
	wantError(t, errorOf(Evaluate(t.Context(), config.Problem, loaded, EvalConfig{Annealer: newSpy(nil)})), "trained on dials (the linear knob a")
	wantError(t, errorOf(Evaluate(t.Context(), config.Problem, loaded, EvalConfig{Annealer: anneal.Metropolis{}})), "cannot steer metropolis")

	want := must(Evaluate(t.Context(), config.Problem, trained, EvalConfig{Runs: 2, Traces: 1}))
	var encoded bytes.Buffer
	var decoded *Evaluation
	must(0, gob.NewEncoder(&encoded).Encode(want))
	must(0, gob.NewDecoder(&encoded).Decode(&decoded))
	must(0, want.Save(path+".json"))
	for name, got := range map[string]*Evaluation{
		"given again": must(Evaluate(t.Context(), config.Problem, loaded, EvalConfig{Annealer: dials{Width: 0.25}, Runs: 2, Traces: 1})),
		"with recipe": must(Evaluate(t.Context(), config.Problem, must(LoadAgentWith(path, config.Recipe)), EvalConfig{Runs: 2, Traces: 1})),
		"gob":         decoded, "file": must(LoadEvaluation(path + ".json")),
	} {
		if diff := cmp.Diff(want, got, cmpopts.IgnoreFields(Evaluation{}, "Seconds", "CoreSeconds")); diff != "" {
			t.Errorf("%s: %s", name, diff)
		}
	}
}

func TestOnlyWhatAnOlderReaderWouldMisreadHasVersion2(t *testing.T) {
	for want, configs := range map[string][]Config{
		"1": {tinyConfig("glass:4"), tinyConfig("glass:4", "network", "compact")},
		"2": {must(tinyConfigFor(newSpy(nil))), must(tinyConfigFor(nil, "network", string(network.Statistics)))},
	} {
		for _, config := range configs {
			if got := must(NewTrainer(config)).Agent().encode("F32").Metadata["format_version"]; got != want {
				t.Errorf("%s on %v has version %s, want %s", config.Network.Kind, config.Env.Annealer, got, want)
			}
		}
	}
}

func TestACheckpointKnowsItsAnnealer(t *testing.T) {
	config := must(tinyConfigFor(dials{Width: 0.25}))
	config.Problem = dialsProblem()
	whole := must(Train(t.Context(), config))
	config.Checkpoint = filepath.Join(t.TempDir(), "run")
	ctx, interrupt := context.WithCancel(t.Context())
	config.Progress = func([]Update) { interrupt() }
	wantError(t, errorOf(Train(ctx, config)), "canceled")

	for want, annealer := range map[string]anneal.Annealer{
		`width "0.25", not "0.5"`: dials{Width: 0.5}, "annealer dials, not spy": newSpy(nil), "another annealer, which behaves differently": dials{Width: 0.25, shift: 0.1},
	} {
		other := config
		other.Env.Annealer = choose(annealer)
		if wantError(t, errorOf(Train(t.Context(), other)), want); other.Fingerprint() == config.Fingerprint() {
			t.Errorf("%v has the same fingerprint", annealer)
		}
	}
	if !slices.Equal(must(Train(t.Context(), config)).weights, whole.weights) {
		t.Error("the resumed training ends elsewhere")
	}
}

func TestABlindfoldHidesEveryFieldOfALook(t *testing.T) {
	env := must(NewEnv(firstInstance("glass:4"), DefaultEnv(nil)))
	env.Reset(1)
	seen := must(env.Step(t.Context(), Action{})).Observation
	seen.Annealer.Gauges, seen.Gauges = []string{"secret"}, []float64{7}
	act := must(Blindfold(PolicyFunc(func(o Observation) Action {
		if slices.Equal(o.Spins.Down, seen.Spins.Down) || slices.Equal(o.Energies, seen.Energies) || o.Acceptance != 1 || o.Gauges[0] != 0 || o.Knobs != seen.Knobs {
			t.Errorf("a blindfolded policy sees %+v", o)
		}
		return Action{}
	})).Begin())
	must(act(seen))
}

func TestOnlyTemperedSweepsCostFivefold(t *testing.T) {
	env := must(NewEnv(firstInstance("glass:4"), DefaultEnv(nil)))
	env.Reset(1)
	must(env.Step(t.Context(), Action{Exchanges: 2, Ladder: anneal.Ladder{Hot: 1, Cold: 2}}))
	if work := must(env.Step(t.Context(), Action{})).Work; work.Cost() != 5*100+100 || (Work{Sweeps: 200, Exchanges: 2}).Cost() != 1000 {
		t.Errorf("%+v costs %v, want 600", work, work.Cost())
	}
}

func TestAnObservationWithoutMaxBetaIsAnError(t *testing.T) {
	seen := must(NewEnv(firstInstance("glass:4"), DefaultEnv(nil))).Reset(1)
	byHand := Observation{Steps: 40, Beta: 1, Model: seen.Model, Spins: seen.Spins, Energies: seen.Energies}
	wantError(t, errorOf(must(must(BuiltinAgent("compact")).Begin())(byHand)), "no MaxBeta")
}
