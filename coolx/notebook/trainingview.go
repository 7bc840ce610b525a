package notebook

import (
	"fmt"
	"time"

	"github.com/coolx-project/cool/coolx"
)

// trainingView shows a training as it runs.
type trainingView struct {
	bar      *Progress
	curve    live
	episodes int
	history  []coolx.Update
	next     func([]coolx.Update) // the user's own callback
}

func newTrainingView(config coolx.Config, done int) *trainingView {
	v := &trainingView{bar: NewProgress("training episodes", config.Episodes), episodes: config.Episodes, next: config.Progress}
	if isMetered(config.Env) && done < config.Episodes {
		note("This training runs a metered annealer up to %d times. To do with fewer, lower Episodes.", config.Anneals())
	}
	if currentPlan.Load() == nil || isMetered(config.Env) { // or TrainAll has spoken for all
		v.bar.Announce("lower Episodes")
	}
	if done < config.Episodes {
		v.bar.Set(done)
	}
	return v
}

func (v *trainingView) update(history []coolx.Update) {
	v.history = history
	v.bar.Set(min(v.episodes, history[len(history)-1].Episodes))
	if inKernel {
		v.curve.update(time.Second, v.draw)
	}
	if v.next != nil {
		v.next(history)
	}
}

func (v *trainingView) finish() {
	v.bar.Done()
	v.curve.flush(v.draw)
}

func (v *trainingView) draw() output {
	panel := LearningCurve(v.history)
	panel.X.Max = float64(max(v.episodes, v.history[len(v.history)-1].Episodes))
	out, err := pictureOutput(panel)
	if err != nil { // no reason to stop the training
		out = output{text: fmt.Sprintf("cannot draw the learning curve: %v", err)}
	}
	out.transient = true
	return out
}
