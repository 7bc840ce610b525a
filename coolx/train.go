package coolx

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/coolx-project/cool/coolx/internal/atomicfile"
)

// Config describes a training. Start from [DefaultConfig], [PaperConfig], [CompactConfig] or [NewConfig].
type Config struct {
	Problem *Problem `code:"user"`
	Recipe  `code:"user"`
	// Init, unless nil, gives its weights to every layer of the same shape. So an agent for one
	// size passes its sense of time on to another. The head starts afresh if only one of the two
	// has [ActionConfig.Absolute] set, as its outputs would mean something else.
	Init *Agent

	// Checkpoint, unless empty, is a file that training resumes from, and saves to as it goes.
	// Only Episodes may differ from the run that made it.
	Checkpoint string
	// CheckpointEvery is the least time between two saves, by default 15 seconds.
	CheckpointEvery time.Duration
	// Threads limits the goroutines; 0 means all cores. The result does not depend on it.
	Threads int
	// Progress, unless nil, gets the learning curve after each update. It must not change it.
	Progress func(history []Update)
}

// Fingerprint is equal for two configurations that train the same agent. It judges [Hooks] and a
// family of your own by what they do in a few trials.
func (c Config) Fingerprint() string {
	var code string
	if c.Network.Custom() || c.inUse() != nil {
		if t, err := NewTrainer(Config{Problem: c.Problem, Recipe: c.Recipe}); err != nil {
			code = err.Error()
		} else {
			code = t.agent.customGraph() + t.hooks.digest
		}
	}
	return shortHash(fmt.Appendln(nil, c.Problem.trainingFingerprint(), c.fingerprint(), code, c.Init.weightsFingerprint()))
}

// Train makes an agent with PPO. If the context ends, or a checkpoint cannot be written, it returns
// the agent of the last whole update together with the error. A training that is resumed from its
// checkpoint ends with the same weights as an unbroken one.
func Train(ctx context.Context, config Config) (*Agent, error) {
	t, err := NewTrainer(config)
	if err != nil {
		return nil, err
	}
	if config.Checkpoint != "" {
		if err := t.resume(); err != nil {
			return nil, err
		}
		if !t.done() {
			if err := atomicfile.CheckWritable(config.Checkpoint); err != nil {
				return nil, err
			}
		}
	}
	err = t.run(ctx)
	return t.Agent(), err
}

func (t *Trainer) done() bool { return t.agent.Episodes() >= t.config.Episodes }

func (t *Trainer) run(ctx context.Context) error {
	interval := t.config.CheckpointEvery
	if interval == 0 {
		interval = 15 * time.Second
	}
	savedAt, unsaved := time.Now(), false
	for !t.done() {
		batch, err := t.Collect(ctx)
		if err == nil {
			_, err = t.Learn(ctx, batch)
		}
		if err != nil {
			if unsaved {
				return errors.Join(err, t.saveCheckpoint())
			}
			return err
		}
		if unsaved = !t.done() && time.Since(savedAt) < interval; !unsaved {
			if err := t.saveCheckpoint(); err != nil {
				return err
			}
			savedAt = time.Now()
		}
		if t.config.Progress != nil {
			t.config.Progress(t.agent.history)
		}
	}
	return nil
}
