package coolx

import (
	"strings"
	"testing"

	"github.com/coolx-project/cool/coolx/ising"
	"github.com/coolx-project/cool/coolx/network"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func firstInstance(problem string) ising.Instance {
	return must(must(OpenProblem(problem)).Instances())[0]
}

// tinyConfig trains in milliseconds. Changes are pairs of a name and a value.
func tinyConfig(problem string, changes ...string) Config {
	settings := map[string]string{
		"network": string(network.Paper), "replicas": "6", "steps": "5", "sweeps": "2", "elite": "2",
		"replica-kernels": "2", "spin-kernels": "3", "dense": "4", "memory": "4",
		"batch": "4", "group": "2", "minibatches": "2", "passes": "2", "episodes": "16",
	}
	for i := 0; i < len(changes); i += 2 {
		settings[changes[i]] = changes[i+1]
	}
	return must(NewConfig(must(OpenProblem(problem)), settings))
}

// variants covers every network, control and kind of observation.
var variants = map[string][]string{
	"paper":       nil,
	"raw reward":  {"preset", "paper", "group", "1"},
	"feedforward": {"network", "feedforward", "observe", "destructive"},
	"graph":       {"backend", "go"},
	"compact":     {"network", "compact", "control", "population", "observe", "chosen"},
	"invariant":   {"network", "invariant"},
	"general":     {"network", "general", "sweeps-spread", "2", "target-share", "0.3"},
	"authors":     {"preset", "authors", "network", "authors"},
	"absolute":    {"network", "compact", "control", "population", "absolute", "true"},
}

func forEachVariant(t *testing.T, test func(t *testing.T, config Config)) {
	for name, changes := range variants {
		t.Run(name, func(t *testing.T) { test(t, tinyConfig("glass:4", changes...)) })
	}
}

func wantError(t *testing.T, err error, words string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), words) {
		t.Errorf("the error is %v, and should say %q", err, words)
	}
}

func errorOf[T any](_ T, err error) error { return err }
