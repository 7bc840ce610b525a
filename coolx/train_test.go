package coolx

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/gomlx/gomlx/pkg/core/graph"
	"github.com/gomlx/gomlx/pkg/ml/layers/activations"
	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/coolx-project/cool/coolx/network"
)

func TestTrainingLearnsToLeaveTheLocalMinimum(t *testing.T) {
	config := tinyConfig("wsc", "network", "compact", "replicas", "16", "steps", "10", "sweeps", "60", "elite", "4",
		"beta0", "1.2:1.6", "dense", "16", "memory", "16", "batch", "16", "group", "8", "episodes", "960", "action-scale", "0.4", "learning-rate", "0.01")
	rate := func(agent *Agent) float64 {
		return must(Evaluate(t.Context(), config.Problem, agent, EvalConfig{Runs: 200})).Rate().P()
	}
	if before, after := rate(must(NewTrainer(config)).Agent()), rate(must(Train(t.Context(), config))); before > 0.1 || after < 0.9 {
		t.Errorf("p is %v before training and %v after it", before, after)
	}
}

// This is also the stress test for deadlocks, which end in the test's time limit.
func TestConcurrentTrainingGivesTheSameWeights(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	forEachVariant(t, func(t *testing.T, config Config) {
		config.Threads, config.Episodes = 1, 48
		want := must(Train(t.Context(), config))
		for _, processors := range []int{1, 2, 16} {
			runtime.GOMAXPROCS(processors)
			for _, config.Threads = range []int{0, 2, 7} {
				if !slices.Equal(must(Train(t.Context(), config)).weights, want.weights) {
					t.Errorf("%d threads on %d processors give other weights", config.Threads, processors)
				}
			}
		}
		if config.Seed++; slices.Equal(must(Train(t.Context(), config)).weights, want.weights) {
			t.Error("the seed has no effect")
		}
	})
}

func TestResumedTrainingEqualsAnUnbrokenOne(t *testing.T) {
	forEachVariant(t, func(t *testing.T, config Config) {
		want := must(Train(t.Context(), config))
		config.Checkpoint = filepath.Join(t.TempDir(), "run.checkpoint")
		for episodes := config.PPO.Batch; episodes < config.Episodes; episodes += config.PPO.Batch {
			ctx, interrupt := context.WithCancel(t.Context())
			config.Progress = func([]Update) { interrupt() }
			if agent, err := Train(ctx, config); !errors.Is(err, context.Canceled) || agent.Episodes() != episodes {
				t.Fatalf("an interrupt gives %v and %v, want %d episodes", agent, err, episodes)
			}
		}
		config.Progress = nil
		for range 2 { // the second time, nothing is left to do
			got := must(Train(t.Context(), config))
			if got.Fingerprint() != want.Fingerprint() || fmt.Sprint(got.History()) != fmt.Sprint(want.History()) {
				t.Error("the resumed agent differs")
			}
		}
	})
}

// countdown is a context that ends after so many looks at it.
type countdown struct {
	context.Context
	looks int
}

func (c *countdown) Err() error {
	if c.looks--; c.looks < 0 {
		return context.Canceled
	}
	return nil
}

func TestInterruptedUpdateIsUndone(t *testing.T) {
	unbroken, broken := must(NewTrainer(tinyConfig("wsc"))), must(NewTrainer(tinyConfig("wsc")))
	must(unbroken.Learn(t.Context(), must(unbroken.Collect(t.Context()))))
	batch := must(broken.Collect(t.Context()))
	wantError(t, errorOf(broken.Learn(&countdown{t.Context(), 2}, batch)), "canceled")
	if must(broken.Learn(t.Context(), batch)); !slices.Equal(broken.agent.weights, unbroken.agent.weights) {
		t.Error("half an update left a trace")
	}
	wantError(t, errorOf(unbroken.Learn(t.Context(), batch)), "this trainer's Collect")
}

func TestForeignCheckpointIsRefusedAndKept(t *testing.T) {
	path := filepath.Join(t.TempDir(), "run.checkpoint")
	train := func(config Config) (*Agent, error) {
		config.Checkpoint = path
		return Train(t.Context(), config)
	}
	agent, warm := must(train(tinyConfig("glass:4"))), tinyConfig("glass:4")
	warm.Init = agent
	content := must(os.ReadFile(path))
	for words, config := range map[string]Config{
		`clip "0.2", not "0.3"`: tinyConfig("glass:4", "clip", "0.3"), "other instances": tinyConfig("pmj:4", "scaled", "false"),
		"more than the 8": tinyConfig("glass:4", "episodes", "8"), "another agent": warm,
	} {
		wantError(t, errorOf(train(config)), words)
	}
	if !slices.Equal(content, must(os.ReadFile(path))) {
		t.Error("the checkpoint was changed")
	}
	if longer := must(train(tinyConfig("glass:4", "episodes", "24"))); longer.Episodes() != 24 || longer.History()[3].KL != agent.History()[3].KL {
		t.Error("more episodes do not continue the run")
	}
}

