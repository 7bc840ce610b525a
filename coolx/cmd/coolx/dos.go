package main

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/coolx-project/cool/coolx/wanglandau"
)

type counting struct {
	config     wanglandau.Config
	out        string
	checkpoint checkpointFlag
	json       bool
}

func dosCommand() *cobra.Command {
	c := counting{config: wanglandau.Config{Rounds: wanglandau.DefaultRounds}}
	command := &cobra.Command{
		Use:   "dos --size L --out FILE",
		Short: "Estimate the ferromagnet's joint density of states g(E, M)",
		Long: "Estimate the joint density of states g(E, M) of the periodic L × L ferromagnet.\n" +
			"After an interrupt or a crash, the same command resumes.",
		Args: noArguments,
		RunE: action(c.run),
	}
	countFlag(command, &c.config.Side, "size", 2, fmt.Sprint("side of the lattice: even, and at most ", wanglandau.MaxSide))
	nameFlag(command, &c.out, writes, "out", "FILE", "CSV file to write, with the columns E,M,ln_g")
	countFlag(command, &c.config.Rounds, "rounds", 1, "length of the run; the error falls as 1/√rounds")
	seedFlag(command, &c.config.Seed)
	c.checkpoint.addTo(command)
	threadsFlag(command, &c.config.Threads)
	jsonFlag(command, &c.json)
	require(command, "size", "out")
	return command
}

func (c *counting) run(ctx context.Context, _ []string) error {
	if side := c.config.Side; side%2 != 0 || side > wanglandau.MaxSide {
		return misuse{fmt.Errorf("size is %d, and must be an even number from 2 to %d", side, wanglandau.MaxSide)}
	}
	c.config.Checkpoint = c.checkpoint.path(c.out)
	var bar progress
	var last wanglandau.Progress
	c.config.Progress = func(p wanglandau.Progress) {
		last = p
		bar.show(p.Round, p.Rounds, fmt.Sprintf("rounds, error in ln g %.3f", p.IdentityError))
	}
	start := time.Now()
	density, err := wanglandau.Run(ctx, c.config)
	bar.clear()
	if errors.Is(err, context.Canceled) {
		return c.checkpoint.explain(err, c.out)
	}
	if err != nil {
		return err
	}
	if err := density.Save(c.out); err != nil {
		return c.checkpoint.explain(err, c.out)
	}
	if err := c.checkpoint.remove(c.out); err != nil {
		return err
	}
	return show(dosReport{c.out, last.Cells, number(density.IdentityError()), time.Since(start).Seconds()}, c.json)
}

type dosReport struct {
	Out           string  `json:"out"`
	Cells         int     `json:"cells"`
	IdentityError number  `json:"identity_error"`
	Seconds       float64 `json:"seconds"`
}

func (r dosReport) String() string {
	return fmt.Sprintf("%s: %d cells; exact identities hold within %.2g in ln g (%.1f s)", r.Out, r.Cells, r.IdentityError, r.Seconds)
}
