// Package workload gives each routine of the chosen kernel a small job. "coolx bench" times the
// jobs, and scripts/bench/arm64.py counts their instructions.
package workload

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/coolx-project/cool/coolx/anneal"
	"github.com/coolx-project/cool/coolx/internal/dense"
	"github.com/coolx-project/cool/coolx/internal/isa"
	"github.com/coolx-project/cool/coolx/internal/matrix"
	"github.com/coolx-project/cool/coolx/ising"
)

// A Job does Count units of work each time that it runs. Its data fit a core's caches.
type Job struct {
	Name, Unit string
	Count      int
	Run        func()
}

// All returns the jobs, and the kernel that they use.
func All() (isa.Set, []Job, error) {
	set, err := isa.Chosen()
	if err != nil {
		return "", nil, err
	}
	return set, slices.Concat(samplerJobs(), networkJobs(matrix.For(set)),
		denseJobs("integers", dense.Narrow(set)), denseJobs("floats", dense.Wide(set))), nil
}

const replicas, numbers = 64, 1024

// must is for calls whose arguments are fixed here, and valid.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func samplerJobs() []Job {
	cubic := must(ising.CubicGlass(4, 1))
	ensemble := must(anneal.NewEnsemble(cubic, anneal.Config{Replicas: replicas}))
	return []Job{
		sweep("lattice, 16×16 glass", must(ising.Glass(16, 1))),
		sweep("counting, 20 neighbours", unweighted(64, 10)),
		sweep("graph, 6 neighbours", cubic),
		sweep("graph, 48 neighbours", must(ising.SherringtonKirkpatrick(49, 1))),
		{"energies", "bond", replicas * cubic.NumBonds(), func() { ensemble.Energies() }},
	}
}

// sweep changes β at each run, as an anneal does, so that making thresholds is part of the job.
func sweep(name string, model *ising.Model) Job {
	ensemble := must(anneal.NewEnsemble(model, anneal.Config{Replicas: replicas}))
	beta, other := 1/model.Scale(), 1.01/model.Scale()
	return Job{name, "proposal", replicas * model.Spins(), func() {
		must(ensemble.Sweep(context.Background(), beta, 1))
		beta, other = other, beta
	}}
}

// unweighted is an antiferromagnet on a ring, with bonds up to a distance.
func unweighted(spins, reach int) *ising.Model {
	var bonds []ising.Bond
	for i := range spins {
		for distance := 1; distance <= reach; distance++ {
			bonds = append(bonds, ising.Bond{I: i, J: (i + distance) % spins, Weight: -1})
		}
	}
	return must(ising.New(spins, bonds, nil, 0))
}

func networkJobs(k *matrix.Kernels) []Job {
	random := rand.New(rand.NewPCG(1, 1))
	normals := func(n int, spread float64) []float32 {
		x := make([]float32, n)
		for i := range x {
			x[i] = float32(spread * random.NormFloat64())
		}
		return x
	}
	product := func(name string, rows int) Job {
		const n = 64
		a, b, c := matrix.View(normals(rows*n, 1), rows, n), matrix.View(normals(n*n, 1), n, n), matrix.View(make([]float32, rows*n), rows, n)
		return Job{name, "multiply-add", rows * n * n, func() { k.AddProduct(c, a, b) }}
	}
	x, y, out := normals(numbers, 1), normals(numbers, 1), make([]float32, numbers)
	small := normals(numbers, 1e-5) // so that a gradient does not shrink to subnormal numbers, which are slow
	mean, square := make([]float32, numbers), make([]float32, numbers)
	step := matrix.AdamStep{Scale: 1, MeanRate: 0.1, SquareRate: 0.001, Size: 1e-3, Epsilon: 1e-8}
	return []Job{
		product("matrix product, 8 rows", 8),
		product("matrix product, 1 row", 1),
		{"tanh", "number", numbers, func() { copy(out, x); k.Tanh(out) }},
		{"gradient of tanh", "number", numbers, func() { k.TanhGradient(y, small) }},
		{"Adam", "number", numbers, func() { k.Adam(out, x, mean, square, &step) }},
		{"elementwise sum", "number", numbers, func() { k.Add.Slices(out, x, y) }},
	}
}

func denseJobs[C dense.Coupling, F dense.Field](kind string, k dense.Kernels[C, F]) []Job {
	random := rand.New(rand.NewPCG(2, 2))
	fields, sums, spins, row := make([]F, numbers), make([]F, numbers), make([]F, numbers), make([]C, numbers)
	for i := range numbers {
		fields[i], spins[i], row[i] = F(random.IntN(1000)), F(2*random.IntN(2)-1), C(random.IntN(100))
	}
	const absent = 1000
	return []Job{
		{"dense add, " + kind, "number", numbers, func() { k.Add(sums, fields, row, 2) }},
		{"dense lowest, " + kind, "number", numbers, func() { k.Lowest(fields, spins) }},
		{"dense find, " + kind, "number", numbers, func() { k.Find(fields, spins, absent) }},
	}
}
