package master_test

import (
	"context"
	"fmt"
	"log"

	"github.com/coolx-project/cool/coolx/ising"
	"github.com/coolx-project/cool/coolx/master"
)

// One point of the paper's Fig. 3b.
func ExampleEquation_Ramp() {
	equation, err := master.New(ising.WeakStrongClusters())
	if err != nil {
		log.Fatal(err)
	}
	end, err := equation.Ramp(context.Background(), equation.Start(), 0.7, 8, 4000)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(equation.Classes(), "classes")
	fmt.Printf("one replica %.4f, 50 replicas %.3f, 64 replicas %.3f\n", end.Ground(), end.Success(50), end.Success(64))
	// Output:
	// 875 classes
	// one replica 0.0186, 50 replicas 0.608, 64 replicas 0.699
}
