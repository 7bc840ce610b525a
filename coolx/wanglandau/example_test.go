package wanglandau_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/coolx-project/cool/coolx/ising"
	"github.com/coolx-project/cool/coolx/wanglandau"
)

func ExampleRun() {
	density, err := wanglandau.Run(context.Background(), wanglandau.Config{Side: 4, Seed: 1, Rounds: 4})
	if err != nil {
		log.Fatal(err)
	}
	exact, err := wanglandau.ExactSpecificHeat(4, 0.44)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.0f checkerboards, %.0f stripes\n", math.Exp(density.LnG(32, 0)), math.Exp(density.LnG(-16, 0)))
	fmt.Printf("specific heat %.2f, exact %.2f\n", density.SpecificHeat(0.44), exact)
	// Output:
	// 2 checkerboards, 8 stripes
	// specific heat 0.78, exact 0.78
}

func ExampleRunModel() {
	clusters := ising.WeakStrongClusters().Model
	spectrum, err := wanglandau.RunModel(context.Background(), clusters, wanglandau.ModelConfig{Rounds: 2})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.0f state at E = %g\n", math.Exp(spectrum.Bins[0].LnG), spectrum.Bins[0].E)
	fmt.Printf("entropy per spin at β = 0: %.3f\n", spectrum.At(0).Entropy)
	// Output:
	// 1 state at E = -40.48
	// entropy per spin at β = 0: 0.693
}
