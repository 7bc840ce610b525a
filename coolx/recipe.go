package coolx

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/coolx-project/cool/coolx/internal/settings"
	"github.com/coolx-project/cool/coolx/network"
)

// A Recipe holds every hyperparameter of a training. An agent's file keeps its recipe, but for the functions.
type Recipe struct {
	Env      EnvConfig
	Network  network.Config
	Actions  ActionConfig
	PPO      PPOConfig
	Episodes int    `json:"episodes" range:"[1,1e9]" help:"episodes to train on, rounded up to whole batches"`
	Seed     uint64 `json:"seed" help:"decides the first weights, the instances and every episode"`
	Hooks    `json:"-" code:"user"`
}

// A Control says what an agent steers.
type Control string

const (
	// BetaControl steers the temperature only, as in the paper.
	BetaControl Control = "beta"
	// PopulationControl also sets the strength of resampling and the number of cluster moves.
	PopulationControl Control = "population"
)

// ActionConfig says how the network's output u becomes an action.
type ActionConfig struct {
	Control     Control `json:"control" oneof:"beta population" help:"what the agent steers"`
	Absolute    bool    `json:"absolute" optional:"true" help:"the output sets ln β itself, and not a change"`
	Scale       float64 `json:"action-scale" range:"(0,1e100]" help:"per unit of output: ln β if absolute, else the change of β, or of ln β for a network that reads no spins; on another annealer, that of a knob's position"`
	Stretch     bool    `json:"stretch" help:"act on sinh of the output, so that fine steps and jumps are both in reach"`
	Exploration float64 `json:"exploration" range:"[0.001,100]" help:"standard deviation of the output when training starts"`
	Persistence float64 `json:"persistence" optional:"true" range:"[0,0.99]" help:"correlation of the exploration from step to step, for outputs that set a level: an absolute β, resampling and cluster moves"`
	Limit       float64 `json:"action-limit,omitempty" optional:"true" range:"[0,1e100]" help:"the output for β is clipped to ± this before it is scaled; 0 for no limit"`
	Knobs       string  `json:"knobs,omitempty" optional:"true" help:"the knobs that the agent steers, parted by commas, while the others follow the annealer's usual schedule; empty for all"`
}

// PPOConfig holds the hyperparameters of proximal policy optimisation.
type PPOConfig struct {
	Batch         int     `json:"batch" range:"[1,65536]" help:"episodes between updates"`
	Group         int     `json:"group" range:"[1,65536]" help:"episodes that share an instance and a first β, and whose rewards are centred and scaled together; 1 keeps the raw reward"`
	Minibatches   int     `json:"minibatches" range:"[1,65536]" help:"gradient steps in a pass over the batch"`
	Passes        int     `json:"passes" range:"[1,1000]" help:"passes over each batch"`
	LearningRate  float64 `json:"learning-rate" range:"(0,1]" help:"Adam's step size"`
	Decay         bool    `json:"decay" help:"lower the learning rate linearly to 0"`
	FanIn         int     `json:"fan-in" range:"[0,1e9]" help:"layers with more inputs than this learn more slowly in proportion; 0 treats all alike"`
	Gamma         float64 `json:"gamma" range:"[0,1]" help:"discount γ"`
	Lambda        float64 `json:"lambda" range:"[0,1]" help:"λ of the generalised advantage estimate"`
	Clip          float64 `json:"clip" range:"(0,1]" help:"ε, how far the probability ratio may leave 1"`
	ValueWeight   float64 `json:"value-weight" range:"[0,1e6]" help:"c₁, the weight of the value loss"`
	EntropyWeight float64 `json:"entropy-weight" range:"[0,1e6]" help:"c₂, the weight of the entropy bonus"`
	MaxNorm       float64 `json:"max-norm" range:"[0,1e18]" help:"limit on the norm of the gradient; 0 for none"`
	ColderStarts  float64 `json:"colder-starts" range:"[0,1e100]" help:"training begins with the top of beta0 raised by this much, and is back at beta0 halfway: the agent must learn to heat"`
	WorkCost      float64 `json:"work-cost" range:"[0,1e6]" help:"reward lost for extra work (replays, resampling, cluster moves) as large as a plain episode"`
	AdamEpsilon   float64 `json:"adam-epsilon,omitempty" optional:"true" range:"[0,1]" help:"ε of Adam; 0 for the usual 1e-8"`
	SweepsSpread  float64 `json:"sweeps-spread,omitempty" optional:"true" range:"[0,1000]" help:"if above 1, each group trains with its own sweeps or anneal-time, up to this factor above or below that setting"`
	TargetShare   float64 `json:"target-share,omitempty" optional:"true" range:"[0,1]" help:"if above 0, the reward is minus ln of the anneals that one replica needs for the energy that this share of its group's replicas reach"`
	Large         int     `json:"large,omitempty" optional:"true" range:"[0,1e9]" help:"if above 0, instances of so many spins or more keep the reward of elite despite target-share, and all look this large to the general network"`
	ExactReward   bool    `json:"exact-reward,omitempty" optional:"true" help:"the reward is ln(−ln(1 − p)), with the exact chance p of the ground state, which only a simulation knows"`
}