func TestInitCarriesTheMemoryToAnotherSize(t *testing.T) {
	config := tinyConfig("glass:6", "control", "population")
	config.Init = must(Train(t.Context(), tinyConfig("glass:4", "seed", "5")))
	before := config.Init.Tensors()
	for i, tensor := range must(NewTrainer(config)).Agent().Tensors() {
		fresh := tensor.Name == "replica_conv/weights" || tensor.Name == "dense/weights"
		if slices.Equal(tensor.Values[:2], before[i].Values[:2]) == fresh {
			t.Errorf("%s: should be fresh: %v", tensor.Name, fresh)
		}
	}
	config.Network.Kind = network.Compact
	wantError(t, errorOf(NewTrainer(config)), "shares no layer")
}

func TestInitKeepsTheHeadOnlyIfItsOutputsMeanTheSame(t *testing.T) {
	from := must(Train(t.Context(), tinyConfig("glass:4", "network", "compact", "absolute", "true", "seed", "5")))
	for _, absolute := range []bool{false, true} {
		config := tinyConfig("glass:4", "network", "compact", "absolute", fmt.Sprint(absolute))
		config.Init = from
		for i, tensor := range must(NewTrainer(config)).Agent().Tensors() {
			want := absolute || !strings.HasPrefix(tensor.Name, "head/")
			if kept := slices.Equal(tensor.Values, from.Tensors()[i].Values); kept != want {
				t.Errorf("absolute %v: %s kept: %v", absolute, tensor.Name, kept)
			}
		}
	}
}

func TestCustomNetworkTrainsSavesAndLoads(t *testing.T) {
	config, path := tinyConfig("wsc"), filepath.Join(t.TempDir(), "agent")
	fingerprints := map[string]bool{config.Fingerprint(): true}
	for _, activation := range []func(*graph.Node) *graph.Node{graph.Tanh, graph.Sigmoid, graph.Tanh} {
		config.Network.Encode = func(w network.Weights, in network.Input) *graph.Node {
			return activation(w.Dense("means", graph.ReduceMean(in.Spins, 1), 7))
		}
		fingerprints[config.Fingerprint()] = true
	}
	if len(fingerprints) != 3 {
		t.Errorf("three graphs have %d fingerprints", len(fingerprints))
	}
	agent := must(Train(t.Context(), config))
	if slices.Equal(agent.Tensors()[0].Values, must(NewTrainer(config)).Agent().Tensors()[0].Values) {
		t.Error("the new layer did not learn")
	}
	must(0, agent.Save(path))
	wantError(t, errorOf(LoadAgent(path)), "LoadCustomAgent")
	if must(LoadCustomAgent(path, config.Network)).Fingerprint() != agent.Fingerprint() {
		t.Error("the loaded agent differs")
	}
}

// meansThrough is the encoder of the files in testdata/releases/643430f-custom, with Tanh as its activation.
func meansThrough(activation func(*graph.Node) *graph.Node) Config {
	config := tinyConfig("glass:4")
	config.Network.Encode = func(w network.Weights, in network.Input) *graph.Node {
		return activations.Gelu(w.Dense("means", activation(graph.ReduceMean(in.Spins, 1)), 3))
	}
	return config
}

func TestEditedNetworkOpensNeitherCheckpointNorAgent(t *testing.T) {
	config, edited := meansThrough(graph.Tanh), meansThrough(activations.Relu)
	config.Checkpoint = filepath.Join(t.TempDir(), "run")
	edited.Checkpoint = config.Checkpoint
	must(Train(t.Context(), config))
	wantError(t, errorOf(Train(t.Context(), edited)), "another Encode or Recur")
	wantError(t, errorOf(LoadCustomAgent(config.Checkpoint, edited.Network)), "another Encode or Recur")
}

func TestCustomNetworkOfFirstReleaseOpensAndResumes(t *testing.T) {
	const folder = "testdata/releases/643430f-custom/"
	config, edited := meansThrough(graph.Tanh), meansThrough(activations.Relu)
	finished := must(LoadCustomAgent(folder+"agent.safetensors", config.Network))
	config.Checkpoint = filepath.Join(t.TempDir(), "run")
	edited.Checkpoint = config.Checkpoint
	must(0, os.WriteFile(config.Checkpoint, must(os.ReadFile(folder+"halfway.safetensors")), 0o666))
	wantError(t, errorOf(Train(t.Context(), edited)), "another Encode or Recur")
	updates := 0
	config.Progress = func([]Update) { updates++ }
	if diff := cmp.Diff(finished.weights, must(Train(t.Context(), config)).weights, cmpopts.EquateApprox(0, 1e-4)); diff != "" || updates != 2 {
		t.Errorf("after %d more updates: %s", updates, diff)
	}
}

