package solver

import (
	"context"
	"slices"
	"time"

	"github.com/coolx-project/cool/coolx/ising"
)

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
