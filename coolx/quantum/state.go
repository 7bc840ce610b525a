package quantum

import (
	"fmt"
	"math"

	"github.com/coolx-project/cool/coolx/internal/parallel"
	"github.com/coolx-project/cool/coolx/quantum/internal/kernel"
)

// A State is the wave function of a [System]. One goroutine may use it at a time.
type State struct {
	system *System
	re, im []float32 // in the basis of package kernel
	// owed is the angle of a last exp(−i·owed·E/M), which no measurement sees. It joins the next layer.
	owed float64
	// action is the angle through which the fastest spin has turned. Errors add up with it.
	action float64
	// cumulative is the running sum of the weights, block by block. It is empty until it is needed.
	cumulative []float64
}

// Start returns the ground state of the transverse field, in which all states are equally likely.
func (h *System) Start() *State {
	psi := h.newState()
	psi.Reset()
	return psi
}

func (h *System) newState() *State {
	return &State{system: h, re: make([]float32, len(h.energy)), im: make([]float32, len(h.energy))}
}

// Reset returns to the state that [System.Start] gives.
func (psi *State) Reset() {
	psi.owed, psi.action, psi.cumulative = 0, 0, psi.cumulative[:0]
	psi.re[0], psi.im[0] = float32(1/math.Sqrt(float64(len(psi.re)))), 0
	for half := 1; half < len(psi.re); half *= 2 { // one more spin down is a factor of −i
		copy(psi.re[half:], psi.im[:half])
		for k, re := range psi.re[:half] {
			psi.im[half+k] = -re
		}
	}
}

// maxAngle keeps the rounding of a phase, in single precision, small.
const maxAngle = 1000

// Layer applies one layer of QAOA: first exp(−iγ E/M), and then exp(iβ ΣX). Small positive angles
// lower the energy.
func (psi *State) Layer(gamma, beta float64) error {
	if !(math.Abs(gamma) <= maxAngle && math.Abs(beta) <= maxAngle) {
		return fmt.Errorf("the angles are γ = %v and β = %v, and must be within ±%d", gamma, beta, maxAngle)
	}
	psi.owed += gamma
	psi.mix(beta)
	return nil
}

// mix applies the phase that is owed, and then exp(iθ ΣX).
func (psi *State) mix(theta float64) {
	theta = math.Remainder(theta, math.Pi) // half a turn only changes the sign of the whole
	if math.Abs(theta) > 1 {               // the kernels take tan θ, which must stay moderate
		psi.mix(theta / 2)
		psi.mix(theta / 2)
		return
	}
	h, tan := psi.system, float32(math.Tan(theta))
	qubits := h.model.Spins()
	cosines := math.Pow(1+float64(tan)*float64(tan), -float64(qubits)/2)
	l := layer{Kernels: h.kernels, rate: float32(-psi.owed / math.Pi), scale: float32(cosines), tan: tan}
	l.apply(psi.re, psi.im, h.energy, qubits, h.options.Threads)
	psi.owed, psi.cumulative = 0, psi.cumulative[:0]
}

// A layer is a phase for each state, and then the same turn of every qubit.
type layer struct {
	*kernel.Kernels
	rate, scale, tan float32
}

const (
	leafQubits     = 12 // such a part of a state about fits the first cache
	parallelQubits = 18 // below this, waking a core costs more than it gains
)

// apply finishes each eighth of the state before it turns the three qubits that join them. So all
// but the last passes run in a cache, whatever its size.
func (l layer) apply(re, im, energy []float32, qubits, threads int) {
	if qubits <= leafQubits {
		l.applyToLeaf(re, im, energy, qubits)
		return
	}
	top := min(kernel.PassQubits, qubits-leafQubits)
	parts, size, turn := 1<<top, len(re)>>top, l.Turn[top-1]
	if threads == 1 || qubits < parallelQubits {
		for at := 0; at < len(re); at += size {
			l.apply(re[at:][:size], im[at:][:size], energy[at:][:size], qubits-top, 1)
		}
		turn(re, size, size, l.tan)
		turn(im, size, size, l.tan)
		return
	}
	parallel.Each(threads, parts, func(part int) {
		at := part * size
		l.apply(re[at:][:size], im[at:][:size], energy[at:][:size], qubits-top, (threads+parts-1)/parts)
	})
	const columns = 1 << 12
	parallel.Each(threads, size/columns, func(strip int) {
		turn(re[strip*columns:], size, columns, l.tan)
		turn(im[strip*columns:], size, columns, l.tan)
	})
}

func (l layer) applyToLeaf(re, im, energy []float32, qubits int) {
	l.Phase(re, im, energy, l.rate, l.scale)
	for _, v := range [...][]float32{re, im} {
		l.TurnLow(v, l.tan)
		for done := kernel.LowQubits; done < qubits; done += kernel.PassQubits {
			l.Turn[min(kernel.PassQubits, qubits-done)-1](v, 1<<done, 1<<done, l.tan)
		}
	}
}
