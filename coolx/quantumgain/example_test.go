package quantumgain_test

import (
	"context"
	"fmt"
	"log"

	"github.com/coolx-project/cool/coolx"
	"github.com/coolx-project/cool/coolx/quantumgain"
)

func Example() {
	const set, time = quantumgain.SetAside, 5
	slowMiddle := coolx.KnobSchedule{Knobs: []string{"s"}, Rows: [][]float64{{0.2}, {0.45}, {0.6}, {0.85}}}
	problem, err := set.Problem()
	if err != nil {
		log.Fatal(err)
	}
	evaluation, err := coolx.Evaluate(context.Background(), problem, slowMiddle, quantumgain.Config(slowMiddle, time, 1))
	if err != nil {
		log.Fatal(err)
	}
	linear, err := quantumgain.Linear.Chances(set, time)
	if err != nil {
		log.Fatal(err)
	}
	gain, err := quantumgain.Gain(quantumgain.Chances(evaluation), linear)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.1f times as efficient as the straight line\n", gain.Value)
	// Output: 1.1 times as efficient as the straight line
}
