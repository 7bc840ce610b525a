package coolx

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/coolx-project/cool/coolx/anneal"
	"github.com/coolx-project/cool/coolx/ising"
)

func times(factor float64, model *ising.Model) *ising.Model {
	bonds, fields := slices.Collect(model.Bonds()), make([]float64, model.Spins())
	for i := range bonds {
		bonds[i].Weight *= factor
	}
	for i := range fields {
		fields[i] = factor * model.Field(i)
	}
	return must(ising.New(model.Spins(), bonds, fields, 1e6*factor))
}

func TestScheduleScalesInverselyWithTheCoefficients(t *testing.T) {
	for _, name := range []string{"glass:6", "salesman:16", "independent:24"} {
		model := must(must(OpenProblem(name)).First(1).Instances())[0].Model
		want := must(FindSchedule(t.Context(), model, FindConfig{Sweeps: 333}))
		for _, factor := range []float64{1000, 3e-9} {
			got := must(FindSchedule(t.Context(), times(factor, model), FindConfig{Sweeps: 333}))
			for i := range got {
				got[i] *= factor
			}
			if len(got) != 333 || !cmp.Equal(want, got, cmpopts.EquateApprox(1e-12, 0)) {
				t.Errorf("%s times %v gets another schedule", name, factor)
			}
		}
	}
}

func TestTheSizeChoosesTheAgent(t *testing.T) {
	for side, name := range map[int]string{22: "general", 23: "general-large"} {
		model := must(ising.Glass(side, 1000))
		want := must(FindSchedule(t.Context(), model, FindConfig{Sweeps: 50, Agent: must(BuiltinAgent(name))}))
		if !slices.Equal(must(FindSchedule(t.Context(), model, FindConfig{Sweeps: 50})), want) {
			t.Errorf("%d spins do not get the schedule of %s", side*side, name)
		}
	}
}

func TestGapsInTheNumberingLeaveTheScheduleAlone(t *testing.T) {
	model := must(ising.Glass(6, 0))
	bonds := slices.Collect(model.Bonds())
	for i := range bonds {
		bonds[i].I, bonds[i].J = 1000*bonds[i].I, 1000*bonds[i].J
	}
	spread, config := must(ising.New(36000, bonds, nil, 0)), FindConfig{Sweeps: 200}
	if !slices.Equal(must(FindSchedule(t.Context(), spread, config)), must(FindSchedule(t.Context(), model, config))) {
		t.Error("spins that are in no term change the schedule")
	}
}

func TestDegenerateProblemsGetAScheduleOrAMessage(t *testing.T) {
	for _, fields := range [][]float64{{2}, {1, -1e-3, 0, 50}} {
		for _, sweeps := range []int{1, 7, 100000} {
			betas := must(FindSchedule(t.Context(), must(ising.New(len(fields), nil, fields, 0)), FindConfig{Sweeps: sweeps}))
			if len(betas) != sweeps || !(slices.Min(betas) > 0) || math.IsInf(slices.Max(betas), 0) {
				t.Errorf("the fields %v get %d values from %v to %v", fields, len(betas), slices.Min(betas), slices.Max(betas))
			}
		}
	}
	glass := must(ising.Glass(4, 0))
	wantError(t, errorOf(FindSchedule(t.Context(), must(ising.New(3, nil, nil, 5)), FindConfig{Sweeps: 9})), "every term of the problem is zero")
	wantError(t, errorOf(FindSchedule(t.Context(), times(1e-310, glass), FindConfig{Sweeps: 9})), "rescale")
	wantError(t, errorOf(FindSchedule(t.Context(), glass, FindConfig{})), "sweeps is 0")
	wantError(t, errorOf(FindSchedule(t.Context(), glass, FindConfig{Sweeps: 9, Agent: must(BuiltinAgent("population"))})), "only β")
}

// A plain annealer that follows the schedule must beat one that follows the schedule of a glass.
func TestFoundScheduleFitsAProblemWithPenalties(t *testing.T) {
	var own, foreign int
	ofAGlass := must(FindSchedule(t.Context(), must(ising.Glass(8, 0)), FindConfig{Sweeps: 400}))
	for _, instance := range must(must(OpenProblem("independent:60")).Validation().First(4).Instances()) {
		successes := func(betas []float64, unit float64) (count int) {
			replicas := must(anneal.NewEnsemble(instance.Model, anneal.Config{Replicas: 256}))
			for _, beta := range betas {
				must(replicas.Sweep(t.Context(), beta/unit, 1))
			}
			return len(slices.DeleteFunc(replicas.Energies(), func(e float64) bool { return !instance.IsGround(e) }))
		}
		own += successes(must(FindSchedule(t.Context(), instance.Model, FindConfig{Sweeps: 400})), 1)
		foreign += successes(ofAGlass, instance.Model.Scale())
	}
	if 2*own < 3*foreign || own < 50 {
		t.Errorf("%d replicas succeed with the problem's own schedule, and %d with that of a glass", own, foreign)
	}
}

func TestTrainingSpreadsTheSweepsAboutTheirMean(t *testing.T) {
	config := tinyConfig("glass:4", "network", "general", "sweeps", "10", "sweeps-spread", "5", "steps", "1", "batch", "4000")
	var sweeps []int
	sum := 0
	for _, rollout := range must(must(NewTrainer(config)).Collect(t.Context())) {
		sweeps, sum = append(sweeps, rollout.Outcome.Work.Sweeps), sum+rollout.Outcome.Work.Sweeps
	}
	if slices.Min(sweeps) != 2 || slices.Max(sweeps) < 45 || slices.Max(sweeps) > 50 || math.Abs(float64(sum)/4000-10) > 0.7 {
		t.Errorf("the sweeps run from %d to %d, with a sum of %d", slices.Min(sweeps), slices.Max(sweeps), sum)
	}
}

func TestGeneralAgentTakesTheUsualSweepsWithinItsRange(t *testing.T) {
	general := must(BuiltinAgent("general"))
	for usual, want := range map[int]int{1: 5, 100: 100, 9000: 500} {
		if got := general.ChooseEnv(EnvConfig{Sweeps: usual}).Sweeps; got != want {
			t.Errorf("offered %d sweeps it takes %d, want %d", usual, got, want)
		}
	}
}

func BenchmarkFindSchedule(b *testing.B) {
	for _, side := range []int{32, 316} {
		for _, sweeps := range []int{1000, 1_000_000} {
			b.Run(fmt.Sprintf("spins=%d/sweeps=%d", side*side, sweeps), func(b *testing.B) {
				model := must(ising.Glass(side, 0))
				for b.Loop() {
					must(FindSchedule(b.Context(), model, FindConfig{Sweeps: sweeps}))
				}
			})
		}
	}
}
