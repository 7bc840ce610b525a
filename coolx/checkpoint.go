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
	if t.hooks.digest != "" {
		file.Metadata["hooks_fingerprint"] = t.hooks.digest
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
	saved, err := decodeAgent(file, t.config.Recipe)
	if err != nil {
		return err
	}
	if t.adam.Steps, err = strconv.Atoi(file.Metadata["adam_steps"]); err != nil {
		return errors.New("it is an agent, not a checkpoint")
	}
	then, now := saved.recipe.Settings(), t.config.Settings()
	for i := range now {
		if now[i].Value != then[i].Value && now[i].Name != "episodes" {
			return fmt.Errorf("it was made with %s %q, not %q", now[i].Name, then[i].Value, now[i].Value)
		}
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
	case file.Metadata["hooks_fingerprint"] != t.hooks.digest && sameInstances:
		return fmt.Errorf("it was trained with another %s, which behaves differently", strings.Join(saved.hooks, " or "))
	case !sameInstances:
		return fmt.Errorf("it was trained on other instances, those of %s", saved.problem)
	case file.Metadata["init_fingerprint"] != t.config.Init.weightsFingerprint():
		return errors.New("it started from another agent")
	case saved.Episodes() >= t.config.Episodes+t.config.PPO.Batch:
		return fmt.Errorf("it already has %d episodes, more than the %d asked for", saved.Episodes(), t.config.Episodes)
	}
	t.agent.weights, t.agent.history = saved.weights, saved.history
	if t.adam.Mean, err = decodeWeights(file, meanPrefix, saved.engine); err != nil {
		return err
	}
	t.adam.Square, err = decodeWeights(file, squarePrefix, saved.engine)
	return err
}
