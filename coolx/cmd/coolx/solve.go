package main

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/spf13/cobra"

	"github.com/coolx-project/cool/coolx"
)

type solving struct {
	file   fileFlags
	config coolx.SolveConfig
	answer answerFlags
}

func solveCommand() *cobra.Command {
	var s solving
	command := &cobra.Command{
		Use:   "solve FILE",
		Short: "Search for the best answer to an Ising, QUBO or Max-Cut problem",
		Long: "Search for the best answer to an Ising, QUBO or Max-Cut problem, with nothing to tune.\n" +
			"FILE may be gzipped, or - for standard input. Ctrl-C returns the best so far.",
		Args: oneFile,
		RunE: action(s.run),
	}
	s.file.addTo(command)
	durationFlag(command, &s.config.Time, "time", "how long to search (default 10s)")
	command.Flags().Var(&value{"V", "", func(text string) error {
		target, err := parseFinite(text)
		s.config.Target = &target
		return err
	}}, "target", "stop at an objective that is as good or better")
	command.Flags().Var(&value{"N", "", func(text string) error {
		count, err := parseFinite(text)
		if err != nil || count < 1 || count >= math.MaxInt64 {
			return errors.New("it must be a positive number, such as 1e9")
		}
		s.config.Proposals = int64(count)
		return nil
	}}, "proposals", "stop after about this many proposed flips; without --time, a seed then always gives the same answer")
	seedFlag(command, &s.config.Seed)
	threadsFlag(command, &s.config.Threads)
	s.answer.addTo(command)
	return command
}

func (s *solving) run(ctx context.Context, args []string) error {
	if err := s.answer.check(args[0]); err != nil {
		return err
	}
	problem, err := s.file.read(ctx, args[0])
	if err != nil {
		return err
	}
	var line status
	s.config.Progress = func(best coolx.Solution) {
		line.show(fmt.Sprintf("best so far: %.15g after %.3g s", best.Objective, best.SecondsToBest))
	}
	best, err := coolx.Solve(ctx, problem, s.config)
	line.clear()
	if err != nil {
		return err
	}
	result, err := newAnswer(problem, best.State, best.Method, best.Stop, best.Seconds)
	if err != nil {
		return err
	}
	if s.config.Target != nil {
		result.OnTarget = &best.OnTarget
	}
	return s.answer.deliver(solveReport{result, best.SecondsToBest, best.Proposals}, problem, best.State)
}

type solveReport struct {
	answer
	SecondsToBest float64 `json:"seconds_to_best"`
	Proposals     int64   `json:"proposals"`
}
