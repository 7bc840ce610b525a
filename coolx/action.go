package coolx

import (
	"errors"
	"fmt"
	"math"

	"github.com/coolx-project/cool/coolx/anneal"
)

// An Action is what a policy does in one step. The paper's policies set only DeltaBeta, and a policy
// for another annealer only To.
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

	// To, unless nil, is where the knobs of any annealer move during the step, along a straight line.
	// From, unless nil, is where they jump first. All else above but Look and Value is for Metropolis alone.
	From, To *anneal.Knobs
	// Via, unless nil, bends that line.
	Via *[]Corner
}

// A Corner is where the knobs are after a share of a step. In a list, the shares rise between 0 and 1.
type Corner struct {
	Share float64
	Knobs anneal.Knobs
}

func (a Action) check(o Observation) error {
	const most = 1 << 20
	switch part := a.metropolisPart(); {
	case part != "" && !o.onMetropolis():
		return fmt.Errorf("the action sets %s, which only metropolis has: steer %s by Action.To", part, o.Annealer.Name)
	case notFinite(a.DeltaBeta):
		return fmt.Errorf("the action's DeltaBeta is %v", a.DeltaBeta)
	case a.DeltaBeta != 0 && a.To != nil:
		return errors.New("the action sets both DeltaBeta and To")
	case a.Via != nil && a.roundsBetweenSweeps() > 0:
		return errors.New("the action sets Via, which cannot go with cluster moves or exchanges")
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

// metropolisPart names a part of the action that no other annealer can carry out, or is empty.
func (a Action) metropolisPart() string {
	switch {
	case a.Resample != 0:
		return "Resample"
	case a.ClusterRounds != 0:
		return "ClusterRounds"
	case a.Exchanges != 0:
		return "Exchanges"
	case a.Move != nil:
		return "Move"
	case a.DeltaBeta != 0:
		return "DeltaBeta"
	}
	return ""
}

// course returns the corners of the knobs' way through the step, both ends included.
func (a Action) course(o Observation) ([]Corner, error) {
	from := o.Knobs
	if a.From != nil {
		from = *a.From
	}
	to := from
	if a.To != nil {
		to = *a.To
	} else if o.onMetropolis() {
		to[0] = nextBeta(from[0], a.DeltaBeta, o.MaxBeta)
	}
	course := []Corner{{0, from}}
	if a.Via != nil {
		course = append(course, *a.Via...)
	}
	course = append(course, Corner{1, to})
	before := o.Knobs
	if o.Step == 0 { // nothing has run yet, so any start will do
		before = from
	}
	for i := range course {
		if i > 0 && !(course[i].Share > course[i-1].Share) {
			return nil, errors.New("the shares of the action's Via must rise between 0 and 1")
		}
		if err := fitKnobs(&course[i].Knobs, before, o.Annealer); err != nil {
			return nil, err
		}
		before = course[i].Knobs
	}
	return course, nil
}

// rounding is forgiven in steps that should add up to a limit exactly.
const rounding = 1e-9

// nextBeta leaves β alone where the step would take it to 0 or below, or above the limit.
func nextBeta(beta, change, limit float64) float64 {
	if next := beta + change; next > 0 && next <= limit*(1+rounding) {
		return min(next, limit)
	}
	return beta
}

// fitKnobs mends values that are out of reach by rounding alone, and refuses others.
func fitKnobs(knobs *anneal.Knobs, before anneal.Knobs, annealer *anneal.Description) error {
	for i, wanted := range knobs {
		if i >= len(annealer.Knobs) {
			if wanted != 0 {
				return fmt.Errorf("the action sets knob %d, and %s has only %v", i+1, annealer.Name, annealer.KnobNames())
			}
			continue
		}
		knob := annealer.Knobs[i]
		knobs[i] = knob.Reach(before[i], wanted)
		switch {
		case math.Abs(knobs[i]-wanted) <= rounding*math.Abs(knobs[i]):
		case knob.Low <= wanted && wanted <= knob.High:
			return fmt.Errorf("%s would go back from %v to %v, and moves one way only", knob.Name, before[i], wanted)
		default:
			return fmt.Errorf("%s would be %v, and must lie from %v to %v", knob.Name, wanted, knob.Low, knob.High)
		}
	}
	return nil
}
