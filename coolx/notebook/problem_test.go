package notebook

import (
	"math"
	"os"
	"reflect"
	"strings"
	"testing"

	"github.com/coolx-project/cool/coolx"
	"github.com/coolx-project/cool/coolx/formats"
	"github.com/coolx-project/cool/coolx/ising"
)

func TestAdviceOnAFileIsWhatACellMustSay(t *testing.T) {
	const list = "a b 1.5\nb c -2\nc c 1\n"
	_, err := formats.Read(strings.NewReader(list), formats.Options{})
	if advice := withOptionAdvice(err).Error(); strings.Contains(advice, "--") || !strings.Contains(advice, `As: "qubo"`) {
		t.Errorf("the advice is %q", advice)
	}
	Must(formats.Read(strings.NewReader(list), formats.Options{As: "qubo"}))
	for message, want := range map[string]string{
		"give --as ising-plus, or --format coo": `give As: "ising-plus", or Format: "coo"; write your choice in formats.Options{…}`,
		"--mirrored counts it once":             "Mirrored: true counts it once; write your choice in formats.Options{…}",
		"known--as such.txt: no such file":      "known--as such.txt: no such file",
	} {
		if got := inTermsOfOptions(message); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestMissingOptimaAreSearchedFor(t *testing.T) {
	emptyCache(t)
	fakeKernel(t)
	proven := Must(coolx.OpenProblem("glass:6")).First(2)
	if WithOptima(proven, 1e4) != proven {
		t.Error("a problem with proven optima was replaced")
	}
	want := Must(proven.Instances())
	got := Must(WithOptima(Must(coolx.NewProblem("open", want[0], ising.Instance{Model: want[1].Model})), 1e4).Instances())
	if got[0].BestKnown || !got[1].BestKnown || !got[1].Solved || math.Abs(got[1].GroundEnergy-want[1].GroundEnergy) > 1e-6 {
		t.Errorf("got %+v, want the ground energy %v", got, want[1].GroundEnergy)
	}
}

func TestSenselessSettingIsNamed(t *testing.T) {
	for want, value := range map[string]any{
		"runs is 0, and must be at least 1":     0,
		"runs is NaN, and must be at least 1":   math.NaN(),
		"runs[1] is -4, and must be at least 1": []int{4, -4},
		"runs is empty, and must hold a value":  []int{},
		"runs is few, and must be a number":     "few",
		`there is no setting "runs"`:            nil,
	} {
		if err := atLeast(1, "runs", reflect.ValueOf(value)); err == nil || err.Error() != want {
			t.Errorf("got the error %v, want %q", err, want)
		}
	}
	AtLeast(1, map[string]any{"runs": 1, "seeds": []uint64{1, 2}}, "runs", "seeds")
}

func TestAnswerIsExportedInTheFilesOwnTerms(t *testing.T) {
	t.Setenv("COOLX_FIGURES_DIR", t.TempDir())
	sent := fakeKernel(t)
	problem := Must(formats.Read(strings.NewReader("tea tea -1\njam jam -2\ntea jam 5\n"), formats.Options{As: formats.AsQUBO}))
	ExportAnswer("answer.csv", problem, Must(coolx.Solve(t.Context(), problem, coolx.SolveConfig{Proposals: 1000})))
	if got := string(Must(os.ReadFile(FigurePath("answer.csv")))); got != "label,value\ntea,0\njam,1\n" || len(linesWith("jam", *sent)) != 1 {
		t.Errorf("the file holds %q, and the cell shows %q", got, linesWith("", *sent))
	}
}
