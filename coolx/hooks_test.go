package coolx

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/optimize"
	"gonum.org/v1/gonum/stat"

	"github.com/coolx-project/cool/coolx/anneal"
	"github.com/coolx-project/cool/coolx/ising"
)

// quickLearner learns a simple task in a fraction of a second.
func quickLearner(changes ...string) Config {
	return tinyConfig("glass:4", append([]string{"dense", "8", "memory", "8", "batch", "16", "group", "8", "episodes", "800",
		"learning-rate", "0.02", "colder-starts", "0", "action-scale", "0.2", "beta0", "1:2"}, changes...)...)
}

// betasAt returns β after a step, in 100 episodes.
func betasAt(t *testing.T, config Config, agent *Agent, step int) (betas []float64) {
	for _, trace := range must(Evaluate(t.Context(), config.Problem.First(1), agent, EvalConfig{Runs: 100, Traces: 100})).Traces {
		betas = append(betas, trace.Beta[step])
	}
	return betas
}

func TestRewardForEndingHotTeachesToHeat(t *testing.T) {
	config := quickLearner("network", "compact")
	usual := stat.Mean(betasAt(t, config, must(Train(t.Context(), config)), 5), nil)
	config.Reward = func(e Episode) float64 { return -math.Log(e.Observation.Beta) }
	if hot := stat.Mean(betasAt(t, config, must(Train(t.Context(), config)), 5), nil); hot > 0.3 || usual < 2 {
		t.Errorf("β ends at %v, and at %v with the usual reward", hot, usual)
	}
}

func TestStepRewardShapesTheMiddleOfAnEpisode(t *testing.T) {
	config := quickLearner("network", "compact", "episodes", "1600")
	config.Reward = func(e Episode) float64 { return min(1, math.Log(e.Observation.Beta)) }
	config.StepReward = func(e Episode) float64 {
		if len(e.Actions) != 2 || e.Before[1].Step != 1 {
			return 0
		}
		return -max(-1, math.Log(e.Observation.Beta))
	}
	agent := must(Train(t.Context(), config))
	if middle, end := stat.Mean(betasAt(t, config, agent, 2), nil), stat.Mean(betasAt(t, config, agent, 5), nil); middle > 0.6 || end < 2 {
		t.Errorf("β is %v after two steps and %v at the end", middle, end)
	}
}

func TestFeatureThatGivesTheAnswerAwayIsUsed(t *testing.T) {
	// The task is to end at β = 3, and a single replica hardly shows where β is.
	for _, kind := range []string{"paper", "feedforward", "invariant"} {
		config := quickLearner("network", kind, "replicas", "1", "beta0", "2:4", "episodes", "2400", "stretch", "false")
		config.Reward = func(e Episode) float64 { return -math.Abs(e.Observation.Beta - 3) }
		blind := stat.StdDev(betasAt(t, config, must(Train(t.Context(), config)), 5), nil)
		config.Features = func(o Observation) []float64 { return []float64{o.Beta - 3} }
		if told := stat.StdDev(betasAt(t, config, must(Train(t.Context(), config)), 5), nil); told > blind/3 {
			t.Errorf("%s: the last β scatters by %v with the feature, and by %v without", kind, told, blind)
		}
	}
}

// flipPairs tries to flip two spins at once, by Metropolis' rule at factor·β.
func flipPairs(factor float64) *Move {
	return &Move{Price: 3, Apply: func(replicas *anneal.Ensemble, beta, amount float64, random *rand.Rand) error {
		model := replicas.Model()
		for replica := range replicas.Replicas() {
			state := replicas.State(replica)
			for range int(20 * amount) {
				tried := slices.Clone(state)
				tried[random.IntN(len(state))] *= -1
				tried[random.IntN(len(state))] *= -1
				if random.Float64() < math.Exp(-factor*beta*(must(model.Energy(tried))-must(model.Energy(state)))) {
					state = tried
				}
			}
			if err := replicas.SetState(replica, state); err != nil {
				return err
			}
		}
		return nil
	}}
}

