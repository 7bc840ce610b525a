package wanglandau

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/coolx-project/cool/coolx/internal/parallel"
	"github.com/coolx-project/cool/coolx/ising"
)

// modelWalkers is fixed, so that the result does not depend on the number of threads.
const modelWalkers = 8

// A modelSampler is all the state of [RunModel] between two rounds.
type modelSampler struct {
	binning
	model  *ising.Model
	seed   uint64
	rounds int
	states []int8 // of one walker after another
	// visits has the histogram of one walker after another, and energySums adds up the energy of all visits.
	visits, energySums []float64
	// lnExposure is the logarithm of the visits that one state of each bin should have had, up to a constant.
	lnExposure []float64
	// seen marks the bins that any walk has been in, the warm-up too.
	seen []bool
}

func newModelSampler(model *ising.Model, b binning, seed uint64) *modelSampler {
	return &modelSampler{
		binning: b, model: model, seed: seed, states: slices.Repeat([]int8{1}, modelWalkers*model.Spins()),
		visits: make([]float64, modelWalkers*b.bins), energySums: make([]float64, b.bins),
		lnExposure: make([]float64, b.bins), seen: make([]bool, b.bins),
	}
}

func (s *modelSampler) state(k int) ising.State {
	return s.states[k*s.model.Spins():][:s.model.Spins()]
}

func (s *modelSampler) histogram(k int) []float64 { return s.visits[k*s.bins:][:s.bins] }

// stepsPerWalker is the length of a round. A free walk would cross the spectrum in about N² steps.
func (s *modelSampler) stepsPerWalker() int { return 1024 * max(128, s.model.Spins()*s.model.Spins()) }

func (s *modelSampler) steps() int64 {
	return int64(s.rounds) * modelWalkers * int64(s.stepsPerWalker())
}

// warmUp returns the landscape of the first round. It runs the Wang–Landau algorithm, in which each
// visit raises a bin by ln f, and ln f halves from stage to stage. The walkers start from the ends of
// the last stages.
func (s *modelSampler) warmUp(ctx context.Context) (landscape, error) {
	const stages = 16
	w := newModelWalker(s.model, s.binning, slices.Clone(s.state(0)), s.seed, 0, modelWalkers)
	heights := slices.Repeat(landscape{math.NaN()}, s.bins)
	heights[w.bin] = 0
	for stage := range stages {
		lnF, before := math.Ldexp(1, -stage), slices.Clone(heights)
		err := w.walk(ctx, s.stepsPerWalker(), heights, func(from int) {
			if math.IsNaN(heights[w.bin]) { // a bin found late would be a deep trap if it started from 0
				heights[w.bin], s.seen[w.bin] = heights[from], true
			}
			heights[w.bin] += lnF
		})
		if err != nil {
			return nil, err
		}
		for bin := range heights {
			if heights[bin] == before[bin] { // and so would one that was left behind
				heights[bin] = math.NaN()
			}
		}
		copy(s.state(stage%modelWalkers), w.state)
	}
	return heights.filled(), nil
}

// filled gives each unknown bin of a line the lower height of the nearest known ones on its two sides.
func (l landscape) filled() landscape {
	filled, below, above := slices.Clone(l), math.Inf(1), math.Inf(1)
	for bin, height := range l {
		if !math.IsNaN(height) {
			below = height
		}
		filled[bin] = below
	}
	for bin, height := range slices.Backward(l) {
		if !math.IsNaN(height) {
			above = height
		}
		filled[bin] = min(filled[bin], above)
	}
	return filled
}

