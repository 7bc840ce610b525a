package coolx

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/coolx-project/cool/coolx/anneal"
	"github.com/coolx-project/cool/coolx/anneal/pathintegral"
	"github.com/coolx-project/cool/coolx/quantum"
)

const metropolis = "metropolis"

// builtinAnnealers holds the annealers that flags and files can name, each with its default settings.
var builtinAnnealers = map[string]anneal.Annealer{
	metropolis:      anneal.Metropolis{},
	"quantum":       quantum.Annealer{},
	"path-integral": pathintegral.Annealer{Slices: 16, Readout: pathintegral.Best},
}

// AnnealerNames lists the built-in annealers.
func AnnealerNames() []string { return slices.Sorted(maps.Keys(builtinAnnealers)) }

// OpenAnnealer returns the built-in annealer of a name, with its default settings.
func OpenAnnealer(name string) (anneal.Annealer, error) {
	annealer, known := builtinAnnealers[name]
	if !known {
		return nil, fmt.Errorf("annealer is %q, and must be one of: %s", name, strings.Join(AnnealerNames(), ", "))
	}
	return annealer, nil
}

// ownerOfSetting returns the built-in annealer that has a setting, or "".
func ownerOfSetting(name string) string {
	for _, owner := range AnnealerNames() {
		if _, has := choose(builtinAnnealers[owner]).Describe().Settings[name]; has {
			return owner
		}
	}
	return ""
}
