package pathintegral

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/coolx-project/cool/coolx/anneal"
	"github.com/coolx-project/cool/coolx/anneal/internal/kernel"
	"github.com/coolx-project/cool/coolx/internal/isa"
	"github.com/coolx-project/cool/coolx/internal/settings"
	"github.com/coolx-project/cool/coolx/ising"
)

// maxBytes limits the paths, which take a byte for each spin of each slice.
const maxBytes = 1 << 33

// Paths are independent paths of one model, and the [anneal.Run] of an [Annealer]. They serve one goroutine.
type Paths struct {
	annealer        Annealer
	spins, replicas int
	sampler         *kernel.PathSampler
	blocks          []*kernel.Block

	// Of the latest leg:
	sliceBeta  float64
	acceptance float64
	energies   [][kernel.Lanes]float64 // by block, then by slice; empty until they are needed
}

// NewPaths returns so many paths of the model, as Restart(0) leaves them.
func (a Annealer) NewPaths(model *ising.Model, replicas int) (*Paths, error) {
	a = a.withDefaults()
	if err := a.check(model, replicas); err != nil {
		return nil, err
	}
	set, err := isa.Chosen()
	if err != nil {
		return nil, err
	}
	p := &Paths{annealer: a, spins: model.Spins(), replicas: replicas, sampler: kernel.NewPathSampler(model, set, a.Slices)}
	for left := replicas; left > 0; left -= kernel.Lanes {
		p.blocks = append(p.blocks, p.sampler.NewBlock(min(left, kernel.Lanes)))
	}
	p.Restart(0)
	return p, nil
}

func (a Annealer) check(model *ising.Model, replicas int) error {
	if err := settings.Check(&a); err != nil {
		return err
	}
	switch {
	case model == nil || model.Spins() == 0:
		return errors.New("the paths have no model")
	case replicas < 1 || replicas > anneal.MaxReplicas:
		return fmt.Errorf("replicas is %d, and must be from 1 to %d", replicas, anneal.MaxReplicas)
	}
	lanes := (replicas + kernel.Lanes - 1) / kernel.Lanes * kernel.Lanes
	if int64(lanes)*int64(a.Slices+2)*int64(model.Spins()) > maxBytes {
		return fmt.Errorf("%d paths with %d slices of %d spins exceed the limit of %d GiB; paths take memory in blocks of %d",
			replicas, a.Slices, model.Spins(), maxBytes>>30, kernel.Lanes)
	}
	return nil
}

// Restart gives every spin of every slice a random value, as an infinite field would.
func (p *Paths) Restart(seed uint64) {
	// Hashing keeps seeds that differ by the stream's increment from sharing numbers.
	stream := kernel.Stream(seed)
	stream = kernel.Stream(stream.Uint64())
	for _, block := range p.blocks {
		block.Seed(&stream)
		for k := range p.annealer.Slices {
			rows := p.sampler.Slice(block, k)
			clear(rows)
			for site := range rows {
				rows[site].Flip(stream.Uint64())
			}
		}
	}
	p.sliceBeta, p.acceptance, p.energies = 0, 0, p.energies[:0]
}

// Advance runs the leg's sweeps. If the context ends it stops between two, and the paths stay usable.
func (p *Paths) Advance(ctx context.Context, leg anneal.Leg) error {
	if err := checkLeg(leg); err != nil || leg.Sweeps == 0 {
		return err
	}
	slices := float64(p.annealer.Slices)
	p.sliceBeta, p.energies = leg.To[0]/slices, p.energies[:0]
	var flips uint64
	for sweep := range leg.Sweeps {
		if err := ctx.Err(); err != nil {
			return err
		}
		knobs := leg.At(sweep)
		beta, field := knobs[0]/slices, knobs[1]
		kinkWeight := math.Tanh(beta * field)
		p.sampler.SetWeight(beta, -math.Log(kinkWeight)/2)
		// A single flip breaks a straight line with two kinks. Where a sweep seldom does, lines must move whole.
		stiff := slices > 1 && slices*kinkWeight*kinkWeight < 1
		for _, block := range p.blocks {
			flips += p.sampler.FlipSpins(block)
			if stiff {
				p.sampler.FlipLines(block)
			}
		}
	}
	p.acceptance = float64(flips) / (float64(leg.Sweeps) * slices * float64(p.spins) * float64(p.replicas))
	return nil
}

func checkLeg(leg anneal.Leg) error {
	if leg.Sweeps < 0 {
		return fmt.Errorf("sweeps is %d, and must not be negative", leg.Sweeps)
	}
	for i, name := range []string{"beta", "field"} {
		for _, value := range []float64{leg.From[i], leg.To[i]} {
			if !(value >= 0) || math.IsInf(value, 0) {
				return fmt.Errorf("%s is %v, and must be finite and not negative", name, value)
			}
		}
	}
	return nil
}

// Acceptance returns the share of the flips of single spins that the latest leg accepted.
func (p *Paths) Acceptance() float64 { return p.acceptance }
