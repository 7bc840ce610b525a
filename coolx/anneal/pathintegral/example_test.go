package pathintegral_test

import (
	"context"
	"fmt"
	"log"

	"github.com/coolx-project/cool/coolx/anneal"
	"github.com/coolx-project/cool/coolx/anneal/pathintegral"
	"github.com/coolx-project/cool/coolx/ising"
)

// Simulated quantum annealing lowers the field at a fixed temperature.
func Example() {
	ctx, model := context.Background(), must(ising.Ferromagnet(8))
	paths, err := pathintegral.Annealer{Slices: 16}.NewPaths(model, 64)
	if err != nil {
		log.Fatal(err)
	}
	const beta = 10
	if err := paths.Advance(ctx, anneal.Leg{From: anneal.Knobs{beta, 4}, To: anneal.Knobs{beta, 0}, Sweeps: 500}); err != nil {
		log.Fatal(err)
	}
	answers := must(paths.Look(ctx))
	fmt.Println(must(model.Energy(answers.State(0))))
	// Output: -128
}
