package solver

import (
	"context"
	"math/bits"
	"slices"
	"time"

	"github.com/coolx-project/cool/coolx/ising"
)

// withIdleHeld returns the held spins, with those in no term among them if these are most of the model.
// So many stay free that their states alone can fill the list.
func withIdleHeld(model *ising.Model, config Config) []int8 {
	const fewest = 1 << 10 // below which the reduction takes no time either
	isIdle := func(i int) bool {
		neighbours, _ := model.Neighbours(i)
		return len(neighbours) == 0 && model.Field(i) == 0 && (config.Held == nil || config.Held[i] == 0)
	}
	idle := 0
	for i := range model.Spins() {
		if isIdle(i) {
			idle++
		}
	}
	if idle < max(fewest, model.Spins()/2) {
		return config.Held
	}
	held, spare := make([]int8, model.Spins()), 1+bits.Len(uint(config.Keep))
	copy(held, config.Held)
	for i := range held {
		switch {
		case !isIdle(i):
		case spare > 0:
			spare--
		case config.Start != nil:
			held[i] = config.Start[i]
		default:
			held[i] = 1
		}
	}
	return held
}

// solveFree searches the model of the spins that are not held, and puts the others back.
func solveFree(ctx context.Context, model *ising.Model, config Config, start time.Time) (Result, error) {
	held := config.Held
	if config.Target != nil { // which was rounded like the whole model's energies
		config.Target = new(*config.Target + newSurvey(model).rounding)
	}
	if !slices.Contains(held, 0) {
		energy := energyOf(model, held)
		result := Result{Scored: Scored{slices.Clone(held), energy}, Method: "fixing every variable", Optimal: true}
		result.OnTarget = config.Target != nil && energy <= *config.Target
		if config.Keep > 1 {
			result.Kept = []Scored{{slices.Clone(held), energy}}
		}
		return result, nil
	}
	free, err := model.Fix(held)
	if err != nil {
		return Result{}, err
	}
	if config.Start != nil {
		config.Start = freeSpins(config.Start, held)
	}
	if improved := config.Improved; improved != nil {
		config.Improved = func(result Result) { improved(withHeld(result, held)) }
	}
	result, err := solve(ctx, free, config, start)
	if err != nil {
		return Result{}, err
	}
	return withHeld(result, held), nil
}

func freeSpins(state ising.State, held []int8) (free ising.State) {
	for i, spin := range state {
		if held[i] == 0 {
			free = append(free, spin)
		}
	}
	return free
}

func withHeld(result Result, held []int8) Result {
	whole := func(free ising.State) ising.State {
		state := ising.State(slices.Clone(held))
		for i := range state {
			if state[i] == 0 {
				state[i], free = free[0], free[1:]
			}
		}
		return state
	}
	result.State = whole(result.State)
	for k, kept := range result.Kept {
		result.Kept[k].State = whole(kept.State)
	}
	return result
}
