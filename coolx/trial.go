package coolx

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"

	"github.com/coolx-project/cool/coolx/anneal"
	"github.com/coolx-project/cool/coolx/internal/guard"
	"github.com/coolx-project/cool/coolx/ising"
)

// A trial is what a user's own code did in a few scripted episodes. Functions cannot be compared, but
// an edit that matters nearly always shows here.
type trial struct {
	features int
	digest   string // empty without such code
}

// ownCode names the hooks, and the annealer if it is the user's and may be tried.
func (r Recipe) ownCode() []string {
	names := r.inUse()
	if annealer := r.Env.Annealer; !annealer.isBuiltin() && !annealer.Describe().Metered {
		names = append(names, "annealer")
	}
	return names
}

func (r Recipe) needsTrial() bool { return r.ownCode() != nil }

func (c Config) tryOwnCode() (t trial, err error) {
	if !c.needsTrial() {
		return t, nil
	}
	var log strings.Builder
	note := func(numbers ...float64) { fmt.Fprintf(&log, "%.6g", numbers) } // coarser than any machine's rounding
	fmt.Fprint(&log, c.inUse())
	annealer := c.Env.Annealer.Describe()
	if !annealer.Destructive {
		c.Env.Observe = Direct
	}
	if annealer.Metered {
		c.Env.Annealer, c.PPO.ExactReward = choose(standIn{annealer}), false
	}
	const episodes = 4
	for number := range episodes {
		random := randomFor(0, "trial", number)
		instance, err := c.Problem.draw(number, random)
		if err != nil {
			return t, err
		}
		script := func(o Observation) (Action, error) {
			if c.Features != nil {
				features, err := guard.Call("the function Features", c.Features, o)
				if err != nil {
					return Action{}, err
				}
				note(features...)
				t.features = len(features)
			}
			if !o.onMetropolis() {
				note(o.Energies...)
				note(o.Gauges...)
			}
			return c.trialAction(number, o, random), nil
		}
		outcome, rewards, err := c.playForReward(context.Background(), instance, random.Uint64(), script)
		if err != nil {
			return t, err
		}
		note(rewards...)
		note(outcome.Work.Cost())
		note(outcome.Observation.Energies...)
	}
	t.digest = shortHash([]byte(log.String()))
	return t, nil
}

// trialAction makes the episodes end from hot to as cold as can be, or lets the knobs wander.
func (r Recipe) trialAction(episode int, o Observation, random *rand.Rand) Action {
	if o.onMetropolis() {
		growth := math.Pow(r.Env.MaxBeta/max(r.Env.StartBeta.High, 1e-3), float64(2*episode-1)/5/float64(r.Env.Steps))
		return Action{DeltaBeta: max(o.Beta, 1e-3)*growth - o.Beta, Move: r.Move, Amount: random.Float64()}
	}
	next := usualNext(o)
	for i, knob := range o.Annealer.Knobs {
		next[i] = knob.Reach(o.Knobs[i], knob.Value(knob.Position(next[i])+float64(episode)*random.NormFloat64()))
	}
	return Action{To: &next}
}

// A standIn takes the place of an annealer that may cost money, and shows random spins.
type standIn struct{ description anneal.Description }

func (s standIn) Describe() anneal.Description { return s.description }

func (s standIn) Prepare(model *ising.Model, replicas int) (anneal.Run, error) {
	ensemble, err := anneal.NewEnsemble(model, anneal.Config{Replicas: replicas})
	return idleRun{ensemble, len(s.description.Gauges)}, err
}

type idleRun struct {
	*anneal.Ensemble
	gauges int
}

func (idleRun) Advance(context.Context, anneal.Leg) error { return nil }
func (r idleRun) Gauges() []float64                       { return make([]float64, r.gauges) }
