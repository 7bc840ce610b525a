package baseline

import (
	"cmp"
	"fmt"
	"math"

	"github.com/coolx-project/cool/coolx"
)

// A BlindSchedule is the fair rival of an agent that is not told β. It sees nothing but the time,
// and leaves the first β to the environment.
//
// Yet it can find β, since a step to 0 or below is refused: asking to heat by Top/2, Top/4 and so
// on leaves β below Top/2^Pins. Each such step is lost to the schedule that follows.
type BlindSchedule struct {
	Top      float64 // the largest first β
	Pins     int
	Schedule coolx.Schedule // for the steps after those, to the middle of what β may be
}

// Begin implements [coolx.Policy].
func (b BlindSchedule) Begin() (coolx.Actor, error) {
	_, err := b.Schedule.Begin()
	if err := cmp.Or(err, positive("Top", b.Top), notNegative("Pins", float64(b.Pins))); err != nil {
		return nil, fmt.Errorf("the blind schedule: %w", err)
	}
	doubt := math.Ldexp(b.Top, -b.Pins) / 2
	believed := doubt
	return func(o coolx.Observation) (coolx.Action, error) {
		if o.Step < b.Pins {
			return coolx.Action{DeltaBeta: -math.Ldexp(b.Top, -o.Step-1)}, nil
		}
		next := min(b.Schedule.Beta(o.Step-b.Pins, o.Steps-b.Pins-1), o.MaxBeta-doubt)
		action := coolx.Action{DeltaBeta: next - believed}
		believed = next
		return action, nil
	}, nil
}
