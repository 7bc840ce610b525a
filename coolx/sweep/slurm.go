package sweep

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

var (
	longOption = regexp.MustCompile(`^--([a-z][a-z-]*)(=|$)`)
	// reservedOptions would keep a sweep from finding its tasks or their logs.
	reservedOptions = []string{"array", "job-name", "output", "chdir", "clusters", "wait", "wrap", "test-only"}
)

func (s Slurm) check() error {
	for _, option := range s.Options {
		parts := longOption.FindStringSubmatch(option)
		if parts == nil {
			return fmt.Errorf("the Slurm option %q must have the form --name or --name=value", option)
		}
		// sbatch takes any abbreviation.
		if slices.ContainsFunc(reservedOptions, func(name string) bool { return strings.HasPrefix(name, parts[1]) }) {
			return fmt.Errorf("a sweep cannot take the Slurm option %q", option)
		}
	}
	if s.AtOnce < 0 || s.ArraySize < 0 {
		return errors.New("at-once and array-size must not be negative")
	}
	return nil
}

// submit writes the record first, and Slurm knows the array by the record's name. So no crash can
// leave tasks in the queue that the next run would miss.
func (a array) submit(ctx context.Context, cluster Slurm, program string) error {
	if strings.Contains(a.dir, `\`) {
		return fmt.Errorf("the path %s holds a backslash, which Slurm cannot take in the name of a log", a.dir)
	}
	if err := a.save(); err != nil {
		return err
	}
	tasks := fmt.Sprint("0-", len(a.Tasks)-1)
	if cluster.AtOnce > 0 {
		tasks += fmt.Sprint("%", cluster.AtOnce)
	}
	// With exec, it is coolx that gets Slurm's SIGTERM, and saves a checkpoint.
	script := fmt.Sprintf(`#!/bin/sh
exec %s sweep --threads "${SLURM_CPUS_PER_TASK:-${SLURM_CPUS_ON_NODE:-1}}" --task "$SLURM_ARRAY_TASK_ID" %s
`, shellQuote(program), shellQuote(a.path()))
	logs := filepath.Join(strings.ReplaceAll(a.dir, "%", "%%"), a.name+"-%a.log")
	_, err := slurmCommand(ctx, script, "sbatch", slices.Concat([]string{"--open-mode=append"}, cluster.Options, []string{
		"--job-name=" + a.name, "--array=" + tasks, "--chdir=" + a.dir, "--output=" + logs,
	})...)
	if errors.Is(err, errQueueFull) {
		return fmt.Errorf("%w; submit again as the queue drains, and lower slurm.array-size to fill smaller gaps", err)
	}
	return err
}

func shellQuote(text string) string { return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'" }

var (
	arrayLimit = regexp.MustCompile(`(?i)\b(?:MaxArraySize|max_array_tasks)\s*=\s*(\d+)`)
	jobLimit   = regexp.MustCompile(`(?i)\bMaxJobCount\s*=\s*(\d+)`)
)

// largestArray returns how many tasks one array may hold on this cluster.
func largestArray(ctx context.Context) (int, error) {
	config, err := slurmCommand(ctx, "", "scontrol", "show", "config")
	if err != nil {
		return 0, err
	}
	var limits []int
	for _, match := range arrayLimit.FindAllStringSubmatch(config, -1) {
		limit, _ := strconv.Atoi(match[1])
		limits = append(limits, limit)
	}
	if len(limits) == 0 || slices.Min(limits) == 0 {
		return 0, errors.New("the cluster allows no job arrays: scontrol shows no MaxArraySize above 0")
	}
	if match := jobLimit.FindStringSubmatch(config); match != nil {
		// This limit counts everybody's jobs, so an array close to it would wait for an empty cluster.
		jobs, _ := strconv.Atoi(match[1])
		limits = append(limits, max(1, jobs/2))
	}
	return slices.Min(limits), nil
}
