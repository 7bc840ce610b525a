package solver

import (
	"context"
	"math"
)

// A method is one way of searching, with the record of its rounds.
type method struct {
	// search makes one run of some length, in the method's own unit, and lists its best states.
	search      func(ctx context.Context, r *run, length int) error
	shortest    int
	growth      float64 // of the length, from round to round
	usesSampler bool
	paired      bool        // every second run resamples, so a round has at least two
	waits       func() bool // nil if it can start at once

	length int // of the last round
	rounds []outcome
	spent  float64
}

// An outcome is the lowest energy of a round's own runs, and its cost as a share of the budget.
type outcome struct{ energy, cost float64 }

// A portfolio shares the budget among methods by how they fare on the model at hand.
type portfolio struct {
	methods  []*method
	rounding float64
}

// next returns the method that is furthest behind its share of the whole budget, and the length of
// its round, given what is left.
func (p portfolio) next(left float64) (chosen *method, length int) {
	var chosenWeight, weights, spent float64
	for _, m := range p.methods {
		if m.waits != nil && m.waits() {
			continue
		}
		weight := p.weight(m)
		weights += weight
		spent += m.spent
		if chosen == nil || m.spent/weight < chosen.spent/chosenWeight {
			chosen, chosenWeight = m, weight
		}
	}
	return chosen, chosen.nextLength(min((spent+left)*chosenWeight/weights-chosen.spent, left))
}

// weight falls with each recent round that another method has beaten. It stays above 0, since
// short runs do not always tell which method wins in long ones.
func (p portfolio) weight(m *method) float64 {
	const recent = 3
	const penalty = 0.4
	weight := 1.0
	for _, round := range m.rounds[max(len(m.rounds)-recent, 0):] {
		if p.beaten(m, round) {
			weight *= penalty
		}
	}
	return weight
}

// beaten reports whether another method got lower at about the same cost, or as low at far less.
func (p portfolio) beaten(m *method, round outcome) bool {
	for _, rival := range p.methods {
		for _, other := range rival.rounds {
			lower := other.energy < round.energy-p.rounding && other.cost <= 1.5*round.cost
			quicker := other.energy <= round.energy+p.rounding && other.cost <= round.cost/4
			if rival != m && (lower || quicker) {
				return true
			}
		}
	}
	return false
}

// nextLength lets the rounds grow. If what is left for the method would not hold the next round and
// a longer one after it, one round takes nearly all.
func (m *method) nextLength(left float64) int {
	if len(m.rounds) == 0 {
		return m.shortest
	}
	growth, cost := m.growth, m.rounds[len(m.rounds)-1].cost
	if left < (growth+growth*growth)*cost {
		growth = 0.9 * left / cost
	}
	return int(min(max(growth*float64(m.length), float64(m.shortest)), math.MaxInt32))
}

func (m *method) record(length int, round outcome) {
	m.length = length
	m.rounds = append(m.rounds, round)
	m.spent += round.cost
}
