package pathintegral_test

import (
	"fmt"
	"math"
	"math/bits"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/coolx-project/cool/coolx/anneal"
	"github.com/coolx-project/cool/coolx/anneal/pathintegral"
	"github.com/coolx-project/cool/coolx/ising"
)

const spins, states = 4, 1 << 4

// frustrated has fields, and a triangle that no state satisfies.
var frustrated = must(ising.New(spins, []ising.Bond{
	{I: 0, J: 1, Weight: 1}, {I: 1, J: 2, Weight: 0.7}, {I: 0, J: 2, Weight: -0.5}, {I: 2, J: 3, Weight: -1.2},
}, []float64{0.3, 0, -0.2, 0.4}, 0))

func energy(s ising.State) float64 { return must(frustrated.Energy(s)) }

var observables = map[string]func(ising.State) float64{
	"E":     energy,
	"s0":    func(s ising.State) float64 { return float64(s[0]) },
	"s0 s3": func(s ising.State) float64 { return float64(s[0] * s[3]) },
	"s1 s2": func(s ising.State) float64 { return float64(s[1] * s[2]) },
}

func stateOf(index int) (s ising.State) {
	for site := range spins {
		s = append(s, int8(1-2*(index>>site&1)))
	}
	return s
}

func matrixOf(element func(row, column int) float64) *mat.Dense {
	m := mat.NewDense(states, states, nil)
	m.Apply(func(row, column int, _ float64) float64 { return element(row, column) }, m)
	return m
}

func operator(observable func(ising.State) float64) *mat.DiagDense {
	d := mat.NewDiagDense(states, nil)
	for index := range states {
		d.SetDiag(index, observable(stateOf(index)))
	}
	return d
}

func trace(factors ...mat.Matrix) float64 {
	var product mat.Dense
	product.Product(factors...)
	return product.Trace()
}

// transferMatrix returns exp(−βE/P) exp(βΓ Σ X / P) up to a factor, and its power P − 1.
func transferMatrix(beta, field float64, slices int) (one, rest *mat.Dense) {
	beta /= float64(slices)
	one, rest = matrixOf(func(row, column int) float64 {
		return math.Exp(-beta*energy(stateOf(row))) * math.Pow(math.Tanh(beta*field), float64(bits.OnesCount(uint(row^column))))
	}), new(mat.Dense)
	rest.Pow(one, slices-1)
	return one, rest
}

// equilibrated brings the field down from above, since kinks that a weak field forbids are slow to meet and vanish.
func equilibrated(t *testing.T, beta, field float64, slices int) []anneal.Snapshot {
	paths := must(pathintegral.Annealer{Slices: slices}.NewPaths(frustrated, 4096))
	at := anneal.Knobs{beta, field}
	advance(t, paths, anneal.Leg{From: anneal.Knobs{beta, 2}, To: at, Sweeps: 200}, anneal.Leg{From: at, To: at, Sweeps: 200})
	return paths.Slices()
}

// measure averages a function of a slice and the next along each path, and then over the paths.
func measure(slices []anneal.Snapshot, f func(slice, next ising.State) float64) (mean, standardError float64) {
	means := make([]float64, slices[0].Replicas)
	for path := range means {
		for k, slice := range slices {
			means[path] += f(slice.State(path), slices[(k+1)%len(slices)].State(path)) / float64(len(slices))
		}
	}
	mean, deviation := stat.MeanStdDev(means, nil)
	return mean, stat.StdErr(deviation, float64(len(means)))
}

func TestEquilibriumIsThatOfTheTransferMatrix(t *testing.T) {
	const beta = 1.5
	for _, slices := range []int{1, 2, 5, 32} {
		for _, field := range []float64{0, 0.4, 1.3} {
			t.Run(fmt.Sprintf("slices=%d/field=%v", slices, field), func(t *testing.T) {
				paths := equilibrated(t, beta, field, slices)
				one, rest := transferMatrix(beta, field, slices)
				check := func(name string, weighted float64, f func(slice, next ising.State) float64) {
					want := weighted / trace(one, rest)
					if got, uncertainty := measure(paths, f); math.Abs(got-want) > 4*uncertainty+1e-9 {
						t.Errorf("%s is %.4f ± %.4f, want %.4f", name, got, uncertainty, want)
					}
				}
				for name, observable := range observables {
					check(name, trace(operator(observable), one, rest), func(slice, _ ising.State) float64 { return observable(slice) })
				}
				z := operator(observables["s0"])
				check("s0 in two slices", trace(z, one, z, rest), func(slice, next ising.State) float64 { return float64(slice[0] * next[0]) })
			})
		}
	}
}

func TestManySlicesApproachTheQuantumSystem(t *testing.T) {
	const beta, field = 3, 1.3
	hamiltonian := mat.NewSymDense(states, nil)
	for index := range states {
		hamiltonian.SetSym(index, index, energy(stateOf(index)))
		for site := range spins {
			hamiltonian.SetSym(index, index^1<<site, -field)
		}
	}
	var eigen mat.EigenSym
	var vectors mat.Dense
	if !eigen.Factorize(hamiltonian, true) {
		t.Fatal("the diagonalisation failed")
	}
	eigen.VectorsTo(&vectors)
	weights := mat.NewDiagDense(states, nil)
	for level, value := range eigen.Values(nil) {
		weights.SetDiag(level, math.Exp(-beta*value))
	}
	want := trace(vectors.T(), operator(energy), &vectors, weights) / weights.Trace()

	previous := math.Inf(1)
	for _, slices := range []int{2, 4, 8, 64} {
		got, uncertainty := measure(equilibrated(t, beta, field, slices), func(slice, _ ising.State) float64 { return energy(slice) })
		off := math.Abs(got - want)
		if off >= previous || (off < 4*uncertainty) != (slices == 64) {
			t.Errorf("with %d slices ⟨E⟩ is %.4f ± %.4f; it should come ever nearer to %.4f, and reach it with 64", slices, got, uncertainty, want)
		}
		previous = off
	}
}
