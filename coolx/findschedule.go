package coolx

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/coolx-project/cool/coolx/internal/schedulesearch"
	"github.com/coolx-project/cool/coolx/ising"
)

// FindConfig says what schedule to find. Only Sweeps is required.
type FindConfig struct {
	// Sweeps is the length of the anneal that the schedule is for.
	Sweeps int
	// Agent probes the problem, by default the built-in "general", or from 500 variables on "general-large".
	Agent *Agent
	Seed  uint64
}

const (
	mostScheduleSweeps = 100_000_000
	// A probe visits at most so many spins and bonds of each replica, unless it is down to its fewest sweeps.
	probeWork = 5e7
	// Listing a schedule looks this often whether its context has ended.
	sweepsBetweenChecks = 1 << 16
)

// FindSchedule lets an agent anneal the model once, and returns the β that it chose for each of
// config.Sweeps sweeps, in the model's own unit of energy. Any annealer can follow them.
//
// The probe is as long as that anneal, within 5 to 500 sweeps a step, and shorter on a large model.
// Its schedule is then stretched to the length asked for.
func FindSchedule(ctx context.Context, model *ising.Model, config FindConfig) ([]float64, error) {
	if err := config.check(); err != nil {
		return nil, err
	}
	scaled, scale, err := inOwnScale(model)
	if err != nil {
		return nil, err
	}
	course, err := config.probe(ctx, scaled, math.Inf(1))
	if err != nil {
		return nil, err
	}
	return listCourse(ctx, course, config.Sweeps, scale)
}

func (c FindConfig) check() error {
	if c.Sweeps < 1 || c.Sweeps > mostScheduleSweeps {
		return fmt.Errorf("sweeps is %d, and must be from 1 to %d", c.Sweeps, mostScheduleSweeps)
	}
	return nil
}

// probe returns the course that the agent takes on a model in its own scale, in about so many seconds at most.
func (c FindConfig) probe(ctx context.Context, model *ising.Model, seconds float64) (_ schedulesearch.Course, err error) {
	agent := c.Agent
	if agent == nil {
		name := "general"
		if model.Spins() >= schedulesearch.Large {
			name = "general-large"
		}
		if agent, err = BuiltinAgent(name); err != nil {
			return nil, err
		}
	}
	act, err := agent.Begin()
	if err != nil {
		return nil, err
	}
	env := agent.recipe.Env
	if !env.Scaled || len(agent.parts) > 1 || !env.Annealer.IsMetropolis() {
		return nil, errors.New("the agent must steer only β, in the model's own scale, as general and compact do")
	}
	env.Scaled, env.Observe, env.StartBeta = false, Direct, At((env.StartBeta.Low+env.StartBeta.High)/2)
	price, affordable := schedulesearch.SweepSeconds(model), probeWork/float64(model.Spins()+2*model.NumBonds())
	if agent.recipe.PPO.Large > 0 { // it is worth a few seconds to give it sweeps enough to see by
		affordable = max(affordable, min(4*float64(env.Steps), 4/price))
	}
	env.Sweeps = max(1, min(max(c.Sweeps/env.Steps, 5), 500, int(min(affordable, seconds/price))/env.Steps))
	probe, err := NewEnv(ising.Instance{Model: model}, env)
	if err != nil {
		return nil, err
	}
	var trace Trace
	if _, err = probe.play(ctx, started(act), c.Seed, trace.recorder(0, false)); err != nil {
		return nil, err
	}
	taken := Schedule{Betas: trace.Beta}
	return func(sweep, sweeps int) float64 { return taken.beta(sweep+1, sweeps) }, nil
}

// listCourse lists a course in the unit of a model of that scale.
func listCourse(ctx context.Context, course schedulesearch.Course, sweeps int, scale float64) ([]float64, error) {
	betas := make([]float64, sweeps)
	for sweep := range betas {
		if sweep%sweepsBetweenChecks == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		betas[sweep] = course(sweep, sweeps) / scale
		if betas[sweep] == 0 || math.IsInf(betas[sweep], 0) {
			return nil, fmt.Errorf("the coefficients are of size %.3g, so β would not fit a floating-point number: rescale them", scale)
		}
	}
	return betas, nil
}

// inOwnScale divides a model by its scale, and rounds it. A problem and its multiple then get the very
// same probe, where the last bit of a coefficient would otherwise send the replicas other ways.
func inOwnScale(model *ising.Model) (scaled *ising.Model, scale float64, err error) {
	if model == nil || model.Spins() == 0 {
		return nil, 0, errors.New("there is no model")
	}
	if model, err = withoutIdleSpins(model); err != nil {
		return nil, 0, err
	}
	scale = model.Scale()
	var anyTerm float64
	rounded := func(x float64) float64 {
		anyTerm = cmp.Or(anyTerm, x)
		return float64(float32(x / scale))
	}
	bonds, fields := make([]ising.Bond, 0, model.NumBonds()), make([]float64, model.Spins())
	for bond := range model.Bonds() {
		bond.Weight = rounded(bond.Weight)
		bonds = append(bonds, bond)
	}
	for i := range fields {
		fields[i] = rounded(model.Field(i))
	}
	if anyTerm == 0 {
		return nil, 0, errors.New("every term of the problem is zero, so every state is optimal and there is nothing to anneal")
	}
	scaled, err = ising.New(model.Spins(), bonds, fields, 0)
	return scaled, scale, err
}

// withoutIdleSpins drops the spins that are in no term if they are most of the model, as when a
// file numbers its variables with gaps. They would take the time, and drown what the agent sees.
func withoutIdleSpins(model *ising.Model) (*ising.Model, error) {
	held, idle := make([]int8, model.Spins()), 0
	for i := range held {
		if neighbours, _ := model.Neighbours(i); len(neighbours) == 0 && model.Field(i) == 0 {
			held[i] = 1
			idle++
		}
	}
	if 2*idle <= len(held) || idle == len(held) {
		return model, nil
	}
	return model.Fix(held)
}
