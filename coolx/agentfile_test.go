package coolx

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
)

func tracesOf(t *testing.T, problem *Problem, agent *Agent) []Trace {
	return must(Evaluate(t.Context(), problem, agent, EvalConfig{Runs: 1, Traces: 1})).Traces[:1]
}

func TestReloadedAgentActsTheSame(t *testing.T) {
	forEachVariant(t, func(t *testing.T, config Config) {
		agent, path := must(Train(t.Context(), config)), filepath.Join(t.TempDir(), "new folder", "agent.safetensors")
		must(0, agent.Save(path))
		loaded, tolerance := must(LoadAgent(path)), 0.0
		if config.Network.Backend != "" {
			tolerance = 1e-6 // a loaded agent runs on the fused kernels
		}
		want := tracesOf(t, config.Problem, agent)
		if diff := cmp.Diff(want, tracesOf(t, config.Problem, loaded), cmpopts.EquateApprox(0, tolerance)); diff != "" {
			t.Error(diff)
		}
		if fmt.Sprint(loaded, loaded.Recipe(), loaded.History()) != fmt.Sprint(agent, agent.Recipe(), agent.History()) {
			t.Error("the recipe or the history changed")
		}
		must(0, agent.SaveHalf(path))
		if diff := cmp.Diff(want[0].Action[0], tracesOf(t, config.Problem, must(LoadAgent(path)))[0].Action[0], cmpopts.EquateApprox(0, 1e-4)); diff != "" {
			t.Error(diff)
		}
	})
}

func TestEveryTruncationAndFlippedBitIsNoticed(t *testing.T) {
	agent, path := must(Train(t.Context(), tinyConfig("wsc"))), filepath.Join(t.TempDir(), "agent")
	must(0, agent.Save(path))
	content := must(os.ReadFile(path))
	for at := 0; at < len(content); at += 7 {
		wantError(t, errorOf(parseSealed(content[:at])), "truncated")
		flipped := slices.Clone(content)
		flipped[at] ^= 1 << (at % 8)
		if file, err := parseSealed(flipped); err == nil {
			if got, err := decodeAgent(file, agent.recipe); err == nil && got.Fingerprint() != agent.Fingerprint() {
				t.Fatalf("a flipped bit in byte %d gives another agent", at)
			}
		}
	}
	must(0, os.WriteFile(path, content[:len(content)-1], 0o666))
	wantError(t, errorOf(LoadAgent(path)), path)

	newer := agent.encode("F32")
	newer.Metadata["format_version"] = "3"
	must(0, writeSealed(path, newer))
	wantError(t, errorOf(LoadAgent(path)), "format version is 3")
}

func TestAgentRefusesAnotherSize(t *testing.T) {
	config := tinyConfig("glass:4")
	agent := must(Train(t.Context(), config))
	wantError(t, errorOf(Evaluate(t.Context(), must(OpenProblem("glass:6")), agent, EvalConfig{})), "16 spins, and this instance has 36")
	wantError(t, errorOf(Evaluate(t.Context(), config.Problem, agent, EvalConfig{Env: DefaultEnv(nil)})), "watches 6 replicas")
	wantError(t, errorOf(Evaluate(t.Context(), config.Problem, (*Agent)(nil), EvalConfig{})), "no agent")
	wantError(t, errorOf(BuiltinAgent("glass4")), "only general, compact")
}

// The files in testdata/v1 were written by the first release. They must never be rewritten.
func TestFilesOfFormatVersion1Open(t *testing.T) {
	problem := must(OpenProblem("glass:4"))
	for _, name := range []string{"paper", "feedforward", "compact"} {
		agent, stored := must(LoadAgent("testdata/v1/"+name+".safetensors")), must(LoadEvaluation("testdata/v1/"+name+".json"))
		if agent.Episodes() != 16 || len(agent.History()) != 4 || agent.Recipe().Env != stored.Env || stored.Episodes != 2 {
			t.Errorf("%s: read %v and %v", name, agent, stored)
		}
		again := must(Evaluate(t.Context(), must(NewProblem(stored.Problem, firstInstance("glass:4"))), agent, EvalConfig{Runs: 2, Traces: 1, Snapshots: true}))
		if diff := cmp.Diff(stored, again, cmpopts.EquateApprox(0, 1e-6), cmpopts.IgnoreFields(Evaluation{}, "Commit", "Kernel", "Seconds", "CoreSeconds")); diff != "" {
			t.Errorf("%s no longer acts as it did: %s", name, diff)
		}
	}

	// The checkpoint holds the first half of the training that made paper.safetensors.
	finished := must(LoadAgent("testdata/v1/paper.safetensors"))
	config := Config{Problem: problem, Recipe: finished.Recipe(), Checkpoint: filepath.Join(t.TempDir(), "run")}
	must(0, os.WriteFile(config.Checkpoint, must(os.ReadFile("testdata/v1/paper-halfway.safetensors")), 0o666))
	updates := 0
	config.Progress = func([]Update) { updates++ }
	if diff := cmp.Diff(finished.weights, must(Train(t.Context(), config)).weights, cmpopts.EquateApprox(0, 1e-4)); diff != "" || updates != 2 {
		t.Errorf("after %d more updates: %s", updates, diff)
	}
}
