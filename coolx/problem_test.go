package coolx

import (
	"slices"
	"testing"
)

func TestFirstTakesTheLeadingInstances(t *testing.T) {
	glass := must(OpenProblem("glass:4"))
	for problem, want := range map[*Problem][]string{
		glass.First(2):                             {"glass:4#0", "glass:4#1"},
		glass.First(1).First(2):                    {"glass:4#0"},
		glass.First(1).Validation():                {"glass:4#1000"},
		glass.Validation().First(1):                {"glass:4#1000"},
		must(OpenProblem("ferro:4+sk:5")).First(2): {"ferro:4", "sk:5#0", "sk:5#1"},
		must(NewProblem("mine", must(glass.First(3).Instances())...)).First(1): {"glass:4#0"},
	} {
		var got []string
		for _, instance := range must(problem.Instances()) {
			if instance.Solved {
				got = append(got, instance.Name)
			}
		}
		if !slices.Equal(got, want) {
			t.Errorf("%v has the solved instances %v, want %v", problem, got, want)
		}
	}
	if got := len(must(glass.Instances())); got != 100 {
		t.Errorf("the whole problem is left with %d instances", got)
	}
	for _, n := range []int{0, -1} {
		wantError(t, errorOf(glass.First(n).Instances()), "1 instance or more")
	}
}

func TestFirstChangesWhatIsEvaluatedButNotWhatIsTrained(t *testing.T) {
	glass := must(OpenProblem("glass:4"))
	seen := map[string]bool{}
	for _, problem := range []*Problem{glass, glass.First(1), glass.First(2), glass.Validation(), glass.Validation().First(1)} {
		if seen[problem.Fingerprint()] {
			t.Errorf("%v shares the fingerprint %q", problem, problem.Fingerprint())
		}
		seen[problem.Fingerprint()] = true
		if DefaultConfig(problem).Fingerprint() != DefaultConfig(glass).Fingerprint() {
			t.Errorf("%v changes the training's fingerprint", problem)
		}
	}
}
