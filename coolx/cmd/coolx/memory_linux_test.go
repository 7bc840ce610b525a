package main

import (
	"os/exec"
	"strings"
	"testing"
)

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
