package coolx

import (
	"cmp"
	"fmt"

	"github.com/coolx-project/cool/coolx/anneal"
	"github.com/coolx-project/cool/coolx/internal/settings"
	"github.com/coolx-project/cool/coolx/ising"
)

// A Start says in which state the replicas begin.
type Start string

const (
	// GivenStart is the instance's own start if it has one, and otherwise BiasedStart.
	GivenStart Start = "given"
	// BiasedStart draws a chance of spin up for each replica, uniform in [0, 1), as the paper does.
	BiasedStart Start = "biased"
	// UniformStart makes every state equally likely.
	UniformStart Start = "uniform"
	// SharedStart is GivenStart with one draw for all replicas, as in the authors' code.
	SharedStart Start = "shared"
)

// An Observe says what it costs to look at the replicas.
type Observe string

const (
	// Direct looks after every step, for free.
	Direct Observe = "direct"
	// Destructive looks after every step, and so destroys the replicas: fresh ones replay the actions so far.
	Destructive Observe = "destructive"
	// Chosen is like Destructive, but looks only after an [Action] that asks to.
	Chosen Observe = "chosen"
)

// EnvConfig describes an episode. Start from [DefaultEnv] or [EnvFor].
type EnvConfig struct {
	Replicas  int          `json:"replicas" range:"[1,1048576]" help:"replicas that anneal side by side"`
	Steps     int          `json:"steps" range:"[1,100000]" help:"actions in an episode"`
	Sweeps    int          `json:"sweeps" range:"[1,1e9]" help:"sweeps in a step"`
	Order     anneal.Order `json:"order" oneof:"random ordered" help:"sites that a sweep visits"`
	Start     Start        `json:"start" oneof:"given biased uniform shared" help:"first state of the replicas"`
	StartBeta Range        `json:"beta0" help:"first β: a number, or LOW:HIGH for a uniform draw"`
	MaxBeta   float64      `json:"max-beta" range:"(0,1e100]" help:"a step that would take β above this leaves β alone"`
	Scaled    bool         `json:"scaled" help:"measure energy and 1/β in the model's own scale"`
	Observe   Observe      `json:"observe" oneof:"direct destructive chosen" help:"whether looking destroys the replicas, and who decides to look"`
	Elite     int          `json:"elite" range:"[1,1048576]" help:"the reward averages this many of the lowest replicas"`
}

// DefaultEnv returns the paper's environment for the problem.
func DefaultEnv(problem *Problem) EnvConfig {
	env := EnvConfig{
		Replicas: 64, Steps: 40, Sweeps: 100, Order: anneal.RandomSites, Start: GivenStart,
		StartBeta: Between(0.333, 2.333), MaxBeta: 20, Observe: Direct, Elite: 1,
	}
	if kind := problem.kind(); kind == "wsc" || kind == "ferro" {
		env.StartBeta = Between(0.2, 1.6)
	}
	return env
}

// Check returns an error that names the first setting that makes no sense.
func (c EnvConfig) Check() error {
	if err := settings.Check(&c); err != nil {
		return err
	}
	if !(0 <= c.StartBeta.Low && c.StartBeta.Low <= c.StartBeta.High && c.StartBeta.High <= c.MaxBeta) {
		return fmt.Errorf("beta0 is %v, and must run upwards between 0 and max-beta, which is %v", c.StartBeta, c.MaxBeta)
	}
	return nil
}

// unit returns the energy that counts as 1 in an episode on the model.
func (c EnvConfig) unit(model *ising.Model) float64 {
	if c.Scaled {
		return model.Scale()
	}
	return 1
}

// work returns the cost of an episode, in plain episodes.
func (c EnvConfig) work(o Outcome) float64 {
	return o.Work.Cost() / float64(c.Steps*cmp.Or(o.Observation.Sweeps, c.Sweeps))
}

// Settings lists the environment's settings.
func (c EnvConfig) Settings() []Setting { return settingsOf(&c) }

// Set changes the setting of a name, as in Set("beta0", "2:4"). An error changes nothing.
func (c *EnvConfig) Set(name, value string) error { return setByName(c, name, value) }
