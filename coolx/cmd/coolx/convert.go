package main

import (
	"context"
	"errors"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/coolx-project/cool/coolx/formats"
)

type converting struct {
	file                 fileFlags
	to                   formats.Format
	out                  string
	asEnergy, dropOffset bool
}

func convertCommand() *cobra.Command {
	var c converting
	command := &cobra.Command{
		Use:   "convert FILE --to F",
		Short: "Write a problem file in another format",
		Args:  oneFile,
		RunE:  action(c.run),
	}
	formatFlag(command, &c.to, "to", "format to write: latfile, coo, dimod, csv")
	nameFlag(command, &c.out, writes, "out", "FILE", "file to write (default standard output)")
	command.Flags().BoolVar(&c.asEnergy, "as-energy", false, "write the problem as an energy to minimise, of spins counted from 0")
	command.Flags().BoolVar(&c.dropOffset, "drop-offset", false, "leave out the objective's constant term")
	c.file.addTo(command)
	require(command, "to")
	return command
}

// flagsForRemedies renames the functions that the library's errors recommend.
var flagsForRemedies = strings.NewReplacer("FromModel", "--as-energy", "WithoutOffset", "--drop-offset")

func (c *converting) run(ctx context.Context, args []string) error {
	problem, err := c.file.read(ctx, args[0])
	if err != nil {
		return err
	}
	if c.asEnergy {
		problem = formats.FromModel(problem.Model())
	}
	if c.dropOffset {
		problem = problem.WithoutOffset()
	}
	if c.out == "" {
		err = formats.Write(os.Stdout, problem, c.to)
	} else {
		err = formats.WriteFile(c.out, problem, c.to)
	}
	if errors.Is(err, formats.ErrCannotHold) {
		return errors.New(flagsForRemedies.Replace(err.Error()))
	}
	return err
}
