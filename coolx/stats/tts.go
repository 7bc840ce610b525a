package stats

import (
	"fmt"
	"math/rand/v2"
	"slices"
)

// A TTS is the time that solves an instance with 99% certainty, at two percentiles of the instances.
// It is not comparable with the N99 of pooled counts, which easy instances dominate.
type TTS struct {
	Median, Percentile80 Bounded
	// Unsolved counts the instances without a success. A percentile that falls among them reflects
	// the prior and the number of trials, and is best read as a lower bound.
	Unsolved, Instances int
}

// TimeToSolution follows Aramon et al. (arXiv:1806.08815). Each resample draws instances with
// replacement, draws the success probability of each from its posterior under a Beta(½, ½) prior,
// and takes percentiles of episodeTime × n99. The result is their median and central 95%: the mean,
// which Aramon et al. report, diverges when a percentile falls on an unsolved instance.
//
// It has the unit of episodeTime: pass 1 to count episodes. No instance takes less than one episode.
func TimeToSolution(rates []Rate, episodeTime float64, b Bootstrap) (TTS, error) {
	resamples, random, err := b.start()
	if err != nil {
		return TTS{}, err
	}
	if err := (Length{episodeTime, rates}).check(); err != nil {
		return TTS{}, err
	}
	medians, eightieths := make([]float64, resamples), make([]float64, resamples)
	times := make([]float64, len(rates))
	for k := range resamples {
		for i := range times {
			times[i] = rates[random.IntN(len(rates))].drawTime(episodeTime, random)
		}
		slices.Sort(times)
		medians[k], eightieths[k] = quantile(times, 0.5), quantile(times, 0.8)
	}
	return TTS{summarise(medians), summarise(eightieths), unsolved(rates), len(rates)}, nil
}

// drawTime draws a time to solution from the posterior of the success probability.
func (r Rate) drawTime(episodeTime float64, random *rand.Rand) float64 {
	return episodeTime * max(1, n99(r.posterior(random)))
}

func unsolved(rates []Rate) (count int) {
	for _, r := range rates {
		if r.Successes == 0 {
			count++
		}
	}
	return count
}

func summarise(resampled []float64) Bounded {
	low, high := centralInterval(resampled)
	return Bounded{quantile(resampled, 0.5), low, high}
}

// String gives both percentiles, and the number of unsolved instances if there are any.
func (t TTS) String() string {
	text := fmt.Sprintf("median %v, 80th percentile %v", t.Median, t.Percentile80)
	if t.Unsolved > 0 {
		text += fmt.Sprintf(" (%d of %d instances never solved)", t.Unsolved, t.Instances)
	}
	return text
}
