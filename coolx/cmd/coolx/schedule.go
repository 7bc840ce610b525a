package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"gonum.org/v1/gonum/floats"

	"github.com/coolx-project/cool/coolx"
	"github.com/coolx-project/cool/coolx/formats"
)

type scheduling struct {
	file              fileFlags
	knobs             knobScheduling
	config            coolx.SearchConfig
	agent, out, units string
	json              bool
}

func scheduleCommand() *cobra.Command {
	s := scheduling{config: coolx.SearchConfig{Sweeps: 1000, Method: "both"}, units: "objective"}
	command := &cobra.Command{
		Use:   "schedule FILE --sweeps N --out F",
		Short: "Find an annealing schedule for a problem, for any annealer to follow",
		Long: "Let an agent probe a problem, try variations of its schedule, and write the best: one β for each sweep.\n" +
			"Report what it gains over the default of dwave-samplers. FILE may be gzipped, or - for standard input.\n" +
			"With another annealer, write the way that the agent takes its knobs, as a table.",
		Example: "  coolx schedule problem.qubo --sweeps 1000 --out betas.txt",
		Args:    oneFile,
		RunE:    action(s.run),
	}
	s.file.addTo(command)
	countFlag(command, &s.config.Sweeps, "sweeps", 1, "length of the anneal, and so of the schedule")
	nameFlag(command, &s.out, writes, "out", "FILE", "file to write, with one β on each line")
	require(command, "out")
	choiceFlag(command, &s.units, "units", "energy that β multiplies: the file's objective, or for a cut ising, which is Σ w s s", "objective", "ising")
	choiceFlag(command, &s.config.Method, "method", "both, agent for its schedule without any trial, or search for trials without the agent", "both", "agent", "search")
	nameFlag(command, &s.agent, reads, "agent", "FILE", "agent that probes the problem (default general, or general-large from 500 variables on)")
	durationFlag(command, &s.config.Time, "time", "time to take at most, in place of a fixed amount of work; a seed then no longer decides the result")
	seedFlag(command, &s.config.Seed)
	threadsFlag(command, &s.config.Threads)
	jsonFlag(command, &s.json)
	s.knobs.addTo(command)
	return command
}

// choiceFlag adds a flag that takes one of a few words.
func choiceFlag(command *cobra.Command, target *string, name, help string, words ...string) {
	command.Flags().Var(&value{"WORD", *target, func(text string) error {
		if *target = text; !slices.Contains(words, text) {
			return errors.New("it must be " + strings.Join(words, " or "))
		}
		return nil
	}}, name, help)
}

func (s *scheduling) run(ctx context.Context, args []string) (err error) {
	start := time.Now()
	if s.agent != "" {
		if s.config.Agent, err = coolx.OpenAgent(s.agent); err != nil {
			return err
		}
	}
	otherAnnealer, err := s.knobs.applies(s.config.Agent)
	if err != nil {
		return err
	}
	problem, err := s.file.read(ctx, args[0])
	if err != nil {
		return err
	}
	if otherAnnealer {
		return s.knobs.run(ctx, problem.Model(), s.config, s.out, s.json)
	}
	factor, model, err := unitsOf(problem, s.units)
	if err != nil {
		return err
	}
	if s.config.Time > 0 {
		s.config.Time = max(1, s.config.Time-time.Since(start))
	}
	start = time.Now()
	found, err := s.search(ctx, problem)
	if err != nil {
		return err
	}
	floats.Scale(factor, found.Betas)
	if err := found.Save(ctx, s.out); err != nil {
		return err
	}
	betas := found.Betas
	report := scheduleReport{
		Out: s.out, Sweeps: len(betas), First: betas[0], Middle: betas[len(betas)/2], Last: betas[len(betas)-1],
		Seconds: time.Since(start).Seconds(), Units: s.units, Model: model, Source: found.Source, verdict: found.String(),
	}
	if g := found.Gain; g != nil {
		report.Gain = &gainReport{number(g.Value), number(g.Low), number(g.High), g.Of, g.Sweeps, g.Reads}
	} else if s.config.Method != "agent" || found.Source != "agent" {
		report.verdict += ", as --time ran out"
	}
	return show(report, s.json)
}

func (s *scheduling) search(ctx context.Context, problem *formats.Problem) (coolx.FoundSchedule, error) {
	return abandonable(ctx, func() (coolx.FoundSchedule, error) {
		var line status
		defer line.clear()
		s.config.Progress = line.show
		return coolx.SearchSchedule(ctx, problem.Model(), s.config)
	})
}

// unitsOf returns the factor from a β of the objective to one in the given units, and the model that it is for.
func unitsOf(problem *formats.Problem, units string) (factor float64, model string, err error) {
	cut := problem.Meaning() == formats.AsCut
	switch {
	case units == "ising" && !cut:
		return 0, "", misuse{errors.New("--units ising is for a cut, and this problem is none: leave it out, and anneal the file's objective")}
	case units == "ising":
		return 0.5, "minimise Σ w s s over the edges, with spins ±1", nil
	case cut:
		return 1, "minimise minus the cut, or Σ (w/2) s s over the edges; for Σ w s s use --units ising", nil
	case problem.Sense() == formats.Maximize:
		return 1, "minimise minus the file's objective", nil
	}
	return 1, "minimise the file's objective", nil
}

type scheduleReport struct {
	Out     string      `json:"out"`
	Sweeps  int         `json:"sweeps"`
	First   float64     `json:"first_beta"`
	Middle  float64     `json:"middle_beta"`
	Last    float64     `json:"last_beta"`
	Seconds float64     `json:"seconds"`
	Units   string      `json:"units"`
	Model   string      `json:"model"`
	Source  string      `json:"source"`
	Gain    *gainReport `json:"gain"`
	verdict string
}

type gainReport struct {
	Value  number `json:"value"`
	Low    number `json:"low"`
	High   number `json:"high"`
	Of     string `json:"of"`
	Sweeps int    `json:"sweeps"`
	Reads  int    `json:"reads"`
}

func (r scheduleReport) String() string {
	return fmt.Sprintf("%s: %d sweeps, with β from %.3g through %.3g to %.3g (%.2g s), based on the %s's schedule\nunits: %s; %s\n%s",
		r.Out, r.Sweeps, r.First, r.Middle, r.Last, r.Seconds, r.Source, r.Units, r.Model, r.verdict)
}
