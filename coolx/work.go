package coolx

// Work counts what an episode has done to each replica, replays included.
type Work struct {
	// Sweeps are counted at the annealer's price. For one that runs for a time, they count steps.
	Sweeps        int `json:"sweeps"`
	Resamplings   int `json:"resamplings"`
	ClusterRounds int `json:"cluster_rounds"`
	Looks         int `json:"looks"` // after a step, the last one included
	// Exchanges counts the rounds of parallel tempering, and TemperedSweeps those of Sweeps that it made.
	Exchanges      int `json:"exchanges,omitempty"`
	TemperedSweeps int `json:"tempered_sweeps,omitempty"`
	// MoveSweeps is the price of your own moves.
	MoveSweeps float64 `json:"move_sweeps,omitempty"`
}

// Cost returns the work in sweeps: 2 for a resampling, 4 for a round of cluster moves, and 5 for each
// sweep of parallel tempering. The prices are rounded from timings on a 16 × 16 lattice, and fixed so
// that training does not depend on the machine.
func (w Work) Cost() float64 {
	tempered := w.TemperedSweeps
	if w.Exchanges > 0 && tempered == 0 { // older files do not count them apart
		tempered = w.Sweeps
	}
	return float64(w.Sweeps+4*tempered+2*w.Resamplings+4*w.ClusterRounds) + w.MoveSweeps
}

func (w *Work) add(other Work) {
	w.Sweeps += other.Sweeps
	w.Resamplings += other.Resamplings
	w.ClusterRounds += other.ClusterRounds
	w.Looks += other.Looks
	w.Exchanges += other.Exchanges
	w.TemperedSweeps += other.TemperedSweeps
	w.MoveSweeps += other.MoveSweeps
}
