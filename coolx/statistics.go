package coolx

import (
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/coolx-project/cool/coolx/anneal"
)

var replicaFeatures = withClock("length", "age", "energy", "gain", "spread", "heat", "low spread", "above the lowest", "at the lowest",
	"agreement", "frozen", "magnetisation", "polarisation", "renewed", "flipped")

// replicaStatistics serve any annealer, since they need only its spins. After them come the knobs, as
// distances from their start, and the gauges. Each is shifted and stretched to be of order 1.
func replicaStatistics(r *Recipe, o Observation, earlier past) []float64 {
	var energy, gain, spread, heat, lowSpread, aboveLowest, atLowest, agreement, frozen, magnetisation, polarisation, renewed, flipped float64
	if o.informed() {
		spins, energies := float64(o.Model.Spins()), slices.Sorted(slices.Values(o.Energies))
		mean, deviation := stat.PopMeanStdDev(energies, nil)
		root := math.Sqrt(spins) // about the spread of random states
		energy = math.Asinh(3*(mean-o.Model.Offset()/o.Unit)/spins) + 1
		if earlier.energies != nil {
			gain = math.Asinh(10*(stat.Mean(earlier.energies, nil)-mean)/root) / 2
		}
		spread = (math.Log(deviation/root+1e-4) + 1.5) / 1.5
		if o.Beta > 0 { // it tells where a problem freezes, whatever its scale
			heat = (math.Log(o.Beta*o.Beta*deviation*deviation/spins+1e-3) + 2) / 3
		}
		lowSpread = (math.Log((energies[len(energies)/4]-energies[0])/root+1e-3) + 2) / 2
		aboveLowest = (math.Log(max(0, mean-earlier.lowestEnergy)/root+1e-3) + 1) / 1.5
		atLowest = 2 * replicasAt(energies[0], energies).P()
		b := countBonds(o.Model, o.Spins, earlier.spins)
		agreement, frozen = math.Log((b.overlap+0.02)/(1.02-b.overlap))/1.5, 2*b.frozen
		magnetisation, polarisation = siteMeans(o.Spins)
		if earlier.spins.Down != nil {
			renewed = 4*b.changed/((1-b.overlap)/2+1e-4) - 2
			flipped = (math.Log(flippedShare(o.Spins, earlier.spins)+1e-4) + 2.5) / 2
		}
	}
	statistics := append(clock(o), r.relativeLength(o), math.Log1p(float64(o.Age)), energy, gain, spread, heat, lowSpread, aboveLowest, atLowest,
		agreement, frozen, 2*magnetisation, 2*polarisation, renewed, flipped)
	for i, knob := range o.Annealer.Knobs {
		statistics = append(statistics, (knob.Position(o.Knobs[i])-knob.Position(knob.Start))/2)
	}
	gauges := make([]float64, len(o.Annealer.Gauges))
	copy(gauges, o.Gauges)
	return append(statistics, gauges...)
}

// relativeLength is ln of the anneal's length over the recipe's. Beyond the lengths that it trains on, a network would only guess.
func (r Recipe) relativeLength(o Observation) float64 {
	ratio := float64(o.Steps) * float64(o.Sweeps) / (float64(r.Env.Steps) * float64(r.Env.Sweeps))
	if o.Time > 0 && r.Env.AnnealTime > 0 {
		ratio = o.Time / r.Env.AnnealTime
	}
	return bounded(math.Log(ratio), math.Log(max(1, r.PPO.SweepsSpread)))
}

// siteMeans returns the means over the sites of ⟨s⟩ and of ⟨s⟩², where ⟨s⟩ is a spin's mean over the replicas.
func siteMeans(s anneal.Snapshot) (mean, meanSquare float64) {
	for site := range s.Spins {
		down := 0
		for block := 0; block < len(s.Down); block += s.Spins {
			down += bits.OnesCount64(s.Down[block+site])
		}
		spin := 1 - 2*float64(down)/float64(s.Replicas)
		mean, meanSquare = mean+spin, meanSquare+spin*spin
	}
	return mean / float64(s.Spins), meanSquare / float64(s.Spins)
}
