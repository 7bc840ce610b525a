package notebook

import (
	"errors"
	"fmt"
	"sync"
	"sync/atomic"
	"time"

	"github.com/coolx-project/cool/coolx"
)

// TrainAll calls a function that trains many agents, and first says how long all of them will take.
// The advice completes "To shorten that, …". A recipe that makes no sense is found before any training.
//
// For that it calls the function twice, so let it do nothing but call [Train]. The first time, Train
// only times a few episodes of each agent that is neither shipped nor cached, and returns it untrained.
// An agent of a metered annealer is left out of that, and says what it takes when its turn comes.
func TrainAll(advice string, trainings func()) {
	if trainings == nil {
		Check(errors.New("there is no function that trains"))
	}
	rehearsal := &trainingPlan{times: map[string]time.Duration{}}
	if !currentPlan.CompareAndSwap(nil, rehearsal) { // the outer call speaks for all
		trainings()
		return
	}
	defer currentPlan.Store(nil)
	trainings()
	var total time.Duration
	for _, duration := range rehearsal.times {
		total += duration
	}
	work := "1 new training"
	if len(rehearsal.times) != 1 {
		work = fmt.Sprint(len(rehearsal.times), " new trainings")
	}
	announce(work, total, advice)
	currentPlan.Store(&trainingPlan{announced: true})
	trainings()
}

// currentPlan is nil outside [TrainAll].
var currentPlan atomic.Pointer[trainingPlan]

type trainingPlan struct {
	announced bool
	mu        sync.Mutex
	times     map[string]time.Duration // of each training that remains, by its fingerprint
}

// rehearse returns a finished agent if there is one, and otherwise notes the time that it lacks.
func (p *trainingPlan) rehearse(config coolx.Config) (*coolx.Agent, error) {
	if config.Checkpoint == "" && !isAfresh() {
		if _, agent := agentMadeBy(config); agent != nil {
			return agent, nil
		}
		if key, err := trainingKey(config); err == nil {
			config.Checkpoint = checkpointFile(key.String())
		}
	}
	remaining := config.Episodes
	if saved, err := coolx.LoadAgentWith(config.Checkpoint, config.Recipe); err == nil {
		if remaining -= saved.Episodes(); remaining <= 0 {
			return saved, nil
		}
	}
	trainer, err := coolx.NewTrainer(config)
	if err != nil {
		return nil, err
	}
	if isMetered(config.Env) {
		return trainer.Agent(), nil
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	if name := config.Fingerprint(); p.times[name] == 0 {
		p.times[name], err = trainingTime(config, remaining)
	}
	return trainer.Agent(), err
}

// trainingTime estimates the time of so many episodes from that of one minibatch.
func trainingTime(config coolx.Config, episodes int) (time.Duration, error) {
	size := max(2, config.PPO.Batch/config.PPO.Minibatches)
	config.PPO.Batch, config.PPO.Group, config.PPO.Minibatches = size, size, 1
	config.PPO.SweepsSpread = 0 // one draw would say nothing of the mean
	trainer, err := coolx.NewTrainer(config)
	if err != nil {
		return 0, err
	}
	start := time.Now()
	batch, err := trainer.Collect(Context())
	if err == nil {
		_, err = trainer.Learn(Context(), batch)
	}
	return scaled(time.Since(start), float64(episodes)/float64(size)), err
}
