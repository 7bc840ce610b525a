package coolx

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/coolx-project/cool/coolx/anneal"
	"github.com/coolx-project/cool/coolx/internal/guard"
)

// A deed is an action as the annealer carries it out, in the model's own unit of energy. It can be done again.
type deed struct {
	Action
	end  anneal.Knobs // in the environment's unit
	legs []anneal.Leg
	work Work
}

// newDeed checks an action, and cuts its step into legs.
func newDeed(a Action, o Observation) (deed, error) {
	if err := a.check(o); err != nil {
		return deed{}, err
	}
	course, err := a.course(o)
	if err != nil {
		return deed{}, err
	}
	a.Resample /= o.Unit
	a.Ladder.Hot /= o.Unit
	a.Ladder.Cold /= o.Unit
	d := deed{Action: a, end: course[len(course)-1].Knobs}
	for i, to := range course[1:] {
		from := course[i]
		leg := anneal.Leg{From: o.Annealer.InModelUnits(from.Knobs, o.Unit), To: o.Annealer.InModelUnits(to.Knobs, o.Unit), Sweeps: 1}
		if leg.Time = (to.Share - from.Share) * o.Time / float64(o.Steps); o.Time == 0 {
			leg.Sweeps = int(math.Round(to.Share*float64(o.Sweeps)) - math.Round(from.Share*float64(o.Sweeps)))
		}
		if leg.Sweeps > 0 {
			d.legs = append(d.legs, leg)
		}
	}
	if rounds := a.roundsBetweenSweeps(); rounds > 1 {
		d.legs = cut(d.legs[0], min(rounds, o.Sweeps))
	}
	d.work = d.price(o)
	return d, nil
}

func (a Action) roundsBetweenSweeps() int {
	if a.Exchanges > 0 {
		return a.Exchanges
	}
	return a.ClusterRounds
}

func cut(whole anneal.Leg, parts int) []anneal.Leg {
	legs := make([]anneal.Leg, parts)
	for part := range legs {
		first, last := whole.Sweeps*part/parts, whole.Sweeps*(part+1)/parts
		legs[part] = anneal.Leg{From: whole.At(first - 1), To: whole.At(last - 1), Sweeps: last - first}
	}
	return legs
}

func (d deed) price(o Observation) Work {
	work := Work{Sweeps: o.Sweeps * o.sweepPrice(), ClusterRounds: d.ClusterRounds}
	if d.Resample > 0 {
		work.Resamplings = 1
	}
	if d.Move != nil {
		work.MoveSweeps = d.Amount * d.Move.Price
	}
	if d.Exchanges > 0 {
		work.Exchanges, work.TemperedSweeps = len(d.legs), o.Sweeps
		if d.Ladder.Clusters {
			work.ClusterRounds += len(d.legs)
		}
	}
	return work
}

// do runs the legs. Resampling and a move come before them all, and cluster moves or an exchange
// before each. Those need the ensemble of Metropolis, and an action that has them reaches no other run.
func (d deed) do(ctx context.Context, run anneal.Run, random *rand.Rand) (acceptance float64, err error) {
	ensemble, _ := run.(*anneal.Ensemble)
	if d.Resample > 0 {
		if err := ensemble.Resample(d.Resample); err != nil {
			return 0, err
		}
	}
	if d.Move != nil && d.Amount > 0 {
		if err := d.move(ensemble, random); err != nil {
			return 0, err
		}
	}
	for i, leg := range d.legs {
		for range d.ClusterRounds*(i+1)/len(d.legs) - d.ClusterRounds*i/len(d.legs) {
			ensemble.SwapClusters()
		}
		if d.Exchanges > 0 {
			_, err = ensemble.Temper(ctx, d.Ladder, leg.Sweeps)
		} else {
			err = run.Advance(ctx, leg)
		}
		if err != nil {
			return 0, err
		}
		if ensemble != nil {
			acceptance += ensemble.Acceptance() * float64(leg.Sweeps) / float64(d.work.Sweeps)
		}
	}
	return acceptance, ctx.Err()
}

func (d deed) move(ensemble *anneal.Ensemble, random *rand.Rand) (err error) {
	defer guard.Catch(&err, "the move")
	if err := d.Move.Apply(ensemble, d.legs[0].From[0], d.Amount, random); err != nil {
		return fmt.Errorf("the move: %w", err)
	}
	return nil
}
