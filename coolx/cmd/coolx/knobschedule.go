package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/coolx-project/cool/coolx"
	"github.com/coolx-project/cool/coolx/anneal"
	"github.com/coolx-project/cool/coolx/ising"
)

// knobScheduling is coolx schedule for another annealer than Metropolis.
type knobScheduling struct {
	annealer annealerFlags
	settings map[string]string
	command  *cobra.Command
}

func (k *knobScheduling) addTo(command *cobra.Command) {
	k.command, k.settings = command, settingFlags(command, lengthSettings())
	k.annealer.addTo(command, k.settings)
}

// applies reports whether the flags or the agent, which may be nil, ask for another annealer.
func (k *knobScheduling) applies(agent *coolx.Agent) (bool, error) {
	other := k.annealer.given() && k.annealer.name != "metropolis" ||
		!k.annealer.given() && agent != nil && !agent.Recipe().Env.Annealer.IsMetropolis()
	if names := slices.Sorted(maps.Keys(k.settings)); !other && names != nil {
		return false, misuse{fmt.Errorf("--%s is for another annealer than metropolis: add --annealer", names[0])}
	}
	for _, flag := range metropolisOnlyFlags {
		if other && k.command.Flags().Changed(flag) {
			return false, misuse{fmt.Errorf("--%s is for the schedules of metropolis alone", flag)}
		}
	}
	return other, nil
}

var metropolisOnlyFlags = []string{"time", "units", "method"}

// run lets the agent anneal the model once, and writes the way that the knobs went.
func (k *knobScheduling) run(ctx context.Context, model *ising.Model, config coolx.SearchConfig, out string, asJSON bool) error {
	annealer, err := k.annealer.open(ctx)
	if err != nil {
		return err
	}
	defer k.annealer.close()
	if config.Agent == nil && k.annealer.command != "" {
		return misuse{errors.New("no built-in agent knows that annealer: train one with coolx train --annealer-command, and name it in --agent")}
	}
	if config.Agent == nil {
		if config.Agent, err = coolx.BuiltinAgent(k.annealer.name); err != nil {
			return err
		}
	}
	env, err := k.annealer.env(annealer, nil, config.Agent, k.settings)
	if err != nil {
		return err
	}
	sweeps := env.Steps * env.Sweeps
	if k.command.Flags().Changed("sweeps") {
		if env.AnnealTime > 0 {
			return misuse{fmt.Errorf("%v runs for a time: set --anneal-time in place of --sweeps", env.Annealer)}
		}
		sweeps, env.Sweeps = config.Sweeps, max(1, (config.Sweeps+env.Steps/2)/env.Steps)
	}
	const mostRows = 10_000_000
	if sweeps > mostRows {
		return misuse{fmt.Errorf("sweeps is %d, and must be at most %d", sweeps, mostRows)}
	}
	k.annealer.announce(env.Anneals(config.Agent), env)
	start := time.Now()
	recording, err := coolx.Record(ctx, ising.Instance{Model: model}, config.Agent, coolx.EvalConfig{Env: env, Seed: config.Seed})
	if err != nil {
		return k.annealer.explain(err)
	}
	schedule := recording.Schedule()
	report := knobScheduleReport{Out: out, Annealer: env.Annealer.String(), Knobs: schedule.Knobs, Time: env.AnnealTime, Anneals: k.annealer.anneals()}
	if env.AnnealTime == 0 {
		schedule, report.Sweeps = rowForEachSweep(schedule, sweeps), sweeps
	}
	if err := cmp.Or(ctx.Err(), schedule.Save(out)); err != nil {
		return err
	}
	report.First, report.Last, report.Seconds = schedule.Rows[0], schedule.Rows[len(schedule.Rows)-1], time.Since(start).Seconds()
	return show(report, asJSON)
}

func rowForEachSweep(s coolx.KnobSchedule, sweeps int) coolx.KnobSchedule {
	steps, rows := len(s.Rows)-1, make([][]float64, sweeps)
	for sweep := range rows {
		step := ((sweep+1)*steps - 1) / sweeps
		leg := anneal.Leg{Sweeps: sweeps}
		copy(leg.From[:], s.Rows[step])
		copy(leg.To[:], s.Rows[step+1])
		rows[sweep] = new(leg.At((sweep+1)*steps - step*sweeps - 1))[:len(s.Knobs)]
	}
	s.Rows = rows
	return s
}

type knobScheduleReport struct {
	Out      string    `json:"out"`
	Annealer string    `json:"annealer"`
	Knobs    []string  `json:"knobs"`
	Sweeps   int       `json:"sweeps,omitempty"`
	Time     float64   `json:"anneal_time,omitempty"`
	First    []float64 `json:"first"`
	Last     []float64 `json:"last"`
	Anneals  int       `json:"anneals,omitempty"`
	Seconds  float64   `json:"seconds"`
}

func (r knobScheduleReport) String() string {
	length := fmt.Sprint(r.Sweeps, " sweeps")
	if r.Time > 0 {
		length = fmt.Sprint("a time of ", r.Time)
	}
	var courses []string
	for i, knob := range r.Knobs {
		courses = append(courses, fmt.Sprintf("%s from %.3g to %.3g", knob, r.First[i], r.Last[i]))
	}
	return fmt.Sprintf("%s: %s of %s, with %s (%.2g s)", r.Out, length, r.Annealer, strings.Join(courses, " and "), r.Seconds)
}
