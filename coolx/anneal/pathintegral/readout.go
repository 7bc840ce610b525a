package pathintegral

import (
	"context"
	"math"

	"github.com/coolx-project/cool/coolx/anneal"
	"github.com/coolx-project/cool/coolx/anneal/internal/kernel"
)

// Look returns the slice of each path that the [Readout] chooses. It changes nothing, and never fails.
func (p *Paths) Look(context.Context) (anneal.Snapshot, error) {
	if p.annealer.Readout == First {
		return p.slice(0), nil
	}
	best, down := p.newSnapshot(), make([]uint64, p.spins)
	for b, block := range p.blocks {
		var lowest [kernel.Lanes]float64
		for lane := range lowest {
			lowest[lane] = math.Inf(1)
		}
		bestDown := best.Down[b*p.spins:][:p.spins]
		for k, energies := range p.sliceEnergies(b) {
			var lower uint64
			for lane, energy := range energies {
				if energy < lowest[lane] {
					lowest[lane], lower = energy, lower|1<<lane
				}
			}
			p.sampler.Pack(down, block, k)
			for site, word := range down {
				bestDown[site] = bestDown[site]&^lower | word&lower
			}
		}
	}
	return best, nil
}

// sliceEnergies returns the energies of each slice of a block.
func (p *Paths) sliceEnergies(block int) [][kernel.Lanes]float64 {
	slices := p.annealer.Slices
	if len(p.energies) == 0 {
		for _, b := range p.blocks {
			for k := range slices {
				p.energies = append(p.energies, [kernel.Lanes]float64{})
				p.sampler.Energies(&p.energies[len(p.energies)-1], b, k)
			}
		}
	}
	return p.energies[block*slices:][:slices]
}

// Slices returns a copy of every slice of every path: element k holds slice k of each.
func (p *Paths) Slices() []anneal.Snapshot {
	slices := make([]anneal.Snapshot, p.annealer.Slices)
	for k := range slices {
		slices[k] = p.slice(k)
	}
	return slices
}

func (p *Paths) slice(k int) anneal.Snapshot {
	s := p.newSnapshot()
	for b, block := range p.blocks {
		p.sampler.Pack(s.Down[b*p.spins:], block, k)
	}
	return s
}

func (p *Paths) newSnapshot() anneal.Snapshot {
	return anneal.Snapshot{Replicas: p.replicas, Spins: p.spins, Down: make([]uint64, len(p.blocks)*p.spins)}
}
