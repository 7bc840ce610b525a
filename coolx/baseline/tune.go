package baseline

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/coolx-project/cool/coolx"
	"github.com/coolx-project/cool/coolx/anneal"
	"github.com/coolx-project/cool/coolx/internal/guard"
	"github.com/coolx-project/cool/coolx/internal/parallel"
	"github.com/coolx-project/cool/coolx/ising"
)

// TuneConfig says how to tune a method. Its zero value works.
type TuneConfig struct {
	// Episodes is the budget of the whole search, by default 2,000.
	Episodes int
	// From holds the parameters to start from, such as those of a neighbouring size. By default the
	// search starts from a guess, in the scale of the problem's couplings.
	From map[string]float64
	// Policy, unless nil, makes a policy of your own from parameters named as in From, which must hold
	// their first values. The method is then any name. Several goroutines call it at once.
	// A positive parameter is tuned by factors and stays positive; any other is tuned by sums.
	Policy func(parameters map[string]float64) coolx.Policy `json:"-"`
	// Env is the environment, by default [coolx.DefaultEnv]. A built-in method other than [Blind] sets the first β.
	Env coolx.EnvConfig
	// Annealer, unless nil, is what the policy steers. [Knobs] serves any, and by default works in the model's
	// own scale. For it, From also decides the number of knots.
	Annealer anneal.Annealer
	Seed     uint64
	// Threads limits the goroutines; 0 means all cores. The result does not depend on it.
	Threads int
}

const (
	rounds      = 5
	minEpisodes = 100
	maxEpisodes = 1_000_000
)

// Tune searches for a method's best parameters on the problem's validation instances. It needs no
// ground energies.
//
// Every episode tries its own parameters, scattered about the current ones. After each of five
// rounds a quadratic is fitted to the losses so far, and the search moves towards its minimum.
// For independent replicas the loss is a soft minimum of their final energies. For interacting
// ones, and a policy of your own that does more than sweep, it is the work to solution. Where the
// annealer knows its exact chance of the ground state, the loss is minus [coolx.Outcome.LogRate].
func Tune(ctx context.Context, method Method, problem *coolx.Problem, config TuneConfig) (Tuning, error) {
	s, err := newSearch(method, problem, config)
	if err != nil {
		return Tuning{}, err
	}
	for round := 1; round <= rounds; round++ {
		if err := s.explore(ctx, s.config.Episodes*round/rounds-len(s.trials)); err != nil {
			return Tuning{}, err
		}
		s.advance()
	}
	tuning := Tuning{Method: method, Problem: problem.String(), Episodes: len(s.trials), Parameters: map[string]float64{}}
	tuning.Scaled = method == Knobs && s.config.Env.Scaled
	values := s.values(s.centre)
	for i, value := range values {
		values[i], _ = strconv.ParseFloat(fmt.Sprintf("%.3g", value), 64)
	}
	s.keepInReach(values)
	for i, value := range values {
		tuning.Parameters[s.parameters[i].name] = value
	}
	return tuning, nil
}

// A search moves through points: for each parameter that is not fixed, its logarithm's distance
// from the start, in units of its spread.
type search struct {
	family
	config    TuneConfig
	instances []ising.Instance
	random    *rand.Rand
	start     []float64
	centre    []float64
	trials    []trial
}

// A trial is one episode.
type trial struct {
	instance      int
	centre, point []float64
	seed          uint64
	score
}

func newSearch(method Method, problem *coolx.Problem, config TuneConfig) (*search, error) {
	config.Episodes = cmp.Or(config.Episodes, 2000)
	switch {
	case problem == nil:
		return nil, errors.New("there is no problem to tune on")
	case config.Episodes < minEpisodes || config.Episodes > maxEpisodes:
		return nil, fmt.Errorf("episodes is %d, and must be from %d to %d", config.Episodes, minEpisodes, maxEpisodes)
	}
	if err := parallel.CheckThreads(config.Threads); err != nil {
		return nil, err
	}
	scaled := config.Env.Scaled || method == Knobs && config.Env == (coolx.EnvConfig{})
	config.Env = coolx.EvalConfig{Env: config.Env, Annealer: config.Annealer}.EnvFor(problem, nil)
	config.Env.Scaled = scaled
	if err := config.Env.Check(); err != nil {
		return nil, err
	}
	s := &search{config: config, random: rand.New(rand.NewPCG(config.Seed, 0))}
	var err error
	if s.family, err = config.family(method); err != nil {
		return nil, err
	}
	if s.instances, err = problem.Validation().Instances(); err != nil {
		return nil, err
	}
	if config.From == nil {
		s.start = s.guess()
	} else if s.start, err = s.family.values(config.From); err != nil {
		return nil, fmt.Errorf("method %s: %w", method, err)
	}
	for _, p := range s.parameters {
		if p.spread > 0 {
			s.centre = append(s.centre, 0)
		}
	}
	return s, nil
}

