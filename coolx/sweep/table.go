package sweep

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strconv"

	"github.com/coolx-project/cool/coolx/internal/spreadsheet"
)

const evalPrefix = "eval-"

var outcomeColumns = []string{
	"trials", "successes", "p", "p_low", "p_high", "n99", "energy_per_spin", "energy_per_spin_error", "agent_file", "evaluation_file",
}

// writeCSV has a column for each setting that any grid names. It holds no timing and no absolute
// path, so it is the same wherever the jobs ran.
func (r *Results) writeCSV(w io.Writer) error {
	trained, evaluated := map[string]string{}, map[string]string{}
	for _, result := range r.Rows {
		maps.Copy(trained, result.Settings)
		maps.Copy(evaluated, result.EvalSettings)
	}
	names := slices.Sorted(maps.Keys(trained))
	for _, name := range slices.Sorted(maps.Keys(evaluated)) {
		names = append(names, evalPrefix+name)
	}
	if slices.ContainsFunc(r.Rows, func(result Result) bool { return result.Instances > 0 }) {
		names = append(names, "instances")
	}
	if slices.ContainsFunc(r.Rows, func(result Result) bool { return result.As != "" || result.Mirrored }) {
		names = append(names, "as", "mirrored")
	}
	if slices.ContainsFunc(r.Rows, func(result Result) bool { return !result.row.env.Annealer.IsMetropolis() }) {
		names = append(names, "annealer")
	}
	if slices.ContainsFunc(r.Rows, func(result Result) bool { return result.Evaluation != nil && !math.IsNaN(result.Evaluation.Chance()) }) {
		names = append(names, "p_shot")
	}
	records := [][]string{slices.Concat([]string{"problem", "policy"}, names, []string{"seed", "set", "runs"}, outcomeColumns)}
	for _, result := range r.Rows {
		record := []string{spreadsheet.Text(result.Problem), spreadsheet.Text(cmp.Or(result.Schedule, result.Agent, "trained"))}
		values := result.row.allSettings()
		if result.Evaluation != nil {
			values["p_shot"] = numberCell(result.Evaluation.Chance())
		}
		for _, name := range names {
			record = append(record, spreadsheet.Text(values[name]))
		}
		set := "validation"
		if result.Test {
			set = "test"
		}
		records = append(records, slices.Concat(record, []string{fmt.Sprint(result.Seed), set, fmt.Sprint(result.Runs)}, result.outcome()))
	}
	return csv.NewWriter(w).WriteAll(records)
}

// allSettings includes the defaults, so that a column is filled for every grid.
func (r row) allSettings() map[string]string {
	values := map[string]string{"as": r.As, "mirrored": strconv.FormatBool(r.Mirrored)}
	if r.trains() {
		values["preset"], values["init"] = cmp.Or(r.Settings["preset"], "default"), r.Settings["init"]
		for _, setting := range r.config.Settings() {
			values[setting.Name] = setting.Value
		}
	}
	for name, value := range envSettings(r.env) {
		values[evalPrefix+name] = value
	}
	values["annealer"] = cmp.Or(r.AnnealerCommand, r.env.Annealer.String())
	if r.Instances > 0 {
		values["instances"] = strconv.Itoa(r.Instances)
	}
	return values
}

func (r Result) outcome() []string {
	if r.Evaluation == nil {
		return make([]string, len(outcomeColumns))
	}
	success := make([]string, 6)
	if rate := r.Evaluation.Rate(); rate.Trials > 0 {
		low, high := rate.Interval()
		success = []string{fmt.Sprint(rate.Trials), fmt.Sprint(rate.Successes), numberCell(rate.P()), numberCell(low), numberCell(high), numberCell(rate.N99())}
	}
	energy, agent := r.Evaluation.Energy(), ""
	if r.trains() {
		agent = r.row.agentName()
	}
	return append(success, numberCell(energy.Mean), numberCell(energy.Error), agent, r.row.evaluationName())
}

// numberCell drops the last digits, which may differ between processors.
func numberCell(x float64) string {
	switch {
	case math.IsNaN(x):
		return ""
	case math.IsInf(x, 1):
		return "inf"
	}
	return strconv.FormatFloat(x, 'g', 10, 64)
}
