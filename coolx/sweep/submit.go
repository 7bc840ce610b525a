package sweep

import (
	"cmp"
	"context"
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
)

// Submit hands a plan's missing jobs to Slurm as job arrays, leaving out those that are queued
// already, and returns at once. The nodes must see the plan's folder and inputs under the same paths.
func Submit(ctx context.Context, plan Plan, options Options) (*Results, error) {
	rows, err := plan.rows()
	if err != nil {
		return nil, err
	}
	plan.warnOfDoubts(rows, options.warn)
	warnOfSettings(rows, options.warn)
	if err := checkSlurmVariables(); err != nil {
		return nil, err
	}
	folder := store(plan.Folder)
	unlock, err := folder.lock(ctx, "submit", options.warn)
	if err != nil {
		return nil, err
	}
	defer unlock()
	results, err := folder.status(ctx, rows)
	if err != nil || results.Count(Missing) == 0 {
		return results, err
	}
	size, err := largestArray(ctx)
	if err != nil {
		return results, err
	}
	program, err := plan.programForNodes(options.Program)
	if err != nil {
		return results, err
	}
	folder.warnOfAnneals(jobsOf(results.rowsIn(Missing)), options.warn)
	for jobs := range slices.Chunk(jobsOf(results.rowsIn(Missing)), min(size, cmp.Or(plan.Slurm.ArraySize, size))) {
		array, err := newArray(plan, jobs)
		if err == nil {
			err = array.submit(ctx, plan.Slurm, program)
		}
		if err != nil {
			return results, err
		}
		results.Started += len(jobs)
		results.mark(array, func(int) bool { return true })
	}
	return results, nil
}

// programForNodes returns a name that finds coolx from any folder, since a task starts in that of its log.
func (p Plan) programForNodes(local string) (string, error) {
	program := p.Slurm.Program
	switch {
	case program == "":
		return store(p.Folder).copyProgram(local)
	case filepath.IsAbs(program) || program == filepath.Base(program): // these may exist on the nodes alone
		return program, nil
	}
	path, err := filepath.Abs(within(p.base, program))
	if err == nil {
		_, err = exec.LookPath(path)
	}
	if err != nil {
		return "", fmt.Errorf("slurm.program is %q: %w", program, err)
	}
	return path, nil
}

// Status is [Gather] that also asks Slurm which points are queued.
func Status(ctx context.Context, plan Plan) (*Results, error) {
	rows, err := plan.rows()
	if err != nil {
		return nil, err
	}
	return store(plan.Folder).status(ctx, rows)
}

func (s store) status(ctx context.Context, rows []row) (*Results, error) {
	arrays, err := s.arrays()
	if err != nil {
		return nil, err
	}
	// The queue comes first, or a task that ends in between would look neither queued nor done.
	queued, err := queuedTasks(ctx, arrays)
	if err != nil {
		return nil, err
	}
	results := s.look(rows)
	for _, array := range arrays {
		results.mark(array, func(task int) bool { return queued[taskID{array.name, task}] })
	}
	return results, results.save()
}

// mark notes which unfinished points belong to the array.
func (r *Results) mark(a array, queued func(task int) bool) {
	taskOf := map[string]int{}
	for task, entries := range a.Tasks {
		for _, entry := range entries {
			taskOf[entry.Key] = task
		}
	}
	for i := range r.Rows {
		result := &r.Rows[i]
		if task, ok := taskOf[result.row.key]; ok && result.State != Done {
			if result.Log = a.log(task); queued(task) {
				result.State = Queued
			}
		}
	}
}
