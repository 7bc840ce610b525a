// Package data embeds the small files of this folder, so that coolx works outside the checkout.
package data

import "embed"

// GroundEnergies is the CSV table of the spin glasses' proven ground energies.
//
//go:embed ground_energies.csv
var GroundEnergies string

// Agents holds the agents that serve every size, as agents/NAME.safetensors.
//
//go:embed agents/general.safetensors agents/general-large.safetensors
//go:embed agents/compact.safetensors agents/population.safetensors agents/chosen.safetensors
//go:embed agents/quantum.safetensors agents/path-integral.safetensors
var Agents embed.FS
