package coolx

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"time"

	"github.com/coolx-project/cool/coolx/internal/atomicfile"
	"github.com/coolx-project/cool/coolx/internal/parallel"
	"github.com/coolx-project/cool/coolx/internal/schedulesearch"
	"github.com/coolx-project/cool/coolx/internal/solver"
	"github.com/coolx-project/cool/coolx/ising"
	"github.com/coolx-project/cool/coolx/stats"
)

// SearchConfig says what schedule to search for. Only Sweeps is required.
type SearchConfig struct {
	// Sweeps, Agent and Seed are as in [FindConfig].
	Sweeps int
	Agent  *Agent
	Seed   uint64
	// Method is "agent" for the agent's schedule as it is, "search" to search without the agent,
	// and "both" or empty for both.
	Method string
	// Time, unless 0, bounds the search in place of its fixed amount of work. The result then depends on the machine.
	Time time.Duration
	// Threads limits the goroutines; 0 means all cores. Without Time, the result does not depend on it.
	Threads int
	// Progress, unless nil, is told of each stage.
	Progress func(stage string)
}

// A FoundSchedule is the result of [SearchSchedule].
type FoundSchedule struct {
	// Betas holds β for each sweep, in the model's own unit of energy.
	Betas []float64
	// Source is the schedule that Betas vary: "agent", "rule" for that of [Solve], or "default" for that of dwave-samplers.
	Source string
	// Gain is nil if it was not measured: the method was "agent", or the time ran out.
	Gain *Gain
}

// A Gain is the work that the default schedule of dwave-samplers needs, over that of another.
// Where the trials cannot bound it, Low is 0 or High is infinite.
type Gain struct {
	stats.Bounded
	// Of says what the work is. From 500 variables on it is the "sweeps" for the same mean energy.
	// Below that it is the "reads" of which one reaches the lowest 4% of the energies seen, with 99% certainty.
	Of string
	// Sweeps and Reads are the size of the trial. It has fewer sweeps than the schedule if more would take too long.
	Sweeps, Reads int
}

// SearchSchedule tries schedules on the model: that of [FindSchedule], that of [Solve], the default of
// dwave-samplers, and variations of the best. It then measures the result against that default in
// fresh runs, and returns the default if that does better. All this takes a few seconds,
// or about 20 for 100,000 variables.
func SearchSchedule(ctx context.Context, model *ising.Model, config SearchConfig) (FoundSchedule, error) {
	if err := config.check(); err != nil {
		return FoundSchedule{}, err
	}
	if config.Progress == nil {
		config.Progress = func(string) {}
	}
	timed, deadline := ctx, time.Time{}
	if config.Time > 0 {
		const perBeta = 300 * time.Nanosecond // to list it at the end
		deadline = time.Now().Add(config.Time - time.Duration(config.Sweeps)*perBeta)
		var cancel func()
		timed, cancel = context.WithDeadline(ctx, deadline)
		defer cancel()
	}
	scaled, scale, err := inOwnScale(model)
	if err != nil {
		return FoundSchedule{}, err
	}
	course, found, err := config.search(timed, scaled, deadline)
	if err != nil && (ctx.Err() != nil || !errors.Is(err, context.DeadlineExceeded)) {
		return FoundSchedule{}, err
	}
	found.Betas, err = listCourse(ctx, course, config.Sweeps, scale)
	return found, err
}

func (c SearchConfig) finding() FindConfig {
	return FindConfig{Sweeps: c.Sweeps, Agent: c.Agent, Seed: c.Seed}
}

func (c SearchConfig) check() error {
	switch {
	case c.Method != "" && c.Method != "both" && c.Method != "agent" && c.Method != "search":
		return fmt.Errorf("method is %q, and must be both, agent or search", c.Method)
	case c.Method == "search" && c.Agent != nil:
		return errors.New("method is search, which uses no agent: leave out one of the two")
	case c.Time < 0:
		return fmt.Errorf("time is %v, and must not be negative", c.Time)
	}
	return cmp.Or(c.finding().check(), parallel.CheckThreads(c.Threads))
}

// search returns the best course so far even with an error, for when the time has run out.
func (c SearchConfig) search(ctx context.Context, model *ising.Model, deadline time.Time) (schedulesearch.Course, FoundSchedule, error) {
	usual := schedulesearch.Default(model)
	starts, sources := []schedulesearch.Course{usual}, []string{"default"}
	if rule := solver.Temperatures(ctx, model); ctx.Err() == nil { // or else it has seen only a part of the model
		starts, sources = slices.Insert(starts, 0, schedulesearch.Along(rule)), slices.Insert(sources, 0, "rule")
	}
	if c.Method != "search" {
		c.Progress("probing")
		seconds := math.Inf(1)
		if !deadline.IsZero() {
			seconds = time.Until(deadline).Seconds() / 8
		}
		probed, err := c.finding().probe(ctx, model, seconds)
		if err != nil {
			return starts[0], FoundSchedule{Source: sources[0]}, err
		}
		if c.Method == "agent" {
			return probed, FoundSchedule{Source: "agent"}, nil
		}
		starts, sources = slices.Insert(starts, 0, probed), slices.Insert(sources, 0, "agent")
	}

	search := schedulesearch.New(model, schedulesearch.Config{
		Sweeps: c.Sweeps, Random: randomFor(c.Seed, "search"), Threads: c.Threads, Deadline: deadline, Progress: c.Progress,
	})
	best, start, err := search.Improve(ctx, starts)
	found := FoundSchedule{Source: sources[start]}
	if err != nil {
		return best, found, err
	}
	gain, err := search.Measure(ctx, best)
	if err != nil {
		return best, found, err
	}
	if gain.Value < 1 {
		best, found.Source, gain.Bounded = usual, "default", stats.Bounded{Value: 1, Low: 1, High: 1}
	}
	found.Gain = (*Gain)(&gain)
	return best, found, nil
}

// Save writes one β on each line. After a failure, or if the context ends, an existing file is as it was.
func (f FoundSchedule) Save(ctx context.Context, path string) error {
	return atomicfile.Write(path, func(w io.Writer) error {
		for sweep, beta := range f.Betas {
			if sweep%sweepsBetweenChecks == 0 && ctx.Err() != nil {
				return ctx.Err()
			}
			fmt.Fprintln(w, beta)
		}
		return nil
	})
}

// String says what the schedule gains.
func (f FoundSchedule) String() string {
	g := f.Gain
	if g == nil {
		return "the gain was not measured"
	}
	trial := fmt.Sprintf("%d fresh reads of %d sweeps", g.Reads, g.Sweeps)
	if g.High <= 1 {
		return "no gain: the default of dwave-samplers does as well, in " + trial
	}
	interval := fmt.Sprintf("%.2f to %.2f", g.Low, g.High)
	if math.IsInf(g.High, 1) {
		interval = fmt.Sprintf("%.2f or more", g.Low)
	}
	verdict, goal := "gain", "for the same mean energy"
	if g.Low <= 1 {
		verdict = "no sure gain"
	}
	if g.Of == "reads" {
		goal = "to reach the lowest energies seen"
	}
	return fmt.Sprintf("%s: the default of dwave-samplers needs %.2f times the %s %s (95%%: %s, from %s)", verdict, g.Value, g.Of, goal, interval, trial)
}
