package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/coolx-project/cool/coolx/formats"
	"github.com/coolx-project/cool/coolx/internal/decode"
	"github.com/coolx-project/cool/coolx/internal/lex"
	"github.com/coolx-project/cool/coolx/internal/memory"
	"github.com/coolx-project/cool/coolx/internal/spreadsheet"
)

// An assignment gives one variable a value, as a row of an answer file does.
type assignment struct{ place, label, value string }

// readAssignments reads a file such as --out writes, with all variables or some, in any order. It
// returns the values by position in the problem's labels.
func readAssignments(path string, problem *formats.Problem) (map[int]int, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	names, values := newNameIndex(problem), map[int]int{}
	rows, notes, err := parseAssignments(file, names)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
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
	printNotes(path, notes)
	return values, nil
}

// maxAssignmentBytes holds a value for each of the most variables that a problem may have.
const maxAssignmentBytes = 1 << 28

func parseAssignments(r io.Reader, names nameIndex) (rows []assignment, notes []string, err error) {
	if r, err = decode.Text(r, maxAssignmentBytes); err != nil {
		return nil, nil, err
	}
	text, err := decode.All(r)
	if err != nil {
		return nil, nil, err
	}
	if !bytes.HasPrefix(bytes.TrimSpace(text), []byte("{")) {
		return tableAssignments(text, names)
	}
	if err = memory.Check(200*bytes.Count(text, []byte(",")), "the file"); err == nil {
		rows, err = sampleSetAssignments(text)
	}
	return rows, nil, err
}

func (a assignment) valueIn(domain formats.Domain) (int, error) {
	down := -1.0
	if domain == formats.Binary {
		down = 0
	}
	value, err := lex.Number(strings.Replace(a.value, ",", ".", 1))
	if truth, ok := lex.Truth(a.value); ok && domain == formats.Binary {
		value, err = truth, nil
	}
	if err != nil || value != 1 && value != down {
		return 0, fmt.Errorf("%q has the value %q, and a %s variable is %v or 1", a.label, a.value, domain, down)
	}
	return int(value), nil
}

// tableAssignments reads labels and values, under any header or none.
func tableAssignments(text []byte, names nameIndex) (rows []assignment, notes []string, err error) {
	table, err := spreadsheet.Read(bytes.NewReader(text), func(cells []string) bool {
		return len(cells) <= 2 && names.positions(cells[0]) != nil && !strings.EqualFold(cells[len(cells)-1], "value")
	})
	if err != nil {
		return nil, nil, err
	}
	label, value := table.Column("label", "variable", "name"), table.Column("value")
	columns := max(2, len(table.Header.Cells))
	if label < 0 || value < 0 {
		if label, value, columns = 0, 1, 2; table.Width() == 3 && len(table.Header.Cells) == 3 && table.CountsRows(0) {
			label, value, columns = 1, 2, 3
		}
		if len(table.Rows) == 0 {
			return nil, nil, errors.New(`it must hold rows "label,value", or a dimod SampleSet in JSON, as --out writes them`)
		}
		if table.Header.Cells != nil {
			notes = append(notes, table.Header.TakenAs("a header"))
		}
	}
	for _, row := range table.Rows {
		if len(row.Cells) > columns || len(row.Cells) <= max(label, value) {
			return nil, nil, fmt.Errorf(`line %d must hold a label and a value, or stand under a header with the columns "label,value"`, row.Line)
		}
		rows = append(rows, assignment{fmt.Sprint("line ", row.Line), row.Cells[label], row.Cells[value]})
	}
	return rows, append(notes, table.Unused(label, value)...), nil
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

// A nameIndex finds variables by their labels, also as a spreadsheet may have changed these.
type nameIndex struct {
	problem      *formats.Problem
	exact, plain map[string][]int // of the labels that are not just the variables' numbers
	first        int              // the number of the first variable
}

func newNameIndex(problem *formats.Problem) nameIndex {
	names := nameIndex{problem: problem, exact: map[string][]int{}, plain: map[string][]int{}}
	names.first, _ = strconv.Atoi(problem.Label(0))
	for i := range problem.Variables() {
		if label := problem.Label(i); label != strconv.Itoa(names.first+i) {
			for _, spelling := range slices.Compact([]string{label, spreadsheet.Text(label)}) {
				names.exact[spelling] = append(names.exact[spelling], i)
				if plain := plainSpelling(spelling); plain != spelling {
					names.plain[plain] = append(names.plain[plain], i)
				}
			}
		}
	}
	return names
}

// plainSpelling joins accents to their letters, and has single blanks between words.
func plainSpelling(label string) string { return norm.NFC.String(strings.Join(lex.Words(label), " ")) }

func (n nameIndex) positions(label string) []int {
	found := slices.Concat(n.exact[label], n.plain[plainSpelling(label)])
	if len(n.exact[label]) == 0 {
		found = append(found, n.exact[plainSpelling(label)]...)
	}
	number, err := lex.Whole(label)
	if err == nil && found == nil { // 3.0 is 3
		found = slices.Clone(n.exact[strconv.Itoa(number)])
		label = strconv.Itoa(number)
	}
	if i := number - n.first; err == nil && i >= 0 && i < n.problem.Variables() && n.problem.Label(i) == label {
		found = append(found, i)
	}
	slices.Sort(found)
	return slices.Compact(found)
}

// find takes the label of one of so many rows. Where labels look alike, as the number 3 and the name
// "3" do, only a file with all variables in their order tells them apart.
func (n nameIndex) find(label string, row, rows int) (int, error) {
	variables := n.problem.Variables()
	switch found := n.positions(label); {
	case len(found) == 0:
		return 0, fmt.Errorf("the problem has no variable %q; its labels run from %q to %q", label, n.problem.Label(0), n.problem.Label(variables-1))
	case len(found) == 1:
		return found[0], nil
	case rows == variables && slices.Contains(found, row):
		return row, nil
	case len(n.exact[label]) == 1 && !lex.IsNumber(label):
		return n.exact[label][0], nil
	}
	return 0, fmt.Errorf("several variables of the problem are written %q: give them labels that differ", label)
}
