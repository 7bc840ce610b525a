package coolx

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/coolx-project/cool/coolx/anneal"
	"github.com/coolx-project/cool/coolx/internal/atomicfile"
	"github.com/coolx-project/cool/coolx/internal/spreadsheet"
)

// OpenScheduleFor returns a fixed schedule for any annealer, and notes on what was assumed of its file.
// For Metropolis that is [OpenScheduleWithNotes]. For another annealer the name is one of these:
//
//	usual               the annealer's own: see [Usual]
//	linear:0:1          a curve and its rows; also geometric, reciprocal and natural
//	linear:0.5,3:8,0    the same with two knobs, in the annealer's order
//	PATH                a table whose header names every knob, and perhaps the time t
//
// With one knob, a file needs no header.
func OpenScheduleFor(annealer anneal.Annealer, name string) (policy Policy, notes []string, err error) {
	choice := choose(annealer)
	description := choice.Describe()
	curve, rows, described := strings.Cut(name, ":")
	_, statErr := os.Stat(name)
	var s KnobSchedule
	switch {
	case name == "usual" && statErr != nil:
		s = Usual(choice)
	case choice.IsMetropolis(), len(description.Knobs) == 1 && strings.Contains(rows, ":quench="):
		return OpenScheduleWithNotes(name)
	case described && slices.Contains([]Curve{LinearCurve, GeometricCurve, ReciprocalCurve, NaturalCurve}, Curve(curve)):
		s, err = parseKnobSchedule(Curve(curve), strings.Split(rows, ":"), description.KnobNames())
	default:
		s, notes, err = readKnobSchedule(name, description.KnobNames())
	}
	if err == nil {
		err = s.check()
	}
	if err == nil {
		err = s.checkFor(&description)
	}
	if err != nil {
		return nil, nil, fmt.Errorf("schedule %q: %w", name, err)
	}
	return s, notes, nil
}

func parseKnobSchedule(curve Curve, rows, knobs []string) (KnobSchedule, error) {
	s := KnobSchedule{Knobs: knobs, Curve: curve}
	if len(rows) < 2 {
		return s, fmt.Errorf("it needs a first and a last value of %s, parted by a colon", strings.Join(knobs, ","))
	}
	for _, row := range rows {
		var values []float64
		for text := range strings.SplitSeq(row, ",") {
			value, err := parseBeta(text)
			if err != nil {
				return s, err
			}
			values = append(values, value)
		}
		s.Rows = append(s.Rows, values)
	}
	return s, nil
}

func readKnobSchedule(path string, knobs []string) (s KnobSchedule, notes []string, err error) {
	table, err := readScheduleTable(path)
	if err != nil {
		return s, nil, err
	}
	s.Knobs = knobs
	if len(knobs) == 1 && table.Column(knobs[0]) < 0 && (knobs[0] == "beta" || table.Header.Cells == nil && table.Width() == 1) {
		values, notes, err := betasOf(table)
		for value := range slices.Chunk(values, 1) {
			s.Rows = append(s.Rows, value)
		}
		return s, notes, err
	}
	columns, err := knobColumns(table, knobs)
	if err != nil {
		return s, nil, err
	}
	s.Rows = make([][]float64, len(table.Rows))
	for _, column := range columns {
		values, err := table.Numbers(column)
		if err != nil {
			return s, nil, err
		}
		for i, value := range values {
			s.Rows[i] = append(s.Rows[i], value)
		}
	}
	if time := table.Column("t", "time"); time >= 0 && !slices.Contains(columns, time) {
		columns = append(columns, time)
		s.Times, err = table.Numbers(time)
	}
	return s, table.Unused(columns...), err
}

func knobColumns(table *spreadsheet.Table, knobs []string) (columns []int, err error) {
	for _, knob := range knobs {
		column := table.Column(knob)
		if column < 0 && knob == "beta" {
			column = table.Column(betaNames...)
		}
		if column < 0 {
			return nil, fmt.Errorf("no column is called %s: give it a header such as %q, or %q with times", knob, strings.Join(knobs, ","), "t,"+strings.Join(knobs, ","))
		}
		columns = append(columns, column)
	}
	return columns, table.CheckWidth(len(table.Header.Cells))
}

// Save writes the schedule as a CSV file that [OpenScheduleFor] reads: a column for each knob, after t if it has times.
func (s KnobSchedule) Save(path string) error {
	if err := s.check(); err != nil {
		return err
	}
	if !s.straight() || s.Scaled {
		return errors.New("a file holds straight lines in the model's own units: save the Schedule of a Recording of this one")
	}
	return atomicfile.Write(path, func(w io.Writer) error {
		table := csv.NewWriter(w)
		var header []string
		if s.Times != nil {
			header = []string{"t"}
		}
		for _, knob := range s.Knobs {
			header = append(header, spreadsheet.Text(knob))
		}
		_ = table.Write(header) // Error reports it
		for i, row := range s.Rows {
			if s.Times != nil {
				row = append([]float64{s.Times[i]}, row...)
			}
			cells := make([]string, len(row))
			for k, value := range row {
				cells[k] = strconv.FormatFloat(value, 'g', -1, 64)
			}
			_ = table.Write(cells)
		}
		table.Flush()
		return table.Error()
	})
}
