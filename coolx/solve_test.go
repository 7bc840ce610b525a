package coolx_test

import (
	"context"
	"fmt"
	"log"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/coolx-project/cool/coolx"
	"github.com/coolx-project/cool/coolx/exact"
	"github.com/coolx-project/cool/coolx/formats"
	"github.com/coolx-project/cool/coolx/internal/reference"
	"github.com/coolx-project/cool/coolx/ising"
)

func ExampleSolve() {
	// The largest cut of a complete graph on 30 nodes has 15 on each side.
	var graph formats.Terms
	for i := range 30 {
		for j := range i {
			graph.Add(i, j, 1)
		}
	}
	problem, err := formats.Cut(graph)
	if err != nil {
		log.Fatal(err)
	}
	solution, err := coolx.Solve(context.Background(), problem, coolx.SolveConfig{Target: new(225.0)})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(solution.Objective, solution.State.Magnetisation(), solution.Stop)
	// Output: 225 0 target reached
}

func solveOrFail(ctx context.Context, t *testing.T, problem *formats.Problem, config coolx.SolveConfig) coolx.Solution {
	t.Helper()
	solution, err := coolx.Solve(ctx, problem, config)
	if err != nil {
		t.Fatal(err)
	}
	state, err := problem.State(solution.Values)
	if err != nil {
		t.Fatal(err)
	}
	if objective, _ := problem.Objective(state); objective != solution.Objective || !slices.Equal(state, solution.State) {
		t.Fatalf("the values of %v have the objective %v", solution, objective)
	}
	if solution.Method == "" || solution.SecondsToBest > solution.Seconds {
		t.Fatalf("the solution is %v", solution)
	}
	return solution
}

func termsToSolve(t *testing.T, build func(formats.Terms) (*formats.Problem, error), terms formats.Terms) *formats.Problem {
	t.Helper()
	problem, err := build(terms)
	if err != nil {
		t.Fatal(err)
	}
	return problem
}

func glassToSolve(t *testing.T, side int) *formats.Problem {
	t.Helper()
	model, err := ising.Glass(side, 1000)
	if err != nil {
		t.Fatal(err)
	}
	return formats.FromModel(model)
}

func TestSolveAgreesWithEnumeration(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range 36 {
		terms := formats.Terms{Variables: 27, Maximize: trial%2 == 1, Offset: random.NormFloat64()}
		for range 150 {
			terms.Add(random.IntN(27), random.IntN(27), random.NormFloat64())
		}
		build := []func(formats.Terms) (*formats.Problem, error){formats.QUBO, formats.Ising, formats.Cut}[trial%3]
		problem := termsToSolve(t, build, terms)
		ground, err := exact.Solve(t.Context(), problem.Model(), exact.Config{})
		if err != nil {
			t.Fatal(err)
		}
		want, _ := problem.Objective(ground.State)
		// A target that is the optimum counts as met, however the two sums round.
		if got := solveOrFail(t.Context(), t, problem, coolx.SolveConfig{Proposals: 1e6, Target: &want}); got.Objective != want || !got.OnTarget {
			t.Errorf("%v: %v, not %v", problem, got, want)
		}
	}
}

func TestSolveKeepsTheBestStatesThatTheFixedVariablesAllow(t *testing.T) {
	const variables = 9
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range 60 {
		terms := formats.Terms{Variables: variables, Maximize: trial%2 == 1, Offset: random.NormFloat64()}
		for range 1 + random.IntN(30) {
			terms.Add(random.IntN(variables), random.IntN(variables), float64(random.IntN(9)-4)/10)
		}
		problem := termsToSolve(t, []func(formats.Terms) (*formats.Problem, error){formats.QUBO, formats.Ising, formats.Cut}[trial%3], terms)
		given, _ := problem.Values(exact.StateAt(random.IntN(1<<variables), variables))
		config := coolx.SolveConfig{Keep: 1 + random.IntN(12), Fix: map[int]int{}}
		for _, i := range random.Perm(variables)[:trial%(variables+1)] {
			config.Fix[i] = given[i]
		}
		allowed := map[string]float64{}
		for index := range 1 << variables {
			state, obeys := exact.StateAt(index, variables), true
			values, _ := problem.Values(state)
			for i, value := range config.Fix {
				obeys = obeys && values[i] == value
			}
			if objective, _ := problem.Objective(state); obeys {
				allowed[fmt.Sprint(values)] = problem.Energy(objective)
			}
		}
		want := slices.Sorted(maps.Values(allowed))[:min(config.Keep, len(allowed))]
		config.Target = new(problem.Energy(want[0]))
		got := solveOrFail(t.Context(), t, problem, config)
		if len(got.Kept) != len(want) || got.Stop != coolx.SolveOptimal || !got.OnTarget || !slices.Equal(got.Kept[0].Values, got.Values) {
			t.Fatalf("%v with %+v: %v keeps %v, not %v", problem, config, got, got.Kept, want)
		}
		for k, kept := range got.Kept {
			energy, known := allowed[fmt.Sprint(kept.Values)]
			delete(allowed, fmt.Sprint(kept.Values))
			if !known || energy != problem.Energy(kept.Objective) || math.Abs(energy-want[k]) > 1e-12 {
				t.Errorf("%v with %+v: state %d is %v, and the energies are %v", problem, config, k, kept, want)
			}
		}
	}
}

