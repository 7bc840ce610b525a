package coolx

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/coolx-project/cool/coolx/anneal"
)

// An Action is what a policy does in one step. The paper's policies set only DeltaBeta.
type Action struct {
	// DeltaBeta is added to β in equal parts, one before each sweep.
	DeltaBeta float64
	// Resample first copies each replica in proportion to exp(−Resample·E).
	Resample float64
	// ClusterRounds is the number of Houdayer moves that each replica takes part in, spread over the step.
	ClusterRounds int
	// Exchanges, if it is not 0, makes this a step of parallel tempering on Ladder, with so many
	// rounds of exchange (at most one for each sweep). The sweeps then ignore β.
	Exchanges int
	Ladder    anneal.Ladder
	// Look asks to see the replicas after the step. It matters only under [Chosen] observation.
	Look bool
	// Value is the policy's estimate of the return. It goes into traces, and has no effect.
	Value float64
	// Move, unless nil, is made before the sweeps, by an Amount from 0 to 1.
	Move   *Move
	Amount float64
}

func (a Action) check() error {
	const most = 1 << 20
	switch {
	case notFinite(a.DeltaBeta):
		return fmt.Errorf("the action's DeltaBeta is %v", a.DeltaBeta)
	case notFinite(a.Value):
		return fmt.Errorf("the action's Value is %v", a.Value)
	case !(a.Resample >= 0) || math.IsInf(a.Resample, 0):
		return fmt.Errorf("the action's Resample is %v, and must be finite and not negative", a.Resample)
	case a.ClusterRounds < 0 || a.ClusterRounds > most || a.Exchanges < 0:
		return fmt.Errorf("the action has %d cluster rounds and %d exchanges; both must be from 0 to %d", a.ClusterRounds, a.Exchanges, most)
	case a.Move != nil && !(0 <= a.Amount && a.Amount <= 1):
		return fmt.Errorf("the action's Amount is %v, and must be from 0 to 1", a.Amount)
	case a.Move != nil:
		return a.Move.check()
	}
	return nil
}

// Work counts what an episode has done to each replica, replays included.
type Work struct {
	Sweeps        int `json:"sweeps"`
	Resamplings   int `json:"resamplings"`
	ClusterRounds int `json:"cluster_rounds"`
	Looks         int `json:"looks"` // after a step, the last one included
	// Exchanges counts the rounds of parallel tempering, and MoveSweeps is the price of your own moves.
	Exchanges  int     `json:"exchanges,omitempty"`
	MoveSweeps float64 `json:"move_sweeps,omitempty"`
}

// Cost returns the work in sweeps: 2 for a resampling, 4 for a round of cluster moves, and 5 for each
// sweep of parallel tempering. The prices are rounded from timings on a 16 × 16 lattice, and fixed so
// that training does not depend on the machine.
func (w Work) Cost() float64 {
	sweeps := w.Sweeps
	if w.Exchanges > 0 {
		sweeps *= 5
	}
	return float64(sweeps+2*w.Resamplings+4*w.ClusterRounds) + w.MoveSweeps
}

func (w *Work) add(other Work) {
	w.Sweeps += other.Sweeps
	w.Resamplings += other.Resamplings
	w.ClusterRounds += other.ClusterRounds
	w.Looks += other.Looks
	w.Exchanges += other.Exchanges
	w.MoveSweeps += other.MoveSweeps
}

// A deed is an action as it was carried out, in the model's own unit of energy.
type deed struct {
	Action
	from, to float64 // β
}

func newDeed(a Action, from, to, unit float64) deed {
	a.Resample /= unit
	a.Ladder.Hot /= unit
	a.Ladder.Cold /= unit
	return deed{a, from / unit, to / unit}
}

// apply cuts the step into parts, with cluster moves or an exchange before each.
func (d deed) apply(ctx context.Context, ensemble *anneal.Ensemble, sweeps int, random *rand.Rand, work *Work) (acceptance float64, err error) {
	if d.Resample > 0 {
		if err := ensemble.Resample(d.Resample); err != nil {
			return 0, err
		}
		work.Resamplings++
	}
	if d.Move != nil && d.Amount > 0 {
		if err := d.Move.Apply(ensemble, d.from, d.Amount, random); err != nil {
			return 0, fmt.Errorf("the move: %w", err)
		}
		work.MoveSweeps += d.Amount * d.Move.Price
	}
	parts := min(max(d.ClusterRounds, 1), sweeps)
	if d.Exchanges > 0 {
		parts = min(d.Exchanges, sweeps)
		work.Exchanges += parts
		if d.Ladder.Clusters {
			work.ClusterRounds += parts
		}
	}
	betaAfter := func(sweep int) float64 { return d.from + float64((d.to-d.from)*(float64(sweep)/float64(sweeps))) }
	for part := range parts {
		for range d.ClusterRounds*(part+1)/parts - d.ClusterRounds*part/parts {
			ensemble.SwapClusters()
		}
		var accepted float64
		first, last := sweeps*part/parts, sweeps*(part+1)/parts
		if d.Exchanges > 0 {
			accepted, err = ensemble.Temper(ctx, d.Ladder, last-first)
		} else {
			accepted, err = ensemble.Ramp(ctx, betaAfter(first), betaAfter(last), last-first)
		}
		if err != nil {
			return 0, err
		}
		acceptance += accepted * float64(last-first) / float64(sweeps)
	}
	work.add(Work{Sweeps: sweeps, ClusterRounds: d.ClusterRounds})
	return acceptance, nil
}