// Check returns an error that names the first setting that makes no sense.
func (r Recipe) Check() error {
	if err := cmp.Or(settings.Check(&r), r.Env.Check()); err != nil {
		return err
	}
	if err := r.checkAnnealer(); err != nil {
		return err
	}
	if r.Move != nil {
		if err := r.Move.check(); err != nil {
			return err
		}
	}
	switch ppo := r.PPO; {
	case r.Move != nil && r.Move.Price > 0 && ppo.WorkCost == 0:
		return errors.New("the move has a price, which the agent would never pay: set PPO.WorkCost, for example to 0.1")
	case ppo.Batch%ppo.Group != 0:
		return fmt.Errorf("batch is %d, and must be a multiple of group, which is %d", ppo.Batch, ppo.Group)
	case ppo.TargetShare > 0 && ppo.Group == 1:
		return errors.New("target-share compares the episodes of a group, and group is 1: raise group, or set target-share to 0")
	case ppo.Minibatches > ppo.Batch:
		return fmt.Errorf("minibatches is %d, and must not exceed batch, which is %d", ppo.Minibatches, ppo.Batch)
	case r.multipliesBeta() && r.Env.StartBeta.High == 0:
		return fmt.Errorf("beta0 is 0, which the %s network cannot leave by changes of ln β: raise it, or set absolute", r.Network.Kind)
	}
	return nil
}

// checkAnnealer refuses what the annealer cannot do.
func (r Recipe) checkAnnealer() error {
	if _, err := r.steeredKnobs(); err != nil || r.Env.Annealer.IsMetropolis() {
		return err
	}
	var part string
	switch {
	case r.kind().readsAcceptance:
		return fmt.Errorf("the %s network reads the acceptance of metropolis, and the annealer is %v: set network to statistics", r.Network.Kind, r.Env.Annealer)
	case r.Actions.Control == PopulationControl:
		part = "control population"
	case r.Move != nil:
		part = "a Move"
	case r.PPO.ColderStarts > 0:
		part = "colder-starts"
	default:
		return nil
	}
	return fmt.Errorf("%s is for metropolis alone, and the annealer is %v", part, r.Env.Annealer)
}

// startsAfter returns the range of the first β once training has had so many episodes.
func (r Recipe) startsAfter(episodes int) Range {
	early := max(0, min(1, 2-4*float64(episodes)/float64(r.Episodes))) // 1 for a quarter, then down to 0
	return Range{r.Env.StartBeta.Low, min(r.Env.StartBeta.High+early*r.PPO.ColderStarts, r.Env.MaxBeta)}
}

// drawLength returns the environment with the length of one group's episodes. It favours short ones
// just enough that the mean is the usual length.
func (r Recipe) drawLength(random *rand.Rand) EnvConfig {
	env := r.Env
	if r.PPO.SweepsSpread <= 1 {
		return env
	}
	root := math.Sqrt(r.PPO.SweepsSpread)
	if x := Between(1/root, root).draw(random); env.AnnealTime > 0 {
		env.AnnealTime = min(1e9, env.AnnealTime/(x*x))
	} else {
		env.Sweeps = int(max(1, min(1e9, math.Round(float64(env.Sweeps)/(x*x)))))
	}
	return env
}

// Settings lists the recipe's hyperparameters. For another annealer than Metropolis they end with its name, and its own.
func (r Recipe) Settings() []Setting {
	return append(settingsOf(&r), r.Env.Annealer.settings("Env.Annealer")...)
}

// Set changes the hyperparameter of a name, as in Set("clip", "0.1"). An error changes nothing.
func (r *Recipe) Set(name, value string) error { return setByName(r, &r.Env, name, value) }