func TestOwnMoveKeepsBoltzmannsLaw(t *testing.T) {
	const spins, beta, replicas = 4, 0.4, 6000
	model := must(ising.SherringtonKirkpatrick(spins, 3))
	// The environment's β is in the model's scale, and the move's must be in the model's own unit.
	config := EnvConfig{Replicas: replicas, Steps: 5, Sweeps: 1, Order: anneal.RandomSites, Start: UniformStart, StartBeta: At(beta), MaxBeta: 20, Scaled: true, Observe: Direct, Elite: 1}
	weights := make([]float64, 1<<spins)
	for code := range weights {
		state := make(ising.State, spins)
		for i := range state {
			state[i] = int8(1 - 2*(code>>i&1))
		}
		weights[code] = math.Exp(-beta / model.Scale() * must(model.Energy(state)))
	}
	floats.Scale(replicas/floats.Sum(weights), weights)
	chiSquare := func(move *Move) float64 {
		always := PolicyFunc(func(Observation) Action { return Action{Move: move, Amount: 1} })
		end := must(must(NewEnv(ising.Instance{Model: model}, config)).Play(t.Context(), always, 1))
		if end.Work.Cost() != 5*(1+3) {
			t.Errorf("the work is %+v", end.Work)
		}
		counts := make([]float64, len(weights))
		for replica := range replicas {
			code := 0
			for i, spin := range end.Observation.Spins.State(replica) {
				code |= int(1-spin) / 2 << i
			}
			counts[code]++
		}
		return stat.ChiSquare(counts, weights)
	}
	const limit = 37.7 // 99.9% for 15 degrees of freedom
	if right, wrong := chiSquare(flipPairs(1)), chiSquare(flipPairs(2)); right > limit || wrong < limit {
		t.Errorf("χ² is %v with a move at β, and %v with one at 2β", right, wrong)
	}
}

func TestAgentBuysAMoveOnlyAtAFairPrice(t *testing.T) {
	amounts := map[float64]float64{}
	for _, price := range []float64{0, 1000} {
		config := quickLearner("network", "compact", "work-cost", "0.1")
		config.Problem = must(OpenProblem("ferro:4"))
		config.Env.Sweeps, config.Env.Elite, config.Env.MaxBeta, config.Env.StartBeta = 1, 6, 0.1, At(0.1)
		config.Move = &Move{Price: price, Apply: func(replicas *anneal.Ensemble, _, amount float64, _ *rand.Rand) (err error) {
			for replica := range int(6 * amount) {
				err = errors.Join(err, replicas.SetState(replica, slices.Repeat(ising.State{1}, 16)))
			}
			return err
		}}
		amounts[price] = must(MeanActions(t.Context(), config.Problem, must(Train(t.Context(), config)), EvalConfig{Runs: 5})).Actions[4].Amount
	}
	if amounts[0] < 0.9 || amounts[1000] > 0.1 {
		t.Errorf("the amounts by price are %v", amounts)
	}
}

func TestCMAESTrainsAnAgent(t *testing.T) {
	config := tinyConfig("wsc", "network", "compact", "dense", "1", "memory", "1", "beta0", "1")
	start := must(NewTrainer(config)).Agent()
	miss := func(weights []float64) float64 {
		env := must(NewEnv(firstInstance("wsc"), config.Env))
		return math.Abs(must(env.Play(t.Context(), must(start.WithWeights(weights)), 1)).Observation.Beta - 5)
	}
	result := must(optimize.Minimize(optimize.Problem{Func: miss}, start.Weights(), &optimize.Settings{FuncEvaluations: 1500}, &optimize.CmaEsChol{Src: rand.NewPCG(1, 1)}))
	path := filepath.Join(t.TempDir(), "agent")
	must(0, must(start.WithWeights(result.X)).Save(path))
	if before, after := miss(start.Weights()), miss(must(LoadAgent(path)).Weights()); before < 3 || after > 0.1 {
		t.Errorf("β misses its goal by %v before and by %v after", before, after)
	}
	wantError(t, errorOf(start.WithWeights([]float64{1})), "not 1")
	wantError(t, errorOf(start.WithWeights(slices.Repeat([]float64{1e39}, len(result.X)))), "finite float32")
}

