package coolx

import (
	"context"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/coolx-project/cool/coolx/anneal"
	"github.com/coolx-project/cool/coolx/ising"
)

// dials is a toy with two knobs. Each anneal draws the best setting of each, which only the replicas give
// away: the nearer a knob is to it, the more of that knob's half of the spins follow their field.
type dials struct {
	Width float64 `json:"width" range:"(0,1]" help:"how near a knob must be"`
	shift float64 // of the best settings; no setting shows it
}

func (d dials) Describe() anneal.Description {
	return anneal.Description{Name: "dials", Steps: 12, Sweeps: 1, Knobs: []anneal.Knob{
		{Name: "a", High: 1, Start: 0.5, End: 0.5}, {Name: "b", High: 1, Start: 0.5, End: 0.5},
	}}
}

func (d dials) Prepare(model *ising.Model, replicas int) (anneal.Run, error) {
	return &dialsRun{dials: d, model: model, replicas: replicas}, nil
}

type dialsRun struct {
	dials
	model       *ising.Model
	replicas    int
	random      *rand.Rand
	best, knobs anneal.Knobs
}

func (r *dialsRun) Restart(seed uint64) {
	r.random = rand.New(rand.NewPCG(seed, 0))
	for i := range 2 {
		r.best[i] = 0.5 + r.shift + float64(1-2*r.random.IntN(2))*(0.15+0.2*r.random.Float64())
	}
}

func (r *dialsRun) Advance(_ context.Context, leg anneal.Leg) error {
	r.knobs = leg.To
	return nil
}

func (r *dialsRun) nearness(knob int) float64 {
	miss := (r.knobs[knob] - r.best[knob]) / r.Width
	return math.Exp(-miss * miss)
}

func (r *dialsRun) Look(context.Context) (anneal.Snapshot, error) {
	states, follows := make([]ising.State, r.replicas), [2]float64{(1 + r.nearness(0)) / 2, (1 + r.nearness(1)) / 2}
	for replica := range states {
		states[replica] = make(ising.State, r.model.Spins())
		for i := range states[replica] {
			if states[replica][i] = int8(r.model.Field(i)); r.random.Float64() > follows[i%2] {
				states[replica][i] *= -1
			}
		}
	}
	return anneal.NewSnapshot(states)
}

func dialsProblem() *Problem {
	fields := make([]float64, 16)
	for i := range fields {
		fields[i] = float64(1 - 2*(i%2))
	}
	return must(NewProblem("fields", ising.Instance{Model: must(ising.New(16, nil, fields, 0)), Solved: true, GroundEnergy: -16}))
}

// nearnesses returns the mean nearness of each knob at the end, which is how well its half of the spins follows the field.
func nearnesses(t *testing.T, policy Policy) (mean [2]float64) {
	const runs = 200
	result := must(Evaluate(t.Context(), dialsProblem(), policy, EvalConfig{Annealer: dials{Width: 0.25}, Runs: runs, Traces: runs, Snapshots: true}))
	for _, trace := range result.Traces {
		last := trace.Spins[len(trace.Spins)-1]
		for replica := range last.Replicas {
			for i, spin := range last.State(replica) {
				mean[i%2] += float64(spin) * float64(1-2*(i%2)) / float64(8*last.Replicas*runs)
			}
		}
	}
	return mean
}

func TestTheDefaultAgentLearnsTwoKnobsFromTheReplicas(t *testing.T) {
	agent := must(Train(t.Context(), AnnealerConfig(dialsProblem(), dials{Width: 0.25})))
	// Without looking, no setting is nearer than 0.5 on average.
	seeing, blind := nearnesses(t, agent), nearnesses(t, Blindfold(agent))
	t.Logf("nearness %.3f, and blindfolded %.3f", seeing, blind)
	if min(seeing[0], seeing[1]) < 0.8 || max(blind[0], blind[1]) > 0.55 {
		t.Errorf("nearness is %.2f, and blindfolded %.2f; want both knobs above 0.8, and then below 0.55", seeing, blind)
	}
}
