package formats

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/coolx-project/cool/coolx/internal/lex"
)

func isMatrixMarket(s *survey) bool { return s.banner != "" }

// A banner is the first line of a MatrixMarket file.
type banner struct {
	dense, pattern bool
	mirror         float64 // the factor of the entry across the diagonal, or 0 if all are stored
}

func parseBanner(line string) (banner, error) {
	words := strings.FieldsFunc(strings.ToLower(line), lex.IsBlank)
	if len(words) == 5 {
		mirror, known := map[string]float64{"general": 0, "symmetric": 1, "hermitian": 1, "skew-symmetric": -1}[words[4]]
		b := banner{dense: words[2] == "array", pattern: words[3] == "pattern", mirror: mirror}
		isReal := slices.Contains([]string{"real", "double", "integer", "unsigned-integer"}, words[3])
		if known && words[1] == "matrix" && (words[2] == "coordinate" && (isReal || b.pattern) || b.dense && isReal) {
			return b, nil
		}
	}
	return banner{}, fmt.Errorf("expected the banner of a real, integer or pattern matrix, found %s", lex.Quote(strings.Join(words[1:], " ")))
}

// readMatrixMarket reads the coordinate and array forms, whose indices count from 1.
func readMatrixMarket(in *source) error {
	if err := in.start(); err != nil {
		return err
	}
	b, err := parseBanner(in.survey.banner)
	if err != nil {
		return err
	}
	if len(in.Fields) != 2 && b.dense || len(in.Fields) != 3 && !b.dense {
		return in.Expected("the numbers of rows and columns, and for coordinates that of the entries")
	}
	sizes := make([]int, len(in.Fields))
	for k, things := range []string{"rows", "columns", "entries"}[:len(sizes)] {
		if sizes[k], err = in.size(in.Fields[k], things, 0, in.limits.terms); err != nil {
			return err
		}
	}
	if err := in.limits.checkSquare(sizes[0], sizes[1]); err != nil {
		return in.Errorf("%w", err)
	}
	d := in.newDraft(convention{}, 1)
	d.entries, d.variables = true, sizes[0]
	if b.dense {
		err = b.readArray(in, d)
	} else {
		err = b.readCoordinates(in, d, sizes[2])
	}
	if err != nil {
		return err
	}
	return b.addOtherHalf(d)
}

func (b banner) readCoordinates(in *source, d *draft, promised int) error {
	header := in.Number
	for in.NextFields() {
		if b.pattern && len(in.Fields) != 2 {
			return in.Expected(`"i j"`)
		}
		if b.pattern {
			in.Fields = append(in.Fields, "1")
		}
		if err := in.addTerm(d, d.index); err != nil {
			return err
		}
	}
	if d.given() != promised {
		return brokenPromise(header, promised, d.given(), "term")
	}
	d.terms = slices.DeleteFunc(d.terms, func(t term) bool { return t.weight == 0 })
	return nil
}

// readArray reads column after column, each from the diagonal down if the other half is implied.
func (b banner) readArray(in *source, d *draft) error {
	if err := in.limits.checkSide(d.variables); err != nil {
		return in.Errorf("%w", err)
	}
	for column := range d.variables {
		top := map[float64]int{0: 0, 1: column, -1: column + 1}[b.mirror]
		for row := top; row < d.variables; row++ {
			if !in.NextFields() {
				return fmt.Errorf("the file ends before entry %s", d.place(int32(row), int32(column)))
			}
			if len(in.Fields) != 1 {
				return in.Expected("one value")
			}
			x, err := lex.Number(in.Fields[0])
			if err = cmp.Or(err, d.addEntry(row, column, x)); err != nil {
				return in.Errorf("%w", err)
			}
		}
	}
	if in.NextFields() {
		return in.Expected("no more values")
	}
	return nil
}

func (b banner) addOtherHalf(d *draft) error {
	if b.mirror == 0 {
		return nil
	}
	if !d.isTriangular() {
		return errors.New(`the banner implies one half of the matrix, but both have entries: store one, or call the matrix "general"`)
	}
	d.terms = slices.Grow(d.terms, len(d.terms))
	for _, t := range d.terms {
		if t.i != t.j {
			d.terms = append(d.terms, term{t.j, t.i, b.mirror * t.weight})
		}
	}
	return nil
}
