package solver

import (
	"flag"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/coolx-project/cool/coolx/exact"
	"github.com/coolx-project/cool/coolx/ising"
)

// Seeds the property tests. The flag -rapid.seed still overrides it.
func init() {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		panic(err)
	}
}

// weights draws the coefficients of each kind of model.
var weights = map[string]func(*rand.Rand) float64{
	"normal":  (*rand.Rand).NormFloat64,
	"tied":    func(r *rand.Rand) float64 { return float64(r.IntN(3) - 1) },
	"opposed": func(*rand.Rand) float64 { return -1 },
	"tenths":  func(r *rand.Rand) float64 { return float64(r.IntN(7)-3) / 10 },
	"spread":  func(r *rand.Rand) float64 { return r.NormFloat64() * math.Pow(10, 8*r.Float64()) },
	"tiny":    func(r *rand.Rand) float64 { return 1e-200 * r.NormFloat64() },
	"huge":    func(r *rand.Rand) float64 { return 1e200 * r.NormFloat64() },
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func drawModel(t *rapid.T, fewest, most int) (*ising.Model, *rand.Rand) {
	spins := rapid.IntRange(fewest, most).Draw(t, "spins")
	weight := weights[rapid.SampledFrom(slices.Sorted(maps.Keys(weights))).Draw(t, "kind")]
	density := rapid.SampledFrom([]float64{1, 0.4, 0.15}).Draw(t, "density")
	strength := rapid.SampledFrom([]float64{0, 1, 10}).Draw(t, "fields")
	random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
	var bonds []ising.Bond
	fields := make([]float64, spins)
	for i := range spins {
		fields[i] = strength * weight(random) * float64(random.IntN(2))
		for j := range i {
			if random.Float64() < density {
				bonds = append(bonds, ising.Bond{I: i, J: j, Weight: weight(random)})
			}
		}
	}
	return must(ising.New(spins, bonds, fields, weight(random))), random
}

// slack is far above rounding, and far below any gap between the levels of the drawn models.
func slack(model *ising.Model) float64 { return 1e-12 * (model.Scale() + math.Abs(model.Offset())) }

func groundEnergy(t testing.TB, model *ising.Model) float64 {
	return must(exact.Solve(t.Context(), model, exact.Config{Threads: 1})).Energy
}

func newRun(model *ising.Model, random *rand.Rand) *run {
	return &run{model: model, random: random, found: newShortlist(1)}
}

// A qubo collects the terms of min Σ Q x x, in which spin up is 1.
type qubo struct {
	bonds  []ising.Bond
	fields []float64
	offset float64
}

func newQUBO(variables int) *qubo { return &qubo{fields: make([]float64, variables)} }

func (q *qubo) add(i, j int, weight float64) {
	q.fields[i] -= weight / 4
	q.fields[j] -= weight / 4
	q.offset += weight / 4
	if i == j {
		q.offset += weight / 4
	} else {
		q.bonds = append(q.bonds, ising.Bond{I: i, J: j, Weight: -weight / 4})
	}
}

// require adds penalty × (Σ factors[i] x_i − sum)².
func (q *qubo) require(factors []float64, sum, penalty float64) {
	q.offset += penalty * sum * sum
	for i, a := range factors {
		q.add(i, i, penalty*a*(a-2*sum))
		for j, b := range factors[:i] {
			if a*b != 0 {
				q.add(i, j, 2*penalty*a*b)
			}
		}
	}
}

func (q *qubo) model() *ising.Model {
	return must(ising.New(len(q.fields), q.bonds, q.fields, q.offset))
}
