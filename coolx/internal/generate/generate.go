// Package generate makes random instances of classic optimisation problems. Each seed draws its own
// density, weights and penalty, so that no one temperature suits a whole family.
package generate

import (
	"fmt"
	"hash/fnv"
	"maps"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/coolx-project/cool/coolx/ising"
)

// The limits on the number of variables.
const (
	Smallest = 9
	Largest  = 5000
)

// Families holds each generator by its name. It gets about as many variables as it should have.
var Families = map[string]func(size int, random *rand.Rand) *Objective{
	"regular": regularMaxCut, "maxcut": randomMaxCut, "independent": independentSet, "colouring": colouring,
	"salesman": salesman, "qubo": denseQUBO, "wishart": wishart, "heavy": heavyLattice,
	"bisection": bisection, "maxsat": maxSat, "assignment": assignment, "hubs": hubMaxCut,
}

// Names lists the families in the order of the alphabet.
func Names() []string { return slices.Sorted(maps.Keys(Families)) }

// Instance returns the instance of a seed, with a size drawn evenly in its logarithm between two limits.
// It is solved only if its optimum is planted.
func Instance(family string, smallest, largest int, seed uint32) (ising.Instance, error) {
	if smallest < Smallest || largest > Largest || smallest > largest {
		return ising.Instance{}, fmt.Errorf("the number of variables must be N or LOW-HIGH, rising from %d to at most %d", Smallest, Largest)
	}
	name := fnv.New64a()
	fmt.Fprint(name, family)
	random := rand.New(rand.NewPCG(name.Sum64(), uint64(seed)))
	o := Families[family](int(math.Round(logUniform(random, float64(smallest), float64(largest)))), random)
	model, err := ising.New(len(o.fields), o.bonds, o.fields, o.offset)
	instance := ising.Instance{Model: model}
	if err == nil && o.planted != nil {
		instance.Solved = true
		instance.GroundEnergy, err = model.Energy(o.planted)
	}
	return instance, err
}

// An Objective is a sum of terms to minimise, in spins s or in bits x = (1 + s)/2.
type Objective struct {
	bonds   []ising.Bond
	fields  []float64
	offset  float64
	planted ising.State
}

func newObjective(variables int) *Objective { return &Objective{fields: make([]float64, variables)} }

// spins adds weight·s_i·s_j.
func (o *Objective) spins(i, j int, weight float64) {
	o.bonds = append(o.bonds, ising.Bond{I: i, J: j, Weight: -weight})
}

// bit adds weight·x_i.
func (o *Objective) bit(i int, weight float64) {
	o.fields[i] -= weight / 2
	o.offset += weight / 2
}

// bits adds weight·x_i·x_j.
func (o *Objective) bits(i, j int, weight float64) {
	o.spins(i, j, weight/4)
	o.fields[i] -= weight / 4
	o.fields[j] -= weight / 4
	o.offset += weight / 4
}

// exactlyOne adds penalty·(Σx − 1)² over count bits, from first on and stride apart.
func (o *Objective) exactlyOne(first, stride, count int, penalty float64) {
	o.offset += penalty
	for a := range count {
		o.bit(first+a*stride, -penalty)
		for b := range a {
			o.bits(first+a*stride, first+b*stride, 2*penalty)
		}
	}
}

func logUniform(random *rand.Rand, low, high float64) float64 {
	return low * math.Pow(high/low, random.Float64())
}

// positiveWeights draws a kind of weights, of order 1: all equal, small whole numbers, uniform or log-normal.
func positiveWeights(random *rand.Rand) func() float64 {
	return []func() float64{
		func() float64 { return 1 },
		func() float64 { return float64(1+random.IntN(8)) / 4 },
		func() float64 { return 2 * (1 - random.Float64()) },
		func() float64 { return math.Exp(0.7 * random.NormFloat64()) },
	}[random.IntN(4)]
}

// signedWeights is positiveWeights, with random signs in half of the instances.
func signedWeights(random *rand.Rand) func() float64 {
	weight := positiveWeights(random)
	if random.IntN(2) == 0 {
		return weight
	}
	return func() float64 { return sign(random) * weight() }
}

func sign(random *rand.Rand) float64 { return float64(2*random.IntN(2) - 1) }
