package wanglandau

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/coolx-project/cool/coolx/internal/atomicfile"
)

const spectrumHeader = "E,ln_g,ln_g_error,E_low,E_high"

// Save writes a CSV file with the columns E,ln_g,ln_g_error,E_low,E_high, and a row for each bin.
func (s *Spectrum) Save(path string) error {
	text := []byte(spectrumHeader + "\n")
	for _, b := range s.Bins {
		text = fmt.Appendf(text, "%v,%.6f,%.2g,%v,%v\n", b.E, b.LnG, b.Error, b.Low, b.High)
	}
	return atomicfile.WriteBytes(path, text)
}

// LoadSpectrum reads what [Spectrum.Save] wrote. The number of spins follows from the total, 2^N.
func LoadSpectrum(path string) (*Spectrum, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	spectrum, err := readSpectrum(csv.NewReader(file))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return spectrum, nil
}

func readSpectrum(reader *csv.Reader) (*Spectrum, error) {
	if err := readHeader(reader, spectrumHeader); err != nil {
		return nil, err
	}
	s, lnG := &Spectrum{}, []float64{math.Inf(-1)}
	for row, err := reader.Read(); !errors.Is(err, io.EOF); row, err = reader.Read() {
		if err != nil {
			return nil, err
		}
		b, ok := parseBin(row)
		if !ok || len(s.Bins) > 0 && b.E <= s.Bins[len(s.Bins)-1].E {
			line, _ := reader.FieldPos(0)
			return nil, fmt.Errorf("line %d: %.60q is not five numbers with a higher E than the line before", line, strings.Join(row, ","))
		}
		s.Bins, s.BinWidth, lnG = append(s.Bins, b), b.High-b.Low, append(lnG, b.LnG)
	}
	bits := floats.LogSumExp(lnG) / math.Ln2
	if s.Spins = int(math.Round(max(1, min(bits, math.MaxInt32)))); math.Abs(bits-float64(s.Spins)) > 1e-3 {
		return nil, fmt.Errorf("g adds up to 2^%.6g, not to 2^N for a whole number of spins", bits)
	}
	return s, nil
}

func parseBin(row []string) (b Bin, ok bool) {
	for column, field := range []*float64{&b.E, &b.LnG, &b.Error, &b.Low, &b.High} {
		value, err := strconv.ParseFloat(row[column], 64)
		if err != nil || math.IsInf(value, 0) || math.IsNaN(value) && field != &b.Error {
			return b, false
		}
		*field = value
	}
	return b, true
}
