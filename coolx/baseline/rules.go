package baseline

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/coolx-project/cool/coolx"
)

// Further methods, for problems of any kind: see [TuneRule].
const (
	Knots  Method = "knots"  // a [coolx.Schedule] with ln β through its start, middle and end, and a quench
	Lam    Method = "lam"    // a [LamRule]
	Range  Method = "range"  // a [RangeRule]
	Minima Method = "minima" // a [MinimaRule]

	PathKnots Method = "path-knots" // a [coolx.KnobSchedule] for the path integral: Knots for β, and three knots for βΓ
)

// coldest is where a quench goes, in the model's own scale.
const coldest = 1e5

var rules = map[Method]family{
	Knots: {
		parameters: []parameter{beta("first", 2, 1), beta("middle", 5, 1), beta("last", 15, 1), beta("quench", 60, 1)},
		policy:     func(v []float64) coolx.Policy { return threeKnots(v).WithQuench(v[3]) },
	},
	Kirkpatrick: {
		parameters: []parameter{beta("start", 2, 1), number("acceptance", 0.08, 1), number("ratio", 5, 1), beta("quench", coldest, 0)},
		policy:     families[Kirkpatrick].policy,
	},
	ConstantSpeed: {
		parameters: []parameter{beta("start", 1, 1), number("length", 1, 1), beta("quench", coldest, 0)},
		policy:     families[ConstantSpeed].policy,
	},
	Lam: {
		parameters: []parameter{number("plateau", 0.05, 1), number("end", 0.001, 2), number("gain", 0.2, 1)},
		policy:     func(v []float64) coolx.Policy { return LamRule{v[0], v[1], v[2]} },
	},
	Range: {
		parameters: []parameter{number("hot", 8, 1), number("cold", 1, 1)},
		policy:     func(v []float64) coolx.Policy { return RangeRule{v[0], v[1]} },
	},
	Minima: {
		parameters: []parameter{number("hot", 1, 0.5), number("cold", 1, 0.5)},
		policy:     func(v []float64) coolx.Policy { return MinimaRule{v[0], v[1]} },
	},
	PathKnots: pathKnots,
}

// TuneRule tunes a method for the geometric mean of the work to solution, from its [ReplicaRates]. So
// each instance counts alike, however it freezes, which suits a mixture. It needs ground energies,
// and an environment in the model's own scale.
//
// The methods are Knots, Kirkpatrick, ConstantSpeed, Lam, Range and Minima, and PathKnots for the path integral.
// The search multiplies or divides one constant at a time, and all together if they are values of β, by
// factors that shrink from 4 to 1.2. Each try takes config.Runs episodes on every validation instance.
func TuneRule(ctx context.Context, method Method, problem *coolx.Problem, config coolx.EvalConfig) (Tuning, error) {
	rule, known := rules[method]
	switch {
	case !known:
		return Tuning{}, fmt.Errorf("the method is %q, and must be knots, kirkpatrick, constant-speed, lam, range, minima or path-knots", method)
	case problem == nil || !config.Env.Scaled:
		return Tuning{}, fmt.Errorf("tuning %s needs a problem, and an Env with Scaled set", method)
	}
	tuning := Tuning{Method: method, Problem: problem.Validation().String(), Parameters: map[string]float64{}}
	loss := func(values []float64) (sum float64, err error) {
		rates, err := ReplicaRates(ctx, problem.Validation(), rule.policy(values), config)
		for _, rate := range rates {
			sum += math.Log(rate.WorkToSolution())
		}
		tuning.Episodes += len(rates) * config.Runs
		return sum, err
	}
	best, err := rule.descendByFactors(loss)
	for i, value := range best {
		tuning.Parameters[rule.parameters[i].name] = value
	}
	return tuning, err
}

func (f family) descendByFactors(loss func([]float64) (float64, error)) (best []float64, err error) {
	for _, p := range f.parameters {
		best = append(best, p.guess)
	}
	lowest, err := loss(best)
	for _, factor := range []float64{4, 2, 1.4, 1.4, 1.2} {
		for _, direction := range f.directions() {
			for _, step := range []float64{factor, 1 / factor} {
				const mostSteps = 4
				steps := 0
				for ; steps < mostSteps && err == nil; steps++ {
					tried := slices.Clone(best)
					for i, exponent := range direction {
						tried[i] *= math.Pow(step, exponent)
					}
					var value float64
					if value, err = loss(tried); value >= lowest {
						break
					}
					best, lowest = tried, value
				}
				if steps > 0 { // the other way is where it came from
					break
				}
			}
		}
	}
	return best, err
}

// directions gives the power of a factor by which each try changes each constant.
func (f family) directions() (directions [][]float64) {
	together := make([]float64, len(f.parameters))
	for i, p := range f.parameters {
		if p.spread > 0 {
			directions = append(directions, make([]float64, len(f.parameters)))
			directions[len(directions)-1][i], together[i] = p.spread, p.spread
		}
	}
	if slices.ContainsFunc(f.parameters, func(p parameter) bool { return !p.isBeta }) {
		return directions
	}
	return append([][]float64{together}, directions...)
}