// advance moves every walker through a fixed landscape for a round.
func (s *modelSampler) advance(ctx context.Context, heights landscape, threads int) error {
	s.rounds++
	var energySums [modelWalkers][]float64
	err := parallel.For(ctx, threads, modelWalkers, func(ctx context.Context, k int) error {
		// Each walker has its own copy, as neighbouring states would share lines of the processor's cache.
		w := newModelWalker(s.model, s.binning, slices.Clone(s.state(k)), s.seed, s.rounds, k)
		visits, sums := s.histogram(k), make([]float64, s.bins)
		err := w.walk(ctx, s.stepsPerWalker(), heights, func(int) {
			visits[w.bin]++
			sums[w.bin] += w.energy
		})
		copy(s.state(k), w.state)
		energySums[k] = sums
		return err
	})
	if err != nil {
		return err
	}
	for _, sums := range energySums {
		floats.Add(s.energySums, sums)
	}
	s.expose(heights)
	return nil
}

// expose adds a round to lnExposure. In it a state had the share exp(−height)/Z of the visits, where
// Z = Σ g·exp(−height) and g = visits/exposure depend on each other. These are the equations of
// Ferrenberg and Swendsen, Phys. Rev. Lett. 63, 1195 (1989), with the earlier rounds held fixed.
func (s *modelSampler) expose(heights landscape) {
	if s.rounds == 1 {
		floats.ScaleTo(s.lnExposure, -1, heights)
		return
	}
	const iterations = 30 // each about halves the error, or does better
	earlier, visits, lnWeights := slices.Clone(s.lnExposure), s.totalVisits(), make([]float64, s.bins)
	for range iterations {
		for bin, height := range heights {
			lnWeights[bin] = math.Log(visits[bin]) - s.lnExposure[bin] - height
		}
		lnVisitsOverZ := math.Log(modelWalkers*float64(s.stepsPerWalker())) - floats.LogSumExp(lnWeights)
		for bin, height := range heights {
			s.lnExposure[bin] = floats.LogSumExp([]float64{earlier[bin], lnVisitsOverZ - height})
		}
	}
}

func (s *modelSampler) totalVisits() []float64 {
	total := make([]float64, s.bins)
	for k := range modelWalkers {
		floats.Add(total, s.histogram(k))
	}
	return total
}

// estimate returns ln g with a total of 2^N, and −Inf for the bins not reached.
func (s *modelSampler) estimate() []float64 {
	lnG := s.totalVisits()
	for bin, visits := range lnG {
		lnG[bin] = math.Log(visits) - s.lnExposure[bin]
	}
	floats.AddConst(float64(s.model.Spins())*math.Ln2-floats.LogSumExp(lnG), lnG)
	return lnG
}

// nextLandscape makes the walk flat, as far as g is known.
func (s *modelSampler) nextLandscape() landscape {
	heights := landscape(s.estimate())
	for bin, lnG := range heights {
		if heights[bin] = max(0, lnG); math.IsInf(lnG, -1) { // a bin that was reached holds at least one state
			heights[bin] = math.NaN()
		}
	}
	return heights.filled()
}

// spectrum also counts the bins that only the warm-up has reached.
func (s *modelSampler) spectrum() (spectrum *Spectrum, missing int) {
	spectrum = &Spectrum{Spins: s.model.Spins()}
	if !s.exact {
		spectrum.BinWidth = s.width
	}
	lnG, visits := s.estimate(), s.totalVisits()
	// An error is that of a bin's visits against those of the bulk of the states, which fixes the total.
	var bulk [modelWalkers]float64
	for index, total := range visits {
		for k := 0; total > 0 && k < modelWalkers; k++ {
			bulk[k] += s.histogram(k)[index] / total * math.Exp(lnG[index]-float64(spectrum.Spins)*math.Ln2)
		}
	}
	for index, total := range visits {
		if total == 0 {
			missing += oneIf(s.seen[index])
			continue
		}
		var deviations [modelWalkers]float64
		for k := range deviations {
			deviations[k] = modelWalkers * (s.histogram(k)[index]/total - bulk[k])
		}
		bin := s.describe(index, s.model.Offset(), s.energySums[index]/total)
		bin.LnG, bin.Error = lnG[index], stat.StdErr(stat.StdDev(deviations[:], nil), modelWalkers)
		spectrum.Bins = append(spectrum.Bins, bin)
	}
	return spectrum, missing
}
