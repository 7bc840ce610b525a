package main

import (
	"context"
	"fmt"
	"io"
	"time"

	"github.com/spf13/cobra"

	"github.com/coolx-project/cool/coolx"
	"github.com/coolx-project/cool/coolx/internal/atomicfile"
)

type scheduling struct {
	file       fileFlags
	config     coolx.FindConfig
	agent, out string
	json       bool
}

func scheduleCommand() *cobra.Command {
	s := scheduling{config: coolx.FindConfig{Sweeps: 1000}}
	command := &cobra.Command{
		Use:   "schedule FILE --sweeps N --out F",
		Short: "Find an annealing schedule for a problem, for any annealer to follow",
		Long: "Let an agent probe a problem, and write one β for each sweep, in the units of the file's objective.\n" +
			"FILE may be gzipped, or - for standard input.",
		Example: "  coolx schedule problem.qubo --sweeps 1000 --out betas.txt",
		Args:    oneFile,
		RunE:    action(s.run),
	}
	s.file.addTo(command)
	countFlag(command, &s.config.Sweeps, "sweeps", 1, "length of the anneal, and so of the schedule")
	nameFlag(command, &s.out, writes, "out", "FILE", "file to write, with one β on each line")
	require(command, "out")
	nameFlag(command, &s.agent, reads, "agent", "FILE", "agent that probes the problem (default general)")
	seedFlag(command, &s.config.Seed)
	jsonFlag(command, &s.json)
	return command
}

func (s *scheduling) run(ctx context.Context, args []string) (err error) {
	if s.agent != "" {
		if s.config.Agent, err = coolx.OpenAgent(s.agent); err != nil {
			return err
		}
	}
	problem, err := s.file.read(ctx, args[0])
	if err != nil {
		return err
	}
	start := time.Now()
	betas, err := coolx.FindSchedule(ctx, problem.Model(), s.config)
	if err != nil {
		return err
	}
	err = atomicfile.Write(s.out, func(w io.Writer) error {
		for _, beta := range betas {
			fmt.Fprintln(w, beta)
		}
		return nil
	})
	if err != nil {
		return err
	}
	return show(scheduleReport{s.out, len(betas), betas[0], betas[len(betas)/2], betas[len(betas)-1], time.Since(start).Seconds()}, s.json)
}

type scheduleReport struct {
	Out     string  `json:"out"`
	Sweeps  int     `json:"sweeps"`
	First   float64 `json:"first_beta"`
	Middle  float64 `json:"middle_beta"`
	Last    float64 `json:"last_beta"`
	Seconds float64 `json:"seconds"`
}

func (r scheduleReport) String() string {
	return fmt.Sprintf("%s: %d sweeps, with β from %.3g through %.3g to %.3g (%.2g s)", r.Out, r.Sweeps, r.First, r.Middle, r.Last, r.Seconds)
}
