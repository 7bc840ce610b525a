package main

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/coolx-project/cool/coolx/formats"
	"github.com/coolx-project/cool/coolx/internal/spreadsheet"
)

// An assignment gives one variable a value, as a row of an answer file does.
type assignment struct{ place, label, value string }

// readAssignments reads a file such as --out writes, with all variables or some, in any order. It
// returns the values by position in the problem's labels.
func readAssignments(path string, problem *formats.Problem) (map[int]int, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	text = bytes.TrimPrefix(text, []byte("\ufeff"))
	parse := csvAssignments
	if bytes.HasPrefix(bytes.TrimSpace(text), []byte("{")) {
		parse = sampleSetAssignments
	}
	rows, err := parse(text)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	names, values := newNameIndex(problem.Labels()), map[int]int{}
	for k, row := range rows {
		i, err := names.find(row.label, k, len(rows))
		if _, repeated := values[i]; err == nil && repeated {
			err = fmt.Errorf("the variable %q is given twice", row.label)
		}
		if err == nil {
			values[i], err = row.valueIn(problem.Domain())
		}
		if err != nil {
			return nil, fmt.Errorf("%s, %s: %w", path, row.place, err)
		}
	}
	return values, nil
}

func (a assignment) valueIn(domain formats.Domain) (int, error) {
	down := -1.0
	if domain == formats.Binary {
		down = 0
	}
	value, err := strconv.ParseFloat(strings.TrimSpace(a.value), 64)
	if err != nil || value != 1 && value != down {
		return 0, fmt.Errorf("%q has the value %q, and a %s variable is %v or 1", a.label, a.value, domain, down)
	}
	return int(value), nil
}

func csvAssignments(text []byte) (rows []assignment, err error) {
	table := csv.NewReader(bytes.NewReader(text))
	table.FieldsPerRecord = -1
	header, err := table.Read()
	if err != nil || len(header) != 2 || !strings.EqualFold(strings.TrimSpace(header[0])+","+strings.TrimSpace(header[1]), "label,value") {
		return nil, errors.New(`it must be CSV whose first line is "label,value", or a dimod SampleSet in JSON, as --out writes them`)
	}
	for {
		cells, err := table.Read()
		if errors.Is(err, io.EOF) {
			return rows, nil
		}
		if err != nil {
			return nil, err
		}
		line, _ := table.FieldPos(0)
		if len(cells) != 2 {
			return nil, fmt.Errorf("line %d must hold a label, a comma and a value", line)
		}
		rows = append(rows, assignment{fmt.Sprint("line ", line), cells[0], cells[1]})
	}
}

func sampleSetAssignments(text []byte) (rows []assignment, err error) {
	var set struct {
		Type   string            `json:"type"`
		Labels []json.RawMessage `json:"variable_labels"`
		Packed bool              `json:"sample_packed"`
		Sample struct {
			Data json.RawMessage `json:"data"`
		} `json:"sample_data"`
	}
	if err := json.Unmarshal(text, &set); err != nil {
		return nil, fmt.Errorf("it is no dimod SampleSet: %w", err)
	}
	if set.Type != "SampleSet" {
		return nil, errors.New("it is JSON, but no dimod SampleSet such as --out writes")
	}
	var samples [][]json.Number
	if json.Unmarshal(set.Sample.Data, &samples) != nil || len(samples) != 1 || set.Packed {
		return nil, errors.New("the SampleSet must hold one sample, unpacked: save truncate(1).to_serializable(pack_samples=False)")
	}
	if len(samples[0]) != len(set.Labels) {
		return nil, fmt.Errorf("the SampleSet has %d values for %d labels", len(samples[0]), len(set.Labels))
	}
	for k, raw := range set.Labels {
		rows = append(rows, assignment{fmt.Sprint("entry ", k+1), labelText(raw), samples[0][k].String()})
	}
	return rows, nil
}

// labelText spells a label of valid JSON as a problem does: a name bare, a number or tuple compact.
func labelText(raw json.RawMessage) string {
	var name string
	if raw[0] == '"' && json.Unmarshal(raw, &name) == nil {
		return name
	}
	var compact bytes.Buffer
	_ = json.Compact(&compact, raw)
	return compact.String()
}

// A nameIndex finds variables by their labels, also as these are guarded for a spreadsheet.
type nameIndex struct {
	labels    []string
	positions map[string][]int
}

func newNameIndex(labels []string) nameIndex {
	names := nameIndex{labels, make(map[string][]int, len(labels))}
	for i, label := range labels {
		names.positions[label] = append(names.positions[label], i)
		if guarded := spreadsheet.Text(label); guarded != label {
			names.positions[guarded] = append(names.positions[guarded], i)
		}
	}
	return names
}

// find takes the label of one of so many rows. Where labels look alike, as the number 3 and the name
// "3" do, only a file with all variables in their order tells them apart.
func (n nameIndex) find(label string, row, rows int) (int, error) {
	switch found := n.positions[label]; {
	case len(found) == 0:
		return 0, fmt.Errorf("the problem has no variable %q; its labels run from %q to %q", label, n.labels[0], n.labels[len(n.labels)-1])
	case len(found) == 1:
		return found[0], nil
	case rows == len(n.labels) && slices.Contains(found, row):
		return row, nil
	}
	return 0, fmt.Errorf("several variables of the problem are written %q: give them labels that differ", label)
}
