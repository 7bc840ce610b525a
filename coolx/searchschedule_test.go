package coolx

import (
	"context"
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/coolx-project/cool/coolx/ising"
	"github.com/coolx-project/cool/coolx/stats"
)

func TestSearchDependsOnTheSeedAndNotOnTheThreads(t *testing.T) {
	model := must(ising.Glass(23, 1000))
	found := must(SearchSchedule(t.Context(), model, SearchConfig{Sweeps: 100, Threads: 1}))
	if diff := cmp.Diff(found, must(SearchSchedule(t.Context(), model, SearchConfig{Sweeps: 100, Threads: 3}))); diff != "" {
		t.Error(diff)
	}
	if other := must(SearchSchedule(t.Context(), model, SearchConfig{Sweeps: 100, Seed: 1})); slices.Equal(found.Betas, other.Betas) {
		t.Error("another seed gives the same schedule")
	}
	if len(found.Betas) != 100 || found.Gain.Of != "sweeps" || found.Gain.Low < 2 {
		t.Errorf("%d values of β, and %v", len(found.Betas), found)
	}
}

func TestMethodsUseWhatTheyName(t *testing.T) {
	model := must(ising.Glass(8, 1000))
	alone := must(SearchSchedule(t.Context(), model, SearchConfig{Sweeps: 50, Method: "agent"}))
	if !slices.Equal(alone.Betas, must(FindSchedule(t.Context(), model, FindConfig{Sweeps: 50}))) || alone.Gain != nil {
		t.Error("the agent alone is not FindSchedule")
	}
	if found := must(SearchSchedule(t.Context(), model, SearchConfig{Sweeps: 50, Method: "search"})); found.Source != "rule" || found.Gain.Of != "reads" {
		t.Errorf("the search alone starts from the %s: %v", found.Source, found)
	}
	for text, config := range map[string]SearchConfig{
		"sweeps is 0":   {},
		"method is":     {Sweeps: 1, Method: "all"},
		"uses no agent": {Sweeps: 1, Method: "search", Agent: must(BuiltinAgent("compact"))},
		"time is":       {Sweeps: 1, Time: -1},
		"threads is":    {Sweeps: 1, Threads: -1},
	} {
		wantError(t, errorOf(SearchSchedule(t.Context(), model, config)), text)
	}
}

func TestSearchServesFreeSpinsAndASingleSweep(t *testing.T) {
	for _, spins := range []int{1, 600} {
		for _, sweeps := range []int{1, 30} {
			model := must(ising.New(spins, nil, slices.Repeat([]float64{2}, spins), 0))
			found := must(SearchSchedule(t.Context(), model, SearchConfig{Sweeps: sweeps}))
			if len(found.Betas) != sweeps || !(slices.Min(found.Betas) > 0) || spins == 1 && sweeps > 1 && !strings.HasPrefix(found.String(), "no ") {
				t.Errorf("%d spins get %v: %v", spins, found.Betas, found)
			}
		}
	}
}

func TestEveryStageEndsWithItsContextOrItsTime(t *testing.T) {
	model := must(ising.Glass(8, 1000))
	for _, last := range []string{"probing", "tried 0", "tried 9", "measuring"} {
		ctx, cancel := context.WithCancel(t.Context())
		at := func(do func()) func(string) {
			return func(stage string) {
				if strings.HasPrefix(stage, last) {
					do()
				}
			}
		}
		if _, err := SearchSchedule(ctx, model, SearchConfig{Sweeps: 20, Progress: at(cancel)}); !errors.Is(err, context.Canceled) {
			t.Errorf("cancelled at %q: %v", last, err)
		}
		const limit = 100 * time.Millisecond
		late := false // a slow machine may skip the stage
		dawdle := func() { late = true; time.Sleep(2 * limit) }
		found := must(SearchSchedule(t.Context(), model, SearchConfig{Sweeps: 20, Time: limit, Progress: at(dawdle)}))
		if len(found.Betas) != 20 || late && found.Gain != nil {
			t.Errorf("out of time at %q: %d values of β, and %v", last, len(found.Betas), found)
		}
	}
}

func TestSavedScheduleReadsBackAndSurvivesAnInterrupt(t *testing.T) {
	path, found := filepath.Join(t.TempDir(), "betas"), FoundSchedule{Betas: []float64{1e-9, 1.0 / 3, 4e22}}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if err := found.Save(t.Context(), path); err != nil {
		t.Fatal(err)
	}
	if err := (FoundSchedule{Betas: []float64{5}}).Save(ended, path); !errors.Is(err, context.Canceled) {
		t.Errorf("an interrupted Save returns %v", err)
	}
	if !slices.Equal(must(OpenSchedule(path)).Betas, found.Betas) {
		t.Errorf("the file holds %s", must(os.ReadFile(path)))
	}
}

func TestFoundScheduleSaysWhatItGains(t *testing.T) {
	for want, gain := range map[string]stats.Bounded{
		"gain: the default of dwave-samplers needs 3.00 times the sweeps for the same mean energy (95%: 2.00 to 4.00,": {Value: 3, Low: 2, High: 4},
		"(95%: 9.00 or more,": {Value: 12, Low: 9, High: math.Inf(1)},
		"no sure gain":        {Value: 1.1, Low: 0.9, High: 1.3},
		"no gain":             {Value: 1, Low: 1, High: 1},
	} {
		if got := (FoundSchedule{Gain: &Gain{Bounded: gain, Of: "sweeps"}}).String(); !strings.Contains(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
