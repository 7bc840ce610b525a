package network

import "cmp"

// A Kind names a built-in network.
type Kind string

const (
	// Paper reads every spin through two parallel convolutions, and remembers with an LSTM.
	Paper Kind = "paper"
	// Feedforward is Paper with the episode's progress in place of a memory.
	Feedforward Kind = "feedforward"
	// Compact is an LSTM on a few statistics of the ensemble, so it serves any size and graph.
	Compact Kind = "compact"
	// Invariant is an LSTM on statistics that keep to the paper's rules: they come from the spins, the
	// bonds' places and the time. It serves any size and graph, in any gauge and order of the replicas.
	Invariant Kind = "invariant"
	// InvariantFeedforward is Invariant without any memory.
	InvariantFeedforward Kind = "invariant-feedforward"
	// General is an LSTM on statistics for problems of any kind, which freeze at very different temperatures.
	General Kind = "general"
	// Statistics is an LSTM on statistics of the replicas alone, with an action for each knob. It serves any annealer and size.
	Statistics Kind = "statistics"
	// Authors is the network of the paper's public code: two dense layers on all spins, an LSTM with
	// layer normalisation, and a σ that does not depend on the state.
	Authors Kind = "authors"
)

// An architecture is how a kind differs from the paper's network.
type architecture struct {
	onStatistics, forgets bool
	dense, memory         int // 0 for the paper's
}

var architectures = map[Kind]architecture{
	Feedforward:          {forgets: true},
	Compact:              {onStatistics: true, dense: 32, memory: 32},
	Invariant:            {onStatistics: true, dense: 32, memory: 32},
	InvariantFeedforward: {onStatistics: true, forgets: true, dense: 32, memory: 32},
	General:              {onStatistics: true},
	Statistics:           {onStatistics: true, dense: 32, memory: 32},
	Authors:              {memory: 256},
}

// ReadsSpins reports whether the network takes every spin as an input, and so serves only one size.
func (k Kind) ReadsSpins() bool { return !architectures[k].onStatistics }

// Remembers reports whether the network has an LSTM.
func (k Kind) Remembers() bool { return !architectures[k].forgets }

// Config describes a network.
type Config struct {
	Kind           Kind `json:"network" oneof:"paper feedforward compact invariant invariant-feedforward general statistics authors" help:"architecture"`
	ReplicaKernels int  `json:"replica-kernels" range:"[1,4096]" help:"kernels that read one replica's spins"`
	SpinKernels    int  `json:"spin-kernels" range:"[1,4096]" help:"kernels that read one spin across the replicas"`
	Dense          int  `json:"dense" range:"[1,4096]" help:"width of the dense layer"`
	Memory         int  `json:"memory" range:"[1,4096]" help:"width of the LSTM, or of the layer in its place"`
	// Backend is "" for the fastest way, "go" for the graph on GoMLX's pure-Go backend, or the
	// configuration of any other backend that the program has imported, such as "xla:cuda".
	Backend string `json:"backend" help:"GoMLX backend that trains the graph; empty for the fused kernels"`

	// Encode and Recur, unless nil, replace those parts of the built-in network.
	Encode Encoder    `json:"-"`
	Recur  Recurrence `json:"-"`
}

// Default returns a built-in network at its usual size. For [Paper] that is the paper's.
func Default(kind Kind) Config {
	own := architectures[kind]
	return Config{Kind: kind, ReplicaKernels: 64, SpinKernels: 64, Dense: cmp.Or(own.dense, 64), Memory: cmp.Or(own.memory, 64)}
}

// Custom reports whether a part of the built-in network has been replaced.
func (c Config) Custom() bool { return c.Encode != nil || c.Recur != nil }

// A Shape gives the sizes of what goes into a network and what comes out.
type Shape struct {
	Replicas, Spins int // both 0 if the network does not see spins
	Features        int
	Outputs         int // the value, then the mean and ln σ of each part of the action
}
