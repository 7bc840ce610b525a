package notebook

import (
	"encoding/json"
	"fmt"
	"strings"
	"time"

	"github.com/coolx-project/cool/coolx"
	"github.com/coolx-project/cool/coolx/baseline"
	"github.com/coolx-project/cool/coolx/internal/provenance"
	"github.com/coolx-project/cool/data"
)

// Tune is [baseline.Tune] with the cache, and a long search says how long it will take. A policy of
// your own is tuned anew each time. To keep its result, call this inside [Cached].
func Tune(method baseline.Method, problem *coolx.Problem, config baseline.TuneConfig) baseline.Tuning {
	return Must(tune(method, problem, config, "tune on fewer episodes"))
}

// Tuned returns the shipped tuning of a method for a problem, as [baseline.Tuned] does. For any
// other problem it calls [Tune], with the default episodes and environment.
func Tuned(method baseline.Method, problem *coolx.Problem) baseline.Tuning {
	var shipped []baseline.Tuning
	Check(json.Unmarshal(data.Baselines, &shipped))
	family, _, _ := strings.Cut(problem.Fingerprint(), " ") // whichever of its instances are selected
	for _, tuning := range shipped {
		if tuning.Method == method && tuning.Problem == family {
			return tuning
		}
	}
	return Must(tune(method, problem, baseline.TuneConfig{Episodes: 2000}, "take a glass with an even side up to 16"))
}

func tune(method baseline.Method, problem *coolx.Problem, config baseline.TuneConfig, advice string) (baseline.Tuning, error) {
	compute := func() (baseline.Tuning, error) {
		announce(fmt.Sprintf("Tuning %s on %v", method, problem), tuningTime(method, problem, config), advice)
		return baseline.Tune(Context(), method, problem, config)
	}
	settings := config
	settings.Threads = 0
	key, err := provenance.Of(method, problem, settings)
	if err != nil || config.Policy != nil || key.Unsure {
		return compute()
	}
	return loadOrCompute(key, "tuning", compute)
}

// tuningTime scales up the shortest search, where that adds little to the real one.
func tuningTime(method baseline.Method, problem *coolx.Problem, config baseline.TuneConfig) time.Duration {
	const shortest = 100
	factor := float64(config.Episodes) / shortest
	if factor < 20 || isMetered(config.Env) || config.Annealer != nil && config.Annealer.Describe().Metered {
		return 0
	}
	config.Episodes = shortest
	start := time.Now()
	_, _ = baseline.Tune(Context(), method, problem, config) // the real search names any fault
	return scaled(time.Since(start), factor)
}
