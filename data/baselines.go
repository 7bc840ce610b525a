package data

import _ "embed" // for the directive below

// Baselines is the JSON list of the baselines' tuned parameters.
//
//go:embed baselines.json
var Baselines []byte

// Rules is the JSON list of the tuned rivals of the general agent.
//
//go:embed rules.json
var Rules []byte
