// Command families prints the first test instances of a problem, one line of JSON each, in the sign
// convention of dimod.
package main

import (
	"encoding/json"
	"flag"
	"log"
	"os"

	"github.com/coolx-project/cool/coolx"
)

func main() {
	log.SetFlags(0)
	count := flag.Int("instances", 10, "how many to print")
	flag.Parse()
	problem, err := coolx.OpenProblem(flag.Arg(0))
	if err != nil {
		log.Fatal(err)
	}
	instances, err := problem.First(*count).Instances()
	if err != nil {
		log.Fatal(err)
	}
	for _, instance := range instances {
		model := instance.Model
		var linear []float64
		var quadratic [][]any
		for i := range model.Spins() {
			linear = append(linear, -model.Field(i))
		}
		for bond := range model.Bonds() {
			quadratic = append(quadratic, []any{bond.I, bond.J, -bond.Weight})
		}
		// The highest energy that counts as a success, by bisection.
		low, high := instance.GroundEnergy, instance.GroundEnergy+float64(model.Spins())*model.Scale()
		for range 60 {
			if middle := (low + high) / 2; instance.IsGround(middle) {
				low = middle
			} else {
				high = middle
			}
		}
		line := map[string]any{"linear": linear, "quadratic": quadratic, "target": low - model.Offset()}
		if err := json.NewEncoder(os.Stdout).Encode(line); err != nil {
			log.Fatal(err)
		}
	}
}
