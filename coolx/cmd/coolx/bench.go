package main

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"runtime"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/coolx-project/cool/coolx/internal/workload"
)

func benchCommand() *cobra.Command {
	var total time.Duration
	var asJSON bool
	command := &cobra.Command{
		Use:   "bench",
		Short: "Name the kernel and measure its speed on this machine",
		Long: "Name the kernel in use, and time each of its routines on one core.\n" +
			"The environment variable COOLX_KERNEL forces another kernel, such as portable.",
		Args: noArguments,
		RunE: action(func(ctx context.Context, _ []string) error {
			report, err := bench(ctx, cmp.Or(total, 3*time.Second))
			if err != nil {
				return err
			}
			return show(report, asJSON)
		}),
	}
	durationFlag(command, &total, "time", "how long to measure in all (default 3s)")
	jsonFlag(command, &asJSON)
	return command
}

// bench lets the jobs take turns and keeps the best time of each, since other programs only ever add to it.
func bench(ctx context.Context, total time.Duration) (benchReport, error) {
	kernel, jobs, err := workload.All()
	if err != nil {
		return benchReport{}, err
	}
	report := benchReport{Kernel: string(kernel), System: runtime.GOOS + "/" + runtime.GOARCH}
	for _, job := range jobs {
		report.Routines = append(report.Routines, routineSpeed{job.Name, job.Unit, math.Inf(1)})
	}
	for start := time.Now(); ctx.Err() == nil; {
		for i, job := range jobs {
			report.Routines[i].Nanoseconds = min(report.Routines[i].Nanoseconds, nanosecondsPerUnit(job))
		}
		if time.Since(start) >= total {
			break
		}
	}
	return report, ctx.Err()
}

// nanosecondsPerUnit doubles the number of runs until they take long enough for any clock.
func nanosecondsPerUnit(job workload.Job) float64 {
	start := time.Now()
	for done := 0; ; {
		for range done + 1 {
			job.Run()
		}
		done += done + 1
		if elapsed := time.Since(start); elapsed >= 2*time.Millisecond {
			return float64(elapsed) / float64(done) / float64(job.Count)
		}
	}
}

type benchReport struct {
	Kernel   string         `json:"kernel"`
	System   string         `json:"system"`
	Routines []routineSpeed `json:"routines"`
}

type routineSpeed struct {
	Name        string  `json:"name"`
	Unit        string  `json:"unit"`
	Nanoseconds float64 `json:"nanoseconds"`
}

func (r benchReport) String() string {
	lines := []string{fmt.Sprintf("kernel %s on %s, one core", r.Kernel, r.System)}
	for _, routine := range r.Routines {
		lines = append(lines, fmt.Sprintf("%-24s %8.3f ns per %s", routine.Name, routine.Nanoseconds, routine.Unit))
	}
	return strings.Join(lines, "\n")
}
