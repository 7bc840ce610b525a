package coolx

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"sort"

	"github.com/coolx-project/cool/coolx/anneal"
)

// A KnobSchedule is a policy for any annealer that never looks. It is followed as written: it starts
// at its first row, and a value that the annealer cannot take is an error.
type KnobSchedule struct {
	// Knobs names the columns of Rows: every knob of the annealer, in any order.
	Knobs []string    `json:"knobs"`
	Rows  [][]float64 `json:"rows"`
	// Times, unless nil, has the rising time of each row. Otherwise the rows are evenly spaced. They are
	// stretched to the length of the anneal. For an annealer that runs for a time, they also give its default.
	Times []float64 `json:"times,omitempty"`
	// Curve joins the rows. Straight lines are followed exactly, and other curves at the ends of steps.
	Curve Curve `json:"curve,omitempty"`
	// Scaled says that knobs with a unit are given in the model's own scale, as by [EnvConfig.Scaled].
	Scaled bool `json:"scaled,omitempty"`
}

// Usual returns the annealer's usual schedule, from each knob's Start to its End. An untrained agent follows it too.
func Usual(annealer anneal.Annealer) KnobSchedule {
	description := choose(annealer).Describe()
	first, last := []float64{}, []float64{}
	for _, knob := range description.Knobs {
		first, last = append(first, knob.Start), append(last, knob.End)
	}
	return KnobSchedule{Knobs: description.KnobNames(), Rows: [][]float64{first, last}, Curve: NaturalCurve, Scaled: true}
}

func (s KnobSchedule) check() error {
	mustBePositive := s.Curve == GeometricCurve || s.Curve == ReciprocalCurve
	switch {
	case len(s.Rows) == 0 || len(s.Knobs) == 0:
		return errors.New("the schedule has no rows, or names no knob")
	case !s.straight() && !mustBePositive && s.Curve != NaturalCurve:
		return fmt.Errorf("the schedule's curve is %q, and must be linear, geometric, reciprocal or natural", s.Curve)
	case s.Times != nil && len(s.Times) != len(s.Rows):
		return fmt.Errorf("the schedule has %d times for %d rows", len(s.Times), len(s.Rows))
	}
	for i, row := range s.Rows {
		switch {
		case len(row) != len(s.Knobs) || slices.ContainsFunc(row, notFinite):
			return fmt.Errorf("row %d of the schedule is %v, and must hold a finite number for each of %v", i+1, row, s.Knobs)
		case mustBePositive && slices.Min(row) <= 0:
			return fmt.Errorf("row %d of the schedule is %v, and a %s curve needs positive numbers", i+1, row, s.Curve)
		case s.Times != nil && (notFinite(s.Times[i]) || i > 0 && s.Times[i] <= s.Times[i-1]):
			return fmt.Errorf("row %d of the schedule has the time %v, and the times must be finite and rise", i+1, s.Times[i])
		}
	}
	return nil
}

func (s KnobSchedule) straight() bool { return s.Curve == "" || s.Curve == LinearCurve }

// checkFor returns an error if the annealer cannot follow the schedule.
func (s KnobSchedule) checkFor(annealer *anneal.Description) error {
	if !slices.Equal(slices.Sorted(slices.Values(s.Knobs)), slices.Sorted(slices.Values(annealer.KnobNames()))) {
		return fmt.Errorf("the schedule sets %v, and the annealer is %s, with %v", s.Knobs, annealer.Name, annealer.KnobNames())
	}
	before := s.row(0, annealer)
	for i := range s.Rows {
		knobs := s.row(i, annealer)
		if err := fitKnobs(&knobs, before, annealer); err != nil {
			return fmt.Errorf("row %d of the schedule: %w", i+1, err)
		}
		before = knobs
	}
	return nil
}

// row returns a row in the order of the annealer's knobs.
func (s KnobSchedule) row(i int, annealer *anneal.Description) (knobs anneal.Knobs) {
	for k, knob := range annealer.Knobs {
		knobs[k] = s.Rows[i][slices.Index(s.Knobs, knob.Name)]
	}
	return knobs
}

