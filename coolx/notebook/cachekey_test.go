package notebook

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/coolx-project/cool/coolx"
	"github.com/coolx-project/cool/coolx/anneal"
	"github.com/coolx-project/cool/coolx/internal/provenance"
	"github.com/coolx-project/cool/coolx/ising"
)

// ownAnnealer is an annealer of a user's, with a setting that its description leaves out.
type ownAnnealer struct {
	anneal.Metropolis
	noise float64
}

func TestSettingOfAnOwnAnnealerChangesTheKey(t *testing.T) {
	key := func(noise float64) provenance.Key {
		return Must(trainingKey(coolx.AnnealerConfig(clusters, ownAnnealer{noise: noise})))
	}
	if first := key(1); first != key(1) || first == key(2) {
		t.Error("the key does not follow the noise")
	}
}

// A mutator changes each field that a value leads to, one at a time.
type mutator struct {
	*testing.T
	random *rand.Rand
	// changed is called during each change, with the fields that lead to it, such as "Config.Problem Problem.name".
	changed func(path string)
}

func (m mutator) visit(v reflect.Value, path string) {
	try := func(other reflect.Value) {
		old := reflect.New(v.Type()).Elem()
		old.Set(v)
		v.Set(other.Convert(v.Type()))
		m.changed(path)
		v.Set(old)
	}
	step := 1 + m.random.IntN(3)
	switch t := v.Type(); {
	case v.CanInt():
		try(reflect.ValueOf(v.Int() + int64(step)))
	case v.CanUint():
		try(reflect.ValueOf(v.Uint() + uint64(step)))
	case v.CanFloat():
		try(reflect.ValueOf(m.random.Float64()))
	case t.Kind() == reflect.Bool:
		try(reflect.ValueOf(!v.Bool()))
	case t.Kind() == reflect.String:
		try(reflect.ValueOf(fmt.Sprint(v.String(), step)))
	case t.Kind() == reflect.Struct:
		for field, value := range v.Fields() {
			if field.Tag.Get("cache") != "-" && field.Name != "engine" {
				m.visit(reflect.NewAt(field.Type, value.Addr().UnsafePointer()).Elem(), path+" "+t.Name()+"."+field.Name)
			}
		}
	case t.Kind() == reflect.Array || t.Kind() == reflect.Slice && v.Len() > 0:
		m.visit(v.Index(m.random.IntN(v.Len())), path)
	case t.Kind() == reflect.Slice:
		try(reflect.MakeSlice(t, 1, 1))
	case t.Kind() == reflect.Map:
		other := reflect.MakeMap(t)
		other.SetMapIndex(reflect.Zero(t.Key()), reflect.Zero(t.Elem()))
		try(other)
	case t.Kind() == reflect.Func:
		if v.IsNil() { // the others are the library's own; edits of a cell's are tested in the kernel
			try(reflect.MakeFunc(t, func([]reflect.Value) (results []reflect.Value) {
				for out := range t.Outs() {
					results = append(results, reflect.Zero(out))
				}
				return results
			}))
		}
	case t.Kind() == reflect.Pointer && !v.IsNil():
		m.visit(v.Elem(), path)
	case t.Kind() == reflect.Pointer:
		try(reflect.New(t.Elem()))
	case t.Kind() == reflect.Interface && !v.IsNil():
		held := reflect.New(v.Elem().Type()).Elem()
		held.Set(v.Elem())
		mutator{m.T, m.random, func(inner string) { path = inner; try(held) }}.visit(held, path)
	case t.Kind() == reflect.Interface && reflect.TypeFor[ownAnnealer]().Implements(t):
		try(reflect.ValueOf(ownAnnealer{}))
	default:
		m.Errorf("%s: teach this test to change a %v", path, t)
	}
}

func TestAnyFieldChangesTheKey(t *testing.T) {
	glass := ising.Instance{Name: "glass", Model: Must(ising.Glass(3, 0)), Start: slices.Repeat(ising.State{1}, 9)}
	problem := Must(coolx.NewProblem("mine", glass)).First(1)
	config := shortTraining(new([]int))
	config.Problem, config.Progress = problem, nil
	initial := config
	initial.Problem = clusters
	config.Init = Must(coolx.Train(t.Context(), initial))
	config.Env = config.Env.With(Must(coolx.OpenAnnealer("path-integral"))) // fields behind an interface
	evaluation := struct {
		Problem *coolx.Problem
		Agent   *coolx.Agent
		Config  coolx.EvalConfig
	}{problem, config.Init, coolx.EvalConfig{Env: config.Env}}

	for name, test := range map[string]struct {
		value  any
		key    func() provenance.Key
		exempt string
	}{
		"Cached": {
			&struct{ A, B any }{&config, &evaluation},
			func() provenance.Key { return Must(keyOf([]any{config, evaluation})) },
			"Config.Progress EvalConfig.Progress",
		},
		"Train": {
			&config,
			func() provenance.Key { return Must(trainingKey(config)) },
			"Config.Progress Config.Threads Config.Checkpoint Config.CheckpointEvery " +
				"Problem.name Problem.validation Problem.limited Problem.limit Instance.Reading Instance.Doubts",
		},
		"Evaluate": {
			&evaluation,
			func() provenance.Key { // or else none, so that nothing is cached
				key, _ := evaluationKey(evaluation.Problem, evaluation.Agent, evaluation.Config)
				return key
			},
			"EvalConfig.Progress EvalConfig.Threads Problem.name",
		},
	} {
		t.Run(name, func(t *testing.T) {
			before, changes := test.key(), 0
			mutator{t, rand.New(rand.NewPCG(1, 2)), func(path string) {
				changes++
				exempt := slices.ContainsFunc(strings.Fields(path), func(field string) bool { return slices.Contains(strings.Fields(test.exempt), field) })
				if same := test.key() == before; same != exempt {
					t.Errorf("%s: the key stays the same: %v", path, same)
				}
			}}.visit(reflect.ValueOf(test.value).Elem(), "")
			if changes < 100 || test.key() != before {
				t.Errorf("made %d changes, and did not undo all", changes)
			}
		})
	}
}

// Otherwise the cell after a training would compute everything again.
func TestAgentHasOneKeyBeforeAndAfterItIsStored(t *testing.T) {
	emptyCache(t)
	config := shortTraining(new([]int))
	config.Init = Train(config)
	config.Reward = func(e coolx.Episode) float64 { return 2 * e.Reward }
	if fresh, stored := Train(config), Train(config); Must(keyOf([]any{fresh})) != Must(keyOf([]any{stored})) {
		t.Errorf("the keys differ for\n%#v and\n%#v", fresh, stored)
	}
}
