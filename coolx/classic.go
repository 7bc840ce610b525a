package coolx

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"

	"github.com/coolx-project/cool/coolx/internal/generate"
	"github.com/coolx-project/cool/coolx/internal/solver"
	"github.com/coolx-project/cool/coolx/ising"
)

// classicFamily returns a family of package generate, for a size such as "100" or "50-200".
func classicFamily(kind, sizes string) (family, error) {
	lowText, highText, _ := strings.Cut(sizes, "-")
	low, lowErr := strconv.Atoi(lowText)
	high, highErr := strconv.Atoi(cmp.Or(highText, sizes))
	if lowErr != nil || highErr != nil {
		return family{}, fmt.Errorf("the size %q is neither a whole number nor LOW-HIGH", sizes)
	}
	name := fmt.Sprint(kind, ":", sizes)
	instance := func(seed uint32) (ising.Instance, error) {
		made, err := generate.Instance(kind, low, high, seed)
		made.Name = fmt.Sprint(name, "#", seed)
		return made, err
	}
	first, err := instance(firstTestSeed)
	if err != nil {
		return family{}, err
	}
	withGround := func(seed uint32) (ising.Instance, error) {
		made, err := instance(seed)
		if err == nil && !made.Solved {
			err = searchGround(&made)
		}
		return made, err
	}
	bonds := first.Model.NumBonds()
	f := family{
		test: lazySet(firstTestSeed, bonds, withGround), tune: lazySet(firstValidationSeed, bonds, withGround),
		fingerprint: func() string { return name },
		draw:        func(r *rand.Rand) (ising.Instance, error) { return instance(trainingSeed(r)) },
	}
	if low == high && kind != "colouring" { // whose size is a multiple of its colours
		f.spins = first.Model.Spins()
	}
	return f, nil
}

// searchGround proves the ground energy of a small instance. For any other it takes the best that
// Solve finds with a fixed amount of work, which is the same on every machine.
func searchGround(instance *ising.Instance) error {
	const proposalsPerSpin = 1 << 20
	spins := instance.Model.Spins()
	if spins <= 24 {
		return proveGround(context.Background(), instance)
	}
	result, err := solver.Solve(context.Background(), instance.Model, solver.Config{Proposals: proposalsPerSpin * int64(spins), Threads: 1})
	if err != nil {
		return err
	}
	instance.Solved, instance.BestKnown = true, !result.Optimal
	instance.GroundEnergy, err = instance.Model.Energy(result.State)
	return err
}
