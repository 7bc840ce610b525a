package quantum

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/cmplxs"

	"github.com/coolx-project/cool/coolx/internal/generate"
	"github.com/coolx-project/cool/coolx/ising"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.9g, want %.9g ± %g", what, got, want, tolerance)
	}
}

func spinsOf(k, qubits int) ising.State {
	spins := make(ising.State, qubits)
	for i := range spins {
		spins[i] = int8(1 - 2*(k>>i&1))
	}
	return spins
}

// randomModel is sparse or dense, with or without fields, Gaussian or ±1, in any unit.
func randomModel(qubits int, random *rand.Rand) *ising.Model {
	density, unit, whole := 0.2+0.8*random.Float64(), math.Exp(3*random.NormFloat64()), random.IntN(2) == 0
	weight := func() float64 {
		if whole {
			return unit * float64(1-2*random.IntN(2))
		}
		return unit * random.NormFloat64()
	}
	var bonds []ising.Bond
	fields, strength := make([]float64, qubits), float64(random.IntN(3))
	for i := range qubits {
		fields[i] = strength * weight()
		for j := range i {
			if random.Float64() < density {
				bonds = append(bonds, ising.Bond{I: i, J: j, Weight: weight()})
			}
		}
	}
	return must(ising.New(qubits, bonds, fields, weight()))
}

func classicModel(random *rand.Rand) *ising.Model {
	names := generate.Names()
	return must(generate.Instance(names[random.IntN(len(names))], 9, 10, random.Uint32())).Model
}

// randomSchedule rises, wanders or jumps about.
func randomSchedule(time float64, random *rand.Rand) Schedule {
	schedule, roughness := Linear(time, 1+random.IntN(20)), []float64{0, 0.1, 1}[random.IntN(3)]
	for i, point := range schedule {
		schedule[i].S = max(0, min(1, point.S+roughness*(random.Float64()-point.S)))
	}
	return schedule
}

func ring(qubits int, coupling float64) *ising.Model {
	var bonds []ising.Bond
	for i := range qubits {
		bonds = append(bonds, ising.Bond{I: i, J: (i + 1) % qubits, Weight: coupling})
	}
	return must(ising.New(qubits, bonds, nil, 0))
}

// rungeKutta solves the same equation in the plainest way, in double precision.
func rungeKutta(h *System, schedule Schedule, dt float64) []complex128 {
	qubits := h.model.Spins()
	psi, energy := make([]complex128, 1<<qubits), make([]float64, 1<<qubits)
	for k := range psi {
		psi[k] = complex(math.Pow(2, -float64(qubits)/2), 0)
		energy[k] = (must(h.model.Energy(spinsOf(k, qubits))) - h.model.Offset()) / h.Unit()
	}
	slope := func(s float64, direction []complex128, by float64) []complex128 {
		v, result := make([]complex128, len(psi)), make([]complex128, len(psi))
		for k := range v {
			v[k] = psi[k] + complex(by, 0)*direction[k]
		}
		a, b := h.options.Curves.A(s), h.options.Curves.B(s)
		for k := range v {
			var flipped complex128
			for i := range qubits {
				flipped += v[k^1<<i]
			}
			result[k] = complex(0, a)*flipped - complex(0, b*energy[k])*v[k]
		}
		return result
	}
	for i, to := range schedule[1:] {
		from := schedule[i]
		steps := math.Ceil((to.T - from.T) / dt)
		dt, ds := (to.T-from.T)/steps, (to.S-from.S)/steps
		for step := range int(steps) {
			s := from.S + float64(step)*ds
			k1 := slope(s, psi, 0)
			k2 := slope(s+ds/2, k1, dt/2)
			k3 := slope(s+ds/2, k2, dt/2)
			k4 := slope(s+ds, k3, dt)
			for k := range psi {
				psi[k] += complex(dt/6, 0) * (k1[k] + 2*k2[k] + 2*k3[k] + k4[k])
			}
		}
	}
	return psi
}

// distance is the length of the difference of two states, at the best common phase.
func distance(psi *State, other []complex128) float64 {
	own := make([]complex128, len(other))
	for k := range own {
		own[k] = must(psi.Amplitude(spinsOf(k, psi.system.model.Spins())))
	}
	cmplxs.Scale(cmplx.Rect(1, cmplx.Phase(cmplxs.Dot(own, other))), own)
	return cmplxs.Distance(own, other, 2)
}
