package coolx

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/coolx-project/cool/coolx/anneal"
)

// A Curve says which quantity changes at a constant rate between two points of a schedule.
type Curve string

// The curves. The empty one is LinearCurve.
const (
	LinearCurve     Curve = "linear"     // β
	GeometricCurve  Curve = "geometric"  // ln β
	ReciprocalCurve Curve = "reciprocal" // the temperature 1/β
	NaturalCurve    Curve = "natural"    // each knob's position on its own scale; for a [KnobSchedule] only
)

// A Schedule is a policy that never looks. It fits any number of steps, and in an environment with
// another first β it makes the same changes from there. On another annealer with one knob, it sets that knob.
type Schedule struct {
	// Betas holds β at evenly spaced times, from the start to the end. One value is a constant β.
	Betas []float64 `json:"betas"`
	Curve Curve     `json:"curve,omitempty"`
	// Quench, unless it is 0, is where the last step takes β. Betas then span the steps before it.
	Quench float64 `json:"quench,omitempty"`
}

// Linear returns the schedule that raises β from one value to another in equal steps.
func Linear(from, to float64) Schedule {
	return Schedule{Betas: []float64{from, to}, Curve: LinearCurve}
}

// Geometric returns the schedule that multiplies β by the same factor at each step.
func Geometric(from, to float64) Schedule {
	return Schedule{Betas: []float64{from, to}, Curve: GeometricCurve}
}

// Reciprocal returns the schedule that lowers the temperature 1/β in equal steps.
func Reciprocal(from, to float64) Schedule {
	return Schedule{Betas: []float64{from, to}, Curve: ReciprocalCurve}
}

// WithQuench returns the schedule with a last step that goes to the given β.
func (s Schedule) WithQuench(beta float64) Schedule {
	s.Quench = beta
	return s
}

// Beta returns β after a step, or the first β for step 0. It is NaN for a schedule that is not valid.
func (s Schedule) Beta(step, steps int) float64 {
	if s.check() != nil {
		return math.NaN()
	}
	return s.beta(step, steps)
}

func (s Schedule) beta(step, steps int) float64 {
	if s.Quench > 0 {
		if step >= steps {
			return s.Quench
		}
		steps--
	}
	last := len(s.Betas) - 1
	if step <= 0 {
		return s.Betas[0]
	}
	if step >= steps || last == 0 {
		return s.Betas[last]
	}
	a, b, share := s.Betas[step*last/steps], s.Betas[step*last/steps+1], float64(step*last%steps)/float64(steps)
	return s.Curve.between(a, b, share)
}

func (c Curve) between(a, b, share float64) float64 {
	switch c {
	case GeometricCurve:
		return a * math.Pow(b/a, share)
	case ReciprocalCurve:
		return 1 / (float64((1-share)/a) + float64(share/b))
	default:
		return a + float64((b-a)*share)
	}
}

func (s Schedule) check() error {
	linear := s.Curve == "" || s.Curve == LinearCurve
	switch {
	case len(s.Betas) == 0:
		return errors.New("the schedule has no β")
	case !linear && s.Curve != GeometricCurve && s.Curve != ReciprocalCurve:
		return fmt.Errorf("the schedule's curve is %q, and must be linear, geometric or reciprocal", s.Curve)
	case !(s.Quench >= 0) || math.IsInf(s.Quench, 0):
		return fmt.Errorf("the schedule's quench is %v, and must be finite and not negative", s.Quench)
	}
	for i, beta := range s.Betas {
		if mayBeZero := i == 0 && linear; !(beta > 0 || beta == 0 && mayBeZero) || math.IsInf(beta, 0) {
			return fmt.Errorf("the schedule holds β = %v; β must be finite and positive, or 0 at the start of a linear schedule", beta)
		}
	}
	return nil
}

// Begin implements [Policy].
func (s Schedule) Begin() (Actor, error) {
	if err := s.check(); err != nil {
		return nil, err
	}
	return func(o Observation) (Action, error) {
		from, to := s.beta(o.Step, o.Steps), s.beta(o.Step+1, o.Steps)
		switch {
		case o.onMetropolis():
			return Action{DeltaBeta: to - from}, nil
		case len(o.Annealer.Knobs) > 1:
			return Action{}, fmt.Errorf("the schedule is for one knob, and %s has %v: use a KnobSchedule", o.Annealer.Name, o.Annealer.KnobNames())
		}
		return Action{From: &anneal.Knobs{from}, To: &anneal.Knobs{to}}, nil
	}, nil
}

func (Schedule) blind() {}

// ChooseEnv starts at the schedule's first β, and leaves room for its largest.
func (s Schedule) ChooseEnv(usual EnvConfig) EnvConfig {
	if s.check() == nil && usual.Annealer.IsMetropolis() {
		usual.StartBeta, usual.MaxBeta = At(s.Betas[0]), max(usual.MaxBeta, s.Quench, slices.Max(s.Betas))
	}
	return usual
}

// String returns the form that [OpenSchedule] reads, to four digits.
func (s Schedule) String() string {
	text := string(s.Curve)
	if text == "" {
		text = string(LinearCurve)
	}
	for _, beta := range s.Betas {
		text += fmt.Sprintf(":%.4g", beta)
	}
	if s.Quench != 0 {
		text += fmt.Sprintf(":quench=%.4g", s.Quench)
	}
	return text
}
