package coolx

import (
	"reflect"
	"testing"
)

// A series that is added to Trace must get its column too.
func TestColumnsHoldEverySeriesOfEveryTrace(t *testing.T) {
	traces := []Trace{{Looked: []bool{true}}, {Looked: []bool{false}}}
	var series []string
	for i, field := range reflect.VisibleFields(reflect.TypeFor[Trace]()) {
		if field.Type != reflect.TypeFor[[]float64]() {
			continue
		}
		series = append(series, field.Name)
		for episode := range traces {
			reflect.ValueOf(&traces[episode]).Elem().Field(i).Set(reflect.ValueOf([]float64{float64(i), float64(episode)}))
		}
	}
	columns := reflect.ValueOf(Columns(traces))
	for _, name := range append(series, "Looked") {
		for episode, trace := range traces {
			column, want := columns.FieldByName(name), reflect.ValueOf(trace).FieldByName(name).Interface()
			if !column.IsValid() || !reflect.DeepEqual(column.Index(episode).Interface(), want) {
				t.Errorf("the column %s is %v, and episode %d has %v", name, column, episode, want)
			}
		}
	}
}

func TestEpisodeSweepsCountReplays(t *testing.T) {
	problem := must(OpenProblem("wsc"))
	env := DefaultEnv(problem)
	env.Steps, env.Sweeps = 4, 3
	for observe, want := range map[Observe]float64{Direct: 4 * 3, Destructive: (1 + 2 + 3 + 4) * 3} {
		env.Observe = observe
		if got := must(Evaluate(t.Context(), problem, Linear(1, 2), EvalConfig{Env: env, Runs: 2})).EpisodeSweeps(); got != want {
			t.Errorf("%v: an episode takes %g sweeps, want %g", observe, got, want)
		}
	}
}
