package phaseplane

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat"

	"github.com/coolx-project/cool/coolx"
	"github.com/coolx-project/cool/coolx/anneal"
	"github.com/coolx-project/cool/coolx/internal/parallel"
	"github.com/coolx-project/cool/coolx/stats"
)

// ValueConfig says which states to measure the true value of.
type ValueConfig struct {
	Episodes      int
	Steps         []int // before which an episode's state is measured, in rising order
	Continuations int   // from each state; at least 2
	// Replace, unless nil, gives the replicas to put in place of an episode's own, such as [Bands].
	Replace func(episode int) (anneal.Snapshot, error)
	Seed    uint64
	Threads int // 0 means all cores; the result does not depend on it
}

// Values holds what an agent expects of some states, and what they are worth to it: the mean
// discounted reward of many continuations, in which it takes its mean action.
type Values struct {
	// Learned and True have the same points, and each its own [Value]. Their steps count the measured ones.
	Learned, True *Visits
	// Variance is that of the continuations' rewards, by episode and measured step.
	Variance      [][]float64
	Continuations int
}

// MeasureValues plays episodes on a ferromagnet, and continues each many times from the given steps.
func MeasureValues(ctx context.Context, problem *coolx.Problem, agent *coolx.Agent, config ValueConfig) (*Values, error) {
	instances, err := problem.First(1).Instances()
	if err != nil {
		return nil, err
	}
	_, err = agent.Begin()
	if err != nil {
		return nil, err
	}
	if err := config.check(agent.Recipe().Env.Steps); err != nil {
		return nil, err
	}
	episodes := make([][]measurement, config.Episodes)
	err = parallel.For(ctx, config.Threads, len(episodes), func(ctx context.Context, i int) error {
		env, err := coolx.NewEnv(instances[0], agent.Recipe().Env)
		if err == nil {
			episodes[i], err = config.measure(ctx, env, agent, i)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	values := &Values{Learned: &Visits{}, True: &Visits{}, Continuations: config.Continuations}
	for _, measurements := range episodes {
		if err := values.add(measurements); err != nil {
			return nil, err
		}
	}
	return values, nil
}

func (c ValueConfig) check(steps int) error {
	if c.Episodes < 1 || c.Episodes > 1e7 || c.Continuations < 2 || c.Continuations > 1e7 || len(c.Steps) == 0 {
		return errors.New("measuring values needs a step, an episode and two continuations, and at most ten million of each")
	}
	for i, step := range c.Steps {
		if step < 0 || step >= steps || i > 0 && step <= c.Steps[i-1] {
			return fmt.Errorf("the steps are %v, and must rise from 0 or more to at most %d", c.Steps, steps-1)
		}
	}
	return parallel.CheckThreads(c.Threads)
}

type measurement struct {
	seen    coolx.Observation
	action  coolx.Action
	rewards []float64
}

func (c ValueConfig) measure(ctx context.Context, env *coolx.Env, agent *coolx.Agent, episode int) (measurements []measurement, err error) {
	var spins anneal.Snapshot
	if c.Replace != nil {
		if spins, err = c.Replace(episode); err != nil {
			return nil, err
		}
	}
	random := rand.New(rand.NewPCG(c.Seed, uint64(episode)))
	past := []coolx.Observation{env.Reset(random.Uint64())}
	act, _ := agent.Begin() // it has begun before
	for _, step := range c.Steps {
		for len(past) <= step {
			action, err := act(past[len(past)-1])
			outcome, stepErr := env.Step(ctx, action)
			if err := cmp.Or(err, stepErr); err != nil {
				return nil, err
			}
			past = append(past, outcome.Observation)
		}
		var m measurement
		for range c.Continuations {
			branch, seen, err := env.Branch(random.Uint64(), spins)
			if err != nil {
				return nil, err
			}
			m.seen = seen
			if err := m.continueOnce(ctx, branch, agent, past[:step]); err != nil {
				return nil, err
			}
		}
		measurements = append(measurements, m)
	}
	return measurements, nil
}

// continueOnce gives a new actor its memory by showing it the past, and plays to the end.
func (m *measurement) continueOnce(ctx context.Context, env *coolx.Env, agent *coolx.Agent, past []coolx.Observation) error {
	act, _ := agent.Begin()
	for _, seen := range past {
		if _, err := act(seen); err != nil {
			return err
		}
	}
	outcome := coolx.Outcome{Observation: m.seen}
	for !outcome.Done {
		action, err := act(outcome.Observation)
		if err != nil {
			return err
		}
		if outcome.Observation.Step == m.seen.Step {
			m.action = action
		}
		if outcome, err = env.Step(ctx, action); err != nil {
			return err
		}
	}
	discount := math.Pow(agent.Recipe().PPO.Gamma, float64(m.seen.Steps-1-m.seen.Step))
	m.rewards = append(m.rewards, discount*outcome.Reward)
	return nil
}

func (v *Values) add(measurements []measurement) error {
	var learned coolx.Trace
	var means, variances []float64
	for _, m := range measurements {
		learned.Action, learned.Value = append(learned.Action, m.action.DeltaBeta), append(learned.Value, m.action.Value)
		means, variances = append(means, stat.Mean(m.rewards, nil)), append(variances, stat.Variance(m.rewards, nil))
	}
	for _, m := range append(measurements, measurements[len(measurements)-1]) { // a trace ends with a state that has no value
		learned.Beta = append(learned.Beta, m.seen.Beta)
		learned.Spins, learned.Energies = append(learned.Spins, m.seen.Spins), append(learned.Energies, m.seen.Energies)
	}
	truth := learned
	truth.Value, v.Variance = means, append(v.Variance, variances)
	return cmp.Or(v.Learned.add(learned), v.True.add(truth))
}

// Explained returns the share of the reward's variance that the learned value foresees at a measured
// step, and the share that the true value does, which no critic can pass. Both are NaN if the reward
// never varies, or there is no such step.
func (v *Values) Explained(step int) (learned, truth stats.Bounded) {
	// An episode adds the first two moments of its rewards (y, xy), and of what a value misses (x, xx).
	var ofLearned, ofTruth []moments
	for episode, variances := range v.Variance {
		if step < 0 || step >= len(variances) {
			break
		}
		mean := v.True.Traces[episode].Value[step]
		miss := mean - v.Learned.Traces[episode].Value[step]
		scatter := variances[step] * (1 - 1/float64(v.Continuations))
		ofLearned = append(ofLearned, moments{n: 1, y: mean, xy: mean*mean + scatter, x: miss, xx: miss*miss + scatter})
		ofTruth = append(ofTruth, moments{n: 1, y: mean, xy: mean*mean + scatter, xx: variances[step]})
	}
	share := func(m moments) float64 {
		if total := m.n*m.xy - m.y*m.y; total > 1e-10*m.n*m.xy {
			return 1 - (m.n*m.xx-m.x*m.x)/total
		}
		return math.NaN()
	}
	return jackknife(ofLearned, share), jackknife(ofTruth, share)
}
