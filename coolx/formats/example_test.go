package formats_test

import (
	"fmt"
	"log"
	"os"
	"strings"

	"gonum.org/v1/gonum/mat"

	"github.com/coolx-project/cool/coolx/formats"
	"github.com/coolx-project/cool/coolx/ising"
)

func ExampleRead() {
	const triangle = "3 3\n1 2 1\n2 3 1\n1 3 2.5\n"
	problem, err := formats.Read(strings.NewReader(triangle), formats.Options{Format: formats.MaxCut})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(problem.Reading())

	// A solver anneals problem.Model() and returns a state such as this one.
	cut, err := problem.Objective(ising.State{1, -1, -1})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("cut", cut)
	// Output:
	// maxcut: max cut, 3 spin variables, 3 couplings
	// cut 3.5
}

func ExampleFromMatrix() {
	q := mat.NewDense(2, 2, []float64{-2, 5, 5, -3})
	problem, err := formats.FromMatrix(q, formats.AsQUBO)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(problem.Reading())
	// Output:
	// min x'Qx (every entry as stored), 2 binary variables, 1 coupling
}

func ExampleQUBO() {
	var terms formats.Terms
	terms.Add(0, 0, -2)
	terms.Add(1, 1, -3)
	terms.Add(0, 1, 10)
	problem, err := formats.QUBO(terms)
	if err != nil {
		log.Fatal(err)
	}
	if err := formats.Write(os.Stdout, problem, formats.COO); err != nil {
		log.Fatal(err)
	}
	// Output:
	// # vartype=BINARY
	// 0 0 -2
	// 1 1 -3
	// 0 1 10
}
