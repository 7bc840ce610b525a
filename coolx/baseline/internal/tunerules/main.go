// Command tunerules writes data/rules.json: the rivals of the general agent. It tunes each rule on
// the mixture that the agent was trained on, and a schedule for each family.
package main

import (
	"context"
	"encoding/json"
	"log"
	"os"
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
	if len(os.Args) != 2 {
		log.Fatal("usage: tunerules FILE")
	}
	var tunings []baseline.Tuning
	for _, method := range []baseline.Method{baseline.Knots, baseline.Kirkpatrick, baseline.ConstantSpeed, baseline.Lam, baseline.Range, baseline.Minima} {
		tunings = append(tunings, tune(method, trained, 4))
	}
	for family := range strings.SplitSeq(trained+"+"+setAside, "+") {
		tunings = append(tunings, tune(baseline.Knots, family, 12))
	}
	content, err := json.MarshalIndent(tunings, "", "\t")
	check(err)
	check(atomicfile.WriteBytes(os.Args[1], append(content, '\n')))
}

func tune(method baseline.Method, name string, instances int) baseline.Tuning {
	problem, err := coolx.OpenProblem(name)
	check(err)
	config, err := coolx.NewConfig(problem, map[string]string{"network": "general", "sweeps": "20"})
	check(err)
	tuning, err := baseline.TuneRule(context.Background(), method, problem.First(instances), coolx.EvalConfig{Env: config.Env, Runs: 4, Seed: 1})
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
