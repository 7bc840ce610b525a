package coolx

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/coolx-project/cool/coolx/anneal"
	"github.com/coolx-project/cool/coolx/anneal/pathintegral"
	"github.com/coolx-project/cool/coolx/network"
	"github.com/coolx-project/cool/coolx/quantum"
)

// PaperConfig returns the paper's recipe to the letter. Where the text is silent, it follows the
// authors' public code. It does not learn every problem: see [Config.Warnings].
func PaperConfig(problem *Problem) Config {
	r := Recipe{
		Env:     DefaultEnv(problem),
		Network: network.Default(network.Paper),
		Actions: ActionConfig{Control: BetaControl, Scale: 1, Exploration: 1},
		PPO: PPOConfig{
			Batch: 8, Group: 1, Minibatches: 1, Passes: 8, LearningRate: 1e-6, Gamma: 0.99, Lambda: 0.95,
			Clip: 0.05, ValueWeight: 0.5, EntropyWeight: 0.001, MaxNorm: 0.5,
		},
		Episodes: 25000,
	}
	if problem.kind() == "wsc" {
		r.Actions.Scale = 0.1
		r.PPO.Passes, r.PPO.LearningRate, r.PPO.Clip, r.PPO.EntropyWeight = 4, 1e-5, 0.2, 0.02
	}
	return Config{Problem: problem, Recipe: r}
}

// AuthorsConfig is [PaperConfig], but follows the authors' public code where that departs from the text.
func AuthorsConfig(problem *Problem) Config {
	c := PaperConfig(problem)
	c.Env.Start, c.Network, c.Actions.Limit, c.PPO.AdamEpsilon = SharedStart, network.Default(network.Authors), 1, 1e-5
	if problem.kind() == "wsc" {
		c.PPO.Batch = 4
	}
	return c
}

// DefaultConfig returns the recipe that learns best. On the paper's problems it has the paper's
// network, and on any other it is [CompactConfig].
func DefaultConfig(problem *Problem) Config {
	return Config{Problem: problem, Recipe: tunedRecipe(problem, Recipe{})}
}

// CompactConfig returns the recipe of an agent that serves every size and graph.
func CompactConfig(problem *Problem) Config {
	return Config{Problem: problem, Recipe: tunedRecipe(problem, Recipe{Network: network.Config{Kind: network.Compact}})}
}

// AnnealerConfig returns the recipe of an agent that steers every knob of an annealer, on any size and graph.
func AnnealerConfig(problem *Problem, annealer anneal.Annealer) Config {
	asked := Recipe{Env: EnvConfig{Annealer: choose(annealer)}, Network: network.Config{Kind: network.Statistics}}
	return Config{Problem: problem, Recipe: tunedRecipe(problem, asked)}
}

// NewConfig returns a configuration with the given settings, named as in [Recipe.Settings]. The
// rest is the default for that annealer, network, control, kind of observation and value of "absolute". The
// extra setting "preset" may be "default", "paper" or "authors".
func NewConfig(problem *Problem, changes map[string]string) (Config, error) {
	return NewConfigFor(problem, nil, changes)
}

// NewConfigFor is [NewConfig] for an annealer that need not be built in. A nil one is that of the
// setting "annealer", or else Metropolis.
func NewConfigFor(problem *Problem, annealer anneal.Annealer, changes map[string]string) (Config, error) {
	if name, named := changes[annealerSetting]; named && annealer == nil {
		var err error
		if annealer, err = OpenAnnealer(name); err != nil {
			return Config{}, err
		}
	}
	asked := Recipe{Env: EnvConfig{Annealer: choose(annealer)}}
	apply := func(r *Recipe) error {
		for _, name := range slices.Sorted(maps.Keys(changes)) {
			if name == "preset" {
				continue
			}
			if err := r.Set(name, changes[name]); err != nil {
				return err
			}
		}
		return nil
	}
	if err := cmp.Or(problem.check(), apply(&asked)); err != nil {
		return Config{}, err
	}
	config := PaperConfig(problem)
	switch preset := cmp.Or(changes["preset"], "default"); preset {
	case "paper":
		config.Env = config.Env.With(asked.Env.Annealer)
	case "authors":
		config = AuthorsConfig(problem)
		config.Env = config.Env.With(asked.Env.Annealer)
	case "default":
		config.Recipe = tunedRecipe(problem, asked)
		if asked.Actions.Absolute && !config.Actions.Absolute {
			config.tuneForAbsolute()
		}
	default:
		return Config{}, fmt.Errorf("preset is %q, and must be default, paper or authors", preset)
	}
	// A smaller batch takes the default group and minibatches down with it.
	if batch := asked.PPO.Batch; batch != 0 {
		config.PPO.Minibatches = max(1, config.PPO.Minibatches*batch/config.PPO.Batch)
		for batch%config.PPO.Group != 0 {
			config.PPO.Group--
		}
	}
	if err := apply(&config.Recipe); err != nil {
		return Config{}, err
	}
	return config, config.Check()
}

