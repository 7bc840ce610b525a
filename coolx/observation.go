package coolx

import (
	"github.com/coolx-project/cool/coolx/anneal"
	"github.com/coolx-project/cool/coolx/ising"
)

// An Observation is what a policy may know before it acts. The paper's network reads only Spins.
type Observation struct {
	Step, Steps int // taken so far, and in all
	// Beta is in the environment's unit, as are StartBeta, MaxBeta, Knobs and Energies. For another
	// annealer than Metropolis it is the knob called beta, or else 0.
	Beta, StartBeta, MaxBeta float64
	Model                    *ising.Model

	// These date from the last look, Age steps ago. Before the first step, other annealers show random spins.
	Age        int
	Spins      anneal.Snapshot
	Energies   []float64 // of each replica
	Acceptance float64   // of Metropolis, during the step before the look; 0 at the start
	Gauges     []float64 // if the annealer has any; nil at the start

	// Unit is the model's energy that counts as 1 in the environment: see [EnvConfig.Scaled].
	Unit   float64
	Sweeps int     // in each step
	Time   float64 // of the whole anneal, if the annealer runs for a time

	// Annealer says what is steered, and must not be changed. Knobs says where its knobs are now.
	Annealer *anneal.Description
	Knobs    anneal.Knobs

	otherAnnealer bool
	spared        Observe // the looks that a blind policy is spared, if any
}

// Progress runs from 0 before the first step to 1 after the last.
func (o Observation) Progress() float64 { return float64(o.Step) / float64(o.Steps) }

func (o Observation) onMetropolis() bool { return !o.otherAnnealer }

// informed reports whether the replicas have been seen after a step. Those before say nothing of the problem.
func (o Observation) informed() bool { return o.Step > o.Age }

func (o Observation) sweepPrice() int {
	if o.Annealer == nil {
		return 1
	}
	return max(1, o.Annealer.Price)
}

func (o *Observation) setKnobs(knobs anneal.Knobs) {
	o.Knobs = knobs
	for i, knob := range o.Annealer.Knobs {
		if knob.Name == "beta" {
			o.Beta = knobs[i]
		}
	}
}

// An Outcome is the result of a step.
type Outcome struct {
	Observation Observation
	// Reward is 0 until the last step, and then minus the lowest energy per spin (see [EnvConfig.Elite]).
	Reward float64
	Done   bool
	// Energy is the lowest total energy at the end of the episode, in the model's unit.
	Energy float64
	// Success is set if a replica ends in a known ground state: see [ising.Instance.IsGround].
	Success bool
	Work    Work // of the episode so far
	// Exact is set at the end if the annealer knows Chance: that of one replica to be a ground state.
	Exact  bool
	Chance float64
}
