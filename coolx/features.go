package coolx

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/coolx-project/cool/coolx/anneal"
	"github.com/coolx-project/cool/coolx/internal/engine"
	"github.com/coolx-project/cool/coolx/network"
)

const compactFeatures = 9

// shape returns the size of the network's input and output, for instances of so many spins.
func (s *steering) shape(spins int) network.Shape {
	shape := network.Shape{Features: 1 + s.ownFeatures, Outputs: 1 + 2*len(s.parts)}
	switch {
	case s.recipe.Network.Kind.ReadsSpins():
		shape.Replicas, shape.Spins = s.recipe.Env.Replicas, spins
	case s.recipe.isInvariant():
		shape.Features = invariantFeatures + s.ownFeatures
	case s.recipe.Network.Kind == network.General:
		shape.Features = generalFeatures + s.ownFeatures
	default:
		shape.Features = compactFeatures + s.ownFeatures
	}
	return shape
}

// input returns what the network sees of an observation, given the spins of the look before.
func (s *steering) input(o Observation, earlier anneal.Snapshot) (engine.Observation, error) {
	if s.recipe.Env.Observe != Direct { // the earlier look was at other replicas
		earlier = anneal.Snapshot{}
	}
	var statistics []float64
	var spins anneal.Snapshot
	switch s.recipe.Network.Kind {
	case network.Compact:
		statistics = compactStatistics(o, s.recipe.Env.Observe == Chosen)
	case network.General:
		statistics = generalStatistics(o, earlier)
	case network.Invariant:
		statistics = invariantStatistics(o, earlier)
	case network.InvariantFeedforward:
		statistics = invariantStatistics(o, anneal.Snapshot{})
	default:
		statistics, spins = []float64{o.Progress()}, o.Spins
	}
	var features []float32
	for _, x := range statistics {
		features = append(features, float32(bounded(x, 5)))
	}
	if s.recipe.Features != nil {
		own := s.recipe.Features(o)
		if len(own) != s.ownFeatures {
			return engine.Observation{}, fmt.Errorf("the function Features returned %d numbers, and the network takes %d", len(own), s.ownFeatures)
		}
		for i, x := range own {
			if !(math.Abs(x) <= math.MaxFloat32) {
				return engine.Observation{}, fmt.Errorf("the function Features returned %v as number %d, before step %d", x, i+1, o.Step+1)
			}
			features = append(features, float32(x))
		}
	}
	return engine.NewObservation(features, spins), nil
}

// clock tells the time, finely near both ends of the episode.
func clock(o Observation) []float64 {
	return []float64{o.Progress(), 3 / float64(o.Steps-o.Step), 3 / float64(o.Step+1)}
}

// compactStatistics do not depend on the order of spins or replicas, the gauge or, in a scaled
// environment, the unit of energy. Each is shifted and stretched to be of order 1.
//
// An agent that chooses when to look is told only how far it has moved β: if it knew β, it could
// follow the best fixed schedule and would never need to look.
func compactStatistics(o Observation, hideStart bool) []float64 {
	const tiny = 1e-12
	logBeta := math.Log(max(o.Beta, tiny))
	if hideStart {
		logBeta -= math.Log(max(o.StartBeta, tiny))
	}
	var acceptance, spread, overlap, atLowest float64
	if o.Step > o.Age { // the states before the first step say nothing of the problem
		acceptance = math.Log(o.Acceptance+1e-4) + 3
		spread = 8*stat.PopStdDev(o.Energies, nil)/math.Sqrt(float64(o.Model.Spins())) - 2
		overlap = 4 * (o.Spins.LinkOverlap(o.Model) - 0.7)
		lowest := slices.Min(o.Energies)
		for _, energy := range o.Energies {
			if energy <= lowest+1e-7 {
				atLowest += 2 / float64(len(o.Energies))
			}
		}
	}
	return append(clock(o), 2*logBeta, acceptance, spread, overlap, atLowest, math.Log1p(float64(o.Age)))
}
