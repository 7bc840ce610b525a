package sweep

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"

	"github.com/coolx-project/cool/coolx"
	"github.com/coolx-project/cool/coolx/internal/filelock"
)

// A store is a plan's folder.
type store string

// These names are relative to the folder, and the table holds them.
func (r row) agentName() string      { return "agents/" + r.policyKey + ".safetensors" }
func (r row) checkpointName() string { return "agents/" + r.policyKey + ".checkpoint" }
func (r row) evaluationName() string { return "evaluations/" + r.key + ".json" }

const tableName = "results.csv"

func (s store) path(name string) string { return filepath.Join(string(s), name) }

// evaluation returns a row's result, or nil if that is missing, damaged, or has lost its agent.
func (s store) evaluation(r row) *coolx.Evaluation {
	if r.trains() && !exists(s.path(r.agentName())) {
		return nil
	}
	e, err := coolx.LoadEvaluation(s.path(r.evaluationName()))
	if err != nil || hash(e.Env) != hash(r.env) || e.Seed != r.Seed || e.Episodes != r.Runs*len(e.Instances) {
		return nil
	}
	return e
}

// lock waits until no other process holds the name. Locks only save work, for every write is atomic,
// so where a file system has none the work goes on after a warning.
func (s store) lock(ctx context.Context, name string, warn func(error)) (unlock func(), err error) {
	unlock, err = filelock.Acquire(ctx, s.path("locks/"+name), nil)
	if errors.Is(err, filelock.ErrUnavailable) {
		warn(fmt.Errorf("%w; the work goes on, but two sweeps at once in this folder may do a job twice", err))
		return unlock, nil
	}
	return unlock, err
}
