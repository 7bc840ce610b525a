package sweep

import (
	"errors"
	"fmt"

	"github.com/coolx-project/cool/coolx/internal/doubt"
)

// warnOfDoubts tells once of each folder whose reading is in doubt.
func (p Plan) warnOfDoubts(rows []row, warn func(error)) {
	in, told := newInputs(p.base), map[string]bool{}
	for _, r := range rows {
		folder := fmt.Sprint(r.Problem, r.Format, r.As, r.Mirrored, r.Maximize)
		path := in.locate(r.Problem)
		if told[folder] || described.MatchString(path) || !exists(path) {
			continue
		}
		told[folder] = true
		instances, _ := r.problem.Instances() // those of a folder are read already
		if doubts := doubt.Among(instances); doubts != "" {
			warn(keyedError{fmt.Errorf("%s: %s", r.Problem, doubts)})
		}
	}
}

// warnOfSettings passes on each distinct warning once, as a grid repeats it for every seed.
func warnOfSettings(rows []row, warn func(error)) {
	told := map[string]bool{}
	for _, r := range rows {
		var warnings []string
		if r.trains() {
			warnings = r.config.Warnings()
		}
		for _, note := range r.notes {
			warnings = append(warnings, r.Schedule+": "+note)
		}
		for _, warning := range warnings {
			if !told[warning] {
				warn(errors.New(warning))
			}
			told[warning] = true
		}
	}
}