// guess rescales the family's guess by the power of two nearest to the scale of the couplings.
func (s *search) guess() (values []float64) {
	var octaves float64
	if !s.config.Env.Scaled {
		for _, instance := range s.instances {
			octaves += math.Log2(instance.Model.Scale()) / float64(len(s.instances))
		}
	}
	for _, p := range s.parameters {
		if p.isBeta {
			p.guess /= math.Exp2(math.Round(octaves))
		}
		if p.knob != nil {
			p.guess = anneal.Description{Knobs: []anneal.Knob{*p.knob}}.InModelUnits(anneal.Knobs{p.guess}, math.Exp2(math.Round(octaves)))[0]
		}
		if p.name == topOfStart {
			p.guess = s.config.Env.StartBeta.High
		}
		values = append(values, p.guess)
	}
	return values
}

func (s *search) values(point []float64) (values []float64) {
	for i, p := range s.parameters {
		value := s.start[i]
		switch {
		case p.knob != nil && p.spread > 0:
			value, point = p.knob.Value(p.knob.Position(value)+p.spread*point[0]), point[1:]
		case p.signed:
			value, point = value+p.spread*point[0], point[1:]
		case p.spread > 0:
			value, point = value*math.Exp(p.spread*point[0]), point[1:]
		}
		values = append(values, value)
	}
	s.keepInReach(values)
	return values
}

// explore plays more episodes about the centre. They come in mirrored pairs on one instance, so
// that even a short search sees differences within instances.
func (s *search) explore(ctx context.Context, episodes int) error {
	done, offset := len(s.trials), make([]float64, len(s.centre))
	for n := done; n < done+episodes; n++ {
		t := trial{instance: n / 2 % len(s.instances), centre: s.centre, seed: s.random.Uint64()}
		for i, middle := range s.centre {
			if offset[i] = -offset[i]; n%2 == 0 || n == done {
				offset[i] = math.Sqrt(3) * (2*s.random.Float64() - 1) // uniform, with variance 1
			}
			t.point = append(t.point, middle+offset[i])
		}
		s.trials = append(s.trials, t)
	}
	return parallel.For(ctx, s.config.Threads, episodes, func(ctx context.Context, i int) (err error) {
		defer guard.Catch(&err, "the function Policy")
		t := &s.trials[done+i]
		t.score, err = play(ctx, s.instances[t.instance], s.config.Env, s.policy(s.values(t.point)), t.seed)
		return err
	})
}

// didExtraWork reports whether an episode did more than sweep.
func (s *search) didExtraWork(t trial) bool {
	return s.config.Env.Annealer.IsMetropolis() && t.work != float64(s.config.Env.Steps*s.config.Env.Sweeps)
}

// advance moves the centre. Rounds far from it count less, since the loss is quadratic only nearby.
func (s *search) advance() {
	losses, leastScatter := plainLosses(s.trials), 0.0
	if s.interacting || s.config.Policy != nil && slices.ContainsFunc(s.trials, s.didExtraWork) {
		// Without a failure the loss looks exact, and the search would go far to save a little work.
		losses, leastScatter = workToSolution(s.trials, s.instances), 0.5
	}
	samples := make([]sample, len(s.trials))
	for n, t := range s.trials {
		var squared float64
		offset := make([]float64, len(s.centre))
		for i, middle := range s.centre {
			offset[i] = t.point[i] - middle
			squared += (t.centre[i] - middle) * (t.centre[i] - middle)
		}
		samples[n] = sample{group: t.instance, x: offset, loss: losses[n], weight: math.Exp(-squared / 4)}
	}
	next := descend(samples, leastScatter)
	for i, middle := range s.centre {
		next[i] += middle
	}
	s.centre = next
}
