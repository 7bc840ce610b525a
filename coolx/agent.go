package coolx

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/coolx-project/cool/coolx/anneal"
	"github.com/coolx-project/cool/coolx/internal/engine"
	"github.com/coolx-project/cool/coolx/internal/safetensors"
)

// An Agent is a trained network, and as a [Policy] takes its mean action. It never changes, so
// goroutines may share it.
type Agent struct {
	*steering `code:"user"`
	problem   string
	origin    string   // describes the agent that training started from, if any
	hooks     []string // that made it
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
func (a *Agent) Begin() (Actor, error) {
	if err := a.check(); err != nil {
		return nil, err
	}
	think := a.begin()
	return func(o Observation) (Action, error) {
		if a.recipe.multipliesBeta() && o.Beta == 0 {
			return Action{}, errors.New("β is 0, which this agent cannot leave, as it acts by changes of ln β")
		}
		thought, err := think(o)
		if err != nil {
			return Action{}, err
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
	input  engine.Observation
	value  float64
	policy []Gaussian
}

// begin starts an episode with an empty memory.
func (a *Agent) begin() func(Observation) (thought, error) {
	network := a.engine.NewActor(a.weights)
	var latest, earlier anneal.Snapshot // looks after a step
	return func(o Observation) (t thought, err error) {
		if err := a.fits(o); err != nil {
			return t, err
		}
		if o.Step > 0 && o.Age == 0 {
			earlier, latest = latest, o.Spins
		}
		if earlier.Down != nil && len(earlier.Down) != len(o.Spins.Down) {
			return t, errors.New("the observations of one episode differ in size")
		}
		if t.input, err = a.input(o, earlier); err != nil {
			return t, err
		}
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
	case o.Model == nil || o.Spins.Spins != o.Model.Spins() || len(o.Energies) == 0 && !a.recipe.isInvariant() || len(o.Spins.Down) != (o.Spins.Replicas+63)/64*o.Model.Spins():
		return errors.New("the observation is incomplete: take it from an Env")
	case shape.Spins == 0:
		return nil
	case o.Spins.Spins != shape.Spins:
		return fmt.Errorf("the agent is for another size: it was trained on %s with %d spins, and this instance has %d; only the compact and invariant networks serve every size", a.problem, shape.Spins, o.Spins.Spins)
	case o.Spins.Replicas != shape.Replicas:
		return fmt.Errorf("the agent watches %d replicas, and the environment has %d", shape.Replicas, o.Spins.Replicas)
	}
	return nil
}

// ChooseEnv returns the environment that the agent was trained in. If it was trained on many numbers
// of sweeps, it takes the one that is nearest to the usual, so that it compares fairly with others.
func (a *Agent) ChooseEnv(usual EnvConfig) EnvConfig {
	if a.check() != nil {
		return usual
	}
	env := a.recipe.Env
	if spread, middle := a.recipe.PPO.SweepsSpread, float64(env.Sweeps); spread > 1 && usual.Sweeps > 0 {
		env.Sweeps = int(math.Round(max(middle/spread, min(middle*spread, float64(usual.Sweeps)))))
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

// History returns the learning curve: an entry for each update.
func (a *Agent) History() []Update { return slices.Clone(a.history) }

// Fingerprint is equal for two agents if their recipes, graphs and weights are. It does not
// cover what their [Hooks] compute.
func (a *Agent) Fingerprint() string {
	if a.check() != nil {
		return ""
	}
	return shortHash(fmt.Appendln(nil, a.recipe.fingerprint(), a.customGraph(), a.weightsFingerprint()))
}

// weightsFingerprint is stored in checkpoints, so it must stay the same in every release.
func (a *Agent) weightsFingerprint() string {
	if a.check() != nil {
		return ""
	}
	return shortHash(safetensors.New("F32", a.weights).Bytes)
}

func shortHash(content []byte) string {
	sum := sha256.Sum256(content)
	return fmt.Sprintf("%x", sum[:16])
}

// customGraph says what a custom network computes, and is empty for a built-in one.
func (a *Agent) customGraph() string {
	if !a.recipe.Network.Custom() {
		return ""
	}
	behaviour, err := a.engine.Behaviour()
	return fmt.Sprint(a.engine.Structure, behaviour, err)
}

// String describes the agent and its training.
func (a *Agent) String() string {
	if a.check() != nil {
		return "no agent"
	}
	text := fmt.Sprintf("%s network with %d weights, trained on %s for %d episodes", a.recipe.Network.Kind, len(a.weights), a.problem, a.Episodes())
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
