package kernel

import (
	"math"
	"math/bits"

	"github.com/coolx-project/cool/coolx/internal/isa"
	"github.com/coolx-project/cool/coolx/ising"
)

// routines are the kernels of one instruction set. Each does the work of its twin in portable.
type routines struct {
	bindLattice   func(lattice) latticeKernel
	visitCounting func(r *registers, rows []Row, spans []span, offsets []uint32, f *factors, sites []int32) int
	visitGraph    func(r *registers, rows []Row, nodes []node, groups []group, b *bracket, sites []int32) int
	visitLines    func(r *registers, rows []Row, nodes []node, groups []group, b *bracket, sites []int32, stride, slices int) int
	sumOpposed    func(sums *[Lanes]float64, rows []Row, links []link)
	drawSites     func(sites []int32, state Stream, n uint64) // a multiple of eight
	packRows      func(down []uint64, rows []Row)
	flipRows      func(rows []Row, lanes []uint64)
	permuteRows   func(rows []Row, source *[Lanes]uint8)
}

var portable = routines{
	newPortableLattice, visitCountingGo, visitGraphGo, visitLinesGo,
	sumOpposedGo, drawSitesGo, packRowsGo, flipRowsGo, permuteRowsGo,
}

// steepestSlope is as far as float32 costs can be trusted.
const steepestSlope = -1e20

// A Sampler holds a model in the form that the kernels read. It serves one goroutine.
type Sampler struct {
	routines
	model   *ising.Model
	scale   float64
	ceiling float64
	lattice latticeKernel // nil if the model's degree is too high
	counter *counter      // nil if there is a lattice, or the weights differ in size
	graph   *graph        // built on first use
	hubs    *hubs         // of the graph, or nil
	energy  energy

	betas   [Lanes]float64 // only the first is set if the method shares it
	bracket bracket
	method  method
}

// A method is the way to visit sites at the current temperatures.
type method int

const (
	unprepared method = iota
	byLattice
	byCounting
	byGraph
	byRule
)

func (m method) sharesBeta() bool { return m == byLattice || m == byCounting }

// NewSampler prepares the model. Every acceptance probability is multiplied by ceiling.
func NewSampler(model *ising.Model, set isa.Set, ceiling float64) *Sampler {
	s := &Sampler{routines: routinesFor(set), model: model, scale: model.Scale(), ceiling: ceiling}
	if l, ok := newLattice(model, s.scale); ok {
		s.lattice = s.bindLattice(l)
	} else {
		s.counter = newCounter(model)
	}
	s.energy = newEnergy(model)
	return s
}

// slope turns β into the factor of a scaled cost in an exponent of two.
func (s *Sampler) slope(beta float64) float64 { return -beta * s.scale * math.Log2E }

// SetBeta gives every lane one finite inverse temperature, 0 or above.
func (s *Sampler) SetBeta(beta float64) {
	if s.method.sharesBeta() && s.betas[0] == beta {
		return
	}
	switch slope := s.slope(beta); {
	case s.lattice != nil && slope > steepestSlope:
		s.lattice.setThresholds(float32(slope), float32(s.ceiling*drawRange))
		s.betas[0], s.method = beta, byLattice
	case s.counter != nil:
		s.counter.setBeta(beta, s.ceiling)
		s.betas[0], s.method = beta, byCounting
	default:
		for lane := range s.betas {
			s.betas[lane] = beta
		}
		s.SetBetas(&s.betas)
	}
}

// SetBetas gives each lane its own inverse temperature.
func (s *Sampler) SetBetas(betas *[Lanes]float64) {
	if s.graph == nil {
		s.graph = newGraph(s.model, s.scale, 1)
		s.hubs = s.graph.takeHubs()
	}
	s.betas = *betas
	steepest := 0.0
	for lane, beta := range betas {
		slope := s.slope(beta)
		s.bracket.slopes[slopeIndex(lane)] = float32(slope)
		if slope < steepest {
			steepest = slope
		}
	}
	s.method = byRule
	if steepest > steepestSlope {
		if s.hubs != nil {
			s.hubs.bracket.slopes = s.bracket.slopes
			s.hubs.enclose(&s.hubs.bracket, steepest, s.ceiling)
		}
		s.graph.enclose(&s.bracket, steepest, s.ceiling)
		s.method = byGraph
	}
}

// Visit proposes a flip at each of the sites, in every replica, and returns how many were accepted.
func (s *Sampler) Visit(b *Block, sites []int32) (flips uint64) {
	b.flips = 0
	for len(sites) > 0 {
		count, bracket := len(sites), &s.bracket
		if s.method == byGraph && s.hubs != nil {
			var areHubs bool
			if count, areHubs = s.hubs.leading(sites); areHubs {
				bracket = &s.hubs.bracket
			}
		}
		s.visit(b, sites[:count], bracket)
		sites = sites[count:]
	}
	return b.flips
}

func (s *Sampler) visit(b *Block, sites []int32, bracket *bracket) {
	for len(sites) > 0 {
		var visited int
		switch s.method {
		case byLattice:
			visited = s.lattice.visit(&b.registers, b.Rows, sites)
		case byCounting:
			visited = s.visitCounting(&b.registers, b.Rows, s.counter.spans, s.counter.offsets, &s.counter.factors, sites)
		case byGraph:
			visited = s.visitGraph(&b.registers, b.Rows, s.graph.nodes, s.graph.groups, bracket, sites)
		default:
			visited = b.leaveUnsure(sites)
		}
		if b.unsure != 0 {
			s.settle(b, int(sites[visited-1]))
		}
		sites = sites[visited:]
	}
}

// settle applies the exact rule to the lanes that the latest visit was unsure about.
func (s *Sampler) settle(b *Block, site int) {
	for ; b.unsure != 0; b.unsure &= b.unsure - 1 {
		lane, beta := bits.TrailingZeros64(b.unsure), s.betas[0]
		if !s.method.sharesBeta() {
			beta = s.betas[lane]
		}
		if b.accepts(s.model, site, lane, beta, s.ceiling) {
			b.Rows[site][lane] ^= Down
			b.flips += b.live >> lane & 1
		}
	}
}

// DrawSites does what stream.Sites does for the model's number of spins, eight at a time.
func (s *Sampler) DrawSites(stream *Stream, sites []int32) {
	whole := len(sites) &^ 7
	if whole > 0 {
		s.drawSites(sites[:whole], *stream, uint64(s.model.Spins()))
		*stream += Stream(whole/2) * streamIncrement
	}
	stream.Sites(sites[whole:], s.model.Spins())
}

// Energies computes the energy of each lane from its spins.
func (s *Sampler) Energies(energies *[Lanes]float64, b *Block) {
	s.energies(energies, s.energy, b.Rows)
}
