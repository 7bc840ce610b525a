//go:build unix

package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"
)

// startSlurm points Slurm's commands at a cluster of the test's own, and never at the user's.
func startSlurm(t *testing.T, settings ...string) {
	for _, variable := range os.Environ() {
		if name := regexp.MustCompile(`^S(LURM|BATCH|QUEUE|CANCEL|CONTROL)_\w+`).FindString(variable); name != "" {
			t.Setenv(name, "")
			check(t, os.Unsetenv(name))
		}
	}
	scripts, err := filepath.Abs("../../../scripts/slurm")
	check(t, err)
	dir, err := os.MkdirTemp("/tmp", "coolx-slurm") // the path of a socket must be short
	check(t, err)
	t.Cleanup(func() { check(t, os.RemoveAll(dir)) })
	command := exec.Command(scripts+"/start", append([]string{dir}, settings...)...)
	if text, err := command.CombinedOutput(); command.ProcessState.ExitCode() == 3 {
		unavailable(t, string(text))
	} else if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	t.Cleanup(func() { output(t, scripts+"/stop", dir) })
	t.Setenv("SLURM_CONF", dir+"/slurm.conf")
}

const slurmPlan = `
checkpoint-every = "20ms"
slurm = { options = ["--time=5", "--comment=it's a $test"] }

[[grid]]
problems = ["glass:4"]
runs = 1
settings = { network = "compact", steps = 4, sweeps = 2, batch = 8, episodes = 9600 }

[[grid]]
problems = ["wsc"]
seeds = [1, 2]
runs = 4
settings = { network = "compact", steps = 4, sweeps = 1, batch = 8, episodes = 16 }
evaluation = { beta0 = [0.5, 1] }

[[grid]]
problems = ["wsc"]
schedules = ["my betas"]
runs = 4
`

func TestSweepOnSlurm(t *testing.T) {
	startSlurm(t, "MaxArraySize=3")
	dir := filepath.Join(t.TempDir(), `it's a "100%a" $study`)
	check(t, os.Mkdir(dir, 0o777))
	t.Chdir(dir)
	write(t, "plan.toml", slurmPlan)
	write(t, "my betas", "0.1\n3\n")
	sweep := func(flags ...string) string {
		return output(t, "coolx", append([]string{"sweep", "plan.toml"}, flags...)...)
	}
	queue := func(flags ...string) string { return output(t, "squeue", append(flags, "--noheader", "--array")...) }

	// While the partition is down, the four jobs wait in two arrays, and are not submitted again.
	output(t, "scontrol", "update", "PartitionName=main", "State=DOWN")
	wantText(t, sweep("--slurm"), "0 done, 6 queued, 0 missing; jobs started: 4")
	wantText(t, output(t, "env", "SQUEUE_STATES=running", "coolx", "sweep", "plan.toml", "--slurm"), "6 queued, 0 missing; jobs started: 0")
	if got := queue("--format=%k %l"); got != strings.Repeat("it's a $test 5:00\n", 4) {
		t.Fatalf("the queue holds\n%s", got)
	}
	output(t, "scontrol", "update", "PartitionName=main", "State=UP")

	// The long training is task 0 of array 1.
	var reached int
	waitUntil(t, "the long training has a checkpoint", 10*time.Millisecond, func() bool {
		checkpoints, _ := filepath.Glob("plan.results/agents/*.checkpoint")
		for _, path := range checkpoints {
			reached = max(reached, episodesIn(t, path))
		}
		return reached > 16
	})
	output(t, "scancel", "1_0")
	waitUntil(t, "the queue is empty", 100*time.Millisecond, func() bool { return queue() == "" })
	wantText(t, sweep("--slurm", "--status"), "5 done, 0 queued, 1 missing")
	wantText(t, sweep("--slurm", "--wait"), "6 done, 0 queued, 0 missing; jobs started: 1")

	logs, err := filepath.Glob("plan.results/slurm/*-0.log")
	check(t, err)
	if len(logs) != 3 {
		t.Fatalf("the logs of the arrays' first tasks are %v, want three", logs)
	}
	wantText(t, read(t, logs[0]), "coolx: interrupted")
	var resumedAt int
	_, afterName, _ := strings.Cut(read(t, logs[2]), "seed=0: ")
	if _, err := fmt.Sscan(afterName, &resumedAt); err != nil || resumedAt <= reached {
		t.Errorf("the task was cancelled after %d episodes, and then logged\n%s", reached, read(t, logs[2]))
	}

	sweep("--folder", "local")
	if local, cluster := read(t, "local/results.csv"), read(t, "plan.results/results.csv"); local != cluster {
		t.Errorf("the table is here\n%sand on Slurm\n%s", local, cluster)
	}
}

