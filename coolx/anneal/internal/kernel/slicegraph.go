package kernel

import (
	"math"

	"github.com/coolx-project/cool/coolx/ising"
)

// A sliceGraph is the graph of the middle one of three slices that follow each other in memory. Moved
// along a path, it serves every slice. The last group of each node is the site's two neighbours in time.
type sliceGraph struct {
	graph
	stride int     // rows in a slice
	room   float64 // the highest kink cost that the units can hold
}

// newSliceGraph leaves room for kink costs up to the given one. Both are in units of the scale.
func newSliceGraph(model *ising.Model, scale, room float64) *sliceGraph {
	g := &sliceGraph{stride: model.Spins() + 1, room: room}
	g.nodes = make([]node, g.stride, 2*g.stride) // the slice before is never visited
	g.groups = make([]group, 0, 2*model.Spins()+model.NumBonds()*2/groupSize)
	var terms []term
	for site := range model.Spins() {
		terms = appendTerms(terms[:0], model, site)
		for i := range terms {
			terms[i] = term{terms[i].row + uint32(g.stride)*Lanes, terms[i].weight / scale}
		}
		before, after := uint32(site)*Lanes, uint32(2*g.stride+site)*Lanes
		terms = append(terms, term{before, room / 4}, term{before, 0}, term{after, room / 4}, term{after, 0})
		unit := fixedPointUnit(terms, 1)
		terms[len(terms)-4].weight, terms[len(terms)-2].weight = 0, 0 // until setKinkCost
		g.slack = max(g.slack, g.addNode(terms, unit, 1)+unit/2)
	}
	return g
}

// suits reports whether the units hold a kink cost, and are not much coarser than they need be.
func (g *sliceGraph) suits(kinkCost float64) bool {
	return g != nil && kinkCost <= g.room && g.room <= 16*max(kinkCost, 1)
}

// setKinkCost sets what a flip costs, beyond ΔE, if it parts a spin from both its neighbours in time.
func (g *sliceGraph) setKinkCost(cost float64) {
	for _, at := range g.nodes[g.stride:] {
		inTime, value := &g.groups[at.first+at.count-1], int16(math.Round(cost/float64(at.unit)))
		inTime.set(0, value)
		inTime.set(patterns-1, -value)
	}
}
