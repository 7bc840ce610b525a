package main

import (
	"errors"
	"os"
	"os/exec"
	"strings"
	"testing"
)

func TestAnInterruptEndsThePrintingOfAnAnswer(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "wide.mc", "1000000 1\n1 2 1\n")
	unread, stdout, err := os.Pipe()
	check(t, err)
	var stderr strings.Builder
	command := start(t, stdout, &stderr, "solve", "wide.mc", "--out", "answer.csv")
	check(t, stdout.Close())
	_, err = unread.Read(make([]byte, 1)) // the pipe then fills, and stays full
	check(t, errors.Join(err, command.Process.Signal(os.Interrupt)))
	if err := command.Wait(); err == nil || unread.Close() != nil {
		t.Fatal("the answer was printed whole")
	}
	wantText(t, stderr.String(), "coolx: interrupted")
	wantText(t, read(t, "answer.csv"), "\n1000000,1\n")
}

func TestAnEnsembleBeyondTheMemoryIsRefused(t *testing.T) {
	const command = "ulimit -v 4194304; coolx eval --problem ferro:256 --schedule linear:1:2 --runs 1 --replicas 100000"
	printed, _ := exec.Command("sh", "-c", command).CombinedOutput()
	wantText(t, string(printed), "the limit of ulimit -v")
}

func TestSixteenMillionVariablesInNoTermFitIntoFourGigabytes(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "wide.mc", "16777216 1\n1 2 1\n")
	for _, command := range []string{"solve", "exact"} {
		// The rest of the output is 180 MB of state.
		printed, _ := exec.Command("sh", "-c", "ulimit -v 4194304; coolx "+command+" wide.mc | head -c 100").CombinedOutput()
		if !strings.Contains(string(printed), "objective  1 (maximised; proven optimal)") {
			t.Errorf("%s prints %.500s", command, printed)
		}
	}
}
