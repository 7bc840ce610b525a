package formats

import (
	"encoding/csv"
	"encoding/json"
	"io"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/coolx-project/cool/coolx/internal/atomicfile"
	"github.com/coolx-project/cool/coolx/internal/spreadsheet"
	"github.com/coolx-project/cool/coolx/ising"
)

// WriteAnswerFile writes a state of the problem's model in the problem's own labels and domain.
// A path that ends in .json gets what dimod.SampleSet.from_serializable loads, with the objective
// as the energy. Any other gets CSV with the columns label and value.
func WriteAnswerFile(path string, p *Problem, s ising.State) error {
	values, err := p.Values(s)
	if err != nil {
		return err
	}
	return atomicfile.Write(path, func(w io.Writer) error {
		if strings.EqualFold(filepath.Ext(path), ".json") {
			return writeSampleSet(w, p, values, plainZero(p.evaluate(s)))
		}
		return writeAnswerCSV(w, p, values)
	})
}

func writeAnswerCSV(w io.Writer, p *Problem, values []int) error {
	table := csv.NewWriter(w)
	_ = table.Write([]string{"label", "value"}) // Error reports it
	for i, value := range values {
		_ = table.Write([]string{p.label(i).cell(), strconv.Itoa(value)})
	}
	table.Flush()
	return table.Error()
}

// cell returns the label as a spreadsheet may open it.
func (l label) cell() string {
	if !l.isName && isNumber(l.text) {
		return l.text
	}
	return spreadsheet.Text(l.text)
}

// writeSampleSet writes dimod's schema 3.2, with the sample unpacked so that people can read it too.
func writeSampleSet(w io.Writer, p *Problem, values []int, energy float64) error {
	type object = map[string]any
	array := func(data any, dataType string, shape ...int) object {
		return object{"type": "array", "data": data, "data_type": dataType, "shape": shape, "use_bytes": false}
	}
	labels := make([]json.RawMessage, len(values))
	for i := range labels {
		labels[i] = p.label(i).json()
	}
	return json.NewEncoder(w).Encode(object{
		"type":            "SampleSet",
		"version":         object{"sampleset_schema": "3.2.0"},
		"num_variables":   len(values),
		"num_rows":        1,
		"variable_labels": labels,
		"variable_type":   strings.ToUpper(string(p.domain)),
		"sample_data":     array([][]int{values}, "int8", 1, len(values)),
		"sample_type":     "int8",
		"sample_packed":   false,
		"vectors": object{
			"energy":          array([]float64{energy}, "float64", 1),
			"num_occurrences": array([]int{1}, "int64", 1),
		},
		"info": object{"sense": p.sense},
	})
}
