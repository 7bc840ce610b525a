package baseline

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/coolx-project/cool/coolx"
	"github.com/coolx-project/cool/coolx/internal/schedulesearch"
	"github.com/coolx-project/cool/coolx/internal/solver"
	"github.com/coolx-project/cool/coolx/ising"
)

// This file holds rules that find their temperatures on any problem.

// A LamRule steers the acceptance along a target, after Lam and Delosme:
// it holds a plateau for 65% of the anneal, and then falls exponentially.
type LamRule struct {
	Plateau float64 // Lam's own is 0.44
	End     float64 // the target at the last step
	Gain    float64 // ln β changes by this × ln(acceptance / target) in a step
}

// Begin implements [coolx.Policy].
func (r LamRule) Begin() (coolx.Actor, error) {
	if err := cmp.Or(positive("Plateau", r.Plateau), positive("End", r.End), positive("Gain", r.Gain)); err != nil {
		return nil, fmt.Errorf("the Lam rule's %w", err)
	}
	return func(o coolx.Observation) (coolx.Action, error) {
		beta := o.Beta
		if o.Step > 0 {
			const plateauEnds = 0.65
			fallen := max(0, (float64(o.Step+1)/float64(o.Steps)-plateauEnds)/(1-plateauEnds))
			target := r.Plateau * math.Pow(r.End/r.Plateau, fallen)
			beta *= math.Exp(max(-1, min(1, r.Gain*math.Log(o.Acceptance/target))))
		}
		return moveTo(beta, 0, o), nil
	}, nil
}

// A RangeRule cools geometrically between two values of β that it reads from the coefficients, as
// dwave-samplers does by default. At the first, any flip is accepted half of the time. At the last,
// a flip against the weakest term happens in one sweep of a hundred.
type RangeRule struct {
	Hot, Cold float64 // factors on the two; 1 is the rule itself
}

// Begin implements [coolx.Policy].
func (r RangeRule) Begin() (coolx.Actor, error) {
	if err := cmp.Or(positive("Hot", r.Hot), positive("Cold", r.Cold)); err != nil {
		return nil, fmt.Errorf("the range rule's %w", err)
	}
	return following(func(model *ising.Model) func(float64) float64 {
		hot, cold := schedulesearch.DefaultRange(model)
		return func(done float64) float64 { return math.Pow(r.Hot*hot, 1-done) * math.Pow(r.Cold*cold, done) }
	}), nil
}

// A MinimaRule is the schedule of [coolx.Solve], which reads its temperatures from what a flip costs
// in a few local minima.
type MinimaRule struct {
	Hot, Cold float64 // factors on its first and last β; 1 is the rule itself
}

// Begin implements [coolx.Policy].
func (r MinimaRule) Begin() (coolx.Actor, error) {
	if err := cmp.Or(positive("Hot", r.Hot), positive("Cold", r.Cold)); err != nil {
		return nil, fmt.Errorf("the minima rule's %w", err)
	}
	return following(func(model *ising.Model) func(float64) float64 {
		beta := solver.Temperatures(context.Background(), model)
		return func(done float64) float64 { return beta(done) * math.Pow(r.Hot, 1-done) * math.Pow(r.Cold, done) }
	}), nil
}

// following plans once, and then follows β in the model's unit as a function of the progress.
func following(plan func(*ising.Model) func(done float64) float64) coolx.Actor {
	var beta func(float64) float64
	return func(o coolx.Observation) (coolx.Action, error) {
		if beta == nil {
			beta = plan(o.Model)
		}
		return moveTo(beta(float64(o.Step)/float64(max(1, o.Steps-1)))*cmp.Or(o.Unit, 1), 0, o), nil
	}
}
