package coolx

import (
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"sync"

	"github.com/coolx-project/cool/coolx/formats"
	"github.com/coolx-project/cool/coolx/internal/generate"
	"github.com/coolx-project/cool/coolx/ising"
)

// A Problem says which instances to train on and which to evaluate on. It never changes.
type Problem struct {
	name       string
	families   []family `code:"user"`
	validation bool
	limited    bool // by First, to so many instances of each family
	limit      int
}

// A family is a generator, or a fixed list of instances.
type family struct {
	generate    Generator        `code:"user"` // nil unless it is a user's
	list        []ising.Instance // nil for a generator
	kind        string           // of the generator; empty for a user's list
	spins       int              // 0 if the sizes differ
	fingerprint func() string
	draw        func(*rand.Rand) (ising.Instance, error)
	test, tune  func(limit int) ([]ising.Instance, error)
}

// OpenProblem returns the problem of a name:
//
//	wsc       the paper's weak-strong clusters
//	ferro:L   the L × L ferromagnet
//	glass:L   L × L tori with Gaussian couplings
//	pmj:L     L × L tori with couplings ±1
//	cubic:L   L × L × L lattices with Gaussian couplings
//	sk:N      Sherrington–Kirkpatrick models of N spins
//	KIND:N    a classic problem of N variables, or of LOW-HIGH
//	A+B       a mixture, in equal parts
//	PATH      the instances that [formats.ReadInstances] finds in a file or a folder
//
// The kinds are regular and maxcut (Max-Cut on regular and on random graphs), independent, colouring,
// salesman, qubo, wishart, heavy, hubs, bisection, maxsat and assignment. Each instance draws its own density,
// weights and penalties. Where no optimum is proven or planted, the best known one stands in for it.
//
// A random family trains on fresh instances, and has 100 others to test on and 100 to validate on.
// The test instances of glass:L are the paper's. Write ./wsc for a folder with a family's name.
func OpenProblem(name string) (*Problem, error) {
	parts := strings.Split(name, "+")
	if _, err := os.Stat(name); err == nil {
		parts = []string{name}
	}
	p := &Problem{name: name}
	for _, part := range parts {
		f, err := openFamily(part)
		if err != nil {
			return nil, fmt.Errorf("problem %q: %w", part, err)
		}
		p.families = append(p.families, f)
	}
	return p, nil
}

func openFamily(name string) (family, error) {
	if f, known, err := generatedFamily(name); known {
		return f, err
	}
	if _, err := os.Stat(name); errors.Is(err, os.ErrNotExist) {
		return family{}, fmt.Errorf("it is no folder or file, nor one of wsc, ferro:L, glass:L, pmj:L, cubic:L, sk:N, %s:N", strings.Join(generate.Names(), ":N, "))
	}
	instances, err := formats.ReadInstances(name)
	if err != nil {
		return family{}, err
	}
	return listFamily("", instances), nil
}

// NewProblem returns the problem that trains and evaluates on the given instances.
func NewProblem(name string, instances ...ising.Instance) (*Problem, error) {
	if len(instances) == 0 {
		return nil, fmt.Errorf("problem %q has no instances", name)
	}
	for i, instance := range instances {
		if err := checkInstance(instance); err != nil {
			return nil, fmt.Errorf("problem %q, instance %d: %w", name, i, err)
		}
	}
	return &Problem{name: name, families: []family{listFamily("", cloneInstances(instances))}}, nil
}

func checkInstance(instance ising.Instance) error {
	switch {
	case instance.Model == nil || instance.Model.Spins() == 0:
		return errors.New("the instance has no model")
	case instance.Solved && (math.IsNaN(instance.GroundEnergy) || math.IsInf(instance.GroundEnergy, 0)):
		return fmt.Errorf("the ground energy is %v", instance.GroundEnergy)
	case instance.Start != nil:
		return instance.Start.Check(instance.Model.Spins())
	}
	return nil
}

func cloneInstances(instances []ising.Instance) []ising.Instance {
	instances = slices.Clone(instances)
	for i := range instances {
		instances[i].Start = slices.Clone(instances[i].Start)
	}
	return instances
}

func listFamily(kind string, instances []ising.Instance) family {
	list := func(limit int) ([]ising.Instance, error) { return instances[:min(limit, len(instances))], nil }
	return family{
		list: instances, kind: kind, spins: commonSize(instances), test: list, tune: list,
		fingerprint: sync.OnceValue(func() string { return hashInstances(instances) }),
		draw:        func(r *rand.Rand) (ising.Instance, error) { return instances[r.IntN(len(instances))], nil },
	}
}

