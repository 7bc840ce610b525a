package kernel

import (
	"math"
	"math/bits"

	"github.com/coolx-project/cool/coolx/internal/isa"
	"github.com/coolx-project/cool/coolx/ising"
)

// A PathSampler moves paths: rings of slices, each a state of the model, with the weight
// exp(−β Σ_k E(slice k) + K Σ_k Σ_i s_ik s_i,k+1). Here β is that of one slice. It serves one goroutine.
//
// A block holds the slices one after another, each with its row that is always up. A copy of the last
// goes before them and a copy of the first after them, so that every slice lies between its neighbours.
type PathSampler struct {
	routines
	model          *ising.Model
	scale          float64
	dearest        float64 // bounds ΔE, in units of the scale
	slices, stride int
	energy         energy
	sites          []int32 // in the order of a sweep
	middleSites    []int32 // the same, in the second of three slices

	beta, coupling           float64
	byRule                   bool
	spinGraph                *sliceGraph
	lineGraph                *graph
	spinBracket, lineBracket bracket
}

// NewPathSampler prepares the model for paths of so many slices.
func NewPathSampler(model *ising.Model, set isa.Set, slices int) *PathSampler {
	p := &PathSampler{
		routines: routinesFor(set), model: model, scale: model.Scale(), dearest: 1,
		slices: slices, stride: model.Spins() + 1, energy: newEnergy(model), sites: PipelinedOrder(model),
	}
	p.lineGraph = newGraph(model, p.scale, slices)
	for _, site := range p.sites {
		p.middleSites = append(p.middleSites, int32(p.stride)+site)
		_, couplings := model.Neighbours(int(site))
		sum := math.Abs(model.Field(int(site)) / p.scale)
		for _, coupling := range couplings {
			sum += math.Abs(coupling / p.scale)
		}
		p.dearest = max(p.dearest, 2*sum)
	}
	return p
}

// NewBlock returns a block of 1 to 64 paths with every spin up. Seed it before use.
func (p *PathSampler) NewBlock(paths int) *Block { return NewBlock((p.slices+2)*p.stride-1, paths) }

// Slice returns the rows of the model's sites in slice k.
func (p *PathSampler) Slice(b *Block, k int) []Row { return p.from(b, k)[:p.model.Spins()] }

// from returns the rows from slice k on. The copies are the slices −1 and P.
func (p *PathSampler) from(b *Block, k int) []Row { return b.Rows[(k+1)*p.stride:] }

// SetWeight sets a slice's finite β and the coupling K, which may be infinite. Neither is negative.
func (p *PathSampler) SetWeight(beta, coupling float64) {
	if p.slices == 1 { // a spin always equals itself
		coupling = 0
	}
	p.beta, p.coupling = beta, coupling
	// The kernels count kinks as energy, so they need a β above 0. This one changes no chance by more than 1e-9.
	scaled := max(beta*p.scale, 1e-9/p.dearest)
	slope := -scaled * math.Log2E
	if p.byRule = slope <= steepestSlope; p.byRule {
		return
	}
	// Beyond this cost the chance of a new kink lies below the lowest draw, which the kernels leave to the rule.
	kinkCost := min(4*coupling/scaled, p.dearest+12/scaled)
	if !p.spinGraph.suits(kinkCost) {
		p.spinGraph = newSliceGraph(p.model, p.scale, 4*max(kinkCost, 1))
	}
	p.spinGraph.setKinkCost(kinkCost)
	for lane := range Lanes {
		p.spinBracket.slopes[lane], p.lineBracket.slopes[lane] = float32(slope), float32(slope)
	}
	p.spinGraph.enclose(&p.spinBracket, slope, InOrderCeiling)
	p.lineGraph.enclose(&p.lineBracket, slope, InOrderCeiling)
}

// FlipSpins proposes a flip of each spin of each slice, and returns how many were accepted.
func (p *PathSampler) FlipSpins(b *Block) (flips uint64) {
	b.flips = 0
	for k := range p.slices {
		if k == 0 {
			copy(p.Slice(b, -1), p.Slice(b, p.slices-1))
		}
		if k == p.slices-1 {
			copy(p.Slice(b, p.slices), p.Slice(b, 0))
		}
		for done := 0; done < len(p.sites); {
			if p.byRule {
				done += b.leaveUnsure(nil)
			} else {
				done += p.visitGraph(&b.registers, p.from(b, k-1), p.spinGraph.nodes, p.spinGraph.groups, &p.spinBracket, p.middleSites[done:])
			}
			p.settleSpin(b, k, int(p.sites[done-1]))
		}
	}
	return b.flips
}

// settleSpin applies the exact rule to the lanes that the latest visit was unsure about.
func (p *PathSampler) settleSpin(b *Block, k, site int) {
	rows := p.from(b, k)
	for ; b.unsure != 0; b.unsure &= b.unsure - 1 {
		lane := bits.TrailingZeros64(b.unsure)
		cost := float64(p.beta * flipCost(p.model, rows, site, lane))
		if before := &p.from(b, k-1)[site]; before[lane] == p.from(b, k+1)[site][lane] {
			cost += 4 * p.coupling * before.spin(lane) * rows[site].spin(lane)
		}
		if b.drewBelow(lane, InOrderCeiling*math.Exp(-max(cost, 0))) {
			rows[site][lane] ^= Down
			b.flips += b.live >> lane & 1
		}
	}
}

// FlipLines proposes a flip of each site in all slices at once, and returns how many were accepted.
// That leaves the kinks as they are.
func (p *PathSampler) FlipLines(b *Block) (flips uint64) {
	b.flips = 0
	for done := 0; done < len(p.sites); {
		if p.byRule {
			done += b.leaveUnsure(nil)
		} else {
			done += p.visitLines(&b.registers, p.from(b, 0), p.lineGraph.nodes, p.lineGraph.groups, &p.lineBracket, p.sites[done:], p.stride*Lanes, p.slices)
		}
		p.settleLine(b, int(p.sites[done-1]))
	}
	return b.flips
}

func (p *PathSampler) settleLine(b *Block, site int) {
	for ; b.unsure != 0; b.unsure &= b.unsure - 1 {
		lane, cost := bits.TrailingZeros64(b.unsure), 0.0
		for k := range p.slices {
			cost += flipCost(p.model, p.from(b, k), site, lane)
		}
		if b.drewBelow(lane, InOrderCeiling*math.Exp(-p.beta*max(cost, 0))) {
			for k := range p.slices {
				p.from(b, k)[site][lane] ^= Down
			}
			b.flips += b.live >> lane & 1
		}
	}
}

// Energies computes the energy of slice k in each lane.
func (p *PathSampler) Energies(energies *[Lanes]float64, b *Block, k int) {
	p.energies(energies, p.energy, p.from(b, k))
}

// Pack sets each site's word of down to the Bits of its row in slice k. Lanes not in use are clear.
func (p *PathSampler) Pack(down []uint64, b *Block, k int) {
	down = down[:p.model.Spins()]
	p.packRows(down, p.Slice(b, k))
	for site := range down {
		down[site] &= b.live
	}
}
