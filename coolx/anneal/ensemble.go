package anneal

import (
	"errors"
	"fmt"
	"slices"

	"github.com/coolx-project/cool/coolx/anneal/internal/kernel"
	"github.com/coolx-project/cool/coolx/internal/isa"
	"github.com/coolx-project/cool/coolx/internal/memory"
	"github.com/coolx-project/cool/coolx/ising"
)

// Limits on the size of an ensemble, which takes a byte for each spin of each replica.
const (
	MaxReplicas = 1 << 20
	maxBytes    = 1 << 33
)

// Config describes an ensemble. Only Replicas is required.
type Config struct {
	Replicas int
	Order    Order
	// Start is the first state of every replica. If it is nil, each starts at random.
	Start ising.State
	// Biased gives each random start its own chance of spin up, uniform in [0, 1), as the paper does.
	Biased bool
	// Shared gives all replicas the start of the first, as the authors' code does.
	Shared bool
	Seed   uint64
}

// An Ensemble is a set of replicas of one model. It serves one goroutine.
type Ensemble struct {
	model   *ising.Model
	config  Config
	sampler *kernel.Sampler
	blocks  []*kernel.Block
	stream  kernel.Stream
	sites   []int32 // of the current sweep

	acceptance float64 // in the latest sweeps

	energies [kernel.Lanes]float64 // scratch
	source   [kernel.Lanes]uint8   // scratch
	clusters *clusterFinder        // built on first use
}

// Kernel names the kernel in use: "avx512", "avx2", "neon" or "portable".
func Kernel() (string, error) {
	set, err := isa.Chosen()
	return string(set), err
}

// NewEnsemble returns replicas of the model in their starting states.
func NewEnsemble(model *ising.Model, config Config) (*Ensemble, error) {
	if err := config.check(model); err != nil {
		return nil, err
	}
	set, err := isa.Chosen()
	if err != nil {
		return nil, err
	}
	const perSpin, perBond = 136, 64 // for the sampler's tables
	blocks := (config.Replicas + kernel.Lanes - 1) / kernel.Lanes
	if err := memory.Check((blocks*kernel.Lanes+perSpin)*model.Spins()+perBond*model.NumBonds(), "the ensemble"); err != nil {
		return nil, err
	}
	config.Start = slices.Clone(config.Start)
	e := &Ensemble{model: model, config: config}
	if config.Order == InOrder {
		e.sampler, e.sites = kernel.NewSampler(model, set, kernel.InOrderCeiling), kernel.PipelinedOrder(model)
	} else {
		e.sampler, e.sites = kernel.NewSampler(model, set, 1), make([]int32, model.Spins())
	}
	for left := config.Replicas; left > 0; left -= kernel.Lanes {
		e.blocks = append(e.blocks, kernel.NewBlock(model.Spins(), min(left, kernel.Lanes)))
	}
	e.Restart(config.Seed)
	return e, nil
}

func (c Config) check(model *ising.Model) error {
	switch {
	case model == nil || model.Spins() == 0:
		return errors.New("the ensemble has no model")
	case c.Replicas < 1 || c.Replicas > MaxReplicas:
		return fmt.Errorf("replicas is %d, and must be from 1 to %d", c.Replicas, MaxReplicas)
	case int64(c.Replicas)*int64(model.Spins()) > maxBytes:
		return fmt.Errorf("%d replicas of %d spins exceed the limit of %d GiB", c.Replicas, model.Spins(), maxBytes>>30)
	case c.Order != "" && c.Order != RandomSites && c.Order != InOrder:
		return fmt.Errorf("order is %q, and must be %s or %s", c.Order, RandomSites, InOrder)
	case c.Start != nil:
		if err := c.Start.Check(model.Spins()); err != nil {
			return fmt.Errorf("start: %w", err)
		}
	}
	return nil
}

// Restart makes the ensemble what NewEnsemble returns for the seed, without preparing the model again.
func (e *Ensemble) Restart(seed uint64) {
	// Hashing keeps seeds that differ by the stream's increment from sharing numbers.
	e.stream = kernel.Stream(seed)
	e.stream = kernel.Stream(e.stream.Uint64())
	for _, block := range e.blocks {
		block.Seed(&e.stream)
		rows := block.Rows[:e.model.Spins()]
		clear(rows)
		switch {
		case e.config.Start != nil:
			for site, spin := range e.config.Start {
				rows[site].Flip(uint64(spin >> 1))
			}
		case e.config.Biased:
			e.scatterBiased(rows)
		default:
			for site := range rows {
				rows[site].Flip(e.stream.Uint64())
			}
		}
	}
	if e.config.Shared {
		first := e.State(0)
		for replica := range e.Replicas() {
			_ = e.SetState(replica, first) // it is the ensemble's own
		}
	}
}

// scatterBiased compares a 16-bit draw with each lane's own 16-bit chance, one bit at a time.
func (e *Ensemble) scatterBiased(rows []kernel.Row) {
	var chance [16]uint64
	for bit := range chance {
		chance[bit] = e.stream.Uint64()
	}
	for site := range rows {
		var below uint64
		for _, bit := range chance {
			differs := e.stream.Uint64()
			below = below&^differs | bit&differs
		}
		rows[site].Flip(below)
	}
}

// Replicas returns the number of replicas.
func (e *Ensemble) Replicas() int { return e.config.Replicas }

// Energies returns the total energy of each replica, computed afresh from its spins.
func (e *Ensemble) Energies() []float64 {
	energies := make([]float64, 0, e.Replicas())
	for _, block := range e.blocks {
		e.sampler.Energies(&e.energies, block)
		energies = append(energies, e.energies[:block.Replicas()]...)
	}
	return energies
}

// State returns the spins of one replica, or nil if there is no such replica.
func (e *Ensemble) State(replica int) ising.State {
	if replica < 0 || replica >= e.Replicas() {
		return nil
	}
	rows, lane := e.column(replica)
	state := make(ising.State, len(rows))
	for site := range rows {
		state[site] = int8(rows[site][lane]) | 1
	}
	return state
}

// SetState replaces the spins of one replica.
func (e *Ensemble) SetState(replica int, state ising.State) error {
	if replica < 0 || replica >= e.Replicas() {
		return fmt.Errorf("there is no replica %d among %d", replica, e.Replicas())
	}
	if err := state.Check(e.model.Spins()); err != nil {
		return err
	}
	rows, lane := e.column(replica)
	for site, spin := range state {
		rows[site][lane] = uint8(spin >> 1)
	}
	return nil
}

// Model returns the model that the replicas are of.
func (e *Ensemble) Model() *ising.Model { return e.model }

// keepLanes returns the permutation of a block that changes nothing, for the caller to edit.
func (e *Ensemble) keepLanes() *[kernel.Lanes]uint8 {
	for lane := range e.source {
		e.source[lane] = uint8(lane)
	}
	return &e.source
}

// column returns where a replica's spins are.
func (e *Ensemble) column(replica int) (rows []kernel.Row, lane int) {
	return e.blocks[replica/kernel.Lanes].Rows[:e.model.Spins()], replica % kernel.Lanes
}
