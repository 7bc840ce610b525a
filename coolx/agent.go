package coolx

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"

	"github.com/coolx-project/cool/coolx/internal/engine"
	"github.com/coolx-project/cool/coolx/internal/safetensors"
)

// An Agent is a trained network, and as a [Policy] takes its mean action. It never changes, so
// goroutines may share it.
type Agent struct {
	recipe  Recipe
	problem string
	origin  string // describes the agent that training started from, if any
	engine  *engine.Engine
	weights []float32
	history []Update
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
	network := a.engine.NewActor(a.weights)
	return func(o Observation) (Action, error) {
		if err := a.fits(o); err != nil {
			return Action{}, err
		}
		outputs, err := network(a.recipe.input(o))
		if err != nil {
			return Action{}, err
		}
		value, policy := a.recipe.readOutputs(outputs)
		means := make([]float64, len(policy))
		for i, part := range policy {
			means[i] = part.Mean
		}
		return a.recipe.action(means, value, o), nil
	}, nil
}

func (a *Agent) fits(o Observation) error {
	switch shape := a.engine.Shape(); {
	case o.Model == nil || len(o.Energies) == 0 || len(o.Spins.Down) != (o.Spins.Replicas+63)/64*o.Model.Spins():
		return errors.New("the observation is incomplete: take it from an Env")
	case a.recipe.multipliesBeta() && o.Beta == 0:
		return errors.New("β is 0, which this agent cannot leave, as it acts by changes of ln β")
	case shape.Spins == 0:
		return nil
	case o.Spins.Spins != shape.Spins:
		return fmt.Errorf("the agent is for another size: it was trained on %s with %d spins, and this instance has %d; only the compact network serves every size", a.problem, shape.Spins, o.Spins.Spins)
	case o.Spins.Replicas != shape.Replicas:
		return fmt.Errorf("the agent watches %d replicas, and the environment has %d", shape.Replicas, o.Spins.Replicas)
	}
	return nil
}

// ChooseEnv returns the environment that the agent was trained in.
func (a *Agent) ChooseEnv(usual EnvConfig) EnvConfig {
	if a.check() != nil {
		return usual
	}
	return a.recipe.Env
}

// Recipe returns the hyperparameters that the agent was trained with.
func (a *Agent) Recipe() Recipe { return a.recipe }

// Episodes returns how many episodes the agent has been trained on, with that recipe.
func (a *Agent) Episodes() int { return episodesOf(a.history) }

// History returns the learning curve: an entry for each update.
func (a *Agent) History() []Update { return slices.Clone(a.history) }

// A Tensor is a named part of an agent's weights, in row-major order.
type Tensor struct {
	Name   string
	Shape  []int
	Values []float32
}

// Tensors returns a copy of the weights, in the order in which the network uses them.
func (a *Agent) Tensors() []Tensor {
	var tensors []Tensor
	for _, t := range a.engine.Tensors {
		tensors = append(tensors, Tensor{t.Name, slices.Clone(t.Dimensions), slices.Clone(t.In(a.weights))})
	}
	return tensors
}

// Fingerprint is equal for two agents if their recipes, graphs and weights are.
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

func (a *Agent) customGraph() string {
	if a.recipe.Network.Custom() {
		return a.engine.Graph
	}
	return ""
}

// String describes the agent and its training.
func (a *Agent) String() string {
	if a.check() != nil {
		return "no agent"
	}
	text := fmt.Sprintf("%s network with %d weights, trained on %s for %d episodes", a.recipe.Network.Kind, len(a.weights), a.problem, a.Episodes())
	if a.origin != "" {
		text += ", starting from a " + a.origin
	}
	return text
}
