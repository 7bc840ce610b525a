package coolx

import (
	"github.com/coolx-project/cool/coolx/anneal"
	"github.com/coolx-project/cool/coolx/network"
)

// A kind is all that follows from the name of a network, but for its layers: what it sees, how it
// acts and how it is best trained.
type kind struct {
	features   []string
	statistics func(r *Recipe, o Observation, earlier past) []float64 // one for each feature
	tune       func(r *Recipe, problem *Problem)                      // changes the defaults

	readsAcceptance bool // and so needs Metropolis
	needsScale      bool // as it reads energies
	hidesBeta       bool // it reads neither β nor energies, and no limit may give β away
	turnsKnobs      bool // even on Metropolis; it also reads the knobs and the gauges
}

var (
	onSpins = kind{
		features:   []string{"progress"},
		statistics: func(_ *Recipe, o Observation, _ past) []float64 { return []float64{o.Progress()} },
		tune:       tuneForSpins,
	}
	kinds = map[network.Kind]kind{
		network.Paper: onSpins, network.Feedforward: onSpins, network.Authors: onSpins,
		network.Compact: {
			features: compactFeatures, statistics: compactStatistics, tune: tuneCompact, readsAcceptance: true, needsScale: true,
		},
		network.General: {
			features: generalFeatures, statistics: generalStatistics, tune: tuneGeneral, readsAcceptance: true, needsScale: true,
		},
		network.Invariant: {
			features: invariantFeatures, tune: tuneInvariant, hidesBeta: true,
			statistics: func(_ *Recipe, o Observation, earlier past) []float64 { return invariantStatistics(o, earlier.spins) },
		},
		network.InvariantFeedforward: {
			features: invariantFeatures, tune: tuneInvariant, hidesBeta: true,
			statistics: func(_ *Recipe, o Observation, _ past) []float64 { return invariantStatistics(o, anneal.Snapshot{}) },
		},
		network.Statistics: {
			features: replicaFeatures, statistics: replicaStatistics, tune: tuneForKnobs, needsScale: true, turnsKnobs: true,
		},
	}
)

// kind takes an unknown network for the paper's, until Check refuses it.
func (r Recipe) kind() kind {
	if k, known := kinds[r.Network.Kind]; known {
		return k
	}
	return onSpins
}
