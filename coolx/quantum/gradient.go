package quantum

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/coolx-project/cool/coolx/internal/parallel"
	"github.com/coolx-project/cool/coolx/quantum/internal/kernel"
)

// Gradient returns p, the [State.GroundChance] after a schedule, and its derivative by the s of each
// point. It runs the anneal backwards beside its adjoint, in the time of about five anneals.
func (h *System) Gradient(ctx context.Context, schedule Schedule) (p float64, slopes []float64, err error) {
	if err := schedule.check(); err != nil {
		return 0, nil, err
	}
	psi := h.Start()
	legs, pulses := make([]leg, len(schedule)-1), make([][]pulse, len(schedule)-1)
	for i := range legs {
		legs[i] = leg{schedule[i].S, schedule[i+1].S, schedule[i+1].T - schedule[i].T}
		if err := psi.evolve(ctx, legs[i], func(p pulse) { pulses[i] = append(pulses[i], p) }); err != nil {
			return 0, nil, err
		}
	}
	p, slopes = psi.GroundChance(), make([]float64, len(schedule))
	adjoint := h.newState()
	adjoint.owed = psi.owed
	for k := range h.groundStates() {
		adjoint.re[k], adjoint.im[k] = psi.re[k], psi.im[k]
	}
	for i, l := range slices.Backward(legs) {
		for _, undo := range slices.Backward(pulses[i]) {
			if err := ctx.Err(); err != nil {
				return 0, nil, err
			}
			undo.angle = -undo.angle
			psi.apply(undo)
			adjoint.apply(undo)
			curve, byAngle := h.options.Curves.B, slopeByPhase
			if undo.transverse {
				curve, byAngle = h.options.Curves.A, slopeByTurn
			}
			slope := byAngle(adjoint, psi) * undo.time * derivative(curve, l.at(undo.share))
			slopes[i] += (1 - undo.share) * slope
			slopes[i+1] += undo.share * slope
		}
	}
	return p, slopes, nil
}

// slopeByPhase is 2 Re ⟨adjoint| −i E/M |ψ⟩.
func slopeByPhase(adjoint, psi *State) float64 {
	energy, sum := psi.system.energy, 0.0
	leftRe, leftIm, re, im := adjoint.re[:len(energy)], adjoint.im[:len(energy)], psi.re[:len(energy)], psi.im[:len(energy)]
	for k, e := range energy {
		sum += float64(e * (float32(leftRe[k]*im[k]) - float32(leftIm[k]*re[k])))
	}
	return 2 * sum
}

// slopeByTurn is 2 Re ⟨adjoint| i ΣX |ψ⟩.
func slopeByTurn(adjoint, psi *State) float64 {
	var sums [kernel.Block]float32
	psi.system.kernels.Torque(&sums, adjoint.re, psi.re)
	psi.system.kernels.Torque(&sums, adjoint.im, psi.im)
	total := 0.0
	for _, sum := range sums {
		total += float64(sum)
	}
	return 2 * total
}

func derivative(curve func(float64) float64, s float64) float64 {
	below, above := max(0, s-1e-6), min(1, s+1e-6)
	return (curve(above) - curve(below)) / (above - below)
}

// Efficiency returns −ln(1 − p) for the chance p that one shot succeeds. The shots needed for any
// certainty go as its inverse. It counts p as at least 1e-9, and as at most 0.999, beyond which
// the default tolerance tells nothing.
func Efficiency(p float64) float64 { return -math.Log1p(-max(leastChance, min(greatestChance, p))) }

const leastChance, greatestChance = 1e-9, 0.999

// Optimise raises the geometric mean of [Efficiency] over some systems by so many steps of Adam. It
// moves the s of every point of start, the ends too, and lets s fall. Each step takes the gradients of at most
// 25 systems, in turn. It knows the ground states: for one system it shows what is possible, and is no way to solve.
func Optimise(ctx context.Context, systems []*System, start Schedule, steps int) (Schedule, error) {
	switch {
	case len(systems) == 0 || slices.Contains(systems, nil):
		return nil, errors.New("there is no system to optimise a schedule for")
	case steps < 1:
		return nil, fmt.Errorf("steps is %d, and must be 1 or more", steps)
	}
	const batch, firstRate, memory, longMemory, margin = 25, 0.4, 0.7, 0.95, 0.02
	schedule, turns := slices.Clone(start), (len(systems)+batch-1)/batch
	mean, square := make([]float64, len(start)), make([]float64, len(start))
	for step := range steps {
		var some []*System
		for i := step % turns; i < len(systems); i += turns {
			some = append(some, systems[i])
		}
		slopes, err := slopesOfLogEfficiency(ctx, some, schedule)
		if err != nil {
			return nil, err
		}
		rate := firstRate * (1 - float64(step)/float64(steps))
		for i, point := range schedule {
			// Adam works on the log-odds of s, with a margin so that it can reach 0 and 1, and leave them.
			below, above := point.S+margin, 1+margin-point.S
			slope := slopes[i] * below * above
			mean[i] += (slope - mean[i]) * (1 - memory) / (1 - math.Pow(memory, float64(step+1)))
			square[i] += (slope*slope - square[i]) * (1 - longMemory) / (1 - math.Pow(longMemory, float64(step+1)))
			odds := below / above * math.Exp(rate*mean[i]/(math.Sqrt(square[i])+1e-12))
			schedule[i].S = max(0, min(1, (1+2*margin)*odds/(1+odds)-margin))
		}
	}
	return schedule, nil
}

func slopesOfLogEfficiency(ctx context.Context, systems []*System, schedule Schedule) (slopes []float64, err error) {
	chances, gradients := make([]float64, len(systems)), make([][]float64, len(systems))
	err = parallel.For(ctx, systems[0].options.Threads, len(systems), func(ctx context.Context, i int) (err error) {
		chances[i], gradients[i], err = systems[i].Gradient(ctx, schedule)
		return err
	})
	if err != nil {
		return nil, err
	}
	slopes = make([]float64, len(schedule))
	for i, p := range chances {
		if p >= greatestChance {
			continue
		}
		for point, slope := range gradients[i] {
			slopes[point] += slope / ((1 - p) * Efficiency(p) * float64(len(systems)))
		}
	}
	return slopes, nil
}
