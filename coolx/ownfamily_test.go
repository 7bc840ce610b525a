package coolx

import (
	"errors"
	"fmt"
	"testing"

	"github.com/coolx-project/cool/coolx/ising"
)

func glasses(side int) Generator {
	return func(seed uint32) (ising.Instance, error) {
		model, err := ising.Glass(side, seed)
		return ising.Instance{Model: model}, err
	}
}

// namesIn returns the names of a problem's training, validation and test instances.
func namesIn(p *Problem) (sets [3]map[string]bool) {
	sets = [3]map[string]bool{{}, {}, {}}
	for turn := range 400 {
		sets[0][must(p.draw(turn, randomFor(1, "test", turn))).Name] = true
	}
	for i, part := range []*Problem{p.Validation(), p} {
		for _, instance := range must(part.Instances()) {
			sets[i+1][instance.Name] = true
		}
	}
	return sets
}

func wantDisjoint(t *testing.T, p *Problem, sizes [3]int) {
	t.Helper()
	all := map[string]bool{}
	for i, set := range namesIn(p) {
		if len(set) != sizes[i] {
			t.Errorf("set %d has %d instances, want %d", i, len(set), sizes[i])
		}
		for name := range set {
			if all[name] {
				t.Errorf("%s is in two sets", name)
			}
			all[name] = true
		}
	}
}

func TestOwnFamilyWorksAsABuiltinOne(t *testing.T) {
	own, builtin := must(NewFamily("mine", glasses(4))), tinyConfig("glass:4")
	wantDisjoint(t, own, [3]int{400, 100, 100})
	config := builtin
	config.Problem = own
	want, got := must(Train(t.Context(), builtin)), must(Train(t.Context(), config))
	rate := func(p *Problem) string { return must(Evaluate(t.Context(), p, got, EvalConfig{Runs: 1})).String() }
	if got.Fingerprint() != want.Fingerprint() || rate(own) != rate(builtin.Problem) {
		t.Error("the same generator gives another agent or other successes")
	}
	if own.Fingerprint() == must(NewFamily("mine", glasses(5))).Fingerprint() {
		t.Error("the fingerprint does not follow the generator")
	}
	wantDisjoint(t, must(Mix(own, must(OpenProblem("sk:5")))), [3]int{400, 200, 200})
	wantError(t, errorOf(Mix(own.Validation(), own)), "on the mixture")
}

func TestFaultyGeneratorsAreNamed(t *testing.T) {
	wantError(t, errorOf(NewFamily("mine", func(uint32) (ising.Instance, error) { return ising.Instance{}, errors.New("no luck") })), "seed 0: no luck")
	wantError(t, errorOf(NewFamily("mine", func(uint32) (ising.Instance, error) { return ising.Instance{}, nil })), "no model")
	config := tinyConfig("glass:4", "episodes", "200")
	config.Problem = must(NewFamily("mostly 4", func(seed uint32) (ising.Instance, error) {
		if seed%16 == 7 {
			return glasses(5)(seed)
		}
		return glasses(4)(seed)
	}))
	wantError(t, errorOf(Train(t.Context(), config)), "another size")
}

func TestSplitListHasThreeSets(t *testing.T) {
	list := must(NewProblem("list", must(must(OpenProblem("glass:4")).First(10).Instances())...))
	split := must(list.Split(2, 3))
	wantDisjoint(t, split, [3]int{5, 2, 3})
	if split.Fingerprint() == list.Fingerprint() || fmt.Sprint(namesIn(split)) != fmt.Sprint(namesIn(must(list.Split(2, 3)))) {
		t.Error("a split must have its own fingerprint, and always be the same")
	}
	wantError(t, errorOf(list.Split(5, 5)), "each of the three sets")
	wantError(t, errorOf(split.Split(1, 1)), "already")
}
