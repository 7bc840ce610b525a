package coolx

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"time"

	"gonum.org/v1/gonum/stat"

	"github.com/coolx-project/cool/coolx/internal/atomicfile"
	"github.com/coolx-project/cool/coolx/stats"
)

// An Evaluation is the result of [Evaluate].
type Evaluation struct {
	Problem   string           `json:"problem"`
	Env       EnvConfig        `json:"environment"`
	Seed      uint64           `json:"seed"`
	Episodes  int              `json:"episodes"`
	Instances []InstanceResult `json:"instances"`
	Traces    []Trace          `json:"traces,omitempty"` // by instance, then by run

	Work      Work   `json:"work"` // of all episodes together
	Proposals int64  `json:"proposals"`
	Kernel    string `json:"kernel"`
	// Commit names the source of the coolx that made the evaluation, as coolx --version does.
	Commit string `json:"commit,omitempty" cache:"-"`
	// Seconds is the time on the clock for annealing and inference, and CoreSeconds the processor
	// time, added up over the episodes.
	Seconds     float64 `json:"seconds"`
	CoreSeconds float64 `json:"core_seconds"`
}

// An InstanceResult holds the episodes on one instance.
type InstanceResult struct {
	Name  string `json:"name"`
	Spins int    `json:"spins"`
	// Solved says whether the ground energy is known. If not, no episode counts as a success.
	Solved       bool      `json:"solved"`
	GroundEnergy float64   `json:"ground_energy"`
	Successes    int       `json:"successes"`
	Energies     []float64 `json:"energies"` // the lowest at the end of each episode
	// BestKnown says that the ground energy is the lowest that a search found, and is not proven.
	BestKnown bool `json:"best_known,omitempty"`
	// Chances holds each episode's [Outcome.Chance], if the annealer knows it.
	Chances []float64 `json:"chances,omitempty"`
}

func (e *Evaluation) count(index, run int, outcome Outcome, spent time.Duration) {
	instance := &e.Instances[index]
	instance.Energies[run] = outcome.Energy
	if outcome.Success {
		instance.Successes++
	}
	if outcome.Exact {
		if instance.Chances == nil {
			instance.Chances = make([]float64, len(instance.Energies))
		}
		instance.Chances[run] = outcome.Chance
	}
	e.Episodes++
	e.Work.add(outcome.Work)
	if e.Env.AnnealTime == 0 {
		e.Proposals += int64(outcome.Work.Sweeps) * int64(instance.Spins) * int64(e.Env.Replicas)
	}
	e.CoreSeconds += spent.Seconds()
}

// Rate returns the success rate, pooled over the instances whose ground energy is known.
// It has no trials if there is none.
func (e *Evaluation) Rate() stats.Rate { return stats.Pool(e.Rates()) }

// Rates returns the success rate on each instance whose ground energy is known.
func (e *Evaluation) Rates() []stats.Rate {
	var rates []stats.Rate
	for _, instance := range e.Instances {
		if instance.Solved {
			rates = append(rates, stats.Rate{Successes: instance.Successes, Trials: len(instance.Energies)})
		}
	}
	return rates
}

// Energy returns the mean over episodes of the lowest final energy per spin, which needs no ground
// energy. Its error is that of repeating the evaluation on these instances, and NaN for one run.
func (e *Evaluation) Energy() stats.Estimate {
	var pooled stats.Estimate
	for _, instance := range e.Instances {
		own, weight := stats.Mean(instance.Energies), 1/float64(instance.Spins*len(e.Instances))
		pooled = stats.Estimate{Mean: pooled.Mean + weight*own.Mean, Error: math.Hypot(pooled.Error, weight*own.Error)}
	}
	return pooled
}

// Chance returns the mean over episodes of the exact chance that one replica ends in a ground state.
// It is NaN unless the annealer knows it: see [anneal.ExactRun].
func (e *Evaluation) Chance() float64 {
	var all []float64
	for _, instance := range e.Instances {
		all = append(all, instance.Chances...)
	}
	return stat.Mean(all, nil)
}

// EpisodeSeconds returns the mean processor time of an episode.
func (e *Evaluation) EpisodeSeconds() float64 { return e.CoreSeconds / float64(e.Episodes) }

// EpisodeSweeps returns the mean [Work.Cost] of an episode: its sweeps, with replays and the price of other moves.
func (e *Evaluation) EpisodeSweeps() float64 { return e.Work.Cost() / float64(e.Episodes) }

// String gives the success rate and n99, or the energy if no ground energy is known.
func (e *Evaluation) String() string {
	rate := e.Rate()
	if rate.Trials == 0 {
		return fmt.Sprintf("lowest energy per spin = %v; no ground energy is known", e.Energy())
	}
	if rate.P() == 1 {
		return fmt.Sprintf("p = %v: every episode succeeded", rate)
	}
	return fmt.Sprintf("p = %v, n99 = %.3g", rate, rate.N99())
}

const evaluationFormat, evaluationVersion = "coolx-evaluation", 2

type evaluationFile struct {
	Format  string `json:"format"`
	Version int    `json:"format_version"`
	*Evaluation
}

// Save writes the evaluation as JSON. A failure leaves an existing file as it was.
func (e *Evaluation) Save(path string) error {
	content, err := json.Marshal(evaluationFile{evaluationFormat, e.Env.formatVersion(), e})
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return atomicfile.WriteBytes(path, append(content, '\n'))
}

// LoadEvaluation reads what [Evaluation.Save] wrote.
func LoadEvaluation(path string) (*Evaluation, error) {
	file := evaluationFile{Evaluation: &Evaluation{}}
	content, err := readRegularFile(path)
	if err == nil {
		err = json.Unmarshal(content, &file)
	}
	if file.Format != "" || err == nil {
		err = cmp.Or(checkFormat(file.Format, evaluationFormat, file.Version, evaluationVersion), err)
	}
	if err == nil && len(file.Instances) == 0 {
		err = errors.New("it holds no instances")
	}
	if err != nil {
		return nil, fmt.Errorf("cannot read the evaluation %s: %w", path, err)
	}
	return file.Evaluation, nil
}

func checkFormat(format, wantFormat string, version, newestVersion int) error {
	switch {
	case format != wantFormat:
		return fmt.Errorf("its format is %q, not %s", format, wantFormat)
	case version < 1 || version > newestVersion:
		return fmt.Errorf("its format version is %d, and this coolx reads versions 1 to %d", version, newestVersion)
	}
	return nil
}
