package main

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/coolx-project/cool/coolx"
	"github.com/coolx-project/cool/coolx/exact"
)

func exactCommand() *cobra.Command {
	var file fileFlags
	var config exact.Config
	var destination answerFlags
	command := &cobra.Command{
		Use:   "exact FILE",
		Short: "Prove the optimum of a small problem or a torus",
		Long: fmt.Sprintf("Prove the optimum of any problem of up to %d variables, or of a torus of up to %d × %[2]d.\n"+
			"FILE may be gzipped, or - for standard input.\n\n", exact.MaxSpins, exact.MaxSide) + answerKeys,
		Args: oneFile,
		RunE: action(func(ctx context.Context, args []string) error {
			problem, err := file.read(ctx, args[0])
			if err != nil {
				return err
			}
			start := time.Now()
			ground, err := exact.Solve(ctx, problem.Model(), config)
			if errors.Is(err, exact.ErrTooLarge) {
				err = fmt.Errorf("%w; coolx solve searches without a proof", err)
			}
			if err != nil {
				return err
			}
			result, err := newAnswer(problem, ground.State, ground.Method, coolx.SolveOptimal, time.Since(start).Seconds())
			if err != nil {
				return err
			}
			return destination.deliver(ctx, &result)
		}),
	}
	file.addTo(command)
	threadsFlag(command, &config.Threads)
	destination.addTo(command)
	return command
}
