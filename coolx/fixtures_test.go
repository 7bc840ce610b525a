package coolx

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"github.com/gomlx/gomlx/pkg/core/graph"
	"github.com/gomlx/gomlx/pkg/ml/layers"
	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/coolx-project/cool/coolx/anneal"
	"github.com/coolx-project/cool/coolx/network"
)

// The second release wrote the files in this folder. They must never be rewritten.
const secondRelease = "testdata/releases/second-files"

// secondReleaseCode holds the functions of each agent there, as a file holds no code.
var secondReleaseCode = map[string]Recipe{
	"invariant": {}, "invariant-feedforward": {}, "general": {}, "authors": {},
	"hooks": {Hooks: Hooks{
		Reward:   func(e Episode) float64 { return e.Reward - 0.01*e.Observation.Beta },
		Features: func(o Observation) []float64 { return []float64{o.Acceptance} },
		Move: &Move{Price: 1, Apply: func(replicas *anneal.Ensemble, _, amount float64, random *rand.Rand) error {
			if random.Float64() < amount {
				return replicas.SetState(0, replicas.State(1))
			}
			return nil
		}},
	}},
	"layers": {Network: network.Config{Encode: func(_ network.Weights, in network.Input) *graph.Node {
		return graph.ReduceMean(graph.Tanh(layers.DenseWithBias(network.Context(in.Spins).In("replicas"), in.Spins, 3)), 1)
	}}},
}

func evaluateAsStored(t *testing.T, agent *Agent) *Evaluation {
	instance := firstInstance("glass:4")
	instance.BestKnown = true
	return must(Evaluate(t.Context(), must(NewProblem("best known", instance)), agent, EvalConfig{Runs: 2, Traces: 1}))
}

func TestFilesOfTheSecondReleaseOpen(t *testing.T) {
	for name, code := range secondReleaseCode {
		t.Run(name, func(t *testing.T) { testStoredFiles(t, filepath.Join(secondRelease, name), code) })
	}
}

// The files in testdata/v2 must never be rewritten either.
var version2Code = map[string]Recipe{
	"statistics": {}, "large": {}, "quantum": {}, "path-integral": {}, "own": {Env: EnvConfig{Annealer: choose(newSpy(nil))}},
}

func TestFilesOfFormatVersion2Open(t *testing.T) {
	for name, code := range version2Code {
		t.Run(name, func(t *testing.T) { testStoredFiles(t, filepath.Join("testdata/v2", name), code) })
	}
}

// testStoredFiles expects an agent to repeat its evaluation, and its checkpoint from halfway to end at its weights.
func testStoredFiles(t *testing.T, stem string, code Recipe) {
	agent, stored := must(LoadAgentWith(stem+".safetensors", code)), must(LoadEvaluation(stem+".json"))
	untimed := cmpopts.IgnoreFields(Evaluation{}, "Commit", "Kernel", "Seconds", "CoreSeconds")
	if diff := cmp.Diff(stored, evaluateAsStored(t, agent), cmpopts.EquateApprox(1e-5, 1e-5), untimed); diff != "" {
		t.Errorf("the agent no longer acts as it did: %s", diff)
	}

	config := Config{Problem: must(OpenProblem("glass:4")), Recipe: agent.Recipe(), Checkpoint: filepath.Join(t.TempDir(), "run")}
	must(0, os.WriteFile(config.Checkpoint, must(os.ReadFile(stem+"-halfway.safetensors")), 0o666))
	updates := 0
	config.Progress = func([]Update) { updates++ }
	if diff := cmp.Diff(agent.weights, must(Train(t.Context(), config)).weights, cmpopts.EquateApprox(0, 1e-3)); diff != "" || updates != 2 {
		t.Errorf("the checkpoint ends elsewhere, after %d more updates: %s", updates, diff)
	}
}
