package exact

import (
	"context"
	"fmt"

	"github.com/coolx-project/cool/coolx/ising"
)

// LowestStates returns the count states of lowest energy, the lowest first, or all if the model has
// fewer. A state and its mirror image are two. The model has at most [MaxSpins] spins.
func LowestStates(ctx context.Context, model *ising.Model, count int, config Config) ([]ising.State, error) {
	if err := checkModel(model); err != nil {
		return nil, err
	}
	if count < 1 || count > 1<<MaxListedSpins {
		return nil, fmt.Errorf("the number of states is %d; it must be from 1 to %d", count, 1<<MaxListedSpins)
	}
	if model.Spins() > MaxSpins {
		return nil, fmt.Errorf("%w: the model has %d spins, and the limit for its lowest states is %d", ErrTooLarge, model.Spins(), MaxSpins)
	}
	threads, err := config.threads()
	if err != nil {
		return nil, err
	}
	return enumeration{model}.lowest(ctx, count, threads)
}
