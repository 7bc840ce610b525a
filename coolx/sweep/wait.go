package sweep

import (
	"context"
	"errors"
	"fmt"
	"os/exec"
	"slices"
	"time"
)

// longestOutage is how long Wait bears with a controller that does not answer, as while it restarts.
const longestOutage = 30 * time.Minute

// Wait returns once Slurm has none of the plan's jobs left, with an error if a result is still
// missing. If the context ends first, or Slurm gives no answer for half an hour, the jobs go on.
func Wait(ctx context.Context, plan Plan, options Options) (*Results, error) {
	rows, err := plan.rows()
	if err != nil {
		return nil, err
	}
	for start := time.Now(); ; {
		results, err := store(plan.Folder).patientStatus(ctx, rows, options.warn)
		if err != nil && ctx.Err() == nil {
			err = fmt.Errorf("gave up waiting, but the jobs in Slurm's queue go on: %w", err)
		}
		if err != nil {
			return results, err
		}
		if options.Progress != nil {
			options.Progress(Progress{Done: results.Count(Done), Total: len(rows)})
		}
		if results.Count(Queued) == 0 {
			return results, results.incomplete()
		}
		if err := pause(ctx, start); err != nil {
			return results, err
		}
	}
}

// patientStatus asks again while squeue fails.
func (s store) patientStatus(ctx context.Context, rows []row, warn func(error)) (*Results, error) {
	start := time.Now()
	for tries := 0; ; tries++ {
		results, err := s.status(ctx, rows)
		if _, failed := errors.AsType[*exec.ExitError](err); !failed || time.Since(start) > longestOutage {
			return results, err
		}
		if tries == 0 {
			warn(fmt.Errorf("%w; trying again for up to %.0f minutes", err, longestOutage.Minutes()))
		}
		if err := pause(ctx, start); err != nil {
			return nil, err
		}
	}
}

// pause lasts the longer the earlier the start, for a cluster's controller serves everybody.
func pause(ctx context.Context, start time.Time) error {
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(min(max(time.Since(start)/10, 500*time.Millisecond), time.Minute)):
		return nil
	}
}

func (r *Results) incomplete() error {
	i := slices.IndexFunc(r.Rows, func(result Result) bool { return result.State != Done })
	if i < 0 {
		return nil
	}
	err := fmt.Errorf("%d of %d results are missing and not queued; the first is %v", r.Count(Missing), len(r.Rows), r.Rows[i].Point)
	if exists(r.Rows[i].Log) {
		err = fmt.Errorf("%w, whose log is %s", err, r.Rows[i].Log)
	}
	return err
}
