// Command tunerivals writes data/quantum_rivals.csv: the chance of a ground state that each rival
// of the quantum agent has on each test instance. Package quantumgain describes the rivals.
package main

import (
	"bytes"
	"cmp"
	"context"
	"encoding/csv"
	"fmt"
	"log"
	"os"
	"slices"
	"strings"

	"github.com/coolx-project/cool/coolx"
	"github.com/coolx-project/cool/coolx/internal/atomicfile"
	"github.com/coolx-project/cool/coolx/ising"
	"github.com/coolx-project/cool/coolx/quantum"
	"github.com/coolx-project/cool/coolx/quantumgain"
)

const (
	legs = 20 // as many as the agent has steps

	// Steps of Adam. Each takes 25 of the validation instances, or the one test instance.
	singleSteps, steps = 360, 50

	// Each ground state costs a search for one more level.
	mostGroundStates = 24
)

var rough = quantum.Options{Tolerance: 1e-2} // for tuning only

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: tunerivals FILE")
	}
	single := map[float64]quantum.Schedule{}
	for _, time := range quantumgain.Times() {
		single[time] = tune(validation(quantumgain.Mixture), quantum.Linear(time, legs), singleSteps)
		log.Printf("the single schedule: %.2f", single[time])
	}
	rows := [][]string{{"set", "instance", "time", "linear", "single", "family", "adiabatic", "ceiling"}}
	for _, set := range quantumgain.Sets() {
		tuner := tuner{set: set, single: single, families: map[string]map[float64]quantum.Schedule{}}
		for _, instance := range must(must(set.Problem()).Instances()) {
			rows = append(rows, tuner.rows(instance)...)
		}
	}
	var text bytes.Buffer
	check(csv.NewWriter(&text).WriteAll(rows))
	check(atomicfile.WriteBytes(os.Args[1], text.Bytes()))
}

type tuner struct {
	set      quantumgain.Set
	single   map[float64]quantum.Schedule
	families map[string]map[float64]quantum.Schedule
}

func (t tuner) rows(instance ising.Instance) (rows [][]string) {
	system := must(quantum.NewSystem(instance.Model, quantum.Options{}))
	chance := func(schedule quantum.Schedule) float64 {
		return must(system.Anneal(context.Background(), schedule)).GroundChance()
	}
	var adiabatic quantum.Schedule
	if t.set != quantumgain.Large && system.GroundStates() <= mostGroundStates {
		adiabatic = must(system.Adiabatic(context.Background(), 1))
	}
	for _, time := range quantumgain.Times() {
		linear, single := quantum.Linear(time, legs), t.single[time]
		var family, ceiling quantum.Schedule
		starts := []quantum.Schedule{linear, single}
		if t.set == quantumgain.Trained || t.set == quantumgain.SetAside {
			family = t.family(instance, time)
			starts = append(starts, family)
		}
		if t.set != quantumgain.Large {
			best := slices.MaxFunc(starts, func(a, b quantum.Schedule) int { return cmp.Compare(chance(a), chance(b)) })
			ceiling = tune([]ising.Instance{instance}, best, steps)
		}
		row := []string{string(t.set), instance.Name, fmt.Sprint(time)}
		for _, schedule := range []quantum.Schedule{linear, single, family, adiabatic.Stretched(time), ceiling} {
			if schedule == nil {
				row = append(row, "")
			} else {
				row = append(row, fmt.Sprintf("%.4g", chance(schedule)))
			}
		}
		rows = append(rows, row)
	}
	return rows
}

// family returns the schedule of an instance's family, and tunes it when it is first needed.
func (t tuner) family(instance ising.Instance, time float64) quantum.Schedule {
	name, _, _ := strings.Cut(instance.Name, "#")
	if t.families[name] == nil {
		log.Println(name)
		t.families[name] = map[float64]quantum.Schedule{}
		for time, start := range t.single {
			t.families[name][time] = tune(validation(name), start, steps)
		}
	}
	return t.families[name][time]
}

func validation(problem string) []ising.Instance {
	return must(must(coolx.OpenProblem(problem)).Validation().Instances())
}

func tune(instances []ising.Instance, start quantum.Schedule, steps int) quantum.Schedule {
	var systems []*quantum.System
	for _, instance := range instances {
		systems = append(systems, must(quantum.NewSystem(instance.Model, rough)))
	}
	return must(quantum.Optimise(context.Background(), systems, start, steps))
}

func must[T any](value T, err error) T {
	check(err)
	return value
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
