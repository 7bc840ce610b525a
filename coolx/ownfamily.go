package coolx

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/coolx-project/cool/coolx/internal/guard"
	"github.com/coolx-project/cool/coolx/ising"
)

// A Generator makes the instance of a seed, and always the same one. Several goroutines call it at once.
type Generator func(seed uint32) (ising.Instance, error)

// NewFamily returns a random family of your own. Like a built-in one it trains on fresh instances,
// tests on the seeds 0 to 99, and validates on 1000 to 1099. Where the generator gives no ground
// energy, it is proven for test and validation instances of up to 24 spins.
func NewFamily(name string, generate Generator) (*Problem, error) {
	if generate == nil {
		return nil, fmt.Errorf("family %q has no generator", name)
	}
	instance := func(seed uint32) (made ising.Instance, err error) {
		defer guard.Catch(&err, fmt.Sprintf("the generator of %q", name))
		made, err = generate(seed)
		if err := cmp.Or(err, checkInstance(made)); err != nil {
			return made, fmt.Errorf("family %q, seed %d: %w", name, seed, err)
		}
		made.Name = cmp.Or(made.Name, fmt.Sprint(name, "#", seed))
		made.Start = slices.Clone(made.Start)
		return made, nil
	}
	withGround := func(seed uint32) (ising.Instance, error) {
		made, err := instance(seed)
		if err == nil && !made.Solved && made.Model.Spins() <= 24 {
			err = proveGround(context.Background(), &made)
		}
		return made, err
	}
	// A function cannot be compared, so a few of its instances stand for it.
	var samples []ising.Instance
	for _, seed := range []uint32{firstTestSeed, firstValidationSeed, firstTrainingSeed, firstTrainingSeed + 1, firstTrainingSeed + 2, 1 << 30, 1<<31 + 3, math.MaxUint32 - 1} {
		sample, err := instance(seed)
		if err != nil {
			return nil, err
		}
		samples = append(samples, sample)
	}
	fingerprint, bonds := hashInstances(samples), samples[0].Model.NumBonds()
	return &Problem{name: name, families: []family{{
		generate: generate, spins: commonSize(samples),
		test: lazySet(firstTestSeed, bonds, withGround), tune: lazySet(firstValidationSeed, bonds, withGround),
		fingerprint: func() string { return fingerprint },
		draw:        func(r *rand.Rand) (ising.Instance, error) { return instance(trainingSeed(r)) },
	}}}, nil
}

// Mix returns the mixture of problems, as A+B names one. Each family in it gets an equal share of
// the training. Take its validation instances or its first ones after mixing.
func Mix(problems ...*Problem) (*Problem, error) {
	if len(problems) == 0 {
		return nil, errors.New("there is nothing to mix")
	}
	var mixture Problem
	var names []string
	for _, p := range problems {
		if err := p.check(); err != nil {
			return nil, err
		}
		if p.selection() != nil {
			return nil, fmt.Errorf("cannot mix %v: mix the whole problems, and call Validation or First on the mixture", p)
		}
		names = append(names, p.name)
		mixture.families = append(mixture.families, p.families...)
	}
	mixture.name = strings.Join(names, "+")
	return &mixture, nil
}

// Split sets aside so many instances of a folder or a list for validation and for testing, and trains
// on the rest. The choice is by a hash of each instance's name, so it is the same on every machine.
// In a mixture it splits each list, and leaves generated families as they are.
func (p *Problem) Split(validation, test int) (*Problem, error) {
	if err := p.check(); err != nil {
		return nil, err
	}
	split, lists := *p, 0
	split.families = slices.Clone(p.families)
	for i, f := range p.families {
		if f.list == nil {
			continue
		}
		if validation < 1 || test < 1 || validation >= len(f.list)-test {
			return nil, fmt.Errorf("cannot take %d validation and %d test instances from the %d of %q: each of the three sets needs one or more", validation, test, len(f.list), p.name)
		}
		split.families[i] = f.split(validation, test)
		lists++
	}
	if lists == 0 {
		return nil, fmt.Errorf("problem %q has its own validation and test instances already", p.name)
	}
	return &split, nil
}

func (f family) split(validation, test int) family {
	shuffled := slices.Clone(f.list)
	slices.SortStableFunc(shuffled, func(a, b ising.Instance) int {
		return cmp.Compare(shortHash([]byte(a.Name)), shortHash([]byte(b.Name)))
	})
	return family{
		kind: f.kind, spins: f.spins,
		test:        listFamily("", shuffled[:test]).test,
		tune:        listFamily("", shuffled[test:test+validation]).tune,
		draw:        listFamily("", shuffled[test+validation:]).draw,
		fingerprint: func() string { return fmt.Sprintf("%s split %d:%d", f.fingerprint(), validation, test) },
	}
}
