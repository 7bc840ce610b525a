package master

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/coolx-project/cool/coolx/ising"
)

// MaxSpins is the size of the largest model.
const MaxSpins = 20

// An Equation describes one replica of an instance. It never changes.
type Equation struct {
	spins    int
	energies []float64 // of each class
	ground   []bool
	start    []float64
	// The flips out of class c are flips[first[c]:first[c+1]], and targets has the classes that they lead to.
	flips   []flip
	targets []int32
	first   []int
	// rises are the different changes of energy.
	rises []float64
}

// A flip stands for all the sites whose flip leads from one class to another.
type flip struct {
	rise int32
	// out and back are the shares of the sites that lead there from here, and here from there.
	out, back float64
}

// New sets up the equation of an instance. Its ground energy need not be known.
func New(instance ising.Instance) (*Equation, error) {
	model := instance.Model
	if model == nil {
		return nil, errors.New("the instance has no model")
	}
	if n := model.Spins(); n < 1 || n > MaxSpins {
		return nil, fmt.Errorf("the model has %d spins, and the master equation takes 1 to %d", n, MaxSpins)
	}
	if instance.Start != nil {
		if err := instance.Start.Check(model.Spins()); err != nil {
			return nil, fmt.Errorf("the start: %w", err)
		}
	}
	energies, err := allEnergies(model)
	if err != nil {
		return nil, err
	}
	classOf, classes := lump(model, energies)
	e := &Equation{spins: model.Spins(), start: make([]float64, classes)}
	members, sizes := make([]int, classes), make([]float64, classes)
	for state, class := range classOf {
		members[class] = state
		sizes[class]++
	}
	instance.GroundEnergy, instance.Solved = slices.Min(energies), true
	for _, state := range members {
		e.energies, e.ground = append(e.energies, energies[state]), append(e.ground, instance.IsGround(energies[state]))
	}
	if instance.Start == nil {
		floats.ScaleTo(e.start, 1/float64(len(classOf)), sizes)
	} else {
		e.start[classOf[numberOf(instance.Start)]] = 1
	}
	e.link(classOf, members, sizes)
	return e, nil
}

// link finds the flips of each class from one of its members.
func (e *Equation) link(classOf []int32, members []int, sizes []float64) {
	riseIndex := map[float64]int32{}
	e.first = []int{0}
	for from, state := range members {
		sites := map[int32]float64{}
		for i := range e.spins {
			sites[classOf[state^1<<i]]++
		}
		for _, to := range slices.Sorted(maps.Keys(sites)) {
			rise := e.energies[to] - e.energies[from]
			if _, known := riseIndex[rise]; !known {
				riseIndex[rise], e.rises = int32(len(e.rises)), append(e.rises, rise)
			}
			out := sites[to] / float64(e.spins)
			e.flips = append(e.flips, flip{riseIndex[rise], out, out * sizes[from] / sizes[to]})
			e.targets = append(e.targets, to)
		}
		e.first = append(e.first, len(e.flips))
	}
}

// Classes returns the number of classes into which the states fall.
func (e *Equation) Classes() int { return len(e.energies) }

// Start returns the instance's own start or, if it has none, an equal chance for every state.
func (e *Equation) Start() Distribution { return Distribution{e, e.start} }

// Ramp returns what becomes of a distribution in so many sweeps. Before each sweep β takes an equal
// step from first towards last, so the last sweep is at last. That is one step of an episode, or the
// whole of a linear schedule.
func (e *Equation) Ramp(ctx context.Context, d Distribution, first, last float64, sweeps int) (Distribution, error) {
	switch {
	case d.equation != e:
		return Distribution{}, errors.New("the distribution is not one of this equation: begin with Start")
	case !(first >= 0 && last >= 0) || math.IsInf(first+last, 0):
		return Distribution{}, fmt.Errorf("β goes from %g to %g, and must be finite and not negative", first, last)
	case sweeps < 0:
		return Distribution{}, fmt.Errorf("sweeps is %d, and must not be negative", sweeps)
	}
	chances, next := slices.Clone(d.chances), make([]float64, e.Classes())
	m := e.newMatrix()
	for sweep := 1; sweep <= sweeps; sweep++ {
		if err := ctx.Err(); err != nil {
			return Distribution{}, err
		}
		m.setBeta(first + (last-first)*float64(sweep)/float64(sweeps))
		for range e.spins {
			m.propose(next, chances)
			chances, next = next, chances
		}
	}
	return Distribution{e, chances}, nil
}

// A matrix holds the chances of one proposal at one β.
type matrix struct {
	*Equation
	stay   []float64 // in each class
	arrive []float64 // by each flip, taken backwards
	// up and down are the chances that each rise is accepted, and its reverse.
	up, down []float64
}

func (e *Equation) newMatrix() matrix {
	return matrix{e, make([]float64, e.Classes()), make([]float64, len(e.flips)), make([]float64, len(e.rises)), make([]float64, len(e.rises))}
}

func (m matrix) setBeta(beta float64) {
	for k, rise := range m.rises {
		m.up[k], m.down[k] = min(1, math.Exp(-beta*rise)), min(1, math.Exp(beta*rise))
	}
	for class := range m.stay {
		stay := 1.0
		for k := m.first[class]; k < m.first[class+1]; k++ {
			f := &m.flips[k]
			stay -= f.out * m.up[f.rise]
			m.arrive[k] = f.back * m.down[f.rise]
		}
		m.stay[class] = max(0, stay)
	}
}

// propose is the master equation: P′(a) = P(a) · stay(a) + Σ_b P(b) · W(b → a).
func (m matrix) propose(after, before []float64) {
	targets, arrive, k := m.targets, m.arrive[:len(m.targets)], 0
	for class, end := range m.first[1:] {
		sum := before[class] * m.stay[class]
		for ; k < end; k++ {
			sum += before[targets[k]] * arrive[k]
		}
		after[class] = sum
	}
}