// commonSize returns the number of spins of every instance, or 0 if they differ.
func commonSize(instances []ising.Instance) int {
	spins := instances[0].Model.Spins()
	if slices.ContainsFunc(instances, func(i ising.Instance) bool { return i.Model.Spins() != spins }) {
		return 0
	}
	return spins
}

func hashInstances(instances []ising.Instance) string {
	hash := sha256.New()
	for _, instance := range instances {
		m := instance.Model
		fmt.Fprintf(hash, "%q %v %v %v %d %d %v\n", instance.Name, instance.Start, instance.Solved, instance.GroundEnergy, m.Spins(), m.NumBonds(), m.Offset())
		var numbers []float64
		for i := range m.Spins() {
			numbers = append(numbers, m.Field(i))
		}
		for bond := range m.Bonds() {
			numbers = append(numbers, float64(bond.I), float64(bond.J), bond.Weight)
		}
		_ = binary.Write(hash, binary.LittleEndian, numbers) // a hash takes everything
	}
	return fmt.Sprintf("%x", hash.Sum(nil)[:16])
}

// String returns the problem's name.
func (p *Problem) String() string {
	if selection := p.selection(); len(selection) > 0 {
		return p.name + " (" + strings.Join(selection, ", ") + ")"
	}
	return p.name
}

// selection says how the instances to evaluate on differ from all the test instances.
func (p *Problem) selection() (words []string) {
	if p.validation {
		words = append(words, "validation")
	}
	if p.limited {
		words = append(words, fmt.Sprint("first ", p.limit))
	}
	return words
}

// Validation returns the problem with its validation instances in place of the test instances. Make
// every choice on these. A fixed list of instances has no others until it is [Problem.Split].
func (p *Problem) Validation() *Problem {
	changed := *p
	changed.validation = true
	return &changed
}

// First returns the problem that evaluates on its first n instances only, or on all if it has fewer,
// and generates no others. A mixture keeps n of each part. Training draws from all, as before.
func (p *Problem) First(n int) *Problem {
	if p == nil || p.limited && p.limit <= n {
		return p
	}
	changed := *p
	changed.limited = true
	changed.limit = n
	return &changed
}

// Instances returns the instances to evaluate on.
func (p *Problem) Instances() ([]ising.Instance, error) {
	if err := p.check(); err != nil {
		return nil, err
	}
	limit := math.MaxInt
	if p.limited {
		limit = p.limit
	}
	var all []ising.Instance
	for _, f := range p.families {
		list := f.test
		if p.validation {
			list = f.tune
		}
		instances, err := list(limit)
		if err != nil {
			return nil, fmt.Errorf("problem %q: %w", p, err)
		}
		all = append(all, instances...)
	}
	return cloneInstances(all), nil
}

// Fingerprint is equal for two problems if their instances are, wherever they were read from.
func (p *Problem) Fingerprint() string {
	if p == nil {
		return ""
	}
	return strings.Join(append([]string{p.trainingFingerprint()}, p.selection()...), " ")
}

func (p *Problem) trainingFingerprint() string {
	var parts []string
	if p != nil {
		for _, f := range p.families {
			parts = append(parts, f.fingerprint())
		}
	}
	return strings.Join(parts, "+")
}

func (p *Problem) check() error {
	if p == nil || p.families == nil {
		return errors.New("there is no problem: make one with OpenProblem or NewProblem")
	}
	if p.limited && p.limit < 1 {
		return fmt.Errorf("problem %q: First needs 1 instance or more, not %d", p.name, p.limit)
	}
	return nil
}

// draw returns a training instance. A mixture's families take turns.
func (p *Problem) draw(turn int, random *rand.Rand) (ising.Instance, error) {
	return p.families[turn%len(p.families)].draw(random)
}

// spins returns the size of every instance, or 0 if they differ.
func (p *Problem) spins() int {
	if slices.ContainsFunc(p.families, func(f family) bool { return f.spins != p.families[0].spins }) {
		return 0
	}
	return p.families[0].spins
}

// kind returns the generator's name, or "" for a mixture or a user's instances.
func (p *Problem) kind() string {
	if p.check() != nil || len(p.families) > 1 {
		return ""
	}
	return p.families[0].kind
}