// progressOf returns when a row is reached, from 0 to 1.
func (s KnobSchedule) progressOf(row int) float64 {
	last := len(s.Rows) - 1
	switch {
	case row == 0:
		return 0
	case s.Times != nil:
		return (s.Times[row] - s.Times[0]) / (s.Times[last] - s.Times[0])
	}
	return float64(row) / float64(last)
}

// rowAfter returns the first row that lies after a progress, or the number of rows.
func (s KnobSchedule) rowAfter(progress float64) int {
	return sort.Search(len(s.Rows), func(row int) bool { return s.progressOf(row) > progress })
}

func (s KnobSchedule) at(progress float64, annealer *anneal.Description) anneal.Knobs {
	next := s.rowAfter(progress)
	knobs := s.row(next-1, annealer)
	if next == len(s.Rows) {
		return knobs
	}
	share := (progress - s.progressOf(next-1)) / (s.progressOf(next) - s.progressOf(next-1))
	for i, to := range s.row(next, annealer) {
		switch {
		case knobs[i] == to:
		case s.Curve == NaturalCurve:
			knobs[i] = annealer.Knobs[i].Between(knobs[i], to, share)
		default:
			knobs[i] = s.Curve.between(knobs[i], to, share)
		}
	}
	return knobs
}

// corners returns the bends within a step. Where time comes in sweeps, those are the sweeps on both sides of a row.
func (s KnobSchedule) corners(o Observation) (corners []Corner) {
	steps, sweeps, latest := float64(o.Steps), float64(o.Sweeps), 0.0
	for row := s.rowAfter(o.Progress()); row < len(s.Rows); row++ {
		share := s.progressOf(row)*steps - float64(o.Step)
		if share >= 1 {
			break
		}
		shares := []float64{share}
		if o.Time == 0 {
			shares = []float64{math.Floor(share*sweeps+rounding) / sweeps, math.Ceil(share*sweeps-rounding) / sweeps}
		}
		for _, share := range shares {
			if latest+rounding < share && share < 1-rounding {
				corners, latest = append(corners, Corner{share, s.at((float64(o.Step)+share)/steps, o.Annealer)}), share
			}
		}
	}
	return corners
}

// Begin implements [Policy].
func (s KnobSchedule) Begin() (Actor, error) {
	if err := s.check(); err != nil {
		return nil, err
	}
	var unit float64 // of the rows, in that of the environment
	return func(o Observation) (Action, error) {
		if o.Annealer == nil {
			return Action{}, errors.New("the observation is incomplete: take it from an Env")
		}
		if unit == 0 { // check all of it, before anything is annealed
			if err := s.checkFor(o.Annealer); err != nil {
				return Action{}, err
			}
			if unit = 1; s.Scaled {
				unit = o.Model.Scale() / o.Unit
			}
		}
		action := Action{To: new(s.at(float64(o.Step+1)/float64(o.Steps), o.Annealer))}
		if o.Step == 0 {
			action.From = new(s.row(0, o.Annealer))
		}
		if corners := s.corners(o); s.straight() && corners != nil {
			action.Via = &corners
		}
		action.rescale(o.Annealer, unit)
		return action, nil
	}, nil
}

func (a Action) rescale(annealer *anneal.Description, unit float64) {
	*a.To = annealer.InModelUnits(*a.To, unit)
	if a.From != nil {
		*a.From = annealer.InModelUnits(*a.From, unit)
	}
	if a.Via != nil {
		for i, corner := range *a.Via {
			(*a.Via)[i].Knobs = annealer.InModelUnits(corner.Knobs, unit)
		}
	}
}

func (KnobSchedule) blind() {}

// ChooseEnv implements [EnvChooser].
func (s KnobSchedule) ChooseEnv(usual EnvConfig) EnvConfig {
	if s.check() != nil {
		return usual
	}
	usual.Scaled = usual.Scaled || s.Scaled
	if usual.AnnealTime > 0 && len(s.Times) > 1 {
		usual.AnnealTime = s.Times[len(s.Times)-1] - s.Times[0]
	}
	if usual.Annealer.IsMetropolis() {
		usual.MaxBeta = anneal.Unbounded
	}
	return usual
}
