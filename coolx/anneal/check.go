package anneal

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/coolx-project/cool/coolx/internal/guard"
	"github.com/coolx-project/cool/coolx/ising"
)

// Check tries an annealer on a model, and returns an error that lists what is wrong with it: its
// description, the shape of its looks, seeds that do not repeat or do not matter, runs that share
// state, a bound that it cannot take and a knob with no effect. A nil model stands for a glass of 16 spins.
//
// It makes up to 4 anneals of the usual length, and 2 more for each knob, even if they are metered. Where looks
// destroy, each comes with a further one of a single leg.
func Check(ctx context.Context, annealer Annealer, model *ising.Model) (err error) {
	if annealer == nil {
		return errors.New("there is no annealer")
	}
	defer guard.Catch(&err, "the annealer")
	c := checker{ctx: ctx, annealer: annealer, description: annealer.Describe(), model: model}
	if err := c.description.Check(); err != nil {
		return err
	}
	if model == nil {
		if c.model, err = ising.Glass(4, 0); err != nil {
			return err
		}
	}
	if err := c.try(); err != nil {
		c.faults = append(c.faults, err)
	}
	if err := errors.Join(c.faults...); err != nil {
		return fmt.Errorf("the annealer %s:\n%w", c.description.Name, err)
	}
	return nil
}

// checkedReplicas is no multiple of 64, which an annealer might take for granted.
const checkedReplicas = 67

type checker struct {
	ctx         context.Context
	annealer    Annealer
	description Description
	model       *ising.Model
	meter       *Ensemble
	faults      []error
}

// A sight is what an anneal shows after its first leg, before all replicas may have found one state, and at its end.
type sight struct {
	early, final Snapshot
	energies     []float64 // at the end
}

func (s sight) equal(other sight) bool {
	return slices.Equal(s.early.Down, other.early.Down) && slices.Equal(s.final.Down, other.final.Down)
}

func (c *checker) fault(format string, values ...any) {
	c.faults = append(c.faults, fmt.Errorf(format, values...))
}

// try notes the faults that it can go on from, and returns one that it cannot.
func (c *checker) try() (err error) {
	if !reflect.DeepEqual(c.description, c.annealer.Describe()) {
		c.fault("its description changes from call to call")
	}
	if c.meter, err = NewEnsemble(c.model, Config{Replicas: checkedReplicas}); err != nil {
		return err
	}
	var runs [2]Run
	for i := range runs {
		if runs[i], err = c.annealer.Prepare(c.model, checkedReplicas); err != nil {
			return fmt.Errorf("it cannot prepare %d replicas of %d spins: %w", checkedReplicas, c.model.Spins(), err)
		} else if runs[i] == nil {
			return errors.New("its Prepare returns no run")
		}
	}
	usual, err := c.watch(runs[0], 1, c.description.Usual, nil)
	if err != nil {
		return err
	}
	repeats, err := c.trySeeds(runs, usual)
	if err != nil {
		return err
	}
	for i := range c.description.Knobs {
		if err := c.tryKnob(runs[0], i, usual, repeats); err != nil {
			return err
		}
	}
	return nil
}

func (c *checker) trySeeds(runs [2]Run, usual sight) (repeats bool, err error) {
	other, err := c.watch(runs[0], 2, c.description.Usual, nil)
	if err != nil {
		return false, err
	}
	again, err := c.watch(runs[0], 1, c.description.Usual, nil)
	if err != nil {
		return false, err
	}
	if repeats = again.equal(usual); !repeats {
		c.fault("the same seed gives other replicas: Restart must reset every state, and take every random number from the seed (real hardware cannot, and may pass over this)")
	} else if other.equal(usual) {
		c.fault("two seeds give the same replicas: Restart must take its random numbers from the seed")
	}
	if alike(usual.early) && alike(usual.final) {
		c.fault("all replicas are the same from the first leg on: each needs its own random numbers")
	}
	if !repeats || c.description.Metered {
		return repeats, nil
	}
	runs[1].Restart(2)
	disturbed, err := c.watch(runs[0], 1, c.description.Usual, runs[1])
	if err == nil && !disturbed.equal(usual) {
		c.fault("two runs share state, so episodes side by side would disturb each other: Prepare must give each its own")
	}
	return repeats, err
}

func alike(s Snapshot) bool {
	for replica := range s.Replicas {
		if !slices.Equal(s.State(replica), s.State(0)) {
			return false
		}
	}
	return true
}

// tryKnob holds a knob at each of its bounds, or far out where it has none.
func (c *checker) tryKnob(run Run, i int, usual sight, repeats bool) error {
	knob, matters := c.description.Knobs[i], false
	high := knob.High
	if high == Unbounded {
		high = 20 * max(knob.Start, knob.End)
	}
	for _, value := range []float64{knob.Low, high} {
		held, err := c.watch(run, 1, func(progress float64) Knobs {
			knobs := c.description.Usual(progress)
			knobs[i] = value
			return knobs
		}, nil)
		if err != nil {
			return fmt.Errorf("with %s at %v, which is within its bounds: %w", knob.Name, value, err)
		}
		matters = matters || repeats && !held.equal(usual) || differ(held.energies, usual.energies)
	}
	if !matters {
		c.fault("the knob %s has no effect: held at %v or at %v, it gives the replicas of the usual anneal", knob.Name, knob.Low, high)
	}
	return nil
}

// differ reports whether two means are more than three standard errors apart.
func differ(a, b []float64) bool {
	meanA, varianceA := stat.MeanVariance(a, nil)
	meanB, varianceB := stat.MeanVariance(b, nil)
	return math.Abs(meanA-meanB) > 3*math.Sqrt((varianceA+varianceB)/checkedReplicas)+1e-9*math.Abs(meanA)
}

// watch makes one anneal along a course. A bystander, unless nil, makes each leg too.
func (c *checker) watch(run Run, seed uint64, course func(progress float64) Knobs, bystander Run) (s sight, err error) {
	defer guard.Catch(&err, "it")
	steps, sweeps := cmp.Or(c.description.Steps, 40), cmp.Or(c.description.Sweeps, 100)
	run.Restart(seed)
	for step := 0; step < steps; step++ {
		at := func(step int) Knobs {
			return c.description.InModelUnits(course(float64(step)/float64(steps)), c.model.Scale())
		}
		leg := Leg{From: at(step), To: at(step + 1), Sweeps: sweeps, Time: c.description.Time / float64(steps)}
		if err := run.Advance(c.ctx, leg); err != nil {
			return s, fmt.Errorf("leg %d fails: %w", step+1, err)
		}
		if bystander != nil {
			_ = bystander.Advance(c.ctx, leg) // it is there only to disturb
		}
		if step == 0 && s.early.Down == nil {
			if s.early, err = c.look(run); err != nil {
				return s, err
			}
			if c.description.Destructive {
				run.Restart(seed)
				step--
			}
		}
	}
	s.final, err = c.look(run)
	s.energies = c.meter.Energies()
	return s, err
}

func (c *checker) look(run Run) (Snapshot, error) {
	spins, err := run.Look(c.ctx)
	if err == nil {
		err = c.meter.Load(spins)
	}
	if err == nil {
		_, err = c.description.ReadGauges(run)
	}
	if err != nil {
		return Snapshot{}, fmt.Errorf("a look fails: %w", err)
	}
	return c.meter.Snapshot(), nil
}
