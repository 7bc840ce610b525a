package pathintegral

import (
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// Gauges implements [anneal.GaugedRun]. They tell how frozen the paths are, in any unit of energy, and are
// logarithms that have been shifted to lie near 0. Agents read them, so they must never change.
//
//   - acceptance: see [Paths.Acceptance].
//   - kinks: the share of spins that differ from their neighbour in the next slice.
//   - heat: (β/P)² times the variance of a slice's energy, per spin.
//   - low-heat: β/P times the gap between the lowest energy of all slices and their lower quartile.
func (p *Paths) Gauges() []float64 {
	var energies []float64 // times β/P
	for b, block := range p.blocks {
		for _, slice := range p.sliceEnergies(b) {
			for _, energy := range slice[:block.Replicas()] {
				energies = append(energies, p.sliceBeta*energy)
			}
		}
	}
	slices.Sort(energies)
	return []float64{
		(math.Log(p.acceptance+1e-5) + 4) / 2,
		(math.Log(p.kinks()+1e-4) + 3) / 2,
		(math.Log(stat.PopVariance(energies, nil)/float64(p.spins)+1e-3) + 2) / 2,
		math.Log(energies[len(energies)/4]-energies[0]+0.1) / 2,
	}
}

func (p *Paths) kinks() float64 {
	all, kinks := p.Slices(), 0
	for k, slice := range all {
		for i, next := range all[(k+1)%len(all)].Down {
			kinks += bits.OnesCount64(slice.Down[i] ^ next)
		}
	}
	return float64(kinks) / (float64(len(all)) * float64(p.spins) * float64(p.replicas))
}