// Warnings lists what is allowed in a configuration but known to train badly, each with its remedy.
func (c Config) Warnings() (warnings []string) {
	population := c.Actions.Control == PopulationControl
	switch {
	case population && (c.Env.Elite > 1 || c.PPO.WorkCost == 0):
		warnings = append(warnings, fmt.Sprintf("control is population, but elite is %d and work-cost %v, so the agent gains by copying replicas or gets its moves for free: set elite to 1 and work-cost to 0.1",
			c.Env.Elite, c.PPO.WorkCost))
	case c.Env.Observe == Chosen && c.PPO.WorkCost == 0:
		warnings = append(warnings, "observe is chosen, but work-cost is 0, so looking is free: set work-cost to 0.1")
	}
	if c.Actions.Absolute && c.Actions.Persistence == 0 {
		warnings = append(warnings, "absolute is set without persistence, so exploration averages out: set persistence to 0.7, action-scale to 0.5 and exploration to 0.4")
	}
	if c.kind().needsScale && !c.Env.Scaled {
		warnings = append(warnings, "network is "+string(c.Network.Kind)+", but scaled is false, so its inputs depend on the unit of energy: set scaled to true")
	}
	if c.Problem.kind() == "wsc" && c.learnsAs(PaperConfig(c.Problem).Recipe) {
		warnings = append(warnings, "the paper's recipe does not learn to escape from a cold start on wsc: set preset to authors, which follows their code, or to default")
	}
	if c.Problem.kind() == "glass" && c.learnsAs(AuthorsConfig(c.Problem).Recipe) {
		warnings = append(warnings, "the authors' recipe did not learn to cool in a full run on glass:10: set preset to paper or to default")
	}
	return warnings
}

// learnsAs reports whether two recipes differ at most in their environment, length and seed.
func (r Recipe) learnsAs(other Recipe) bool {
	r.Env, r.Episodes, r.Seed = other.Env, other.Episodes, other.Seed
	return r.fingerprint() == other.fingerprint()
}

// tunedRecipe holds the values that were chosen on validation instances. Of what is asked for, it reads the
// annealer, the network, the control, the observation and the steps, and chooses those that are zero.
func tunedRecipe(problem *Problem, asked Recipe) Recipe {
	ofThePaper := slices.Contains([]string{"wsc", "ferro", "glass"}, problem.kind())
	kind, control, observe := asked.Network.Kind, cmp.Or(asked.Actions.Control, BetaControl), cmp.Or(asked.Env.Observe, Direct)
	switch {
	case kind != "":
	case !asked.Env.Annealer.IsMetropolis():
		kind = network.Statistics
	case ofThePaper && control == BetaControl && observe != Chosen:
		kind = network.Paper
	default:
		kind = network.Compact
	}
	r := Recipe{
		Env:     DefaultEnv(problem),
		Network: network.Default(kind),
		Actions: ActionConfig{Control: control, Scale: 0.1, Stretch: true, Exploration: 0.7},
		PPO: PPOConfig{
			Batch: 32, Group: 8, Minibatches: 4, Passes: 1, LearningRate: 2e-3, Decay: true, FanIn: 64,
			Gamma: 1, Lambda: 1, Clip: 0.2, ValueWeight: 0.1, MaxNorm: 0.5,
		},
		Episodes: 6400,
	}
	r.Env.Observe, r.Env.Elite, r.Env.Scaled = observe, 16, !ofThePaper
	r.Env = r.Env.With(asked.Env.Annealer)
	r.Env.Steps = cmp.Or(asked.Env.Steps, r.Env.Steps)
	if r.turnsKnobs() {
		tuneForKnobs(&r, problem)
	} else {
		r.kind().tune(&r, problem)
	}
	if control == PopulationControl { // resampling would raise the mean of the elite for nothing
		r.Env.Elite, r.PPO.WorkCost = 1, 0.1
	}
	if observe == Chosen {
		r.PPO.WorkCost = 0.1
	}
	return r
}

