package anneal

import (
	"errors"
	"fmt"
	"math"
	"math/bits"

	"github.com/coolx-project/cool/coolx/anneal/internal/kernel"
	"github.com/coolx-project/cool/coolx/ising"
)

// A Snapshot is a copy of every replica's spins, one bit each.
type Snapshot struct {
	Replicas, Spins int
	// Down has a word for each site of each block of 64 replicas: bit r%64 of Down[r/64*Spins+i]
	// is set if spin i of replica r is −1. Unused bits are clear.
	Down []uint64
}

// NewSnapshot packs the state of each replica.
func NewSnapshot(states []ising.State) (Snapshot, error) {
	if len(states) == 0 {
		return Snapshot{}, errors.New("there are no replicas")
	}
	s := Snapshot{Replicas: len(states), Spins: len(states[0])}
	s.Down = make([]uint64, (s.Replicas+63)/64*s.Spins)
	for replica, state := range states {
		if err := state.Check(s.Spins); err != nil {
			return Snapshot{}, fmt.Errorf("replica %d: %w", replica, err)
		}
		down := s.Down[replica/64*s.Spins:]
		for site, spin := range state {
			down[site] |= uint64(spin>>1) & 1 << (replica % 64)
		}
	}
	return s, nil
}

// Load replaces the spins of every replica.
func (e *Ensemble) Load(s Snapshot) error {
	spins := e.model.Spins()
	if s.Replicas != e.Replicas() || s.Spins != spins {
		return fmt.Errorf("the snapshot has %d replicas of %d spins, and must hold %d whole replicas of %d spins", s.Replicas, s.Spins, e.Replicas(), spins)
	}
	if len(s.Down) != len(e.blocks)*spins {
		return fmt.Errorf("the snapshot has %d words, and must hold %d whole replicas of %d spins: make it with NewSnapshot", len(s.Down), e.Replicas(), spins)
	}
	for b, block := range e.blocks {
		rows := block.Rows[:spins]
		clear(rows)
		for site := range rows {
			rows[site].Flip(s.Down[b*spins+site])
		}
	}
	return nil
}

// Snapshot copies the current spins.
func (e *Ensemble) Snapshot() Snapshot {
	s := Snapshot{Replicas: e.Replicas(), Spins: e.model.Spins()}
	s.Down = make([]uint64, len(e.blocks)*s.Spins)
	for b, block := range e.blocks {
		down := s.Down[b*s.Spins:][:s.Spins]
		e.sampler.Pack(down, block)
		live := uint64(math.MaxUint64) >> (kernel.Lanes - block.Replicas())
		for site := range down {
			down[site] &= live
		}
	}
	return s
}

// State returns the spins of one replica, or nil if there is no such replica.
func (s Snapshot) State(replica int) ising.State {
	if replica < 0 || replica >= s.Replicas {
		return nil
	}
	state := make(ising.State, s.Spins)
	for site, down := range s.Down[replica/64*s.Spins:][:s.Spins] {
		state[site] = 1 - 2*int8(down>>(replica%64)&1)
	}
	return state
}

// LinkOverlap returns how alike two different replicas are, on average: the mean over the model's
// bonds of (s_i s_j)(s'_i s'_j), and over its fields of s_i s'_i. It is 0 for random replicas and
// 1 for equal ones, and does not depend on the gauge. It is NaN for a snapshot of another model.
func (s Snapshot) LinkOverlap(model *ising.Model) float64 {
	if model.Spins() != s.Spins {
		return math.NaN()
	}
	replicas := float64(s.Replicas)
	var squares, links float64
	add := func(i, j int, mask uint64) {
		opposed := 0
		for block := 0; block < len(s.Down); block += s.Spins {
			opposed += bits.OnesCount64(s.Down[block+i] ^ s.Down[block+j]&mask)
		}
		sum := replicas - 2*float64(opposed)
		squares += sum * sum
		links++
	}
	for bond := range model.Bonds() {
		add(bond.I, bond.J, math.MaxUint64)
	}
	for i := range s.Spins {
		if model.Field(i) != 0 {
			add(i, i, 0)
		}
	}
	if links == 0 || s.Replicas == 1 {
		return 1
	}
	return (squares/links - replicas) / (replicas * (replicas - 1))
}
