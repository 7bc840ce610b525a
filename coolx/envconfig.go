package coolx

import (
	"cmp"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/coolx-project/cool/coolx/anneal"
	"github.com/coolx-project/cool/coolx/internal/guard"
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

func (o Observe) looks(after Action) bool { return o != Chosen || after.Look }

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

	// Annealer is Metropolis until [EnvConfig.With] chooses another. Order, Start, StartBeta and MaxBeta are for Metropolis alone.
	Annealer   AnnealerChoice `json:"annealer,omitzero" code:"user"`
	AnnealTime float64        `json:"anneal-time,omitempty" optional:"true" range:"[0,1e9]" help:"length of the whole anneal, for an annealer that runs for a time and not for sweeps"`
	Monotone   bool           `json:"monotone,omitempty" optional:"true" help:"no knob moves back: s never falls, say"`
}

// The paper's ranges of the first β.
var glassStarts, ferromagnetStarts = Between(0.333, 2.333), Between(0.2, 1.6)

// DefaultEnv returns the paper's environment for the problem.
func DefaultEnv(problem *Problem) EnvConfig {
	env := EnvConfig{
		Replicas: 64, Steps: 40, Sweeps: 100, Order: anneal.RandomSites, Start: GivenStart,
		StartBeta: glassStarts, MaxBeta: 20, Observe: Direct, Elite: 1,
	}
	if kind := problem.kind(); kind == "wsc" || kind == "ferro" {
		env.StartBeta = ferromagnetStarts
	}
	return env
}

// With returns the environment for another annealer: of its usual length, and with destructive
// observation if its looks destroy.
func (c EnvConfig) With(annealer anneal.Annealer) EnvConfig {
	usual := choose(annealer).Describe()
	c.Steps, c.Sweeps, c.AnnealTime = cmp.Or(usual.Steps, c.Steps), cmp.Or(usual.Sweeps, c.Sweeps), usual.Time
	return c.swap(annealer)
}

// swap is With for an environment whose length is settled. It changes only what the annealer could not do.
func (c EnvConfig) swap(annealer anneal.Annealer) EnvConfig {
	c.Annealer = choose(annealer)
	usual := c.Annealer.Describe()
	if usual.Time > 0 {
		c.Sweeps, c.AnnealTime = 1, cmp.Or(c.AnnealTime, usual.Time)
	}
	if usual.Destructive && c.Observe == Direct {
		c.Observe = Destructive
	}
	return c
}

// Check returns an error that names the first setting that makes no sense.
func (c EnvConfig) Check() (err error) {
	defer guard.Catch(&err, "the annealer")
	if err := cmp.Or(settings.Check(&c), c.Annealer.check()); err != nil {
		return err
	}
	switch annealer := c.Annealer.unboxed().Describe(); {
	case !c.Annealer.IsMetropolis() && c.metropolisSetting() != "":
		return fmt.Errorf("%s is a setting of metropolis alone, and the annealer is %s: leave it at its default", c.metropolisSetting(), annealer.Name)
	case !(0 <= c.StartBeta.Low && c.StartBeta.Low <= c.StartBeta.High && c.StartBeta.High <= c.MaxBeta):
		return fmt.Errorf("beta0 is %v, and must run upwards between 0 and max-beta, which is %v", c.StartBeta, c.MaxBeta)
	case annealer.Destructive && c.Observe == Direct:
		return fmt.Errorf("observe is direct, but a look ends an anneal of %s: set it to destructive or chosen", annealer.Name)
	case annealer.Time == 0 && c.AnnealTime != 0:
		return fmt.Errorf("anneal-time is set, but %s runs for a number of sweeps: set sweeps", annealer.Name)
	case annealer.Time > 0 && c.Sweeps != 1:
		return fmt.Errorf("sweeps is %d, but %s runs for a time: set anneal-time, and leave sweeps at 1", c.Sweeps, annealer.Name)
	case annealer.Time > 0 && c.AnnealTime == 0:
		return errors.New("anneal-time is 0, and must be positive")
	}
	return nil
}

// metropolisSetting names a setting that is for Metropolis alone and is not at its default, or is empty.
func (c EnvConfig) metropolisSetting() string {
	switch usual := DefaultEnv(nil); {
	case c.Order != usual.Order:
		return "order"
	case c.Start != usual.Start:
		return "start"
	case c.StartBeta != glassStarts && c.StartBeta != ferromagnetStarts:
		return "beta0"
	case c.MaxBeta != usual.MaxBeta:
		return "max-beta"
	}
	return ""
}

// annealerFor gives Metropolis the settings that the environment holds for it.
func (c EnvConfig) annealerFor(instance ising.Instance) anneal.Annealer {
	if !c.Annealer.IsMetropolis() {
		return c.Annealer
	}
	annealer := anneal.Metropolis{Order: c.Order, Biased: c.Start != UniformStart, Shared: c.Start == SharedStart}
	if c.Start == GivenStart || c.Start == SharedStart {
		annealer.Start = instance.Start
	}
	return annealer
}

// describe returns the annealer's description, with the limits that the environment adds.
func (c EnvConfig) describe() *anneal.Description {
	description := c.Annealer.unboxed().Describe()
	description.Knobs = slices.Clone(description.Knobs)
	for i, knob := range description.Knobs {
		description.Knobs[i].OneWay = knob.OneWay || c.Monotone && knob.Start != knob.End
	}
	if c.Annealer.IsMetropolis() {
		description.Knobs[0].High = c.MaxBeta
	}
	return &description
}

// firstObservation holds what the settings decide of an episode's start.
func (c EnvConfig) firstObservation(annealer *anneal.Description, random *rand.Rand) Observation {
	o := Observation{Steps: c.Steps, Sweeps: c.Sweeps, Time: c.AnnealTime, Annealer: annealer, otherAnnealer: !c.Annealer.IsMetropolis()}
	start := annealer.Usual(0)
	if o.onMetropolis() {
		start[0], o.MaxBeta = c.StartBeta.draw(random), c.MaxBeta
	}
	o.setKnobs(start)
	o.StartBeta = o.Beta
	return o
}

// sparesLooks reports whether an episode can skip every look but the last, which saves the replays.
// Metropolis makes them all, as the paper's comparison under destructive observation does.
func (c EnvConfig) sparesLooks(policy Policy) bool {
	_, blind := policy.(blindPolicy)
	return blind && c.Observe != Direct && !c.Annealer.IsMetropolis()
}

// Anneals returns how many times an episode of the policy runs the annealer from the start, each
// time with every replica. Under [Chosen] observation that is the most it may do. A nil policy stands for an agent.
func (c EnvConfig) Anneals(policy Policy) int {
	if c.Observe == Direct || c.sparesLooks(policy) {
		return 1
	}
	return c.Steps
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
	return o.Work.Cost() / float64(c.Steps*cmp.Or(o.Observation.Sweeps, c.Sweeps)*o.Observation.sweepPrice())
}

// Settings lists the environment's settings. For another annealer than Metropolis they end with its name, and its own.
func (c EnvConfig) Settings() []Setting {
	return append(settingsOf(&c), c.Annealer.settings("Annealer")...)
}

// Set changes the setting of a name, as in Set("beta0", "2:4"). An error changes nothing.
func (c *EnvConfig) Set(name, value string) error { return setByName(c, c, name, value) }
