package coolx

import (
	"fmt"
	"math"
	"slices"

	"github.com/coolx-project/cool/coolx/anneal"
	"github.com/coolx-project/cool/coolx/internal/guard"
	"github.com/coolx-project/cool/coolx/network"
)

// featureNames lists what the network reads besides the spins.
func (s *steering) featureNames() []string {
	names := slices.Clone(s.recipe.kind().features)
	if s.recipe.kind().turnsKnobs {
		names = slices.Concat(names, s.annealer.KnobNames(), s.annealer.Gauges)
	}
	for i := range s.ownFeatures {
		names = append(names, fmt.Sprint("own ", i+1))
	}
	return names
}

// shape returns the size of the network's input and output, for instances of so many spins.
func (s *steering) shape(spins int) network.Shape {
	shape := network.Shape{Features: len(s.featureNames()), Outputs: 1 + 2*len(s.parts)}
	if s.recipe.Network.Kind.ReadsSpins() {
		shape.Replicas, shape.Spins = s.recipe.Env.Replicas, spins
	}
	return shape
}

// A past is what an agent keeps of the looks after a step, besides the network's memory.
type past struct {
	spins        anneal.Snapshot // of the look before the latest; zero if there was none, or if it was at other replicas
	energies     []float64       // of that look, whichever replicas it was at
	lowestEnergy float64         // in all looks
}

// remember is called at each look after a step, with the one before, which is zero at first.
func (p *past) remember(before, now Observation, observe Observe) {
	if p.energies = before.Energies; observe == Direct {
		p.spins = before.Spins
	}
	for _, energy := range now.Energies {
		p.lowestEnergy = min(p.lowestEnergy, energy)
	}
}

// features returns the numbers that the network reads of an observation.
func (s *steering) features(o Observation, earlier past) ([]float32, error) {
	var features []float32
	for _, x := range s.recipe.kind().statistics(&s.recipe, o, earlier) {
		features = append(features, float32(bounded(x, 5)))
	}
	if s.recipe.Features != nil {
		own, err := guard.Call("the function Features", s.recipe.Features, o)
		if err != nil {
			return nil, err
		}
		if len(own) != s.ownFeatures {
			return nil, fmt.Errorf("the function Features returned %d numbers, and the network takes %d", len(own), s.ownFeatures)
		}
		for i, x := range own {
			if !(math.Abs(x) <= math.MaxFloat32) {
				return nil, fmt.Errorf("the function Features returned %v as number %d, before step %d", x, i+1, o.Step+1)
			}
			features = append(features, float32(x))
		}
	}
	return features, nil
}

// withClock puts the names of the clock's numbers before others.
func withClock(names ...string) []string {
	return append([]string{"progress", "near the end", "near the start"}, names...)
}

// clock tells the time, finely near both ends of the episode.
func clock(o Observation) []float64 {
	return []float64{o.Progress(), 3 / float64(o.Steps-o.Step), 3 / float64(o.Step+1)}
}