func TestSolveGivesTheTrueObjectivesOfADenseProblem(t *testing.T) {
	for _, unit := range []float64{1, 0.1} {
		random, terms := rand.New(rand.NewPCG(1, 2)), formats.Terms{Maximize: true, Offset: 7}
		for i := range 300 {
			for j := range i + 1 {
				terms.Add(i, j, unit*float64(random.IntN(201)-100))
			}
		}
		problem := termsToSolve(t, formats.QUBO, terms)
		got := solveOrFail(t.Context(), t, problem, coolx.SolveConfig{Proposals: 1e6, Keep: 20, Fix: map[int]int{5: 1}})
		for k, kept := range got.Kept {
			if want, _ := problem.Objective(kept.State); kept.Objective != want || want > got.Kept[max(k-1, 0)].Objective {
				t.Errorf("in units of %v, state %d has %v, not %v", unit, k, kept.Objective, want)
			}
		}
	}
}

func TestSolveIsNoWorseThanItsStart(t *testing.T) {
	problem := glassToSolve(t, 40)
	first := solveOrFail(t.Context(), t, problem, coolx.SolveConfig{Proposals: 1})
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if again := solveOrFail(ended, t, problem, coolx.SolveConfig{Start: first.Values}); again.Objective > first.Objective {
		t.Errorf("from %v, Solve gives %v", first, again)
	}
	fix := map[int]int{7: -first.Values[7]}
	watch := func(s coolx.Solution) {
		if s.Values[7] != fix[7] {
			t.Errorf("%v has moved a fixed variable", s)
		}
	}
	again := solveOrFail(ended, t, problem, coolx.SolveConfig{Start: first.Values, Fix: fix, Progress: watch})
	if watch(again); again.Objective > first.Objective+20 {
		t.Errorf("from %v with one spin turned, Solve gives %v", first, again)
	}
}

func TestSolveSeesCostsUnderLargePenalties(t *testing.T) {
	for _, penalty := range []float64{100, 1e4, 1e9} {
		// Choose one of eight in each of ten groups; the cheapest is the best.
		random, want := rand.New(rand.NewPCG(1, 2)), 0.0
		terms := formats.Terms{Offset: 10 * penalty}
		for group := range 10 {
			for k, cost := range random.Perm(8) {
				terms.Add(8*group+k, 8*group+k, float64(cost+group)-penalty)
				for other := range k {
					terms.Add(8*group+k, 8*group+other, 2*penalty)
				}
			}
			want += float64(group)
		}
		got := solveOrFail(t.Context(), t, termsToSolve(t, formats.QUBO, terms), coolx.SolveConfig{Proposals: 1e7, Target: &want})
		if got.Objective != want {
			t.Errorf("penalty %g: %v, not %v", penalty, got, want)
		}
	}
}

func TestSolveProvesTrivialProblems(t *testing.T) {
	for name, c := range map[string]struct {
		terms formats.Terms
		want  float64
	}{
		"one variable": {formats.Terms{List: []formats.Term{{Weight: -3}}}, -3},
		"maximised":    {formats.Terms{List: []formats.Term{{Weight: -3}}, Maximize: true}, 0},
		"no terms":     {formats.Terms{Variables: 1000, Offset: 7}, 7},
		"zero terms":   {formats.Terms{List: []formats.Term{{I: 0, J: 99}}}, 0},
		"isolated":     {formats.Terms{List: []formats.Term{{I: 5, J: 900, Weight: -2}}}, -2},
	} {
		got := solveOrFail(t.Context(), t, termsToSolve(t, formats.QUBO, c.terms), coolx.SolveConfig{})
		if got.Objective != c.want || got.Stop != coolx.SolveOptimal {
			t.Errorf("%s: %v, not %v", name, got, c.want)
		}
	}
}

