package notebook

import (
	"time"

	"github.com/coolx-project/cool/coolx"
)

// Evaluate is [coolx.Evaluate] with a progress bar and the cache. The result belongs to the content
// of the three arguments, Threads and Progress aside, and to the source of the library, so notebooks and
// programs share it. Its
// timings are those of the run that computed it.
//
// A policy that holds your own code, such as a [coolx.PolicyFunc], is evaluated anew each time,
// because it may have effects. To keep its result, call this inside [Cached].
func Evaluate(problem *coolx.Problem, policy coolx.Policy, config coolx.EvalConfig) *coolx.Evaluation {
	return Must(evaluate(problem, policy, config))
}

func evaluate(problem *coolx.Problem, policy coolx.Policy, config coolx.EvalConfig) (*coolx.Evaluation, error) {
	compute := func() (*coolx.Evaluation, error) { return evaluateWithBar(problem, policy, config) }
	name, ok := evaluationKey(problem, policy, config)
	if !ok {
		return compute()
	}
	result, err := loadOrCompute(name, "evaluation", compute)
	if err == nil {
		result.Problem = problem.String() // the same instances may have come under another name
	}
	return result, err
}

func evaluateWithBar(problem *coolx.Problem, policy coolx.Policy, config coolx.EvalConfig) (*coolx.Evaluation, error) {
	var bar *Progress
	start, next := time.Now(), config.Progress
	config.Progress = func(done, total int) {
		// A scan of many quick evaluations should not fill the cell with bars.
		if bar == nil && time.Since(start) > time.Second {
			bar = NewProgress("episodes on "+shortPath(problem.String()), total).Announce("lower Runs, or the budget")
		}
		if bar != nil {
			bar.Set(done)
		}
		if next != nil {
			next(done, total)
		}
	}
	return coolx.Evaluate(Context(), problem, policy, config)
}
