package quantum

import (
	"context"
	"fmt"
	"slices"
)

// A Point is the value of s at a time.
type Point struct{ T, S float64 }

// A Schedule joins its points by straight lines. Time never falls, and two points at one time are a jump.
type Schedule []Point

// Linear returns the schedule that raises s evenly from 0 to 1, cut into so many equal legs.
func Linear(time float64, legs int) Schedule {
	var schedule Schedule
	for i := range legs + 1 {
		share := float64(i) / float64(legs)
		schedule = append(schedule, Point{share * time, share})
	}
	return schedule
}

func (s Schedule) check() error {
	if len(s) < 2 {
		return fmt.Errorf("a schedule needs 2 points or more, and this has %d", len(s))
	}
	for i, point := range s {
		switch {
		case !(point.S >= 0 && point.S <= 1):
			return fmt.Errorf("point %d of the schedule has s = %v, which must be from 0 to 1", i, point.S)
		case !finite(point.T) || i > 0 && point.T < s[i-1].T:
			return fmt.Errorf("point %d of the schedule has t = %v, which must be finite and never fall", i, point.T)
		}
	}
	return nil
}

// Stretched returns the same shape from t = 0 to another time.
func (s Schedule) Stretched(time float64) Schedule {
	stretched := slices.Clone(s)
	for i, point := range s {
		stretched[i].T = time * (point.T - s[0].T) / (s[len(s)-1].T - s[0].T)
	}
	return stretched
}

// Adiabatic returns the local adiabatic schedule of Roland and Cerf, Phys. Rev. A 65, 042308 (2002):
// s rises from 0 to 1 at a speed in proportion to the square of [System.Gap]. It finds the gap at
// 25 points, most of them where it is small.
func (h *System) Adiabatic(ctx context.Context, time float64) (Schedule, error) {
	const evenLegs, points = 10, 25
	schedule := Linear(time, evenLegs)
	if err := schedule.check(); err != nil || h.degeneracy == len(h.energy) {
		return schedule, err
	}
	gaps := make([]float64, len(schedule))
	find := func(i int) (err error) {
		if gaps[i], err = h.Gap(ctx, schedule[i].S); err == nil && !(gaps[i] > 0) {
			err = fmt.Errorf("the gap closes at s = %v, so no schedule is adiabatic", schedule[i].S)
		}
		return err
	}
	// wait is ∫ ds / gap² over the leg that ends at a point, if the gap is linear there.
	wait := func(i int) float64 { return (schedule[i].S - schedule[i-1].S) / (gaps[i] * gaps[i-1]) }
	for i := range schedule {
		if err := find(i); err != nil {
			return nil, err
		}
	}
	for len(schedule) < points {
		slowest := 1
		for i := 2; i < len(schedule); i++ {
			if wait(i) > wait(slowest) {
				slowest = i
			}
		}
		schedule = slices.Insert(schedule, slowest, Point{S: (schedule[slowest-1].S + schedule[slowest].S) / 2})
		gaps = slices.Insert(gaps, slowest, 0)
		if err := find(slowest); err != nil {
			return nil, err
		}
	}
	for i := 1; i < len(schedule); i++ {
		schedule[i].T = schedule[i-1].T + wait(i)
	}
	return schedule.Stretched(time), nil
}
