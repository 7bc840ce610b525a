package coolx

import (
	"fmt"
	"math"
	"reflect"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/coolx-project/cool/coolx/internal/safetensors"
)

// An Update describes one batch of training, in which the agent explores, and what it learned from it.
type Update struct {
	Episodes int     `json:"episodes"` // so far, with this batch
	Reward   float64 `json:"reward"`   // the mean raw reward, or sum of your own rewards
	// Residual is how far the reward's energy per spin lies above the ground energy or, where that is
	// not known, above the lowest energy that the group found. Unlike the reward it hardly depends on
	// which instances were drawn, so it makes the clearer learning curve. A larger group finds lower
	// energies, so without ground energies compare it only between trainings of one group size.
	Residual float64 `json:"residual"`
	Success  float64 `json:"success"` // the share of episodes; NaN if no ground energy is known
	Work     float64 `json:"work"`    // in plain episodes

	// These are means over the gradient steps. See [Loss].
	ValueLoss    float64 `json:"value_loss"`
	Entropy      float64 `json:"entropy"`
	KL           float64 `json:"kl"`
	ClipFraction float64 `json:"clip_fraction"`
	// ExplainedVariance is the share of the targets' variance that the value foresaw; NaN if they have none.
	ExplainedVariance float64 `json:"explained_variance"`
}

// summarise fills in what is known of an update before it is made.
func (t *Trainer) summarise(batch []Rollout) Update {
	var rewards, residuals, successes, works, targets, misses []float64
	for group := range slices.Chunk(batch, t.config.PPO.Group) {
		lowest := math.Inf(1)
		for _, r := range group {
			lowest = min(lowest, r.Outcome.Energy)
		}
		for _, r := range group {
			model, unit := r.Instance.Model, t.config.Env.unit(r.Instance.Model)
			if r.Instance.Solved {
				lowest, successes = r.Instance.GroundEnergy, append(successes, indicator(r.Outcome.Success))
			}
			rewards, works = append(rewards, r.rawReturn), append(works, t.config.Env.work(r.Outcome))
			residuals = append(residuals, max(0, -r.Outcome.Reward-lowest/unit/float64(model.Spins())))
			for _, step := range r.Steps {
				targets, misses = append(targets, step.Target), append(misses, step.Target-step.Action.Value)
			}
		}
	}
	update := Update{
		Episodes: t.agent.Episodes() + len(batch), Reward: stat.Mean(rewards, nil), Residual: stat.Mean(residuals, nil),
		Success: stat.Mean(successes, nil), Work: stat.Mean(works, nil), ExplainedVariance: math.NaN(),
	}
	if variance := stat.PopVariance(targets, nil); variance > 1e-12 {
		update.ExplainedVariance = 1 - stat.PopVariance(misses, nil)/variance
	}
	return update
}

func (u *Update) add(loss Loss, share float64) {
	u.ValueLoss += share * loss.Value
	u.Entropy += share * loss.Entropy
	u.KL += share * loss.KL
	u.ClipFraction += share * loss.ClipFraction
}

func indicator(condition bool) float64 {
	if condition {
		return 1
	}
	return 0
}

func episodesOf(history []Update) int {
	if len(history) == 0 {
		return 0
	}
	return history[len(history)-1].Episodes
}

const historyPrefix = "history/"

// encodeHistory stores each field as a tensor of its own, so that a field can be added later.
func encodeHistory(history []Update) map[string]safetensors.Tensor {
	tensors := map[string]safetensors.Tensor{}
	for field := range reflect.TypeFor[Update]().Fields() {
		column := make([]float64, len(history))
		for i := range history {
			column[i] = reflect.ValueOf(history[i]).FieldByIndex(field.Index).Convert(reflect.TypeFor[float64]()).Float()
		}
		tensors[historyPrefix+field.Tag.Get("json")] = safetensors.New("F64", column, len(column))
	}
	return tensors
}

func decodeHistory(tensors map[string]safetensors.Tensor) (history []Update, err error) {
	for field := range reflect.TypeFor[Update]().Fields() {
		name := historyPrefix + field.Tag.Get("json")
		tensor, ok := tensors[name]
		if !ok {
			return nil, fmt.Errorf("it lacks %s", name)
		}
		column := safetensors.Values[float64](tensor)
		if history == nil {
			history = make([]Update, len(column))
		}
		if len(column) != len(history) {
			return nil, fmt.Errorf("%s has %d entries, not %d", name, len(column), len(history))
		}
		for i, value := range column {
			reflect.ValueOf(&history[i]).Elem().FieldByIndex(field.Index).Set(reflect.ValueOf(value).Convert(field.Type))
		}
	}
	return history, nil
}
