package coolx

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/coolx-project/cool/coolx/anneal"
)

// This file is how an agent turns the knobs of any annealer.

// turnsKnobs reports whether the agent acts by [Action.To], and not by DeltaBeta.
func (r Recipe) turnsKnobs() bool { return r.kind().turnsKnobs || !r.Env.Annealer.IsMetropolis() }

// steeredKnobs returns the indices of the knobs that have an action.
func (r Recipe) steeredKnobs() (steered []int, err error) {
	if !r.turnsKnobs() {
		if r.Actions.Knobs != "" || r.Env.Monotone {
			err = errors.New("knobs and monotone are for an agent that turns knobs: set network to statistics, or leave them out")
		}
		return nil, err
	}
	names := r.Env.Annealer.Describe().KnobNames()
	for name := range strings.SplitSeq(cmp.Or(r.Actions.Knobs, strings.Join(names, ",")), ",") {
		i := slices.Index(names, strings.TrimSpace(name))
		if i < 0 || slices.Contains(steered, i) {
			return nil, fmt.Errorf("knobs is %q, and must name some of %s, each once", r.Actions.Knobs, strings.Join(names, ","))
		}
		steered = append(steered, i)
	}
	return steered, nil
}

// usualNext returns where the annealer's usual schedule has the knobs after this step.
func usualNext(o Observation) anneal.Knobs {
	next := o.Annealer.Usual(float64(o.Step+1) / float64(o.Steps))
	for i, knob := range o.Annealer.Knobs {
		next[i] = knob.Reach(o.Knobs[i], next[i])
	}
	return next
}

// turn returns the next value of a knob. An output of 0 keeps the pace of the usual schedule, so an
// agent begins its training with an anneal that works.
func (r Recipe) turn(i int, u float64, o Observation) float64 {
	knob := o.Annealer.Knobs[i]
	if knob.MustEnd && o.Step == o.Steps-1 {
		return knob.Reach(o.Knobs[i], knob.End)
	}
	start := knob.Position(knob.Start)
	pace := (knob.Position(knob.End) - start) / float64(o.Steps)
	next := knob.Position(o.Knobs[i]) + pace + bounded(r.Actions.scale(u), 5)
	if r.Actions.Absolute {
		next = start + pace*float64(o.Step+1) + bounded(r.Actions.scale(u), 20)
	}
	value := knob.Value(next)
	if knob.MustEnd && knob.OneWay && (value-knob.End)*(knob.End-knob.Start) > 0 { // there would be no way back
		value = knob.End
	}
	return knob.Reach(o.Knobs[i], value)
}

// fitsAnnealer lets an agent that turns knobs steer any annealer with the same ones.
func (s *steering) fitsAnnealer(o Observation) error {
	switch {
	case s.recipe.turnsKnobs():
		return sameKnobs(s.annealer, *o.Annealer)
	case !o.onMetropolis():
		return fmt.Errorf("the agent steers metropolis alone, and the annealer is %s: train one for that", o.Annealer.Name)
	}
	return nil
}

func sameKnobs(trained, given anneal.Description) error {
	alike := func(a, b anneal.Knob) bool {
		return a.Name == b.Name && cmp.Or(a.Scale, anneal.Linear) == cmp.Or(b.Scale, anneal.Linear) && a.Unit == b.Unit
	}
	if slices.EqualFunc(trained.Knobs, given.Knobs, alike) && slices.Equal(trained.Gauges, given.Gauges) {
		return nil
	}
	return fmt.Errorf("the agent was trained on %s, and cannot steer %s", describeKnobs(trained), describeKnobs(given))
}

func describeKnobs(annealer anneal.Description) string {
	var parts []string
	for _, knob := range annealer.Knobs {
		parts = append(parts, strings.TrimSuffix(fmt.Sprintf("the %s knob %s in %s", cmp.Or(knob.Scale, anneal.Linear), knob.Name, knob.Unit), " in "))
	}
	for _, gauge := range annealer.Gauges {
		parts = append(parts, "the gauge "+gauge)
	}
	return annealer.Name + " (" + strings.Join(parts, ", ") + ")"
}
