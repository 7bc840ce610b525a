package sweep

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"runtime"
	"slices"
	"sync"
	"time"

	"github.com/coolx-project/cool/coolx"
	"github.com/coolx-project/cool/coolx/internal/parallel"
)

// Options say how to work on a plan. No result depends on them, and their zero value works.
type Options struct {
	// Threads limits the goroutines of all jobs together; 0 means all cores.
	Threads int
	// Progress, unless nil, is called by one goroutine at a time.
	Progress func(Progress)
	// Program is the coolx command that [Submit] copies for the nodes, by default the one on the PATH.
	Program string
	// Warn, unless nil, is told of trouble that does not stop the work: once of a folder that cannot
	// be locked or whose problem files are read by a guess, once of each distinct warning of
	// [coolx.Config.Warnings], of the anneals that outside annealers will be asked for, and of each time that Slurm stops answering.
	// It is never called
	// beside Progress.
	Warn func(error)
}

func (o Options) warn(err error) {
	if o.Warn != nil {
		o.Warn(err)
	}
}

// Progress is reported at the start, after each update of a training, and after each result.
type Progress struct {
	// Done of the plan's Total results exist.
	Done, Total int
	// Point is what has advanced, if that is known.
	Point Point
	// History is the learning curve so far of a training in this process, and nil otherwise.
	History []coolx.Update
}

// Run computes a plan's missing results on this machine, and writes the table. A job that fails does
// not stop the others. After a failure or an interrupt, Run returns what exists together with the error.
func Run(ctx context.Context, plan Plan, options Options) (*Results, error) {
	rows, err := plan.rows()
	if err != nil {
		return nil, err
	}
	plan.warnOfDoubts(rows, options.warn)
	warnOfSettings(rows, options.warn)
	folder := store(plan.Folder)
	results, err := folder.gather(rows)
	if err != nil {
		return results, err
	}
	jobs := jobsOf(results.rowsIn(Missing))
	folder.warnOfAnneals(jobs, options.warn)
	runErr := newRunner(folder, plan.CheckpointEvery, options, results).run(ctx, jobs)
	if len(jobs) > 0 {
		results, err = folder.gather(rows)
		results.Started = len(jobs)
	}
	return results, cmp.Or(runErr, err)
}

type runner struct {
	folder          store
	checkpointEvery time.Duration
	options         Options

	mutex       sync.Mutex
	warned      bool
	done, total int
	missing     map[string]int // rows by key, for two rows may come to the same thing
}

func newRunner(folder store, checkpointEvery time.Duration, options Options, before *Results) *runner {
	r := &runner{
		folder: folder, checkpointEvery: checkpointEvery, options: options,
		done: before.Count(Done), total: len(before.Rows), missing: map[string]int{},
	}
	for _, row := range before.rowsIn(Missing) {
		r.missing[row.key]++
	}
	return r
}

func (r *runner) run(ctx context.Context, jobs []job) error {
	if err := parallel.CheckThreads(r.options.Threads); err != nil {
		return err
	}
	r.report(Progress{}, "")
	cores := cmp.Or(r.options.Threads, runtime.GOMAXPROCS(0))
	failures := make([]error, len(jobs))
	_ = parallel.For(ctx, cores, len(jobs), func(ctx context.Context, i int) error {
		failures[i] = r.do(ctx, jobs[i], max(1, cores/len(jobs)))
		return nil
	})
	if failures = slices.DeleteFunc(failures, func(err error) bool { return err == nil }); len(failures) > 0 && ctx.Err() == nil {
		return fmt.Errorf("%d of %d jobs failed; the first is %w", len(failures), len(jobs), failures[0])
	}
	return ctx.Err()
}

func (r *runner) do(ctx context.Context, rows job, threads int) error {
	first := rows[0]
	lockName := first.key
	if first.trains() {
		lockName = first.policyKey
	}
	unlock, err := r.folder.lock(ctx, lockName, r.warnOnce)
	if err != nil {
		return fmt.Errorf("%v: %w", first.Point, err)
	}
	defer unlock()
	rows, stop, err := rows.withProgram(ctx)
	if err != nil {
		return fmt.Errorf("%v: %w", first.Point, err)
	}
	defer stop()
	first = rows[0]
	policy := first.policy
	if first.trains() {
		if policy, err = r.train(ctx, first, threads); err != nil {
			return fmt.Errorf("%v: %w", first.Point, err)
		}
	}
	var failure error
	for _, row := range rows {
		if err := r.evaluate(ctx, row, policy, threads); err != nil {
			failure = cmp.Or(failure, fmt.Errorf("%v: %w", row.Point, err))
		}
	}
	return failure
}

func (r *runner) train(ctx context.Context, row row, threads int) (*coolx.Agent, error) {
	path := r.folder.path(row.agentName())
	config := *row.config
	config.Checkpoint, config.CheckpointEvery, config.Threads = r.folder.path(row.checkpointName()), r.checkpointEvery, threads
	config.Progress = func(history []coolx.Update) { r.report(Progress{Point: row.Point, History: history}, "") }
	agent, err := coolx.LoadAgent(path)
	if err != nil { // it is missing or damaged
		if agent, err = coolx.Train(ctx, config); err != nil {
			return nil, err
		}
		if err := agent.Save(path); err != nil {
			return nil, err
		}
	}
	if err := os.Remove(config.Checkpoint); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	return agent, nil
}

func (r *runner) evaluate(ctx context.Context, row row, policy coolx.Policy, threads int) error {
	if r.folder.evaluation(row) == nil { // another process may have made it meanwhile
		result, err := coolx.Evaluate(ctx, row.problem, policy, coolx.EvalConfig{Env: row.env, Runs: row.Runs, Seed: row.Seed, Threads: threads})
		if err != nil {
			return err
		}
		if err := result.Save(r.folder.path(row.evaluationName())); err != nil {
			return err
		}
	}
	r.report(Progress{Point: row.Point}, row.key)
	return nil
}

func (r *runner) warnOnce(err error) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if !r.warned {
		r.options.warn(err)
	}
	r.warned = true
}

// report counts the rows of a key, if one is given, as done.
func (r *runner) report(progress Progress, finished string) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.done += r.missing[finished]
	if progress.Done, progress.Total = r.done, r.total; r.options.Progress != nil {
		r.options.Progress(progress)
	}
}
