package notebook

import (
	"slices"
	"strings"
	"testing"

	"github.com/coolx-project/cool/coolx"
	"github.com/coolx-project/cool/coolx/stats"
)

func TestOneMoreSeedCostsOneTraining(t *testing.T) {
	emptyCache(t)
	fakeKernel(t)
	var updates []int
	config := shortTraining(&updates)
	two, three := TrainSeeds(config, 2), TrainSeeds(config, 3)
	if len(updates) != 3*3 || two[1].Fingerprint() != three[1].Fingerprint() || two[0].Fingerprint() == two[1].Fingerprint() {
		t.Errorf("three seeds took the updates %v", updates)
	}
	for seeds, want := range map[int]string{2: "cannot be told", 3: "too close to call"} {
		comparison := CompareRecipes(config, config, seeds, clusters, coolx.EvalConfig{Runs: 2})
		if got := Verdict(comparison.Difference, 0, "worse", "better"); got != want {
			t.Errorf("a recipe against itself with %d seeds is %q: %v", seeds, got, comparison)
		}
	}
}

func TestSeedsOfAScheduleAreIndependentAndUnequalWorkIsNoticed(t *testing.T) {
	emptyCache(t)
	schedules := slices.Repeat([]coolx.Policy{coolx.Linear(0.5, 2)}, 2)
	config := coolx.EvalConfig{Env: coolx.EnvFor(clusters, schedules[0]), Runs: 1}
	config.Env.Sweeps = 1
	short := EvaluateSeeds(clusters, schedules, config)
	config.Env.Sweeps = 2
	long := EvaluateSeeds(clusters, schedules, config)
	if short[0].Seed == short[1].Seed {
		t.Error("two evaluations share a seed")
	}
	if got := unequalWork(short, long); !strings.Contains(got, "2560 sweeps on one side and 5120") || unequalWork(long, long) != "" {
		t.Errorf("the warning is %q", got)
	}
}

func TestTwoAgentsAreNotTheirRecipes(t *testing.T) {
	if got := Compare(counted(9, 7), counted(2, 4)).String(); !strings.Contains(got, "these two policies alone") {
		t.Errorf("got %q", got)
	}
	if got, err := compareSeeds(nil, []*coolx.Evaluation{counted(1)}); err == nil || got != (stats.SeedComparison{}) {
		t.Errorf("no evaluations give %v", got)
	}
}