func TestFieldsThatLeaveTheirDefaultsBehindAreWarnedOf(t *testing.T) {
	problem := must(OpenProblem("sk:8"))
	for name, value := range map[string]string{"control": "population", "observe": "chosen", "absolute": "true"} {
		byField := DefaultConfig(problem)
		must(0, byField.Set(name, value))
		warnings := byField.Warnings()
		if len(warnings) != 1 || must(NewConfig(problem, map[string]string{name: value})).Warnings() != nil {
			t.Fatalf("%s by field gives %q, and NewConfig should give none", name, warnings)
		}
		for _, advice := range regexp.MustCompile(`([a-z-]+) to ([\d.]+)`).FindAllStringSubmatch(warnings[0], -1) {
			must(0, byField.Set(advice[1], advice[2]))
		}
		if byField.Warnings() != nil {
			t.Errorf("following %q does not help", warnings)
		}
	}
}

func TestPresetThatIsKnownToFailSaysSo(t *testing.T) {
	clusters := must(OpenProblem("wsc"))
	warnings := must(NewConfig(clusters, map[string]string{"preset": "paper", "seed": "2", "episodes": "50000"})).Warnings()
	if len(warnings) != 1 || !strings.Contains(warnings[0], "set preset to authors") {
		t.Errorf("the paper's recipe on wsc gets the warnings %q", warnings)
	}
	if warnings := AuthorsConfig(must(OpenProblem("glass:10"))).Warnings(); len(warnings) != 1 {
		t.Errorf("the authors' recipe on a glass gets the warnings %q", warnings)
	}
	for _, config := range []Config{AuthorsConfig(clusters), DefaultConfig(clusters), PaperConfig(must(OpenProblem("glass:8")))} {
		if warnings := config.Warnings(); warnings != nil {
			t.Errorf("a recipe that learns %v gets the warnings %q", config.Problem, warnings)
		}
	}
}

func TestNonsenseSettingsAreNamed(t *testing.T) {
	for words, change := range map[string]func(*Config){
		"replicas is 0":         func(c *Config) { c.Env.Replicas = 0 },
		"learning-rate is NaN":  func(c *Config) { c.PPO.LearningRate = math.NaN() },
		"beta0 is NaN":          func(c *Config) { c.Env.StartBeta = At(math.NaN()) },
		"beta0 is 2:1":          func(c *Config) { c.Env.StartBeta = Between(2, 1) },
		`observe is "often"`:    func(c *Config) { c.Env.Observe = "often" },
		"multiple of group":     func(c *Config) { c.PPO.Group = 3 },
		"minibatches is 9":      func(c *Config) { c.PPO.Minibatches = 9 },
		"threads is -1":         func(c *Config) { c.Threads = -1 },
		"no problem":            func(c *Config) { c.Problem = nil },
		"instances of one size": func(c *Config) { c.Problem = must(OpenProblem("glass:4+glass:6")) },
		"GiB":                   func(c *Config) { c.Env.Steps, c.Env.Replicas = 100000, 100000 },
		"not a file":            func(c *Config) { c.Checkpoint = t.TempDir() },
	} {
		config := tinyConfig("wsc")
		change(&config)
		wantError(t, errorOf(Train(t.Context(), config)), words)
	}
	for words, changes := range map[string]map[string]string{
		`no setting "clips"`: {"clips": "1"}, "whole number": {"steps": "1.5"}, `preset is "x"`: {"preset": "x"}, "LOW:HIGH": {"beta0": "1:2:3"},
	} {
		wantError(t, errorOf(NewConfig(must(OpenProblem("wsc")), changes)), words)
	}
}

func TestEverySettingSurvivesItsText(t *testing.T) {
	want := PaperConfig(must(OpenProblem("wsc"))).Recipe
	var got Recipe
	for _, setting := range want.Settings() {
		must(0, got.Set(setting.Name, setting.Value))
	}
	if fmt.Sprint(got) != fmt.Sprint(want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
	// The recipe leaves some settings at zero, where a Set that did nothing would pass.
	for i, setting := range want.Settings() {
		field := reflect.ValueOf(&got).Elem()
		for name := range strings.SplitSeq(setting.Field, ".") {
			field = field.FieldByName(name)
		}
		if field.Kind() != reflect.Bool {
			continue
		}
		for _, value := range []bool{true, false} {
			must(0, got.Set(setting.Name, fmt.Sprint(value)))
			if text := got.Settings()[i].Value; field.Bool() != value || text != fmt.Sprint(value) {
				t.Errorf("%s was set to %v, is %v, and reads %q", setting.Name, value, field, text)
			}
		}
	}
}
