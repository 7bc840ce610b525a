package notebook

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/coolx-project/cool/coolx"
	"github.com/coolx-project/cool/coolx/internal/provenance"
)

// Train is [coolx.Train] with a progress bar, a live learning curve and a checkpoint in the cache.
// An interrupted training goes on where it stopped, and a finished one returns at once, in any cell,
// notebook or program. The checkpoint belongs to the configuration with all its own functions and
// types as in [Cached], and to the source of the library, unless the configuration names a file.
//
// If this problem, recipe and agent to start from made one of the shipped agents, Train returns
// that, and says so. A long training says how long it will take.
func Train(config coolx.Config) *coolx.Agent {
	return Must(train(config))
}

func train(config coolx.Config) (*coolx.Agent, error) {
	if plan := currentPlan.Load(); plan != nil && !plan.announced {
		return plan.rehearse(config)
	}
	for _, warning := range config.Warnings() {
		note("warning: %s", warning)
	}
	if config.Checkpoint != "" {
		done, _ := savedEpisodes(config) // training names any fault
		if done > 0 {
			quietly("", fmt.Sprintf("From the checkpoint %s: %d episodes.", shortPath(config.Checkpoint), done))
		}
		return trainInView(config, done)
	}
	if agent := shippedInPlaceOf(config); agent != nil {
		return agent, nil
	}
	key, err := trainingKey(config)
	if err != nil {
		note("warning: the training is not cached: %v", err)
		return trainInView(config, 0)
	}
	return trainInCache(config, key)
}

// shippedInPlaceOf returns the shipped agent that a training would make, and says so, or else nil.
func shippedInPlaceOf(config coolx.Config) *coolx.Agent {
	if isAfresh() {
		return nil
	}
	name, agent := agentMadeBy(config)
	if agent != nil {
		reportShipped(name)
	}
	return agent
}

func isAfresh() bool {
	afresh.Lock()
	defer afresh.Unlock()
	return afresh.calls > 0
}

func trainInCache(config coolx.Config, key provenance.Key) (*coolx.Agent, error) {
	path := checkpointFile(key.String())
	forced := isForced(path)
	if saved, err := coolx.LoadAgentWith(path, config.Recipe); err == nil && saved.Episodes() >= config.Episodes && !forced {
		reportCached("training", key)
		return saved, nil
	}
	unlock, err := lockEntry(path)
	if err != nil {
		return nil, err
	}
	defer unlock()
	config.Checkpoint = writableCheckpoint(path)
	done, err := savedEpisodes(config)
	switch {
	case err != nil:
		err = setAside(config, ".damaged", "the checkpoint in the cache is damaged")
	case done > 0 && forced:
		done, err = 0, setAside(config, ".previous", "it was asked for")
	case done >= config.Episodes: // by another process, meanwhile
		reportCached("training", key)
	case done > 0:
		reportCached("unfinished training", key)
	default:
		if old := outdatedAgent(config, key); old != "" {
			note("the library has changed since this agent was trained, so training starts afresh; the old agent is %s", shortPath(old))
		}
	}
	if err != nil {
		return nil, err
	}
	return trainInView(config, done)
}

// outdatedAgent returns the latest checkpoint of the same training by another version of the library.
func outdatedAgent(config coolx.Config, key provenance.Key) (latest string) {
	entries, _ := os.ReadDir(cachePath("checkpoints"))
	var latestTime time.Time
	for _, entry := range entries {
		name, ok := strings.CutSuffix(entry.Name(), ".checkpoint")
		info, err := entry.Info()
		if !ok || err != nil || info.ModTime().Before(latestTime) {
			continue
		}
		// The first release named its files without the library, and by another hash.
		inputs, _, withLibrary := strings.Cut(name, "-")
		if path := checkpointFile(name); inputs == key.Inputs || !withLibrary && holdsTrainingOf(path, config) {
			latest, latestTime = path, info.ModTime()
		}
	}
	return latest
}

func holdsTrainingOf(path string, config coolx.Config) bool {
	saved, err := coolx.LoadAgentWith(path, config.Recipe)
	return err == nil && slices.Equal(saved.Recipe().Settings(), config.Settings()) &&
		strings.Contains(saved.String(), fmt.Sprintf("trained on %v for", config.Problem))
}

func trainInView(config coolx.Config, done int) (*coolx.Agent, error) {
	view := newTrainingView(config, done)
	config.Progress = view.update
	agent, err := coolx.Train(Context(), config)
	view.finish()
	if agent != nil && err != nil && interrupt.Err() != nil {
		if saved, _ := savedEpisodes(config); saved != agent.Episodes() {
			return nil, fmt.Errorf("interrupted, and only %d of %d episodes are saved: %s", saved, agent.Episodes(), err.Error())
		}
		quietly("", fmt.Sprintf("%d episodes are saved; run this again to go on from there.", agent.Episodes()))
	}
	return agent, err
}

func savedEpisodes(config coolx.Config) (int, error) {
	if config.Checkpoint == "" {
		return 0, nil
	}
	saved, err := coolx.LoadAgentWith(config.Checkpoint, config.Recipe)
	if errors.Is(err, fs.ErrNotExist) {
		return 0, nil
	}
	if err != nil {
		return 0, err
	}
	return saved.Episodes(), nil
}

// setAside moves a checkpoint away, unless the configuration could not be trained anyway.
func setAside(config coolx.Config, suffix, reason string) error {
	if _, err := coolx.NewTrainer(config); err != nil {
		return err
	}
	note("training starts afresh, as %s; the old file is %s", reason, shortPath(config.Checkpoint+suffix))
	return os.Rename(config.Checkpoint, config.Checkpoint+suffix)
}
