package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/coolx-project/cool/coolx/internal/revision"
)

const exitFailure, exitUsage = 1, 2

func main() {
	ctx, restoreSignals := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// A second Ctrl-C kills. The pause spares a process that timeout or Slurm signals twice at once.
	context.AfterFunc(ctx, func() { time.AfterFunc(time.Second, restoreSignals) })

	command, err := rootCommand().ExecuteContextC(ctx)
	if err == nil {
		return
	}
	cause := oneLine(err.Error())
	if _, failed := errors.AsType[failure](err); !failed {
		fmt.Fprintf(os.Stderr, "coolx: %s (see %s --help)\n", cause, command.CommandPath())
		os.Exit(exitUsage)
	}
	fmt.Fprintln(os.Stderr, "coolx:", cause)
	os.Exit(exitFailure)
}

func rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:           "coolx",
		Short:         "Learn to steer simulated annealing, and solve Ising, QUBO and Max-Cut problems",
		SilenceErrors: true,
		SilenceUsage:  true,
		RunE: func(*cobra.Command, []string) error {
			return errors.New("a command is needed: schedule, solve, exact, train, eval, convert, dos, sweep or bench")
		},
	}
	// The version may take a call of git, so it is found only when it is asked for.
	root.Version = "unknown"
	cobra.AddTemplateFunc("revision", revision.Current)
	root.SetVersionTemplate("coolx version {{revision}}\n")
	root.AddCommand(trainCommand(), evalCommand(), exactCommand(), solveCommand(), convertCommand(), dosCommand(), sweepCommand())
	root.AddCommand(scheduleCommand(), benchCommand())
	root.InitDefaultHelpCmd()
	for _, command := range root.Commands() {
		command.Flags().SortFlags = false
		if command.Name() == "help" { // cobra would count an unknown topic as a success
			command.Args = func(_ *cobra.Command, topic []string) error {
				_, _, err := root.Find(topic)
				return err
			}
			continue
		}
		guardFiles(command)
	}
	return root
}

// A failure is an error of a command that was used rightly. Every other error is wrong usage.
type failure struct{ error }

// A misuse is wrong usage that shows only once a command runs.
type misuse struct{ error }

var errInterrupted = errors.New("interrupted")

// action makes the body of a command, whose errors are failures unless they say otherwise.
func action(run func(ctx context.Context, args []string) error) func(*cobra.Command, []string) error {
	return func(command *cobra.Command, args []string) error {
		err := run(command.Context(), args)
		if _, misused := errors.AsType[misuse](err); misused || err == nil {
			return err
		}
		if errors.Is(err, context.Canceled) {
			err = errors.New(strings.Replace(err.Error(), context.Canceled.Error(), errInterrupted.Error(), 1))
		}
		return failure{err}
	}
}

// abandonable stops waiting for work that takes no context, such as reading a terminal.
func abandonable[T any](ctx context.Context, work func() (T, error)) (T, error) {
	var result, none T
	done := make(chan error, 1)
	go func() {
		var err error
		result, err = work()
		done <- err
	}()
	select {
	case err := <-done:
		return result, err
	case <-ctx.Done():
		return none, errInterrupted
	}
}

func oneLine(text string) string {
	var line string
	for part := range strings.Lines(text) {
		if line != "" && !strings.HasSuffix(line, "?") {
			line = strings.TrimSuffix(line, ";") + ";"
		}
		line = strings.TrimSpace(line + " " + strings.TrimSpace(part))
	}
	return line
}