func ascend(_ context.Context, t *Trainer, batch []Rollout) error {
	gradient, err := t.Gradient(batch)
	if err != nil {
		return err
	}
	weights := t.Agent().Weights()
	floats.AddScaled(weights, 0.2/floats.Norm(gradient, 2), gradient)
	return t.SetWeights(weights)
}

func TestOwnOptimiserClimbs(t *testing.T) {
	config := quickLearner("network", "compact")
	config.Reward, config.Optimise = func(e Episode) float64 { return -math.Log(e.Observation.Beta) }, ascend
	if beta := stat.Mean(betasAt(t, config, must(Train(t.Context(), config)), 5), nil); beta > 0.3 {
		t.Errorf("β ends at %v", beta)
	}
}

func withEveryHook(x float64) Config {
	config := tinyConfig("glass:4", "work-cost", "0.1")
	config.Hooks = Hooks{
		Reward:     func(e Episode) float64 { return e.Reward - x*e.Observation.Beta },
		StepReward: func(e Episode) float64 { return x * e.Observation.Acceptance },
		Features:   func(o Observation) []float64 { return []float64{x * o.Beta, 1} },
		Move:       flipPairs(x), Optimise: ascend,
	}
	return config
}

func TestHooksKeepCheckpointsAndFiles(t *testing.T) {
	config, other := withEveryHook(1), withEveryHook(2)
	want := must(Train(t.Context(), config))
	config.Checkpoint = filepath.Join(t.TempDir(), "run")
	ctx, interrupt := context.WithCancel(t.Context())
	config.Progress = func([]Update) { interrupt() }
	wantError(t, errorOf(Train(ctx, config)), "canceled")
	for name, edit := range map[string]func(*Config){
		"Reward":     func(c *Config) { c.Reward = other.Reward },
		"StepReward": func(c *Config) { c.StepReward = other.StepReward },
		"Features":   func(c *Config) { c.Features = other.Features },
		"Move":       func(c *Config) { c.Move = other.Move },
		"Price":      func(c *Config) { c.Move = &Move{c.Move.Apply, 4} },
		"Optimise":   func(c *Config) { c.Optimise = nil },
	} {
		edited := config
		edit(&edited)
		wantError(t, errorOf(Train(t.Context(), edited)), "it was trained with")
		if edited.Fingerprint() == config.Fingerprint() {
			t.Errorf("%s does not count in the fingerprint", name)
		}
	}
	must(Train(t.Context(), config))
	loaded := must(LoadAgentWith(config.Checkpoint, config.Recipe))
	if loaded.Fingerprint() != want.Fingerprint() || !slices.Equal(betasAt(t, config, loaded, 5), betasAt(t, config, want, 5)) {
		t.Error("the resumed and loaded agent differs")
	}
	wantError(t, errorOf(LoadAgent(config.Checkpoint)), "its own Features and Move, and a file holds no code: in Go, pass the recipe")
	wantError(t, errorOf(LoadAgentWith("testdata/v1/paper.safetensors", config.Recipe)), "trained without Features and Move")
}

func TestFaultyHooksAreNamed(t *testing.T) {
	for words, edit := range map[string]func(*Config){
		"Reward returned NaN":         func(c *Config) { c.Reward = func(Episode) float64 { return math.NaN() } },
		"StepReward returned +Inf":    func(c *Config) { c.StepReward = func(Episode) float64 { return math.Inf(1) } },
		"Features returned 0 numbers": func(c *Config) { c.Features = func(o Observation) []float64 { return make([]float64, o.Step) } },
		"Features returned 1e+300":    func(c *Config) { c.Features = func(Observation) []float64 { return []float64{1e300} } },
		"no Apply":                    func(c *Config) { c.Move = &Move{} },
		"set PPO.WorkCost":            func(c *Config) { c.Move = flipPairs(1) },
		"the move: there is no replica": func(c *Config) {
			c.Move = &Move{Apply: func(e *anneal.Ensemble, _, _ float64, _ *rand.Rand) error { return e.SetState(6, nil) }}
		},
	} {
		config := tinyConfig("wsc")
		edit(&config)
		wantError(t, errorOf(Train(t.Context(), config)), words)
	}
}
