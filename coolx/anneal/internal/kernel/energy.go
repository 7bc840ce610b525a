package kernel

import (
	"math"

	"github.com/coolx-project/cool/coolx/ising"
)

// A link is a bond, or a field, between two rows given as byte offsets.
type link struct {
	a, b   uint32
	weight float64
}

// An energy is a model's terms, and the energy of the state with every spin up.
type energy struct {
	links []link
	allUp float64
}

func newEnergy(model *ising.Model) energy {
	links := make([]link, 0, model.NumBonds())
	for b := range model.Bonds() {
		links = append(links, link{uint32(b.I) * Lanes, uint32(b.J) * Lanes, b.Weight})
	}
	for site := range model.Spins() {
		if h := model.Field(site); h != 0 {
			links = append(links, link{uint32(site) * Lanes, uint32(model.Spins()) * Lanes, h})
		}
	}
	allUp := model.Offset()
	for _, l := range links {
		allUp -= l.weight
	}
	return energy{links, allUp}
}

func (r *routines) energies(energies *[Lanes]float64, e energy, rows []Row) {
	r.sumOpposed(energies, rows, e.links)
	for lane, opposed := range energies {
		energies[lane] = e.allUp + 2*opposed
	}
}

// sumOpposedGo sets each lane's sum to the weight of the links whose ends differ.
func sumOpposedGo(sums *[Lanes]float64, rows []Row, links []link) {
	clear(sums[:])
	for _, l := range links {
		a, b, weight := &rows[l.a/Lanes], &rows[l.b/Lanes], math.Float64bits(l.weight)
		for lane := range sums {
			sums[lane] += math.Float64frombits(weight & uint64(int8(a[lane]^b[lane])))
		}
	}
}
