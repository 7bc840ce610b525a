package solver

import (
	"cmp"
	"context"
	"slices"

	"github.com/coolx-project/cool/coolx/ising"
)

// keep lists what a run has found. Coarse energies are measured first, as far as that is quick.
func (s *search) keep(r *run) {
	work := max(32*passWork(s.model), 1<<25)
	var here *position
	for k, e := range r.found.entries {
		if !s.kept.admits(e.energy) || s.kept.listed[e.state] {
			continue
		}
		if r.coarse && k > 0 {
			state := e.state.unpack(s.model.Spins())
			if here == nil {
				here = newPosition(s.model, state)
			}
			if work -= here.moveTo(state); work < 0 {
				return
			}
			e.energy = here.energy
		}
		s.kept.insert(e)
	}
}

// addNeighbours completes a list with what lies a flip away from its states, or is their mirror
// image, and so on from those. Runs report mostly local minima, but the second-best state is
// usually the best with one spin flipped. It fills the list even if the context has ended.
func addNeighbours(ctx context.Context, model *ising.Model, list *shortlist) {
	here := newPosition(model, list.entries[0].state.unpack(model.Spins()))
	visited := map[packed]bool{}
	for len(list.entries) < list.room || ctx.Err() == nil && len(visited) < 4*list.room {
		for list.cursor < len(list.entries) && visited[list.entries[list.cursor].state] {
			list.cursor++
		}
		if list.cursor == len(list.entries) {
			return
		}
		state := list.entries[list.cursor].state
		visited[state] = true
		here.moveTo(state.unpack(model.Spins()))
		if mirror, energy := here.mirror(); list.admits(energy) {
			list.add(mirror, energy)
		}
		var cheap []int
		for i, cost := range here.costs {
			if list.admits(here.energy + cost) {
				cheap = append(cheap, i)
			}
		}
		slices.SortFunc(cheap, func(i, j int) int { return cmp.Compare(here.costs[i], here.costs[j]) })
		for _, i := range cheap {
			if energy := here.energy + here.costs[i]; list.admits(energy) {
				list.insert(entry{state.flipped(i), energy})
			}
		}
	}
}

// A position is a state with its energy and the cost of each flip.
type position struct {
	model  *ising.Model
	state  ising.State
	energy float64
	costs  []float64
}

func newPosition(model *ising.Model, state ising.State) *position {
	p := &position{model, state, energyOf(model, state), make([]float64, len(state))}
	for i := range state {
		p.costs[i] = flipCost(model, state, i)
	}
	return p
}

// moveTo returns its work, in terms.
func (p *position) moveTo(state ising.State) (work int) {
	for i, spin := range state {
		if p.state[i] == spin {
			continue
		}
		p.energy += p.costs[i]
		p.state[i], p.costs[i] = spin, -p.costs[i]
		neighbours, couplings := p.model.Neighbours(i)
		for k, j := range neighbours {
			p.costs[j] += 4 * couplings[k] * float64(spin*p.state[j])
		}
		work += len(neighbours)
	}
	return len(state) + work
}

func (p *position) mirror() (ising.State, float64) {
	mirror, energy := make(ising.State, len(p.state)), p.energy
	for i, spin := range p.state {
		mirror[i] = -spin
		energy += 2 * p.model.Field(i) * float64(spin)
	}
	return mirror, energy
}
