package notebook

import (
	"context"
	"fmt"
	"slices"

	"github.com/coolx-project/cool/coolx"
	"github.com/coolx-project/cool/coolx/anneal"
	"github.com/coolx-project/cool/coolx/figure"
	"github.com/coolx-project/cool/coolx/ising"
)

// ShowEpisode plays one episode as [coolx.Record] does, and shows it with a slider over its steps: the
// replicas, the knobs, the energies, and an agent's value, action and spread. The recording that it
// returns holds the agent's features and memory too.
//
// The viewer needs neither a kernel nor a network, and is a picture where scripts are off. It adds at
// most 500 kB to a notebook, for which it leaves out some steps of a long episode, and some replicas
// or spins of a large model.
func ShowEpisode(instance ising.Instance, policy coolx.Policy, config coolx.EvalConfig) *coolx.Recording {
	return Must(showEpisode(Context(), instance, policy, config))
}

func showEpisode(ctx context.Context, instance ising.Instance, policy coolx.Policy, config coolx.EvalConfig) (*coolx.Recording, error) {
	config.Snapshots = true
	recording, err := coolx.Record(ctx, instance, policy, config)
	if err != nil {
		return nil, err
	}
	return recording, newEpisode(recording, instance).show()
}

// An episode is what the viewer and its picture show of a recording.
type episode struct {
	Summary string
	Steps   []int // that the slider stops at
	Charts  []episodeChart
	Seen    []int // at each stop, the step after which the replicas were last looked at

	snapshots []anneal.Snapshot
	energies  [][]float64
}

type episodeChart struct {
	Title  string
	Log    bool
	Curves []episodeCurve
}

// An episodeCurve has a value for each stop of the slider. A decision has none for the last.
type episodeCurve struct {
	Label     string
	Y, Spread roundedNumbers
}

const mostStops = 201

func newEpisode(r *coolx.Recording, instance ising.Instance) episode {
	steps := len(r.Action)
	e := episode{Summary: fmt.Sprintf("%d steps of the annealer %s", steps, r.Annealer.Name)}
	if instance.Solved {
		e.Summary += map[bool]string{true: ", ending in a ground state", false: ", missing the ground state"}[r.Success]
	}
	for stop, stops := 0, min(steps+1, mostStops); stop < stops; stop++ {
		step := stop * steps / (stops - 1)
		seen := step
		for seen > 0 && !r.Looked[seen-1] {
			seen--
		}
		e.Steps, e.Seen = append(e.Steps, step), append(e.Seen, seen)
	}
	e.snapshots, e.energies = atSteps(r.Spins, e.Steps), atSteps(r.Energies, e.Steps)

	for _, knob := range r.Annealer.Knobs {
		values := atSteps(r.Knob(knob.Name), e.Steps)
		e.Charts = append(e.Charts, episodeChart{knob.Name, knob.Scale == anneal.Logarithmic && slices.Min(values) > 0, []episodeCurve{{Y: values}}})
	}
	energy := episodeChart{Title: "energy per spin", Curves: []episodeCurve{
		{Label: "mean", Y: atSteps(r.MeanEnergy, e.Steps)}, {Label: "lowest", Y: atSteps(r.LowestEnergy, e.Steps)},
	}}
	if instance.Solved {
		ground := instance.GroundEnergy / float64(instance.Model.Spins()) / r.Unit
		energy.Curves = append(energy.Curves, episodeCurve{Label: "ground", Y: slices.Repeat([]float64{ground}, len(e.Steps))})
	}
	e.Charts = append(e.Charts, energy)
	if slices.ContainsFunc(r.Value, func(value float64) bool { return value != 0 }) {
		e.Charts = append(e.Charts, episodeChart{Title: "value", Curves: []episodeCurve{{Y: atSteps(r.Value, e.Steps)}}})
	}
	for i, name := range r.Outputs {
		var action episodeCurve
		for _, thought := range atSteps(r.Thoughts, e.Steps) {
			action.Y, action.Spread = append(action.Y, thought.Policy[i].Mean), append(action.Spread, thought.Policy[i].Deviation)
		}
		e.Charts = append(e.Charts, episodeChart{Title: "action for " + name, Curves: []episodeCurve{action}})
	}
	return e
}

func atSteps[T any](series []T, steps []int) (picked []T) {
	for _, step := range steps {
		if step < len(series) {
			picked = append(picked, series[step])
		}
	}
	return picked
}

// picture shows the last replicas, and every chart.
func (e episode) picture() figure.Figure {
	last := e.snapshots[len(e.snapshots)-1]
	var states []ising.State
	for replica := range min(last.Replicas, mostReplicas) {
		states = append(states, last.State(replica)[:min(last.Spins, 256)])
	}
	title := "Replicas at the end"
	if len(states) < last.Replicas || len(states[0]) < last.Spins {
		title = "Part of the replicas at the end"
	}
	page := figure.Figure{
		Panels:   []figure.Panel{{Title: title, Picture: figure.Replicas{States: states}}},
		Footnote: figure.Literal(e.Summary) + ". Trust the notebook, or run this cell, for a slider over the steps.",
	}
	for _, chart := range e.Charts {
		panel := figure.Plot("Step", figure.Literal(chart.Title))
		panel.Y.Log = chart.Log
		for _, curve := range chart.Curves {
			line := figure.Line{Label: curve.Label, Y: curve.Y, Spread: curve.Spread}
			for _, step := range e.Steps[:len(curve.Y)] {
				line.X = append(line.X, float64(step))
			}
			panel.Layers = append(panel.Layers, line)
		}
		page.Panels = append(page.Panels, panel)
	}
	return page
}
