package wanglandau

import (
	"context"
	"errors"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestEveryCellMatchesEnumeration(t *testing.T) {
	for _, side := range []int{2, 3, 4} {
		worst := largestDifference(must(Run(t.Context(), Config{Side: side})), enumerate(side))
		t.Logf("side %d: largest error in ln g %.4f", side, worst)
		if !(worst < math.Log(1.02)) {
			t.Errorf("side %d: a cell is off by more than 2%%", side)
		}
	}
}

func TestOddSideMatchesKaufmanAndLoadsAgain(t *testing.T) {
	density, path := must(Run(t.Context(), Config{Side: 5, Rounds: 3})), filepath.Join(t.TempDir(), "g.csv")
	must(0, density.Save(path))
	got, want := must(Load(path)).SpecificHeat(0.4), must(ExactSpecificHeat(5, 0.4))
	if math.Abs(got/want-1) > 0.005 || !(density.IdentityError() < 0.02) {
		t.Errorf("the specific heat is %v, want %v; the identities are off by %v", got, want, density.IdentityError())
	}
}

func TestSeedFixesTheResultOnAnyThreads(t *testing.T) {
	for _, threads := range []int{3, math.MaxInt} {
		if got := must(Run(t.Context(), Config{Side: 4, Seed: 7, Rounds: 3, Threads: threads})); !slices.Equal(got.cells, threeRounds().cells) {
			t.Errorf("%d threads differ from one", threads)
		}
	}
	if got := must(Run(t.Context(), Config{Side: 4, Seed: 8, Rounds: 3})); slices.Equal(got.cells, threeRounds().cells) {
		t.Error("another seed gave the same result")
	}
}

func TestProgressFollowsEachRound(t *testing.T) {
	var reports []Progress
	density := must(Run(t.Context(), Config{Side: 4, Rounds: 2, Progress: func(p Progress) { reports = append(reports, p) }}))
	want := Progress{Round: 2, Rounds: 2, Flips: 1 << 20, Cells: len(enumerate(4).cells), IdentityError: density.IdentityError()}
	if len(reports) != 2 || reports[0].Round != 1 || reports[1] != want {
		t.Errorf("got %+v, want two reports that end with %+v", reports, want)
	}
}

// A cell in a pit of the landscape would gather so much time in one round that no other counts.
func TestRoundsShareFlipsAndTimeEvenly(t *testing.T) {
	s := newSampler(must(newPlane(6)), 1)
	if err := s.advance(t.Context(), must(s.warmUp(t.Context(), 2)), Config{Threads: 2}); err != nil {
		t.Fatal(err)
	}
	visited := slices.DeleteFunc(s.tallies, func(cell tally) bool { return cell.Visits == 0 })
	share := float64(s.flips()) / float64(len(visited))
	for _, cell := range visited {
		if cell.Visits < share/10 || cell.Time > 100*cell.Visits {
			t.Errorf("a cell has %v visits and time %v; an even share is %.0f visits", cell.Visits, cell.Time, share)
		}
	}
}

func TestUnreachedCellsAreCounted(t *testing.T) {
	s := newSampler(must(newPlane(4)), 1)
	if err := s.advance(t.Context(), must(s.warmUp(t.Context(), 2)), Config{Threads: 2}); err != nil {
		t.Fatal(err)
	}
	s.tallies[s.cell(32, 0)], s.tallies[s.cell(-32, 16)] = tally{}, tally{}
	if got := s.missing(must(s.estimate(t.Context()))); got != 3 {
		t.Errorf("without the checkerboard and the ground states %d cells are missing, want 3", got)
	}
}

func TestWalkerKnowsItsCell(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := must(newPlane(rapid.IntRange(2, MaxSide).Draw(t, "side")))
		lattice := rapid.SliceOfN(rapid.ByteMax(1), p.spins, p.spins).Draw(t, "lattice")
		w := newWalker(p, lattice, rapid.Uint64().Draw(t, "seed"), 0, 0)
		rates := [classes]float64(rapid.SliceOfN(rapid.Float64Range(0.001, 1), classes, classes).Draw(t, "rates"))
		for range 100 {
			w.step(&rates, &tally{})
			w.save(lattice)
			if want := p.cell(observe(p.side, lattice)); w.cell != want {
				t.Fatalf("the walker is in cell %d, but its lattice in %d", w.cell, want)
			}
		}
	})
}

func TestBadSettingsAreNamed(t *testing.T) {
	for want, config := range map[string]Config{
		"from 2 to 32, not 0": {},
		"not -4":              {Side: -4},
		"not 34":              {Side: MaxSide + 2},
		"rounds (-1)":         {Side: 4, Rounds: -1},
		"threads (-1)":        {Side: 4, Threads: -1},
		"folder":              {Side: 4, Checkpoint: t.TempDir()},
	} {
		if _, err := Run(t.Context(), config); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestCancelledRunStopsAtOnce(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if density, err := Run(ctx, Config{Side: MaxSide}); density != nil || !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
