package stats_test

import (
	"fmt"
	"log"

	"github.com/coolx-project/cool/coolx/stats"
)

func ExamplePool() {
	rate := stats.Pool([]stats.Rate{{Successes: 400, Trials: 500}, {Successes: 98, Trials: 500}})
	fmt.Printf("p = %v, n99 = %.1f\n", rate, rate.N99())
	// Output: p = 0.498 [0.467, 0.529] (498/1000), n99 = 6.7
}

func ExampleCompare() {
	var agent, schedule []stats.Rate
	for instance := range 30 {
		agent = append(agent, stats.Rate{Successes: 20 + 2*instance, Trials: 100})
		schedule = append(schedule, stats.Rate{Successes: 10 + 2*instance, Trials: 100})
	}
	comparison, err := stats.Compare(agent, schedule, stats.Bootstrap{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("gain %.2f, significant: %v\n", comparison.Difference.Value, comparison.Difference.Low > 0)
	// Output: gain 0.10, significant: true
}

func ExampleWelch() {
	grouped, plain := []float64{0.62, 0.71, 0.55, 0.68, 0.64}, []float64{0.41, 0.58, 0.33, 0.52, 0.47}
	fmt.Println("five seeds a side:", stats.Welch(grouped, plain))
	fmt.Println("two seeds a side: ", stats.Welch(grouped[:2], plain[:2]))
	// Output:
	// five seeds a side: 0.18 [0.06, 0.30]
	// two seeds a side:  0.17 [no interval]
}
