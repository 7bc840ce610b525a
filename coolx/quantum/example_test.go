package quantum_test

import (
	"context"
	"fmt"
	"log"

	"github.com/coolx-project/cool/coolx/ising"
	"github.com/coolx-project/cool/coolx/quantum"
)

func Example() {
	ctx := context.Background()
	system, err := quantum.NewSystem(ising.WeakStrongClusters().Model, quantum.Options{})
	if err != nil {
		log.Fatal(err)
	}
	gap, err := system.Gap(ctx, 0.327)
	if err != nil {
		log.Fatal(err)
	}
	state, err := system.Anneal(ctx, quantum.Schedule{{T: 0, S: 0}, {T: 20, S: 1}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("the gap shrinks to %.3f, and a shot succeeds with the chance %.3f\n", gap, state.GroundChance())
	// Output: the gap shrinks to 0.096, and a shot succeeds with the chance 0.305
}
