package wanglandau

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/coolx-project/cool/coolx/internal/atomicfile"
)

const csvHeader = "E,M,ln_g"

// WriteCSV writes the columns E,M,ln_g: a row for each cell that holds states, to six decimals.
func (d *Density) WriteCSV(w io.Writer) error {
	text := []byte(csvHeader + "\n")
	for _, c := range d.cells {
		text = fmt.Appendf(text, "%d,%d,%.6f\n", c.E, c.M, c.LnG)
	}
	_, err := w.Write(text)
	return err
}

// Save writes the CSV file, replacing any old one in a single step.
func (d *Density) Save(path string) error { return atomicfile.Write(path, d.WriteCSV) }

// Load reads a file that [Density.Save] wrote.
func Load(path string) (*Density, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	density, err := ReadCSV(file)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return density, nil
}

// ReadCSV reads what [Density.WriteCSV] wrote, with the rows in any order. The side follows from
// the total, 2^N. A table that lacks a ground state or the checkerboard is refused as incomplete.
func ReadCSV(r io.Reader) (*Density, error) {
	cells, err := readCells(csv.NewReader(r))
	if err != nil {
		return nil, err
	}
	slices.SortFunc(cells, compareCells)
	bits := lnTotal(cells) / math.Ln2
	p, err := newPlane(int(math.Round(math.Sqrt(min(max(bits, 0), math.MaxInt32)))))
	if err != nil || math.Abs(bits-float64(p.spins)) > 1e-3 {
		return nil, fmt.Errorf("g adds up to 2^%.6g, not to 2^N for a lattice of side up to %d", bits, MaxSide)
	}
	n := p.spins
	for k, c := range cells {
		if (c.E+2*n)%4 != 0 || (c.M+n)%2 != 0 || c.E < -2*n || c.E > 2*n || c.M < -n || c.M > n {
			return nil, fmt.Errorf("no state of a %d×%d lattice has E = %d and M = %d", p.side, p.side, c.E, c.M)
		}
		if k > 0 && compareCells(cells[k-1], c) == 0 {
			return nil, fmt.Errorf("the cell E = %d, M = %d appears twice", c.E, c.M)
		}
	}
	density := &Density{side: p.side, cells: cells}
	checkerboard := Cell{E: 2*n - 4*p.side*p.odd, M: p.odd} // which has two seams on an odd side
	for _, corner := range []Cell{{E: -2 * n, M: -n}, {E: -2 * n, M: n}, checkerboard} {
		if math.IsInf(density.LnG(corner.E, corner.M), -1) {
			return nil, fmt.Errorf("the table is incomplete: it lacks E = %d, M = %d", corner.E, corner.M)
		}
	}
	return density, nil
}

func readHeader(reader *csv.Reader, want string) error {
	header, err := reader.Read()
	if err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	// Spreadsheets put a byte order mark first.
	if len(header) != strings.Count(want, ",")+1 || strings.TrimPrefix(strings.Join(header, ","), "\ufeff") != want {
		return fmt.Errorf("the first line must be %s", want)
	}
	return nil
}

func readCells(reader *csv.Reader) ([]Cell, error) {
	if err := readHeader(reader, csvHeader); err != nil {
		return nil, err
	}
	var cells []Cell
	for {
		row, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return cells, nil
		} else if err != nil {
			return nil, err
		}
		energy, errE := strconv.Atoi(row[0])
		magnetisation, errM := strconv.Atoi(row[1])
		lnG, errG := strconv.ParseFloat(row[2], 64)
		if errors.Join(errE, errM, errG) != nil || math.IsNaN(lnG) || math.IsInf(lnG, 0) {
			line, _ := reader.FieldPos(0)
			return nil, fmt.Errorf("line %d: %.60q is not two integers and a finite number", line, strings.Join(row, ","))
		}
		cells = append(cells, Cell{energy, magnetisation, lnG})
	}
}
