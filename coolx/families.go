package coolx

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/coolx-project/cool/coolx/exact"
	"github.com/coolx-project/cool/coolx/internal/generate"
	"github.com/coolx-project/cool/coolx/internal/parallel"
	"github.com/coolx-project/cool/coolx/ising"
	"github.com/coolx-project/cool/data"
)

// The seeds of a random family's instances never overlap between its three uses.
const (
	instancesPerSet     = 100
	firstTestSeed       = 0
	firstValidationSeed = 1000
	firstTrainingSeed   = 1 << 20
)

func trainingSeed(r *rand.Rand) uint32 {
	return firstTrainingSeed + r.Uint32N(math.MaxUint32-firstTrainingSeed)
}

type generator struct {
	model func(size int, seed uint32) (*ising.Model, error)
	// provenUpTo is the largest size at which proving a set's ground states takes moments.
	provenUpTo int
}

var generators = map[string]generator{
	"glass": {ising.Glass, 13},
	"pmj":   {ising.PlusMinusGlass, 10},
	"cubic": {ising.CubicGlass, 2},
	"sk":    {ising.SherringtonKirkpatrick, 24},
}

func generatedFamily(name string) (f family, known bool, err error) {
	if name == "wsc" {
		return listFamily(name, []ising.Instance{ising.WeakStrongClusters()}), true, nil
	}
	kind, sizeText, sized := strings.Cut(name, ":")
	// Users had folders with such names before there were these families.
	if _, err := os.Stat(name); err != nil && sized && generate.Families[kind] != nil {
		f, err = classicFamily(kind, sizeText)
		return f, true, err
	}
	g, random := generators[kind]
	if !sized || !random && kind != "ferro" {
		return family{}, false, nil
	}
	size, err := strconv.Atoi(sizeText)
	switch {
	case err != nil:
		err = fmt.Errorf("the size %q is not a whole number", sizeText)
	case random:
		f, err = g.family(kind, size)
	default:
		f, err = ferromagnetFamily(size)
	}
	return f, true, err
}

func ferromagnetFamily(side int) (family, error) {
	model, err := ising.Ferromagnet(side)
	if err != nil {
		return family{}, err
	}
	ground, err := model.Energy(slices.Repeat(ising.State{1}, model.Spins()))
	return listFamily("ferro", []ising.Instance{{Name: fmt.Sprint("ferro:", side), Model: model, GroundEnergy: ground, Solved: true}}), err
}

func (g generator) family(kind string, size int) (family, error) {
	name := fmt.Sprint(kind, ":", size)
	instance := func(seed uint32) (ising.Instance, error) {
		model, err := g.model(size, seed)
		return ising.Instance{Name: fmt.Sprint(name, "#", seed), Model: model}, err
	}
	first, err := instance(firstTestSeed)
	if err != nil {
		return family{}, err
	}
	withGround := func(seed uint32) (ising.Instance, error) {
		made, err := instance(seed)
		if err == nil {
			err = findGround(context.Background(), &made, size <= g.provenUpTo)
		}
		return made, err
	}
	bonds := first.Model.NumBonds()
	return family{
		kind: kind, spins: first.Model.Spins(),
		test:        lazySet(firstTestSeed, bonds, withGround),
		tune:        lazySet(firstValidationSeed, bonds, withGround),
		fingerprint: func() string { return name },
		draw: func(r *rand.Rand) (ising.Instance, error) {
			return instance(trainingSeed(r))
		},
	}, nil
}

// lazySet lists a random family's instances of so many bonds. It makes each once, when it is first asked for.
func lazySet(firstSeed uint32, bonds int, instance func(seed uint32) (ising.Instance, error)) func(limit int) ([]ising.Instance, error) {
	var set []func() (ising.Instance, error)
	for i := range uint32(instancesPerSet) {
		set = append(set, sync.OnceValues(func() (ising.Instance, error) { return instance(firstSeed + i) }))
	}
	return func(limit int) ([]ising.Instance, error) {
		instances := make([]ising.Instance, min(limit, len(set)))
		if bonds > ising.MaxBonds/len(instances) {
			return nil, fmt.Errorf("%d instances of %d bonds are too large to hold; take a few, as with --instances 1, "+
				"with instances = 1 in a sweep's grid, or with First(1) in Go", len(instances), bonds)
		}
		err := parallel.For(context.Background(), 0, len(instances), func(_ context.Context, i int) (err error) {
			instances[i], err = set[i]()
			return err
		})
		return instances, err
	}
}

func findGround(ctx context.Context, instance *ising.Instance, prove bool) error {
	if instance.GroundEnergy, instance.Solved = tabulatedGrounds()[instance.Name]; instance.Solved || !prove {
		return nil
	}
	return proveGround(ctx, instance)
}

func proveGround(ctx context.Context, instance *ising.Instance) error {
	ground, err := exact.Solve(ctx, instance.Model, exact.Config{Threads: 1})
	instance.GroundEnergy, instance.Solved = ground.Energy, err == nil
	return err
}

// tabulatedGrounds reads the rows "set,side,seed,energy", by the name of the instance.
var tabulatedGrounds = sync.OnceValue(func() map[string]float64 {
	energies := map[string]float64{}
	for _, row := range strings.Fields(data.GroundEnergies) {
		fields := strings.Split(row, ",")
		if energy, err := strconv.ParseFloat(fields[3], 64); err == nil {
			energies["glass:"+fields[1]+"#"+fields[2]] = energy
		}
	}
	return energies
})
