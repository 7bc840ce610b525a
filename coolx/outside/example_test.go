//go:build unix

package outside_test

import (
	"context"
	"fmt"
	"log"

	"github.com/coolx-project/cool/coolx"
	"github.com/coolx-project/cool/coolx/outside"
)

func ExampleOpen() {
	ctx := context.Background()
	// This program knows the answer to the weak-strong clusters, and anneals nothing.
	const script = `echo '{"protocol": 1, "name": "oracle", "knobs": [{"name": "s", "high": 1, "end": 1}]}'
		while read -r request; do echo '{"samples": ["++++++++++++++++"]}'; done`
	annealer, err := outside.Open(ctx, outside.Command{Line: outside.Line("sh", "-c", script)})
	if err != nil {
		log.Fatal(err)
	}
	defer annealer.Close()

	problem, _ := coolx.OpenProblem("wsc")
	env := coolx.DefaultEnv(problem).With(annealer)
	env.Replicas = 1
	result, err := coolx.Evaluate(ctx, problem, coolx.Linear(0, 1), coolx.EvalConfig{Env: env, Runs: 5})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Rate().Successes, "successes in", annealer.Anneals(), "anneals")
	// Output: 5 successes in 5 anneals
}
