package baseline

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/coolx-project/cool/coolx"
	"github.com/coolx-project/cool/coolx/anneal"
)

// A Method is a family of policies with a few parameters to tune.
type Method string

// The methods, with the type of their policies.
const (
	Linear        Method = "linear"         // a [coolx.Schedule] with both ends tuned
	Geometric     Method = "geometric"      // the same in ln β
	Reciprocal    Method = "reciprocal"     // the same in 1/β
	Free          Method = "free"           // a [coolx.Schedule] through six tuned knots, and a quench
	Kirkpatrick   Method = "kirkpatrick"    // an [AcceptanceRule]
	ConstantSpeed Method = "constant-speed" // a [SpeedRule]
	Population    Method = "population"     // [PopulationAnnealing] without cluster moves
	Houdayer      Method = "houdayer"       // [PopulationAnnealing] with Houdayer moves
	Tempering     Method = "tempering"      // [ParallelTempering] with Houdayer moves
	Blind         Method = "blind"          // a [BlindSchedule], from the environment's hidden first β
	Knobs         Method = "knobs"          // a [coolx.KnobSchedule] with a few knots for each knob, for any annealer
)

// Methods returns the methods that choose their own first β: the fixed schedules, the feedback rules,
// then those whose replicas interact.
func Methods() []Method {
	return []Method{Linear, Geometric, Reciprocal, Free, Kirkpatrick, ConstantSpeed, Population, Houdayer, Tempering}
}

// A parameter is a positive number, tuned on a logarithmic scale.
type parameter struct {
	name   string
	guess  float64      // for couplings of order 1 on a square lattice
	spread float64      // of its logarithm among the trials; 0 keeps it fixed
	isBeta bool         // it scales inversely with the couplings
	signed bool         // it is any number, and spread is its own
	knob   *anneal.Knob // unless nil, it is a value of this knob, and spread is that of its position
}

func beta(name string, guess, spread float64) parameter {
	return parameter{name: name, guess: guess, spread: spread, isBeta: true}
}

func number(name string, guess, spread float64) parameter {
	return parameter{name: name, guess: guess, spread: spread}
}

// A family lists a method's parameters, and makes a policy of their values in that order.
type family struct {
	parameters []parameter
	policy     func(v []float64) coolx.Policy
	// interacting is set if the replicas are not independent, and the work depends on the parameters.
	interacting bool
}

var quench = beta("quench", 20, 0)

// topOfStart names the parameter that the environment's range of first β sets.
const topOfStart = "top"

var sixKnots = []parameter{
	beta("step0", 0.85, 0.25), beta("step10", 1.3, 0.15), beta("step20", 1.75, 0.15),
	beta("step30", 2.3, 0.2), beta("step36", 3, 0.25), beta("step39", 4.5, 0.35), quench,
}

func freeSchedule(v []float64) coolx.Schedule {
	return throughKnots([]int{0, 10, 20, 30, 36, 39}, v).WithQuench(v[6])
}

