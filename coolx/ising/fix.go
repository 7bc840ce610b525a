package ising

import (
	"errors"
	"fmt"
)

// Fix returns the model of the spins that stay free when others are held. Entry i of held is +1 or −1
// for a spin that is held there, and 0 for a free one. The free spins keep their order, and their
// energy is that of the whole.
func (m *Model) Fix(held []int8) (*Model, error) {
	if len(held) != m.Spins() {
		return nil, fmt.Errorf("held has %d entries for %d spins", len(held), m.Spins())
	}
	position, free, links := make([]int32, len(held)), 0, 0
	for i, spin := range held {
		if spin < -1 || spin > 1 {
			return nil, fmt.Errorf("entry %d of held is %d, not +1, -1 or 0", i, spin)
		}
		if spin == 0 {
			position[i] = int32(free)
			free++
			links += int(m.first[i+1] - m.first[i])
		}
	}
	if free == 0 {
		return nil, errors.New("every spin is held, and a model needs a free one")
	}
	links = min(links, free*(free-1))
	rest := &Model{
		first:     make([]int32, 1, free+1),
		neighbour: make([]int32, 0, links),
		coupling:  make([]float64, 0, links),
		field:     make([]float64, 0, free),
		offset:    m.offset,
	}
	for i, spin := range held {
		if spin == 0 {
			rest.addFree(m, i, held, position)
		} else {
			rest.offset += m.heldEnergy(i, held)
		}
	}
	return rest, nil
}

// addFree appends spin i of the whole model. Its bonds to held spins become part of its field.
func (m *Model) addFree(whole *Model, i int, held []int8, position []int32) {
	field := whole.field[i]
	neighbours, couplings := whole.Neighbours(i)
	for k, j := range neighbours {
		if held[j] != 0 {
			field += couplings[k] * float64(held[j])
			continue
		}
		m.neighbour = append(m.neighbour, position[j])
		m.coupling = append(m.coupling, couplings[k])
	}
	m.field = append(m.field, field)
	m.first = append(m.first, int32(len(m.neighbour)))
}

// heldEnergy returns the energy of a held spin in its field and with the held spins before it.
func (m *Model) heldEnergy(i int, held []int8) float64 {
	field := m.field[i]
	neighbours, couplings := m.Neighbours(i)
	for k, j := range neighbours {
		if int(j) > i {
			break
		}
		field += couplings[k] * float64(held[j])
	}
	return -field * float64(held[i])
}
