package main

import (
	"errors"
	"math"
	"slices"

	"github.com/coolx-project/cool/coolx"
	"github.com/coolx-project/cool/coolx/formats"
	"github.com/coolx-project/cool/coolx/ising"
	"github.com/coolx-project/cool/coolx/stats"
)

// senseOf returns the sense of the instances' objective, and the factor from an energy to that. It is 0 if they differ.
func senseOf(instances []ising.Instance) (sense formats.Sense, sign float64) {
	switch {
	case slices.ContainsFunc(instances, func(i ising.Instance) bool { return i.Maximized != instances[0].Maximized }):
		return sense, 0
	case instances[0].Maximized:
		return formats.Maximize, -1
	}
	return formats.Minimize, 1
}

// energy returns the highest energy that reaches the target, or nil if none was given.
func (t targetFlag) energy(instances []ising.Instance) (*float64, error) {
	sense, sign := senseOf(instances)
	switch {
	case !t.given:
		return nil, nil
	case sign == 0:
		return nil, misuse{errors.New("--target needs instances that are all minimised or all maximised")}
	}
	return new(sign * *t.worst(sense)), nil
}

// judgeBy makes an energy the mark of success, in place of each instance's optimum.
func judgeBy(target float64, result *coolx.Evaluation) {
	reaches := func(energy float64) bool { return energy <= target+1e-11*math.Abs(target)+1e-12 }
	for i := range result.Instances {
		instance := &result.Instances[i]
		instance.Solved, instance.BestKnown, instance.GroundEnergy, instance.Successes = true, true, target, 0
		for _, energy := range instance.Energies {
			if reaches(energy) {
				instance.Successes++
			}
		}
	}
	for i := range result.Traces {
		trace := &result.Traces[i]
		trace.Success = reaches(result.Instances[trace.Instance].Energies[i%(len(result.Traces)/len(result.Instances))])
	}
}

// An objectiveReport gives the best of each episode in the terms of the problem's files.
type objectiveReport struct {
	Sense     formats.Sense `json:"sense"`
	Mean      number        `json:"objective"`
	MeanError number        `json:"objective_error"`
	Best      *number       `json:"best_objective,omitempty"` // of a single instance
}

// newObjectiveReport returns nil unless the instances are of files, and have one sense.
func newObjectiveReport(instances []ising.Instance, result *coolx.Evaluation) *objectiveReport {
	sense, sign := senseOf(instances)
	if sign == 0 || slices.ContainsFunc(instances, func(i ising.Instance) bool { return i.Reading == "" }) {
		return nil
	}
	var mean, variance float64
	for _, instance := range result.Instances {
		own := stats.Mean(instance.Energies)
		mean, variance = mean+own.Mean, variance+own.Error*own.Error
	}
	count := float64(len(instances))
	report := &objectiveReport{Sense: sense, Mean: number(sign * mean / count), MeanError: number(math.Sqrt(variance) / count)}
	if len(instances) == 1 {
		report.Best = new(number(sign * slices.Min(result.Instances[0].Energies)))
	}
	return report
}
