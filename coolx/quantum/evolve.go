package quantum

import (
	"context"
	"fmt"
	"math"
)

// Anneal follows a schedule from [System.Start], and returns the state at its end.
func (h *System) Anneal(ctx context.Context, schedule Schedule) (*State, error) {
	if err := schedule.check(); err != nil {
		return nil, err
	}
	psi := h.Start()
	for i, to := range schedule[1:] {
		from := schedule[i]
		if err := psi.Evolve(ctx, from.S, to.S, to.T-from.T); err != nil {
			return nil, err
		}
	}
	return psi, nil
}

// Evolve solves Schrödinger's equation, with ħ = 1, while s moves evenly from one value to another.
// After an error the state is somewhere on the way: [State.Reset] it.
func (psi *State) Evolve(ctx context.Context, from, to, duration float64) error {
	return psi.evolve(ctx, leg{from, to, duration}, func(pulse) {})
}

// A leg is a straight piece of a schedule.
type leg struct{ from, to, duration float64 }

// at returns s after a share of the leg.
func (l leg) at(share float64) float64 { return max(0, min(1, l.from+share*(l.to-l.from))) }

// A pulse lets one half of the Hamiltonian act alone.
type pulse struct {
	transverse bool
	share      float64 // of the leg, at which it reads its curve
	time       float64 // may be negative
	angle      float64 // the curve times the time
}

// splitting holds the lengths of the pulses of one step, in turn of the model and of the transverse
// field. It is the fourth-order method S₆ of Blanes and Moan, J. Comput. Appl. Math. 142, 313 (2002).
var splitting = func() [13]float64 {
	const (
		a1, a2, a3 = 0.0792036964311957, 0.353172906049774, -0.0420650803577195
		b1, b2     = 0.209515106613362, -0.143851773179818
		a4, b3     = 1 - 2*(a1+a2+a3), 0.5 - (b1 + b2)
	)
	return [...]float64{a1, b1, a2, b2, a3, b3, a4, b3, a3, b2, a2, b1, a1}
}()

// evolve runs a leg, and reports each pulse.
func (psi *State) evolve(ctx context.Context, l leg, record func(pulse)) error {
	if !(l.duration >= 0 && finite(l.duration)) {
		return fmt.Errorf("the duration is %v, and must be finite and 0 or more", l.duration)
	}
	h := psi.system
	for _, s := range [...]float64{l.from, l.to} {
		if _, _, err := h.curves(s); err != nil {
			return err
		}
	}
	for left := 1.0; left > 0 && l.duration > 0; {
		if err := ctx.Err(); err != nil {
			return err
		}
		step, err := psi.nextStep(l, left)
		if err != nil {
			return err
		}
		// Each half reads its curve on a clock that the other half advances. That keeps the order at four.
		clocks := [2]float64{1 - left, 1 - left}
		for i, length := range splitting {
			p := pulse{transverse: i%2 == 1, share: clocks[i%2], time: length * step * l.duration}
			clocks[1-i%2] += length * step
			a, b, err := h.curves(l.at(p.share))
			if err != nil {
				return err
			}
			if p.angle = b * p.time; p.transverse {
				p.angle = a * p.time
			}
			psi.apply(p)
			record(p)
		}
		left -= step
	}
	return nil
}

func (psi *State) apply(p pulse) {
	if p.transverse {
		psi.mix(p.angle)
	} else {
		psi.owed += p.angle
	}
}

// The error of a step goes with the fourth power of the angle through which the state turns in it,
// and of the change of s. These limits were fitted at the default tolerance, to the worst of 3,000
// random models and schedules. TestErrorStaysWithinTolerance checks them on others.
const (
	stepAngle   = 4
	stepChange  = 0.25
	shortAction = 50 // beyond this the steps shrink, since their errors add up
	maxSteps    = 1e9
)

// frequency is that of the fastest spin, 2√(a² + b²·stiffness²), with room for spins that flip together.
func (h *System) frequency(a, b float64) float64 { return 2 * math.Hypot(4*a, b*(h.stiffness+4)) }

// nextStep returns the share of a leg that the next step takes, of the share that is left, and books its action.
func (psi *State) nextStep(l leg, left float64) (float64, error) {
	h := psi.system
	care := math.Sqrt(math.Sqrt(h.options.Tolerance / defaultTolerance * shortAction / (shortAction + psi.action)))
	step, frequency := min(left, care*stepChange/math.Abs(l.to-l.from)), 0.0
	for _, ahead := range [...]float64{0, 1} { // the step must suit both its ends
		a, b, err := h.curves(l.at(1 - left + ahead*step))
		if err != nil {
			return 0, err
		}
		frequency = max(frequency, h.frequency(a, b))
		step = min(step, care*stepAngle/(frequency*l.duration))
	}
	steps := math.Ceil(left / step)
	if !(steps <= maxSteps) {
		return 0, fmt.Errorf("a time of %v needs more than %g steps at these energies: shorten it", l.duration, maxSteps)
	}
	step = left / steps
	psi.action += frequency * step * l.duration
	return step, nil
}