// quickPlan has a job for each seed, which ends at once.
func quickPlan(head, seeds string) string {
	return head + "\n[[grid]]\nproblems = ['ferro:4']\nschedules = ['linear:1:2']\nruns = 1\nseeds = [" + seeds + "]\n"
}

// promptly runs coolx, and kills it if it blocks.
func promptly(t *testing.T, args ...string) (text string, err error) {
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	command := exec.CommandContext(ctx, "coolx", args...)
	command.Cancel = func() error { return command.Process.Signal(os.Interrupt) }
	combined, err := command.CombinedOutput()
	return string(combined), err
}

func TestSlurmAsSitesAndUsersSetItUp(t *testing.T) {
	scripts, err := filepath.Abs("../../../scripts/slurm")
	check(t, err)
	startSlurm(t, "MaxJobCount=20", "MessageTimeout=3")
	t.Chdir(t.TempDir())
	partition := func(t *testing.T, state string) {
		output(t, "scontrol", "update", "PartitionName=main", "State="+state)
	}
	sweep := func(t *testing.T, args ...string) string {
		text, err := promptly(t, append([]string{"sweep", "--slurm"}, args...)...)
		if err != nil {
			t.Fatalf("%v\n%s", err, text)
		}
		return text
	}

	t.Run("variables", func(t *testing.T) {
		for name, value := range map[string]string{"WAIT": "1", "ERROR": "/dev/null", "INPUT": "nowhere", "ACCOUNT": "physics"} {
			t.Setenv("SBATCH_"+name, value)
		}
		write(t, "betas", "1\n2\n")
		write(t, "variables.toml", strings.Replace(quickPlan("", "1"), "linear:1:2", "betas", 1))
		partition(t, "DOWN")
		wantText(t, sweep(t, "variables.toml"), "1 queued")
		wantText(t, output(t, "squeue", "--format=%a"), "physics")
		write(t, "betas", "1\n3\n") // this makes the task fail
		partition(t, "UP")
		waitUntil(t, "the queue is empty", 100*time.Millisecond, func() bool { return output(t, "squeue", "--noheader") == "" })
		logs, _ := filepath.Glob("variables.results/slurm/*.log")
		if len(logs) != 1 {
			t.Fatalf("the logs are %v, want one", logs)
		}
		wantText(t, read(t, logs[0]), "no longer what was submitted")
	})

	t.Run("a relative program", func(t *testing.T) {
		program, err := exec.LookPath("coolx")
		check(t, err)
		check(t, os.MkdirAll("study/bin", 0o777))
		check(t, os.Symlink(program, "study/bin/coolx"))
		write(t, "study/plan.toml", quickPlan("slurm.program = 'bin/coolx'", "1"))
		partition(t, "UP")
		wantText(t, sweep(t, "study/plan.toml", "--wait"), "1 done")
	})

	t.Run("a renamed job", func(t *testing.T) {
		write(t, "renamed.toml", quickPlan("", "1, 2"))
		partition(t, "DOWN")
		sweep(t, "renamed.toml")
		job := strings.TrimSpace(output(t, "squeue", "--noheader", "--format=%F"))
		defer output(t, "scancel", "--partition=main")
		output(t, "scontrol", "update", "JobId="+job, "JobName=my study")
		wantText(t, sweep(t, "renamed.toml"), "2 queued, 0 missing; jobs started: 0")
	})

	t.Run("a restart of the controller", func(t *testing.T) {
		write(t, "restart.toml", quickPlan("", "1"))
		partition(t, "DOWN")
		sweep(t, "restart.toml")
		check(t, os.Remove("restart.results/results.csv"))
		stderr, err := os.Create("stderr")
		check(t, err)
		defer func() { check(t, stderr.Close()) }()
		waiting := exec.CommandContext(t.Context(), "coolx", "sweep", "restart.toml", "--slurm", "--wait")
		waiting.Stderr = stderr
		check(t, waiting.Start())
		waitUntil(t, "coolx has seen the queue", 10*time.Millisecond, func() bool { return !missing("restart.results/results.csv") })

		cluster := filepath.Dir(os.Getenv("SLURM_CONF"))
		output(t, scripts+"/controller", cluster, "stop")
		waitUntil(t, "squeue has failed", 100*time.Millisecond, func() bool { return strings.Contains(read(t, "stderr"), "squeue failed") })
		output(t, scripts+"/controller", cluster, "start")
		partition(t, "UP")
		if err := waiting.Wait(); err != nil {
			t.Fatalf("%v\n%s", err, read(t, "stderr"))
		}
	})

	t.Run("more jobs than MaxJobCount", func(t *testing.T) {
		write(t, "large.toml", quickPlan("", "1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21"))
		partition(t, "DOWN")
		text, _ := promptly(t, "sweep", "large.toml", "--slurm")
		wantText(t, text, "MaxJobCount; submit again")
		wantText(t, text, "10 queued, 11 missing")
	})
}