func TestSolveSaysWhyItStopped(t *testing.T) {
	for want, config := range map[coolx.SolveStop]coolx.SolveConfig{
		coolx.SolveOnTarget:  {Target: new(-300.0)},
		coolx.SolveOutOfWork: {Proposals: 2e7, Target: new(-1000.0)},
		coolx.SolveOutOfTime: {Time: 20 * time.Millisecond},
	} {
		got := solveOrFail(t.Context(), t, glassToSolve(t, 16), config)
		if got.Stop != want || got.OnTarget != (want == coolx.SolveOnTarget) || got.Seconds < config.Time.Seconds() {
			t.Errorf("%v, not %s", got, want)
		}
		if config.Proposals > 0 && (got.Proposals < config.Proposals || got.Proposals > config.Proposals*3/2) {
			t.Errorf("%d proposals for a limit of %d", got.Proposals, config.Proposals)
		}
	}
}

func TestSolveReturnsTheBestSoFarWhenInterrupted(t *testing.T) {
	for reports := range 3 {
		ctx, cancel := context.WithCancel(t.Context())
		var seen []float64
		watch := func(s coolx.Solution) {
			if seen = append(seen, -s.Objective); len(seen) == reports {
				cancel()
			}
			clear(s.State) // which is the caller's to keep
		}
		if reports == 0 {
			cancel()
		}
		got := solveOrFail(ctx, t, glassToSolve(t, 40), coolx.SolveConfig{Time: time.Hour, Progress: watch})
		cancel()
		if got.Stop != coolx.SolveInterrupted || !slices.IsSorted(seen) || math.Abs(got.Objective+slices.Max(seen)) > 1e-9 || got.Objective > -1600 {
			t.Errorf("%v after %v", got, seen)
		}
	}
}

func TestSolveNamesABadSetting(t *testing.T) {
	for want, config := range map[string]coolx.SolveConfig{
		"time is -1s":                        {Time: -time.Second},
		"10 * time.Second":                   {Time: 10},
		"proposals is -1":                    {Proposals: -1},
		"threads is -2":                      {Threads: -2},
		"keep is -1":                         {Keep: -1},
		"from 0 to 10000":                    {Keep: 10_001},
		"start: the state has 2 entries":     {Start: []int{1, 1}},
		"start: entry 1 of the state is 0":   {Start: []int{1, 0}},
		"fix: position 16 lies outside":      {Fix: map[int]int{16: 1}},
		"position 3 is given 0, not -1 or 1": {Fix: map[int]int{3: 0}},
		"target is NaN":                      {Target: new(math.NaN())},
		"target is -Inf":                     {Target: new(math.Inf(-1))},
	} {
		if _, err := coolx.Solve(t.Context(), glassToSolve(t, 4), config); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("the error is %v, without %q", err, want)
		}
	}
	for _, problem := range []*formats.Problem{nil, {}} {
		if _, err := coolx.Solve(t.Context(), problem, coolx.SolveConfig{}); err == nil {
			t.Error("a missing problem is solved")
		}
	}
}

func TestSolveReachesPublishedOptima(t *testing.T) {
	index, err := os.ReadFile(reference.Path(t, "instances", "INDEX.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	solved := 0
	for line := range strings.Lines(string(index)) {
		row := strings.Split(line, "\t")
		if len(row) < 4 || !strings.Contains(row[3], "proven optimal") {
			continue
		}
		for k, value := range strings.Split(row[2], ",") {
			options := formats.Options{Problem: k + 1, Maximize: strings.HasPrefix(row[3], "MAXIMUM")}
			problem, err := formats.ReadFile(reference.Path(t, "instances", row[0]), options)
			if err != nil {
				t.Fatal(err)
			}
			want, err := strconv.ParseFloat(value, 64)
			if err != nil {
				t.Fatal(err)
			}
			if got := solveOrFail(t.Context(), t, problem, coolx.SolveConfig{Proposals: 1e8, Target: &want}); got.Objective != want {
				t.Errorf("%s: %v, not %v", problem.Name(), got, want)
			}
			solved++
		}
	}
	if solved == 0 {
		t.Error("the index lists no proven optimum")
	}
}
