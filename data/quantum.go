package data

import _ "embed" // for the directive below

// QuantumRivals is the CSV table of what fixed schedules achieve in quantum annealing.
//
//go:embed quantum_rivals.csv
var QuantumRivals string
