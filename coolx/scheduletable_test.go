package coolx

import (
	"slices"
	"testing"
)

func TestASpreadsheetsErrorInAScheduleIsNoComment(t *testing.T) {
	for _, text := range []string{"1\n#DIV/0!\n2\n", "step,beta\n0,#N/A\n1,2\n"} {
		wantError(t, errorOf(readBetas(text)), `line 2: "#`)
	}
}

func TestAScheduleMayKeepItsCodeFence(t *testing.T) {
	if betas, err := readBetas("```csv\n0.5\n2\n```\n"); err != nil || !slices.Equal(betas, []float64{0.5, 2}) {
		t.Errorf("got %v, %v", betas, err)
	}
}

func TestAMissingValueInALoneColumnIsNoBlankLine(t *testing.T) {
	wantError(t, errorOf(readBetas("beta\n0.5\n\"\"\n2\n")), "line 3: the value is missing")
}
