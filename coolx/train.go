package coolx

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/coolx-project/cool/coolx/internal/atomicfile"
	"github.com/coolx-project/cool/coolx/internal/guard"
)

// Config describes a training. Start from [DefaultConfig], [PaperConfig], [CompactConfig],
// [AnnealerConfig] or [NewConfig].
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

// Anneals returns how many times the training will run the annealer from the start, less what its
// checkpoint holds already. See [EnvConfig.Anneals].
func (c Config) Anneals() int {
	episodes, batch := c.Episodes, max(1, c.PPO.Batch)
	if saved, err := LoadAgentWith(c.Checkpoint, c.Recipe); err == nil {
		episodes = max(0, episodes-saved.Episodes())
	}
	return (episodes + batch - 1) / batch * batch * c.Env.Anneals(nil)
}

// Train makes an agent with PPO. If the context ends, a function of yours panics or a checkpoint cannot
// be written, it returns the agent of the last whole update together with the error. A training that is
// resumed from its checkpoint ends with the same weights as an unbroken one.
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

// run saves the last whole update, whatever ends the training.
func (t *Trainer) run(ctx context.Context) error {
	interval := cmp.Or(t.config.CheckpointEvery, 15*time.Second)
	savedAt, saved := time.Now(), t.agent.Episodes()
	for !t.done() {
		batch, err := t.Collect(ctx)
		if err == nil {
			_, err = t.Learn(ctx, batch)
		}
		if err == nil && (t.done() || time.Since(savedAt) >= interval) {
			if err := t.saveCheckpoint(); err != nil {
				return err
			}
			savedAt, saved = time.Now(), t.agent.Episodes()
		}
		if err == nil {
			err = t.report()
		}
		if err != nil {
			if saved != t.agent.Episodes() {
				return errors.Join(err, t.saveCheckpoint())
			}
			return err
		}
	}
	return nil
}

func (t *Trainer) report() (err error) {
	defer guard.Catch(&err, "the function Progress")
	if t.config.Progress != nil {
		t.config.Progress(t.agent.history)
	}
	return nil
}
