package coolx

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strconv"
	"strings"

	"github.com/coolx-project/cool/coolx/internal/safetensors"
)

const meanPrefix, squarePrefix = "adam_mean/", "adam_square/"

// saveCheckpoint writes the agent with the optimiser. Every random stream derives from the seed and
// the number of an episode, so those two are the whole random state.
func (t *Trainer) saveCheckpoint() error {
	if t.config.Checkpoint == "" {
		return nil
	}
	file := t.agent.encode("F32")
	file.Metadata["adam_steps"] = strconv.Itoa(t.adam.Steps)
	file.Metadata["problem_fingerprint"] = t.config.Problem.trainingFingerprint()
	file.Metadata["init_fingerprint"] = t.config.Init.weightsFingerprint()
	if t.trial.digest != "" {
		file.Metadata["hooks_fingerprint"] = t.trial.digest
	}
	for _, tensor := range t.agent.engine.Tensors {
		file.Tensors[meanPrefix+tensor.Name] = safetensors.New("F32", tensor.In(t.adam.Mean), tensor.Dimensions...)
		file.Tensors[squarePrefix+tensor.Name] = safetensors.New("F32", tensor.In(t.adam.Square), tensor.Dimensions...)
	}
	return writeSealed(t.config.Checkpoint, file)
}

// resume takes up the checkpoint, if there is one.
func (t *Trainer) resume() error {
	file, err := readSealed(t.config.Checkpoint)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	if err == nil {
		err = t.restore(file)
	}
	if err != nil {
		return fmt.Errorf("cannot resume from %s: %w; move it away to start afresh", t.config.Checkpoint, err)
	}
	return nil
}

func (t *Trainer) restore(file safetensors.File) error {
	code := t.config.Recipe
	code.Env.Annealer = AnnealerChoice{} // the file's own is to be compared
	saved, err := decodeAgent(file, code)
	if err != nil {
		return err
	}
	if t.adam.Steps, err = strconv.Atoi(file.Metadata["adam_steps"]); err != nil {
		return errors.New("it is an agent, not a checkpoint")
	}
	if err := sameSettings(saved.recipe, t.config.Recipe); err != nil {
		return err
	}
	if text := file.Metadata["custom_graph"]; text != "" && !strings.HasPrefix(text, structurePrefix) {
		if now, err := t.agent.engine.Text(); err != nil || now != text {
			return cmp.Or(err, errOtherNetwork)
		}
	}
	sameInstances := file.Metadata["problem_fingerprint"] == t.config.Problem.trainingFingerprint()
	switch {
	case !slices.Equal(saved.hooks, t.agent.hooks):
		return fmt.Errorf("it was trained with the hooks %v, not %v", saved.hooks, t.agent.hooks)
	case file.Metadata["hooks_fingerprint"] != t.trial.digest && sameInstances:
		return fmt.Errorf("it was trained with another %s, which behaves differently", strings.Join(t.config.ownCode(), " or "))
	case !sameInstances:
		return fmt.Errorf("it was trained on other instances, those of %s", saved.problem)
	case file.Metadata["init_fingerprint"] != t.config.Init.weightsFingerprint():
		return errors.New("it started from another agent")
	case saved.Episodes() >= t.config.Episodes+t.config.PPO.Batch:
		return fmt.Errorf("it already has %d episodes, more than the %d asked for", saved.Episodes(), t.config.Episodes)
	}
	t.agent.weights, t.agent.history = saved.weights, saved.history
	if t.done() {
		t.agent.commit = saved.commit
	}
	if t.adam.Mean, err = decodeWeights(file, meanPrefix, saved.engine); err != nil {
		return err
	}
	t.adam.Square, err = decodeWeights(file, squarePrefix, saved.engine)
	return err
}

// sameSettings lets only the number of episodes differ.
func sameSettings(then, now Recipe) error {
	if a, b := then.Env.Annealer.String(), now.Env.Annealer.String(); a != b {
		return fmt.Errorf("it was made with the annealer %s, not %s", a, b)
	}
	earlier := then.Env.Annealer.Describe().Settings
	present := settingsOf(&now)
	for name, value := range now.Env.Annealer.Describe().Settings {
		if earlier[name] != value {
			return fmt.Errorf("it was made with %s %q, not %q", name, earlier[name], value)
		}
	}
	for i, was := range settingsOf(&then) {
		if was.Value != present[i].Value && was.Name != "episodes" {
			return fmt.Errorf("it was made with %s %q, not %q", was.Name, was.Value, present[i].Value)
		}
	}
	if a, b := then.Env.Annealer.fingerprint(), now.Env.Annealer.fingerprint(); a != b {
		return fmt.Errorf("its annealer was described as %s, not %s", a, b)
	}
	return nil
}
