package solver

import (
	"slices"
	"sort"

	"github.com/coolx-project/cool/coolx/ising"
)

// A shortlist holds the lowest distinct states that it was given, the lowest first.
type shortlist struct {
	room    int
	entries []entry
	listed  map[packed]bool
	// cursor is a reader's place in the entries. An insertion before it moves it back there.
	cursor int
}

type entry struct {
	state  packed
	energy float64
}

func newShortlist(room int) *shortlist { return &shortlist{room: room, listed: map[packed]bool{}} }

// admits reports whether a new state of this energy would be listed.
func (s *shortlist) admits(energy float64) bool {
	return len(s.entries) < s.room || energy < s.entries[s.room-1].energy
}

func (s *shortlist) add(state ising.State, energy float64) {
	if s.admits(energy) {
		s.insert(entry{pack(state), energy})
	}
}

func (s *shortlist) insert(e entry) {
	if !s.admits(e.energy) || s.listed[e.state] {
		return
	}
	if last := s.room - 1; len(s.entries) > last {
		delete(s.listed, s.entries[last].state)
		s.entries = s.entries[:last]
	}
	at := sort.Search(len(s.entries), func(k int) bool { return s.entries[k].energy > e.energy })
	s.entries = slices.Insert(s.entries, at, e)
	s.listed[e.state], s.cursor = true, min(s.cursor, at)
}

func (s *shortlist) states(spins int) []ising.State {
	states := make([]ising.State, len(s.entries))
	for k, e := range s.entries {
		states[k] = e.state.unpack(spins)
	}
	return states
}

// packed is a state with one bit for each spin, set if it is down. It can be the key of a map.
type packed string

func pack(state ising.State) packed {
	bits := make([]byte, (len(state)+7)/8)
	for i, spin := range state {
		bits[i>>3] |= uint8(spin) >> 7 << (i & 7)
	}
	return packed(bits)
}

func (p packed) unpack(spins int) ising.State {
	state := make(ising.State, 8*len(p))
	for k := range len(p) {
		*(*[8]int8)(state[8*k:]) = unpacked[p[k]]
	}
	return state[:spins:spins]
}

var unpacked = func() (spins [256][8]int8) {
	for bits := range spins {
		for i := range 8 {
			spins[bits][i] = 1 - 2*int8(bits>>i&1)
		}
	}
	return spins
}()

func (p packed) flipped(i int) packed {
	bits := []byte(p)
	bits[i>>3] ^= 1 << (i & 7)
	return packed(bits)
}
