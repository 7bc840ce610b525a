package main

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"runtime/debug"

	"github.com/spf13/cobra"

	"github.com/coolx-project/cool/coolx"
	"github.com/coolx-project/cool/coolx/formats"
)

type solving struct {
	file       fileFlags
	start, fix string
	target     targetFlag
	config     coolx.SolveConfig
	answer     answerFlags
}

func solveCommand() *cobra.Command {
	var s solving
	command := &cobra.Command{
		Use:   "solve FILE",
		Short: "Search for the best answer to an Ising, QUBO or Max-Cut problem",
		Long: "Search for the best answer to an Ising, QUBO or Max-Cut problem, with nothing to tune.\n" +
			"FILE may be gzipped, or - for standard input. Ctrl-C returns the best so far.\n" +
			"That, and a target that is not reached, end with status 0.\n\n" + answerKeys +
			"\nsolve adds seconds_to_best, proposals, on_target with --target, and solutions with --keep.",
		Args: oneFile,
		RunE: action(s.run),
	}
	s.file.addTo(command)
	durationFlag(command, &s.config.Time, "time", "how long to search (default 10s)")
	s.target.addTo(command, "stop at an objective that is as good or better")
	command.Flags().Var(&value{"N", "", func(text string) error {
		count, err := parseFinite(text)
		if err != nil || count < 1 || count >= math.MaxInt64 {
			return errors.New("it must be a positive number, such as 1e9")
		}
		s.config.Proposals = int64(count)
		return nil
	}}, "proposals", "stop after about this many proposed flips; without --time, a seed then always gives the same answer")
	countFlag(command, &s.config.Keep, "keep", 1, "also list the N best distinct states; --out still writes only the best")
	nameFlag(command, &s.start, continues, "start", "FILE", "go on from an answer, as --out writes it, with every variable that is not fixed")
	nameFlag(command, &s.fix, reads, "fix", "FILE", "hold variables at the values of a file in the form of --out")
	seedFlag(command, &s.config.Seed)
	threadsFlag(command, &s.config.Threads)
	s.answer.addTo(command)
	return command
}

func (s *solving) run(ctx context.Context, args []string) error {
	problem, err := s.readThriftily(ctx, args[0])
	if err != nil {
		return err
	}
	if err := s.readGiven(ctx, problem); err != nil {
		return err
	}
	s.config.Target = s.target.worst(problem.Sense())
	var line status
	if onTerminal() { // each report copies the state
		s.config.Progress = func(best coolx.Solution) {
			line.show(fmt.Sprintf("best so far: %.15g after %.3g s", best.Objective, best.SecondsToBest))
		}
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
	result.SecondsToBest, result.Proposals, result.kept = &best.SecondsToBest, &best.Proposals, best.Kept
	return s.answer.deliver(ctx, &result)
}

// readThriftily has the collector hand back a reader's scratch space once the heap is large. Left to
// itself, it would add half to the peak of a dense problem.
func (s *solving) readThriftily(ctx context.Context, path string) (*formats.Problem, error) {
	const large = 3 << 29
	usual := debug.SetMemoryLimit(-1)
	debug.SetMemoryLimit(min(usual, large))
	defer debug.SetMemoryLimit(usual)
	return s.file.read(ctx, path)
}

// readGiven puts the files of --fix and --start into the config.
func (s *solving) readGiven(ctx context.Context, problem *formats.Problem) (err error) {
	read := func(path string) (map[int]int, error) {
		return abandonable(ctx, func() (map[int]int, error) { return readAssignments(path, problem) })
	}
	if s.fix != "" {
		if s.config.Fix, err = read(s.fix); err != nil {
			return fmt.Errorf("--fix: %w", err)
		}
	}
	if s.start == "" {
		return nil
	}
	values, err := read(s.start)
	if err != nil {
		return fmt.Errorf("--start: %w", err)
	}
	maps.Copy(values, s.config.Fix)
	for i, label := range problem.Labels() {
		value, given := values[i]
		if !given {
			return fmt.Errorf("--start: %s has no value for %q, and needs one for every variable that is not fixed", s.start, label)
		}
		s.config.Start = append(s.config.Start, value)
	}
	return nil
}
