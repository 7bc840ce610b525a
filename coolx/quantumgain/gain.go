package quantumgain

import (
	"encoding/csv"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/coolx-project/cool/coolx"
	"github.com/coolx-project/cool/coolx/quantum"
	"github.com/coolx-project/cool/coolx/stats"
	"github.com/coolx-project/cool/data"
)

// A Rival is a way to choose a schedule without looking.
type Rival string

const (
	// Linear raises s evenly from 0 to 1.
	Linear Rival = "linear"
	// Single is one schedule for all instances, from 9,000 gradients on validation instances of the [Mixture].
	Single Rival = "single"
	// Family is a schedule for each family, from 1,250 more on its own validation instances.
	Family Rival = "family"
	// Adiabatic is [quantum.System.Adiabatic], from the exact gap of the test instance at 25 points.
	// It is left out where there are more than 24 ground states.
	Adiabatic Rival = "adiabatic"
	// Ceiling is a schedule for each test instance, from 50 more gradients that know its answer. It is a local optimum.
	Ceiling Rival = "ceiling"
)

// Chances returns the rival's chance that one shot is a ground state, on each instance of a set.
// It is NaN where the rival was not run.
func (r Rival) Chances(set Set, time float64) ([]float64, error) {
	rows, err := csv.NewReader(strings.NewReader(data.QuantumRivals)).ReadAll()
	if err != nil {
		return nil, err
	}
	var chances []float64
	column := slices.Index(rows[0], string(r))
	for _, row := range rows {
		if column >= 0 && row[0] == string(set) && row[2] == fmt.Sprint(time) {
			p, err := strconv.ParseFloat(row[column], 64)
			if err != nil {
				p = math.NaN()
			}
			chances = append(chances, p)
		}
	}
	if chances == nil {
		return nil, fmt.Errorf("no rival %q is stored for %q at T = %v: the times are %v", r, set, time, Times())
	}
	return chances, nil
}

// Config returns the settings for [coolx.Evaluate] of so many anneals of a time on each instance.
func Config(policy coolx.Policy, time float64, runs int) coolx.EvalConfig {
	env := coolx.EvalConfig{Annealer: quantum.Annealer{}}.EnvFor(nil, policy)
	env.AnnealTime = time
	return coolx.EvalConfig{Env: env, Runs: runs, Seed: 1}
}

// Chances returns the mean chance that one shot is a ground state, on each instance of an evaluation.
func Chances(evaluation *coolx.Evaluation) (chances []float64) {
	for _, instance := range evaluation.Instances {
		chances = append(chances, stat.Mean(instance.Chances, nil))
	}
	return chances
}

// Gain returns the gain of one list of chances over another, on the instances where both are numbers.
// Its 95% interval is over instances, and is NaN for fewer than three.
func Gain(chances, reference []float64) (stats.Bounded, error) {
	if len(chances) != len(reference) {
		return stats.Bounded{}, fmt.Errorf("there are chances for %d instances, and for %d to compare with", len(chances), len(reference))
	}
	var logs []float64
	for i, p := range chances {
		if gain := quantum.Efficiency(p) / quantum.Efficiency(reference[i]); !math.IsNaN(gain) {
			logs = append(logs, math.Log(gain))
		}
	}
	mean := stats.OverSeeds(logs) // Student's interval, which suits any independent values
	return stats.Bounded{Value: math.Exp(mean.Value), Low: math.Exp(mean.Low), High: math.Exp(mean.High)}, nil
}
