//go:build unix

package sweep

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"testing/synctest"

	"pgregory.net/rapid"
)

// fakeSlurm plays what a real cluster is hard to provoke into. The command line's tests use a real one.
func fakeSlurm(t *testing.T, scripts map[string]string) {
	dir := t.TempDir()
	for name, script := range scripts {
		check(t, os.Chmod(write(t, filepath.Join(dir, name), "#!/bin/sh\n"+script+"\n"), 0o755))
	}
	t.Setenv("PATH", dir)
}

func TestSlurmsRefusalsAreReported(t *testing.T) {
	const limit = "echo 'MaxArraySize = 1001'"
	for cause, scripts := range map[string]map[string]string{
		"no scontrol on the PATH": {},
		"no job arrays":           {"scontrol": "echo 'MaxArraySize = 0'"},
		"need the coolx command":  {"scontrol": limit},
		"Invalid partition":       {"scontrol": limit, "coolx": "", "sbatch": "echo Invalid partition >&2; exit 1"},
	} {
		fakeSlurm(t, scripts)
		_, err := Submit(t.Context(), tinyPlan(t, nil), Options{})
		wantError(t, err, cause)
	}
}

func TestNothingIsSubmittedWhileTheQueueIsUnknown(t *testing.T) {
	fakeSlurm(t, map[string]string{
		"scontrol": "echo 'MaxArraySize = 1001'; echo 'SchedulerParameters = defer,max_array_tasks=2'",
		"sbatch":   `echo "$@" >>"$CALLS"`, "squeue": "echo Socket timed out >&2; exit 1", "coolx": "",
	})
	calls := filepath.Join(t.TempDir(), "calls")
	t.Setenv("CALLS", calls)
	plan := tinyPlan(t, Settings{"clip": []float64{0.1, 0.2, 0.3}})
	plan.Slurm.AtOnce = 5
	_, err := Submit(t.Context(), plan, Options{})
	check(t, err)
	_, err = Submit(t.Context(), plan, Options{})
	wantError(t, err, "Socket timed out")
	if got := read(t, calls); strings.Count(got, "\n") != 2 || !strings.Contains(got, "--array=0-1%5 ") || !strings.Contains(got, "--array=0-0%5 ") {
		t.Errorf("sbatch was called with\n%swant one array of two tasks and one of one", got)
	}
}

// submitted returns a plan whose one job a fake Slurm has taken. The script of squeue finds the job's name in $NAME.
func submitted(t *testing.T, squeue string) Plan {
	fakeSlurm(t, map[string]string{"scontrol": "echo 'MaxArraySize = 1001'", "sbatch": "", "coolx": "", "squeue": squeue})
	plan := tinyPlan(t, nil)
	_, err := Submit(t.Context(), plan, Options{})
	check(t, err)
	arrays, err := store(plan.Folder).arrays()
	check(t, err)
	t.Setenv("NAME", arrays[0].name)
	return plan
}

func TestWaitGivesUpOnSlurmAndSaysThatTheJobsGoOn(t *testing.T) {
	plan := submitted(t, "echo Unable to contact slurm controller >&2; exit 1")
	synctest.Test(t, func(t *testing.T) { // its clock skips the pauses
		var warnings []error
		_, err := Wait(t.Context(), plan, Options{Warn: func(err error) { warnings = append(warnings, err) }})
		wantError(t, err, "the jobs in Slurm's queue go on")
		wantError(t, err, "Unable to contact")
		if len(warnings) != 1 {
			t.Errorf("the warnings are %v, want one", warnings)
		}
	})
}

func TestAJobIsKnownByItsNameOrItsLog(t *testing.T) {
	for listing, want := range map[string]State{
		"0 $NAME /the/site/logs/7.out":               Queued,
		"0 my job /a b/slurm/$NAME-%a.log":           Queued,
		"1 $NAME /slurm/$NAME-1.log":                 Missing,
		"0 coolx-other /slurm/coolx-other-0.log":     Missing,
		"CLUSTER: main\nN/A shell (null)\nN/A bare ": Missing,
	} {
		results, err := Status(t.Context(), submitted(t, `echo "`+listing+`"`))
		check(t, err)
		if got := results.Rows[0].State; got != want {
			t.Errorf("with the queue %q the job is %s", listing, got)
		}
	}
	_, err := Status(t.Context(), submitted(t, "echo 0-5 $NAME"))
	wantError(t, err, "cannot understand")
}

func TestJobsGoOnlyWhereSqueueLooks(t *testing.T) {
	fakeSlurm(t, map[string]string{"scontrol": "echo 'MaxArraySize = 1001'", "coolx": "", "sbatch": `test "$SLURM_CLUSTERS" = other`})
	t.Setenv("SLURM_CLUSTERS", "")
	t.Setenv("SBATCH_CLUSTERS", "other")
	_, err := Submit(t.Context(), tinyPlan(t, nil), Options{})
	wantError(t, err, "name the cluster in SLURM_CLUSTERS")
	t.Setenv("SLURM_CLUSTERS", "other")
	_, err = Submit(t.Context(), tinyPlan(t, nil), Options{})
	check(t, err)
}

func TestOnlyARelativeProgramMustExistHere(t *testing.T) {
	fakeSlurm(t, map[string]string{"scontrol": "echo 'MaxArraySize = 1001'", "sbatch": ""})
	for program, refused := range map[string]bool{"bin/coolx": true, "/opt/on/the/nodes/coolx": false, "coolx": false} {
		plan := tinyPlan(t, nil)
		plan.Slurm.Program = program
		if _, err := Submit(t.Context(), plan, Options{}); refused {
			wantError(t, err, "slurm.program")
		} else {
			check(t, err)
		}
	}
}

func TestATaskRefusesChangedInputs(t *testing.T) {
	schedule := write(t, filepath.Join(t.TempDir(), "betas"), "1\n2\n")
	plan := Plan{Folder: t.TempDir(), Grids: []Grid{{Problems: []string{"wsc"}, Schedules: []string{schedule}, Runs: 1}}}
	rows, err := plan.rows()
	check(t, err)
	a, err := newArray(plan, jobsOf(rows))
	check(t, err)
	check(t, a.save())
	wantError(t, RunTask(t.Context(), a.path(), 1, Options{}), "no task 1")
	check(t, RunTask(t.Context(), a.path(), 0, Options{}))
	run(t, plan, 0)
	write(t, schedule, "1\n3\n")
	wantError(t, RunTask(t.Context(), a.path(), 0, Options{}), "no longer what was submitted")
}

func TestTheShellReadsQuotedTextBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.StringOf(rapid.RuneFrom([]rune("aβ '\"\\$`\n*#%"))).Draw(t, "text")
		got, err := exec.Command("sh", "-c", "printf %s "+shellQuote(text)).Output()
		if err != nil || string(got) != text {
			t.Fatalf("the shell read %q, %v", got, err)
		}
	})
}
