package kernel

import (
	"math"
	"slices"

	"github.com/coolx-project/cool/coolx/ising"
)

// groupsPerChunk is how many groups assembly adds in 16 bits before it widens the sum.
const groupsPerChunk = 8

// A graph serves any model, and a temperature for each lane. The cost of a flip is a sum of
// fixed-point values, one from each group of four neighbours.
type graph struct {
	nodes  []node
	groups []group
	slack  float64   // bounds the rounding of any cost, in units of the model's scale
	slacks []float64 // of each site, if newGraph made it
}

// A node owns groups[first:first+count], whose values are multiples of unit.
type node struct {
	first, count uint32
	unit         float32
	_            uint32
}

// A bracket encloses drawRange times a lane's acceptance probability between
// lower = height · min(1, 2^(slope · (cost + slack))) and width · lower.
type bracket struct {
	slopes               [Lanes]float32 // see slopeIndex
	slack, height, width float32
}

// slopeIndex is the place of a lane after x86's unpacking of bytes to 32 bits.
func slopeIndex(lane int) int { return lane%16/4*16 + lane/16*4 + lane%4 }

// newGraph returns the graph of a model, for flips of a site in so many copies of it at once.
func newGraph(model *ising.Model, scale float64, copies int) *graph {
	g := &graph{nodes: make([]node, 0, model.Spins())}
	g.groups = make([]group, 0, model.Spins()+model.NumBonds()*2/groupSize)
	var terms []term
	for site := range model.Spins() {
		terms = appendTerms(terms[:0], model, site)
		slack := float64(copies) * g.addNode(terms, fixedPointUnit(terms, copies), scale)
		g.slack, g.slacks = max(g.slack, slack), append(g.slacks, slack)
	}
	return g
}

// addNode appends a node with its groups, and returns the most by which rounding changes its cost.
func (g *graph) addNode(terms []term, unit, scale float64) (slack float64) {
	g.nodes = append(g.nodes, node{first: uint32(len(g.groups)), count: uint32(len(terms) / groupSize), unit: float32(unit / scale)})
	for four := range slices.Chunk(terms, groupSize) {
		next, costs := newGroup(four)
		worst := 0.0
		for p, cost := range costs {
			value := math.Round(cost / unit)
			next.set(p, int16(value))
			worst = max(worst, math.Abs(cost-value*unit))
		}
		g.groups = append(g.groups, next)
		slack += worst
	}
	return slack / scale
}

// fixedPointUnit returns the finest unit in which a chunk fits 16 bits, and so many copies of the site 32.
// It is a power of two, so that small integer weights are exact.
func fixedPointUnit(terms []term, copies int) float64 {
	var total, largest float64
	for chunk := range slices.Chunk(terms, groupSize*groupsPerChunk) {
		sum := 0.0
		for _, t := range chunk {
			sum += 2 * math.Abs(t.weight)
		}
		total, largest = total+sum, max(largest, sum)
	}
	finest := max(largest/(math.MaxInt16-groupsPerChunk), total/(1<<30)*float64(copies), math.SmallestNonzeroFloat64)
	_, exponent := math.Frexp(finest)
	return math.Ldexp(1, exponent)
}

// enclose fills the bracket for the lanes' slopes.
func (g *graph) enclose(b *bracket, steepest, ceiling float64) {
	const float32Error = 3e-5 // of exp2 and of its argument, wherever a draw can tell
	spread, height := -2*steepest*g.slack, ceiling*drawRange*(1-float32Error)
	b.slack, b.height = float32(g.slack), float32(height)
	if spread >= 30 {
		// So cold, rounding hides the small costs. Gentler slopes still bound the chance from above,
		// and so refuse nearly every flip. A height below 1 leaves each acceptance to the exact rule.
		spread, b.height = 8, 0.5
		for lane, slope := range b.slopes {
			b.slopes[lane] = max(slope, float32(-spread/2/g.slack))
		}
		spread += math.Log2(height / 0.5)
	}
	b.width = float32(math.Exp2(spread) * (1 + 3*float32Error))
}
