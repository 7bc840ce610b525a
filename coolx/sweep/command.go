package sweep

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
)

// ignoredVariables would break a sweep, and no option of sbatch overrides them.
var ignoredVariables = []string{
	"SBATCH_WAIT", "SBATCH_TEST_ONLY", // submitting would block, or do nothing
	"SBATCH_ERROR", "SBATCH_INPUT", // errors would miss the log, and a task would fail on a file that it does not need
	"SBATCH_CLUSTERS",     // see checkSlurmVariables
	"SLURM_CPUS_PER_TASK", // that of a job from which one submits would pass for the task's own
}

// checkSlurmVariables refuses what cannot be ignored without sending the jobs to the wrong place.
func checkSlurmVariables() error {
	if clusters := os.Getenv("SBATCH_CLUSTERS"); clusters != "" && clusters != os.Getenv("SLURM_CLUSTERS") {
		return errors.New("SBATCH_CLUSTERS sends jobs where squeue does not look, so they would be submitted twice: " +
			"unset it, and name the cluster in SLURM_CLUSTERS, which all of Slurm's commands obey")
	}
	return nil
}

func slurmEnvironment() []string {
	return slices.DeleteFunc(os.Environ(), func(variable string) bool {
		name, _, _ := strings.Cut(variable, "=")
		// A user's filters for squeue would hide queued tasks.
		return strings.HasPrefix(name, "SQUEUE_") || slices.Contains(ignoredVariables, name)
	})
}

var (
	errQueueFull = errors.New("the cluster takes no more jobs for now, as happens at its MaxJobCount")
	retryNotice  = regexp.MustCompile(`sbatch: error: .*retrying`)
)

// complaints is a command's standard error. It stops an sbatch that would retry for two minutes.
type complaints struct {
	text strings.Builder
	stop context.CancelCauseFunc
}

func (c *complaints) Write(p []byte) (int, error) {
	c.text.Write(p)
	if retryNotice.MatchString(c.text.String()) {
		c.stop(errQueueFull)
	}
	return len(p), nil
}

func slurmCommand(ctx context.Context, input, name string, arguments ...string) (string, error) {
	running, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	stderr := complaints{stop: stop}
	command := exec.CommandContext(running, name, arguments...)
	command.Stdin = strings.NewReader(input)
	command.Stderr = &stderr
	command.Env = slurmEnvironment()
	output, err := command.Output()
	switch _, exited := errors.AsType[*exec.ExitError](err); {
	case err == nil:
		return string(output), nil
	case ctx.Err() != nil:
		return "", ctx.Err()
	case running.Err() != nil:
		return "", context.Cause(running)
	case errors.Is(err, exec.ErrNotFound):
		return "", fmt.Errorf("there is no %s on the PATH: is this a machine with Slurm?", name)
	case exited:
		return "", fmt.Errorf("%s failed (%w): %s", name, err, strings.TrimSpace(stderr.text.String()))
	}
	return "", err
}
