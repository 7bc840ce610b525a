package main

import (
	"context"
	"errors"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/coolx-project/cool/coolx/formats"
	"github.com/coolx-project/cool/coolx/internal/atomicfile"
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
	write := func(w io.Writer) error { return formats.Write(interruptible{ctx, w}, problem, c.to) }
	if c.out == "" {
		_, err = abandonable(ctx, func() (any, error) { return nil, write(os.Stdout) }) // a full pipe may block
	} else {
		err = atomicfile.Write(c.out, write)
	}
	if errors.Is(err, formats.ErrCannotHold) {
		return errors.New(flagsForRemedies.Replace(err.Error()))
	}
	return err
}

// An interruptible writer fails after Ctrl-C, which leaves an existing file as it was.
type interruptible struct {
	ctx context.Context
	w   io.Writer
}

func (i interruptible) Write(p []byte) (int, error) {
	if i.ctx.Err() != nil {
		return 0, errInterrupted
	}
	return i.w.Write(p)
}
