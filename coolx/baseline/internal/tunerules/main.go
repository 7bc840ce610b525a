// Command tunerules writes data/rules.json: the rivals of the general agent. It tunes each rule on
// the mixture that the agent was trained on, and a schedule for each family. With -paths it writes
// data/path_schedules.json: a schedule for all and one for each family, as rivals of the path-integral agent.
package main

import (
	"context"
	"encoding/json"
	"flag"
	"log"
	"strings"

	"github.com/coolx-project/cool/coolx"
	"github.com/coolx-project/cool/coolx/baseline"
	"github.com/coolx-project/cool/coolx/internal/atomicfile"
)

const (
	trained  = "regular:60-300+maxcut:50-200+independent:40-200+colouring:40-150+salesman:22-50+qubo:40-150+wishart:20-50+heavy:36-200+glass:12"
	setAside = "bisection:30-80+maxsat:50-200+assignment:22-50"
)

func main() {
	paths := flag.Bool("paths", false, "tune the rivals of the path-integral agent")
	flag.Parse()
	if flag.NArg() != 1 {
		log.Fatal("usage: tunerules [-paths] FILE")
	}
	rivals := rivalsOfGeneral
	if *paths {
		rivals = rivalsOnPaths
	}
	content, err := json.MarshalIndent(rivals(), "", "\t")
	check(err)
	check(atomicfile.WriteBytes(flag.Arg(0), append(content, '\n')))
}

func rivalsOfGeneral() (tunings []baseline.Tuning) {
	settings := map[string]string{"network": "general", "sweeps": "20"}
	for _, method := range []baseline.Method{baseline.Knots, baseline.Kirkpatrick, baseline.ConstantSpeed, baseline.Lam, baseline.Range, baseline.Minima} {
		tunings = append(tunings, tune(method, trained, settings, 4, 4))
	}
	for family := range strings.SplitSeq(trained+"+"+setAside, "+") {
		tunings = append(tunings, tune(baseline.Knots, family, settings, 12, 4))
	}
	return tunings
}

func rivalsOnPaths() []baseline.Tuning {
	settings := map[string]string{"annealer": "path-integral"}
	tunings := []baseline.Tuning{tune(baseline.PathKnots, trained, settings, 4, 1)}
	for family := range strings.SplitSeq(trained+"+"+setAside, "+") {
		tunings = append(tunings, tune(baseline.PathKnots, family, settings, 10, 2))
	}
	return tunings
}

func tune(method baseline.Method, name string, settings map[string]string, instances, runs int) baseline.Tuning {
	problem, err := coolx.OpenProblem(name)
	check(err)
	config, err := coolx.NewConfig(problem, settings)
	check(err)
	tuning, err := baseline.TuneRule(context.Background(), method, problem.First(instances), coolx.EvalConfig{Env: config.Env, Runs: runs, Seed: 1})
	check(err)
	tuning.Problem = name
	log.Println(tuning)
	return tuning
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
