// Command quantumtime is our side of the quantum benchmark. It anneals the weak-strong clusters, or
// a spin glass of so many qubits, along a straight line, and prints the model, p and the time as JSON.
package main

import (
	"context"
	"encoding/json"
	"flag"
	"log"
	"math"
	"os"
	"runtime"
	"slices"
	"time"

	"github.com/coolx-project/cool/coolx/ising"
	"github.com/coolx-project/cool/coolx/quantum"
)

var (
	qubits     = flag.Int("qubits", 0, "time single layers on a glass of this size, in place of an anneal")
	annealTime = flag.Float64("anneal-time", 20, "T")
	tolerance  = flag.Float64("tolerance", 0, "the error allowed in p")
	threads    = flag.Int("threads", 1, "cores to use")
	repeats    = flag.Int("repeats", 5, "runs, of which the fastest counts")
)

type result struct {
	Seconds float64      `json:"seconds"`
	P       float64      `json:"p,omitempty"`
	Bytes   uint64       `json:"bytes,omitempty"`
	Bonds   []ising.Bond `json:"bonds,omitempty"`
	Fields  []float64    `json:"fields,omitempty"`
}

func main() {
	log.SetFlags(0)
	flag.Parse()
	measure := anneal
	if *qubits > 0 {
		measure = layers
	}
	r, err := measure(quantum.Options{Tolerance: *tolerance, Threads: *threads})
	if err == nil {
		err = json.NewEncoder(os.Stdout).Encode(r)
	}
	if err != nil {
		log.Fatal(err)
	}
}

// anneal includes the time to list the energies.
func anneal(options quantum.Options) (r result, err error) {
	model := ising.WeakStrongClusters().Model
	r.Bonds = slices.Collect(model.Bonds())
	for i := range model.Spins() {
		r.Fields = append(r.Fields, model.Field(i))
	}
	r.Seconds, err = fastest(func() error {
		system, err := quantum.NewSystem(model, options)
		if err != nil {
			return err
		}
		state, err := system.Anneal(context.Background(), quantum.Linear(*annealTime, 1))
		if err == nil {
			r.P = state.GroundChance()
		}
		return err
	})
	return r, err
}

func layers(options quantum.Options) (r result, err error) {
	model, err := ising.SherringtonKirkpatrick(*qubits, 0)
	if err != nil {
		return r, err
	}
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	system, err := quantum.NewSystem(model, options)
	if err != nil {
		return r, err
	}
	state := system.Start()
	state.GroundChance()
	runtime.ReadMemStats(&after)
	count := max(1, 1<<24>>*qubits)
	seconds, err := fastest(func() error {
		for range count {
			if err := state.Layer(0.1, 0.1); err != nil {
				return err
			}
		}
		return nil
	})
	return result{Seconds: seconds / float64(count), Bytes: after.TotalAlloc - before.TotalAlloc}, err
}

func fastest(work func() error) (float64, error) {
	least := math.Inf(1)
	for range *repeats {
		start := time.Now()
		if err := work(); err != nil {
			return 0, err
		}
		least = min(least, time.Since(start).Seconds())
	}
	return least, nil
}
