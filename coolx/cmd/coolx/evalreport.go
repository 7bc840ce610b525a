package main

import (
	"fmt"
	"math"
	"strings"

	"github.com/coolx-project/cool/coolx"
	"github.com/coolx-project/cool/coolx/stats"
)

type evalReport struct {
	Episodes  int     `json:"episodes"`
	Successes number  `json:"successes"`
	P         number  `json:"p"`
	PLow      number  `json:"p_low"`
	PHigh     number  `json:"p_high"`
	N99       number  `json:"n99"`
	Seconds   float64 `json:"seconds"`
	Proposals int64   `json:"proposals"`
	Kernel    string  `json:"kernel"`

	Energy         number `json:"energy_per_spin"`
	EnergyError    number `json:"energy_per_spin_error"`
	Instances      int    `json:"instances"`
	WithoutOptimum int    `json:"instances_without_optimum"`
	BestKnown      int    `json:"instances_with_best_known"`

	Annealer   string   `json:"annealer"`
	ShotChance *float64 `json:"p_shot,omitempty"`
	Anneals    int      `json:"anneals,omitempty"` // of an outside annealer
	*objectiveReport

	result *coolx.Evaluation
	target targetFlag
}

func newEvalReport(result *coolx.Evaluation) evalReport {
	rate, energy, unknown := result.Rate(), result.Energy(), number(math.NaN())
	r := evalReport{
		Episodes: result.Episodes, Successes: unknown, P: unknown, PLow: unknown, PHigh: unknown, N99: unknown,
		Seconds: result.Seconds, Proposals: result.Proposals, Kernel: result.Kernel,
		Energy: number(energy.Mean), EnergyError: number(energy.Error),
		Instances: len(result.Instances), WithoutOptimum: len(result.Instances) - len(result.Rates()), result: result,
	}
	r.Annealer = result.Env.Annealer.String()
	if chance := result.Chance(); !math.IsNaN(chance) {
		r.ShotChance = &chance
	}
	for _, instance := range result.Instances {
		if instance.BestKnown {
			r.BestKnown++
		}
	}
	if rate.Trials > 0 {
		low, high := rate.Interval()
		r.Successes, r.P, r.PLow, r.PHigh, r.N99 = number(rate.Successes), number(rate.P()), number(low), number(high), number(rate.N99())
	}
	return r
}

func (r evalReport) String() string {
	var text strings.Builder
	line := func(name, format string, values ...any) {
		fmt.Fprintf(&text, "%-10s %s\n", name, fmt.Sprintf(format, values...))
	}
	line("problem", "%s", r.result.Problem)
	if r.target.given {
		line("instances", "%d, on which success means an objective of %v or better", r.Instances, r.target.value)
	} else {
		line("instances", "%d, of which %d have no known optimum", r.Instances, r.WithoutOptimum)
	}
	if r.BestKnown > 0 && !r.target.given {
		line("", "on %d, success means the best known value, which is not proven", r.BestKnown)
	}
	env := r.result.Env
	switch {
	case env.AnnealTime > 0:
		line("annealer", "%s, for a time of %v in %d steps", r.Annealer, env.AnnealTime, env.Steps)
	case !env.Annealer.IsMetropolis():
		line("annealer", "%s, for %d steps of %d sweeps", r.Annealer, env.Steps, env.Sweeps)
	}
	line("episodes", "%d", r.Episodes)
	if r.Anneals > 0 {
		line("anneals", "%d, with %d reads each", r.Anneals, env.Replicas)
	}
	if r.ShotChance != nil {
		line("p_shot", "%.6g, the exact chance that one shot is a ground state", *r.ShotChance)
	}
	if rate := r.result.Rate(); rate.Trials > 0 {
		line("p", "%v", rate)
		line("n99", "%s", rate.N99String())
	}
	var energy any = r.result.Energy()
	if math.IsNaN(float64(r.EnergyError)) { // one run gives no error
		energy = fmt.Sprintf("%.6g", r.Energy)
	}
	line("energy", "%v per spin, the mean of each episode's lowest", energy)
	if o := r.objectiveReport; o != nil {
		mean := fmt.Sprintf("%.10g", o.Mean)
		if o.MeanError > 0 {
			mean = stats.Estimate{Mean: float64(o.Mean), Error: float64(o.MeanError)}.String()
		}
		if mean += ", the mean of each episode's best"; o.Best != nil {
			mean += fmt.Sprintf("; at best %.10g", *o.Best)
		}
		line("objective", "%s", mean)
	}
	if env.Annealer.IsMetropolis() {
		line("seconds", "%.3g, for %.3g proposals on the %s kernel", r.Seconds, float64(r.Proposals), r.Kernel)
	} else {
		line("seconds", "%.3g", r.Seconds)
	}
	return strings.TrimSuffix(text.String(), "\n")
}
