// Command sweeptime is our side of the sampler benchmark. It anneals a problem file, or the first
// 16×16 test glass, and prints the time per proposal as JSON. With -describe it prints the model.
package main

import (
	"context"
	"encoding/json"
	"flag"
	"log"
	"os"
	"slices"
	"time"

	"gonum.org/v1/gonum/stat"

	"github.com/coolx-project/cool/coolx/anneal"
	"github.com/coolx-project/cool/coolx/anneal/pathintegral"
	"github.com/coolx-project/cool/coolx/formats"
	"github.com/coolx-project/cool/coolx/ising"
)

const replicas = 64

var (
	file     = flag.String("file", "", "a problem file")
	describe = flag.Bool("describe", false, "print the model and this processor's kernels")
	order    = flag.String("order", string(anneal.RandomSites), "the order of a sweep")
	from     = flag.Float64("from", 0.1, "β before the first sweep")
	to       = flag.Float64("to", 3, "β of the last sweep")
	trotter  = flag.Int("slices", 0, "unless 0, anneal paths of so many slices")
	field    = flag.Float64("field", 0, "the paths' transverse field before the first sweep")
	fieldTo  = flag.Float64("field-to", 0, "that of the last sweep")
	sweeps   = flag.Int("sweeps", 1000, "sweeps in one anneal")
	duration = flag.Duration("time", time.Second, "how long to repeat anneals")
)

func main() {
	log.SetFlags(0)
	flag.Parse()
	if err := run(); err != nil {
		log.Fatal(err)
	}
}

func run() error {
	model, err := load()
	if err != nil {
		return err
	}
	if *describe {
		return json.NewEncoder(os.Stdout).Encode(description(model))
	}
	result, err := measure(model)
	if err != nil {
		return err
	}
	return json.NewEncoder(os.Stdout).Encode(result)
}

func load() (*ising.Model, error) {
	if *file == "" {
		return ising.Glass(16, 0)
	}
	problem, err := formats.ReadFile(*file, formats.Options{})
	if err != nil {
		return nil, err
	}
	return problem.Model(), nil
}

func description(model *ising.Model) map[string]any {
	fields := make([]float64, model.Spins())
	for i := range fields {
		fields[i] = model.Field(i)
	}
	return map[string]any{
		"fields": fields, "bonds": slices.Collect(model.Bonds()), "offset": model.Offset(),
		"scale": model.Scale(), "kernels": kernels(),
	}
}

// kernels returns those that this processor runs, by forcing each in turn.
func kernels() []string {
	return slices.DeleteFunc([]string{"avx512", "avx2", "portable"}, func(name string) bool {
		if err := os.Setenv("COOLX_KERNEL", name); err != nil {
			log.Fatal(err)
		}
		_, err := anneal.Kernel()
		return err != nil
	})
}

func measure(model *ising.Model) (map[string]any, error) {
	var annealer anneal.Annealer = anneal.Metropolis{Order: anneal.Order(*order)}
	if *trotter > 0 {
		annealer = pathintegral.Annealer{Slices: *trotter}
	}
	run, err := annealer.Prepare(model, replicas)
	if err != nil {
		return nil, err
	}
	var looks []anneal.Snapshot
	leg := anneal.Leg{From: anneal.Knobs{*from, *field}, To: anneal.Knobs{*to, *fieldTo}, Sweeps: *sweeps}
	ctx, start := context.Background(), time.Now()
	for seed := uint64(0); seed == 0 || time.Since(start) < *duration; seed++ {
		run.Restart(seed)
		if err := run.Advance(ctx, leg); err != nil {
			return nil, err
		}
		look, err := run.Look(ctx)
		if err != nil {
			return nil, err
		}
		looks = append(looks, look)
	}
	elapsed := time.Since(start)
	var energies []float64
	for _, look := range looks {
		for replica := range replicas {
			energy, err := model.Energy(look.State(replica))
			if err != nil {
				return nil, err
			}
			energies = append(energies, energy)
		}
	}
	proposals := float64(len(energies)) * float64(*sweeps*max(*trotter, 1)) * float64(model.Spins())
	return map[string]any{"nanoseconds": float64(elapsed) / proposals, "energy": stat.Mean(energies, nil)}, nil
}
