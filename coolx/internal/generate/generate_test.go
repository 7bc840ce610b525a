package generate

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/coolx-project/cool/coolx/exact"
	"github.com/coolx-project/cool/coolx/ising"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func ground(t *testing.T, family string, size int, seed uint32) (ising.Instance, exact.Result) {
	instance := must(Instance(family, size, size, seed))
	return instance, must(exact.Solve(t.Context(), instance.Model, exact.Config{}))
}

func TestEveryFamilyServesEverySmallSizeAndRepeats(t *testing.T) {
	for family := range Families {
		scales := map[float64]bool{}
		for seed := range uint32(40) {
			size := Smallest + int(seed)
			model, again := must(Instance(family, size, size, seed)).Model, must(Instance(family, size, size, seed)).Model
			if !slices.Equal(slices.Collect(model.Bonds()), slices.Collect(again.Bonds())) || math.Abs(float64(model.Spins()-size)) > 7 {
				t.Fatalf("%s, seed %d: two calls give %v and %v for %d variables", family, seed, model, again, size)
			}
			scales[model.Scale()] = true
		}
		if len(scales) < 20 {
			t.Errorf("%s has only %d different scales", family, len(scales))
		}
	}
}

func TestTermsAgainstTheirDefinition(t *testing.T) {
	o := newObjective(4)
	o.bit(0, 3)
	o.bits(0, 1, -5)
	o.spins(2, 3, 7)
	o.exactlyOne(1, 1, 3, 11)
	model := must(ising.New(4, o.bonds, o.fields, o.offset))
	for code := range 16 {
		var x [4]float64
		state := make(ising.State, 4)
		for i := range x {
			x[i], state[i] = float64(code>>i&1), int8(2*(code>>i&1)-1)
		}
		excess := x[1] + x[2] + x[3] - 1
		want := 3*x[0] - 5*x[0]*x[1] + 7*float64(state[2]*state[3]) + 11*excess*excess
		if got := must(model.Energy(state)); got != want {
			t.Errorf("%v has energy %v, want %v", x, got, want)
		}
	}
}

func TestPlantedStateIsTheGroundState(t *testing.T) {
	for seed := range uint32(10) {
		if instance, best := ground(t, "wishart", 14, seed); !instance.Solved || math.Abs(best.Energy-instance.GroundEnergy) > 1e-9 {
			t.Errorf("seed %d: planted %v, and enumeration finds %v", seed, instance.GroundEnergy, best.Energy)
		}
	}
}

func TestPenaltiesMakeTheOptimumFeasible(t *testing.T) {
	for seed := range uint32(10) {
		_, tour := ground(t, "salesman", 16, seed)
		var rows, columns [4]int
		for i, spin := range tour.State {
			rows[i/4] += int(spin+1) / 2
			columns[i%4] += int(spin+1) / 2
		}
		if rows != [4]int{1, 1, 1, 1} || columns != rows {
			t.Errorf("seed %d: %v is no tour", seed, tour.State)
		}
		instance, set := ground(t, "independent", 16, seed)
		for bond := range instance.Model.Bonds() {
			if set.State[bond.I] == 1 && set.State[bond.J] == 1 {
				t.Errorf("seed %d: the set holds an edge", seed)
			}
		}
	}
}

func TestRegularGraphsAreRegularAndSimple(t *testing.T) {
	for degree := 3; degree <= 6; degree++ {
		degrees, seen := make([]int, 20), map[edge]bool{}
		for _, e := range regularGraph(20, degree, rand.New(rand.NewPCG(1, 1))) {
			if seen[e] || e.i >= e.j {
				t.Fatalf("the edge %v is a loop, or stands twice", e)
			}
			seen[e] = true
			degrees[e.i]++
			degrees[e.j]++
		}
		if slices.Min(degrees) != degree || slices.Max(degrees) != degree {
			t.Errorf("the degrees are %v, want %d", degrees, degree)
		}
	}
}