var families = map[Method]family{
	Linear:     twoEnds(coolx.Linear, 0.6, 6),
	Geometric:  twoEnds(coolx.Geometric, 0.7, 7),
	Reciprocal: twoEnds(coolx.Reciprocal, 0.9, 9),
	Free:       {parameters: sixKnots, policy: func(v []float64) coolx.Policy { return freeSchedule(v) }},
	Blind: {
		parameters: append(slices.Clone(sixKnots), number("pins", 3, 0.25), number(topOfStart, 0, 0)),
		policy: func(v []float64) coolx.Policy {
			return BlindSchedule{Top: v[8], Pins: int(math.Round(min(v[7], 60))), Schedule: freeSchedule(v)}
		},
	},
	Kirkpatrick: {
		parameters: []parameter{beta("start", 0.9, 0), number("acceptance", 0.12, 0.3), number("ratio", 3.5, 0.25), quench},
		policy:     func(v []float64) coolx.Policy { return AcceptanceRule{v[0], min(v[1], 1), v[2], v[3]} },
	},
	ConstantSpeed: {
		parameters: []parameter{beta("start", 0.85, 0.2), number("length", 0.75, 0.2), quench},
		policy:     func(v []float64) coolx.Policy { return SpeedRule{v[0], v[1], v[2]} },
	},
	Population: {
		parameters:  []parameter{beta("first", 0.8, 0.25), beta("middle", 1.7, 0.2), beta("last", 5, 0.35), number("resample", 1.3, 0.4), quench},
		policy:      func(v []float64) coolx.Policy { return PopulationAnnealing{threeKnots(v).WithQuench(v[4]), v[3], 0} },
		interacting: true,
	},
	Houdayer: {
		parameters: []parameter{
			beta("first", 1, 0.25), beta("middle", 2.6, 0.2), beta("last", 10, 0.35),
			number("resample", 0.65, 0.4), number("rounds", 10, 0.5), quench,
		},
		policy:      func(v []float64) coolx.Policy { return PopulationAnnealing{threeKnots(v).WithQuench(v[5]), v[3], v[4]} },
		interacting: true,
	},
	Tempering: {
		parameters: []parameter{beta("hot", 1.2, 0.25), beta("cold", 5, 0.3), number("exchanges", 50, 0.4), quench},
		policy: func(v []float64) coolx.Policy {
			ladder := anneal.Ladder{Hot: min(v[0], v[1]), Cold: v[1], Clusters: true}
			return ParallelTempering{ladder, max(1, int(math.Round(v[2]))), v[3]}
		},
		interacting: true,
	},
}

func (m Method) family() (family, error) {
	f, known := families[m]
	if !known {
		f, known = rules[m]
	}
	if !known {
		return f, fmt.Errorf("the method is %q, and must be one of %v; one of your own needs its function, as in TuneConfig.Policy", m, Methods())
	}
	return f, nil
}

const mostParameters = 32 // the fit has a term for each pair

// family returns the family of the user's function if there is one, and otherwise the method's.
func (c TuneConfig) family(method Method) (family, error) {
	if c.Policy == nil && method == Knobs {
		knobs := len(c.Env.Annealer.Describe().Knobs)
		return knotFamily(c.Env, (len(c.From)+knobs-1)/knobs)
	}
	if c.Policy == nil {
		f, err := method.family()
		return f, cmp.Or(err, method.serves(c.Env.Annealer))
	}
	if _, err := method.family(); err == nil || method == Knobs {
		return family{}, fmt.Errorf("%q is a built-in method: give your own another name", method)
	}
	if len(c.From) == 0 || len(c.From) > mostParameters {
		return family{}, fmt.Errorf("a policy of your own needs the first values of 1 to %d parameters in From, which has %d", mostParameters, len(c.From))
	}
	var f family
	names := slices.Sorted(maps.Keys(c.From))
	for _, name := range names {
		p := number(name, c.From[name], 0.25)
		if p.guess <= 0 {
			p.signed = true
			p.spread *= max(1, -p.guess)
		}
		f.parameters = append(f.parameters, p)
	}
	f.policy = func(v []float64) coolx.Policy {
		named := map[string]float64{}
		for i, name := range names {
			named[name] = v[i]
		}
		return c.Policy(named)
	}
	return f, nil
}

func twoEnds(schedule func(from, to float64) coolx.Schedule, first, last float64) family {
	return family{
		parameters: []parameter{beta("first", first, 0.25), beta("last", last, 0.25)},
		policy:     func(v []float64) coolx.Policy { return schedule(v[0], v[1]) },
	}
}

func threeKnots(v []float64) coolx.Schedule {
	return coolx.Schedule{Betas: v[:3:3], Curve: coolx.GeometricCurve}
}

// throughKnots interpolates ln β between knots that need not be evenly spaced.
func throughKnots(steps []int, betas []float64) coolx.Schedule {
	s := coolx.Schedule{Betas: []float64{betas[0]}, Curve: coolx.GeometricCurve}
	for k := 1; k < len(steps); k++ {
		piece, length := coolx.Geometric(betas[k-1], betas[k]), steps[k]-steps[k-1]
		for step := 1; step <= length; step++ {
			s.Betas = append(s.Betas, piece.Beta(step, length))
		}
	}
	return s
}
