package coolx

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/coolx-project/cool/coolx/anneal"
	"github.com/coolx-project/cool/coolx/internal/engine"
)

// An Agent is a trained network, and as a [Policy] takes its mean action. It never changes, so
// goroutines may share it.
type Agent struct {
	*steering `code:"user"`
	problem   string
	origin    string   // describes the agent that training started from, if any
	hooks     []string // that made it
	commit    string   `cache:"-"`
	engine    *engine.Engine
	weights   []float32
	history   []Update
}

func (a *Agent) check() error {
	if a == nil || a.engine == nil {
		return errors.New("there is no agent: get one from Train or LoadAgent")
	}
	return nil
}

// Begin implements [Policy].
func (a *Agent) Begin() (Actor, error) { return a.beginWatched(nil) }

// beginWatched shows each thought to watch, unless that is nil.
func (a *Agent) beginWatched(watch func(thought)) (Actor, error) {
	if err := a.check(); err != nil {
		return nil, err
	}
	think := a.begin()
	return func(o Observation) (Action, error) {
		if o.onMetropolis() && a.recipe.multipliesBeta() && o.Beta == 0 {
			return Action{}, errors.New("β is 0, which this agent cannot leave, as it acts by changes of ln β")
		}
		thought, err := think(o)
		if err != nil {
			return Action{}, err
		}
		if watch != nil {
			watch(thought)
		}
		means := make([]float64, len(thought.policy))
		for i, part := range thought.policy {
			means[i] = part.Mean
		}
		return a.action(means, thought.value, o), nil
	}, nil
}

// A thought is what the network makes of one observation.
type thought struct {
	features []float32
	input    engine.Observation
	memory   func() []float32
	value    float64
	policy   []Gaussian
}

// begin starts an episode with an empty memory.
func (a *Agent) begin() func(Observation) (thought, error) {
	network, memory := a.engine.NewWatchedActor(a.weights)
	earlier, latest := past{lowestEnergy: math.Inf(1)}, Observation{}
	return func(o Observation) (t thought, err error) {
		if err := a.fits(o); err != nil {
			return t, err
		}
		if o.Step > 0 && o.Age == 0 {
			if latest.Spins.Down != nil && len(latest.Spins.Down) != len(o.Spins.Down) {
				return t, errors.New("the observations of one episode differ in size")
			}
			earlier.remember(latest, o, a.recipe.Env.Observe)
			latest = o
		}
		if t.features, err = a.features(o, earlier); err != nil {
			return t, err
		}
		var spins anneal.Snapshot
		if a.recipe.Network.Kind.ReadsSpins() {
			spins = o.Spins
		}
		t.input, t.memory = engine.NewObservation(t.features, spins), memory
		outputs, err := network(t.input)
		if err != nil {
			return t, err
		}
		t.value, t.policy = a.readOutputs(outputs)
		return t, nil
	}
}

func (a *Agent) fits(o Observation) error {
	switch shape := a.engine.Shape(); {
	case o.Model == nil || o.Spins.Spins != o.Model.Spins() || len(o.Energies) == 0 && !a.recipe.kind().hidesBeta || len(o.Spins.Down) != (o.Spins.Replicas+63)/64*o.Model.Spins(),
		o.Annealer == nil && a.recipe.turnsKnobs():
		return errors.New("the observation is incomplete: take it from an Env")
	case o.onMetropolis() && o.MaxBeta <= 0 && a.recipe.stopsAtMaxBeta():
		return errors.New("the observation has no MaxBeta, and this agent stops at that: set it, or take the observation from an Env")
	case shape.Spins != 0 && o.Spins.Spins != shape.Spins:
		return fmt.Errorf("the agent is for another size: it was trained on %s with %d spins, and this instance has %d; only the compact and invariant networks serve every size", a.problem, shape.Spins, o.Spins.Spins)
	case shape.Spins != 0 && o.Spins.Replicas != shape.Replicas:
		return fmt.Errorf("the agent watches %d replicas, and the environment has %d", shape.Replicas, o.Spins.Replicas)
	}
	return a.fitsAnnealer(o)
}

// ChooseEnv returns the environment that the agent was trained in, with the usual one's annealer unless
// that is Metropolis. If it was trained on many lengths of anneal, it takes the one that is nearest to
// the usual, so that it compares fairly with others.
func (a *Agent) ChooseEnv(usual EnvConfig) EnvConfig {
	if a.check() != nil {
		return usual
	}
	env := a.recipe.Env
	if usual.Annealer.IsMetropolis() {
		usual = usual.With(env.Annealer)
	} else {
		env.Order, env.Start, env.StartBeta, env.MaxBeta = usual.Order, usual.Start, usual.StartBeta, usual.MaxBeta
		if usual.AnnealTime == 0 && env.AnnealTime > 0 {
			env.Sweeps, env.AnnealTime = usual.Sweeps, 0
		}
		env = env.swap(usual.Annealer)
	}
	if spread := a.recipe.PPO.SweepsSpread; spread > 1 && usual.Sweeps > 0 {
		nearest := func(middle, usual float64) float64 { return max(middle/spread, min(middle*spread, usual)) }
		env.Sweeps = int(math.Round(nearest(float64(env.Sweeps), float64(usual.Sweeps))))
		env.AnnealTime = nearest(env.AnnealTime, usual.AnnealTime)
	}
	return env
}

// Recipe returns the hyperparameters that the agent was trained with.
func (a *Agent) Recipe() Recipe {
	if a.steering == nil {
		return Recipe{}
	}
	return a.recipe
}

// Episodes returns how many episodes the agent has been trained on, with that recipe.
func (a *Agent) Episodes() int { return episodesOf(a.history) }

// Commit names the source of the coolx that trained the agent, as coolx --version does. It is empty in older files.
func (a *Agent) Commit() string { return a.commit }

// History returns the learning curve: an entry for each update.
func (a *Agent) History() []Update { return slices.Clone(a.history) }

// String describes the agent and its training.
func (a *Agent) String() string {
	if a.check() != nil {
		return "no agent"
	}
	text := fmt.Sprintf("%s network with %d weights, trained on %s for %d episodes", a.recipe.Network.Kind, len(a.weights), a.problem, a.Episodes())
	if !a.recipe.Env.Annealer.IsMetropolis() {
		text += " of " + a.annealer.Name
	}
	if a.hooks != nil {
		text += " with its own " + strings.Join(a.hooks, ", ")
	}
	if a.origin != "" {
		article := "a "
		if strings.ContainsAny(a.origin[:1], "aeiou") {
			article = "an "
		}
		text += ", starting from " + article + a.origin
	}
	return text
}
