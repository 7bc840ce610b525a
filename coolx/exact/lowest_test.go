package exact

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/coolx-project/cool/coolx/ising"
)

func TestLowestStatesAreTheFirstOfAllEnergies(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		random, coupling, field := drawTerms(r)
		model := newTorus(random, rapid.IntRange(1, 3).Draw(r, "width"), rapid.IntRange(3, 5).Draw(r, "length"), coupling, field)
		count, energies := rapid.IntRange(1, 40).Draw(r, "count"), must(Energies(model))
		slices.Sort(energies)
		states, seen := must(LowestStates(t.Context(), model, count, Config{Threads: 1})), map[string]bool{}
		for k, state := range states {
			if seen[fmt.Sprint(state)] = true; !near(must(model.Energy(state)), energies[k]) {
				r.Fatalf("state %d has %v, not %v", k, must(model.Energy(state)), energies[k])
			}
		}
		if len(seen) != min(count, len(energies)) {
			r.Fatalf("%d distinct states for %d of %d", len(seen), count, len(energies))
		}
		if other := must(LowestStates(t.Context(), model, count, Config{Threads: 3})); !reflect.DeepEqual(other, states) {
			r.Fatalf("three threads give %v, and one %v", other, states)
		}
	})
}

func TestLowestStatesRefusesWhatItCannotDo(t *testing.T) {
	if _, err := LowestStates(t.Context(), must(ising.Glass(8, 0)), 2, Config{}); !errors.Is(err, ErrTooLarge) {
		t.Errorf("64 spins give %v", err)
	}
	if _, err := LowestStates(t.Context(), must(ising.Glass(4, 0)), 0, Config{}); err == nil {
		t.Error("0 states are no error")
	}
}
