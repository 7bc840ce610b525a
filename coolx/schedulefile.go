package coolx

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/coolx-project/cool/coolx/internal/spreadsheet"
)

// OpenSchedule returns the schedule of a description or of a file.
//
// A description is a curve and its values of β, and perhaps a quench: "linear:0.1:3",
// "geometric:0.7:7", "reciprocal:0.8:1.5:3:quench=20".
//
// A file has one β on each line, from the first to the last: 41 lines give every step of 40. They may
// also stand along a row, in brackets, or in the column of a table that is called "beta". A pair of β
// and a whole number of sweeps stands for that many lines. docs/stored-files.md has the details.
func OpenSchedule(name string) (Schedule, error) {
	s, _, err := OpenScheduleWithNotes(name)
	return s, err
}

// OpenScheduleWithNotes is OpenSchedule, and also tells what was assumed of a file, and which of its
// lines and columns were passed over.
func OpenScheduleWithNotes(name string) (s Schedule, notes []string, err error) {
	fields := strings.Split(name, ":")
	if curve := Curve(fields[0]); len(fields) > 1 && slices.Contains([]Curve{LinearCurve, GeometricCurve, ReciprocalCurve}, curve) {
		s, err = parseSchedule(curve, fields[1:])
	} else {
		s, notes, err = readSchedule(name)
	}
	if err == nil {
		err = s.check()
	}
	if err != nil {
		return Schedule{}, nil, fmt.Errorf("schedule %q: %w", name, err)
	}
	return s, notes, nil
}

func parseSchedule(curve Curve, fields []string) (s Schedule, err error) {
	s.Curve = curve
	if quench, ok := strings.CutPrefix(fields[len(fields)-1], "quench="); ok {
		if s.Quench, err = parseBeta(quench); err != nil {
			return s, err
		}
		fields = fields[:len(fields)-1]
	}
	if len(fields) < 2 {
		return s, fmt.Errorf("it needs a first and a last β, as in %s:0.1:3", curve)
	}
	s.Betas = make([]float64, len(fields))
	for i, field := range fields {
		if s.Betas[i], err = parseBeta(field); err != nil {
			return s, err
		}
	}
	return s, nil
}

func parseBeta(text string) (float64, error) {
	beta, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return 0, fmt.Errorf("%q is not a number", text)
	}
	return beta, nil
}

func readSchedule(path string) (Schedule, []string, error) {
	table, err := readScheduleTable(path)
	if err != nil {
		return Schedule{}, nil, err
	}
	betas, notes, err := betasOf(table)
	return Schedule{Curve: LinearCurve, Betas: betas}, notes, err
}

func readScheduleTable(path string) (*spreadsheet.Table, error) {
	content, err := readRegularFile(path)
	if errors.Is(err, os.ErrNotExist) {
		return nil, errors.New("it is no file, nor of the form linear:B0:B1, geometric:B0:B1 or reciprocal:B0:B1")
	} else if err != nil {
		return nil, err
	}
	return spreadsheet.Read(bytes.NewReader(content), nil)
}

// readRegularFile refuses a device or a pipe, which might never end.
func readRegularFile(path string) ([]byte, error) {
	info, err := os.Stat(path)
	if err == nil && !info.Mode().IsRegular() {
		return nil, errors.New("it is a folder or a device, not a file")
	}
	content, err := os.ReadFile(path)
	if pathErr, ok := errors.AsType[*os.PathError](err); ok {
		err = pathErr.Err // the caller names the file
	}
	return content, err
}