func tuneForSpins(r *Recipe, problem *Problem) {
	switch problem.kind() {
	case "wsc":
		r.Episodes = 1600
	case "ferro": // the value keeps its meaning: the discounted reward of the paper
		r.Env.Elite, r.Episodes = 1, 1600
		r.PPO.Group, r.PPO.Gamma, r.PPO.Lambda, r.PPO.ValueWeight = 1, 0.99, 0.95, 0.5
	default:
		r.Actions.Scale, r.PPO.Passes, r.PPO.ColderStarts = 0.15, 2, 3
	}
}

func tuneCompact(r *Recipe, _ *Problem) {
	r.Env.Scaled, r.Actions.Scale = true, 0.08
	r.PPO.Passes, r.PPO.LearningRate, r.Episodes = 3, 3e-3, 16000
}

func tuneGeneral(r *Recipe, _ *Problem) {
	r.Env.Scaled, r.Env.Start, r.Env.StartBeta, r.Env.MaxBeta = true, UniformStart, Between(0.8, 1.2), 1e7
	r.Env.Sweeps, r.PPO.SweepsSpread, r.PPO.TargetShare = 50, 10, 0.04
	r.Actions.Scale, r.Actions.Exploration, r.Episodes = 0.15, 1, 96000
	r.PPO.Batch, r.PPO.Passes, r.PPO.LearningRate = 96, 2, 3e-3
	r.PPO.Lambda, r.PPO.ValueWeight, r.PPO.EntropyWeight = 0.95, 0.5, 0.003
}

func tuneInvariant(r *Recipe, _ *Problem) {
	r.Env.Elite, r.Actions.Scale, r.Actions.Exploration, r.Episodes = 8, 0.06, 1, 48000
	r.PPO.Batch, r.PPO.Passes, r.PPO.LearningRate = 96, 3, 3e-3
	r.PPO.Lambda, r.PPO.ValueWeight, r.PPO.EntropyWeight = 0.95, 0.5, 0.003
}

// tuneForKnobs must serve annealers that nobody has seen yet. An episode's noise then moves a knob
// about as far, whatever the number of steps. There is no entropy bonus: an agent would come to probe
// by its noise, which an evaluation takes away.
func tuneForKnobs(r *Recipe, _ *Problem) {
	r.Env.Scaled, r.Actions.Scale, r.Actions.Exploration = true, math.Round(240/math.Sqrt(float64(r.Env.Steps)))/100, 0.5
	r.PPO.Passes, r.PPO.LearningRate, r.Episodes = 2, 6e-3, 8000
	r.PPO.Lambda, r.PPO.ValueWeight = 0.9, 0.5
	if r.Env.Annealer.Describe().Metered {
		r.Episodes = 1600
	}
	if r.Env.Annealer.IsMetropolis() {
		r.Env.Start, r.Env.StartBeta, r.Env.MaxBeta = UniformStart, At(1), 1e7
	}
	switch r.Env.Annealer.unboxed().(type) {
	case pathintegral.Annealer:
		tuneForPaths(r)
	case quantum.Annealer:
		tuneForQubits(r)
	}
}

// tuneForQubits lets the agent set s itself, which a short anneal must leap to. Its noise is slow, since a jitter excites the state.
func tuneForQubits(r *Recipe) {
	r.Actions.Absolute, r.Actions.Scale, r.Actions.Exploration, r.Actions.Persistence = true, 1.2, 0.3, 0.75
	r.PPO.ExactReward, r.PPO.LearningRate, r.PPO.Lambda, r.Env.Elite = true, 5e-3, 0.95, 8
	r.PPO.Batch, r.PPO.Minibatches, r.Episodes = 72, 6, 24000
}

// tuneForPaths rewards single paths, at several lengths, as the general agent's recipe does for replicas.
func tuneForPaths(r *Recipe) {
	r.PPO.SweepsSpread, r.PPO.TargetShare = 5, 0.04
	r.PPO.Batch, r.PPO.Passes, r.Episodes = 48, 2, 28800
	r.Actions.Scale, r.Actions.Exploration = 0.22, 0.7
	r.PPO.LearningRate, r.PPO.Lambda, r.PPO.EntropyWeight = 3e-3, 0.95, 0.003
}

// tuneForAbsolute changes the values that suit an agent that sets ln β itself. Without the entropy
// bonus and the gentler updates, σ falls to its floor and learning stalls.
func (r *Recipe) tuneForAbsolute() {
	r.Actions.Scale, r.Actions.Exploration, r.Actions.Persistence = 0.5, 0.4, 0.7
	r.PPO.Passes, r.PPO.LearningRate, r.PPO.EntropyWeight = 2, 1.5e-3, 0.01
	r.Env.Elite = min(r.Env.Elite, 8)
}
