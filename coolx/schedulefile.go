package coolx

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// OpenSchedule returns the schedule of a description or of a file.
//
// A description is a curve and its values of β, and perhaps a quench: "linear:0.1:3",
// "geometric:0.7:7", "reciprocal:0.8:1.5:3:quench=20".
//
// A file has one β on each line, from the first to the last: 41 lines give every step of 40. Blank
// lines and text after # are skipped, as is a first line "beta". A table with more columns needs a
// header that calls one of them "beta". Up to five lines of titles may stand above a header.
func OpenSchedule(name string) (Schedule, error) {
	var s Schedule
	var err error
	fields := strings.Split(name, ":")
	if curve := Curve(fields[0]); len(fields) > 1 && slices.Contains([]Curve{LinearCurve, GeometricCurve, ReciprocalCurve}, curve) {
		s, err = parseSchedule(curve, fields[1:])
	} else {
		s, err = readSchedule(name)
	}
	if err == nil {
		err = s.check()
	}
	if err != nil {
		return Schedule{}, fmt.Errorf("schedule %q: %w", name, err)
	}
	return s, nil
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

func readSchedule(path string) (Schedule, error) {
	content, err := readRegularFile(path)
	if errors.Is(err, os.ErrNotExist) {
		return Schedule{}, errors.New("it is no file, nor of the form linear:B0:B1, geometric:B0:B1 or reciprocal:B0:B1")
	}
	if err == nil {
		content, err = io.ReadAll(transform.NewReader(bytes.NewReader(content), unicode.BOMOverride(transform.Nop)))
	}
	if err != nil {
		return Schedule{}, err
	}
	betas, err := readBetas(string(content))
	return Schedule{Curve: LinearCurve, Betas: betas}, err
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
