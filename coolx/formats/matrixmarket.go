package formats

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

func isBanner(comment string) bool {
	return strings.Contains(strings.ToLower(comment), "%matrixmarket")
}

// A banner is the first line of a MatrixMarket file.
type banner struct {
	dense, pattern bool
	mirror         float64 // the factor of the entry across the diagonal, or 0 if all are stored
}

func parseBanner(line string) (banner, error) {
	words := strings.FieldsFunc(strings.ToLower(line), isBlank)
	if len(words) == 5 {
		mirror, known := map[string]float64{"general": 0, "symmetric": 1, "hermitian": 1, "skew-symmetric": -1}[words[4]]
		b := banner{dense: words[2] == "array", pattern: words[3] == "pattern", mirror: mirror}
		isReal := slices.Contains([]string{"real", "double", "integer", "unsigned-integer"}, words[3])
		if known && words[1] == "matrix" && (words[2] == "coordinate" && (isReal || b.pattern) || b.dense && isReal) {
			return b, nil
		}
	}
	return banner{}, fmt.Errorf("expected the banner of a real, integer or pattern matrix, found %s", quote(strings.Join(words[1:], " ")))
}

// readMatrixMarket reads the coordinate and array forms, whose indices count from 1.
func readMatrixMarket(l *lines) (*draft, error) {
	var firstLine string
	l.onComment = func(comment string) {
		if firstLine == "" && isBanner(comment) {
			firstLine = comment
		}
	}
	if err := l.start(); err != nil {
		return nil, err
	}
	if firstLine == "" {
		return nil, errors.New("the MatrixMarket banner must stand above the sizes")
	}
	b, err := parseBanner(firstLine)
	if err != nil {
		return nil, err
	}
	if len(l.fields) != 2 && b.dense || len(l.fields) != 3 && !b.dense {
		return nil, l.expected("the numbers of rows and columns, and for coordinates that of the entries")
	}
	sizes := make([]int, len(l.fields))
	for k, things := range []string{"rows", "columns", "entries"}[:len(sizes)] {
		if sizes[k], err = l.size(l.fields[k], things, 0, l.limits.terms); err != nil {
			return nil, err
		}
	}
	if err := l.limits.checkSquare(sizes[0], sizes[1]); err != nil {
		return nil, l.errorf("%w", err)
	}
	d := &draft{format: Matrix, entries: true, first: 1, variables: sizes[0]}
	if b.dense {
		err = b.readArray(l, d)
	} else {
		err = b.readCoordinates(l, d, sizes[2])
	}
	if err != nil {
		return nil, err
	}
	return d, b.addOtherHalf(d)
}

func (b banner) readCoordinates(l *lines, d *draft, promised int) error {
	header := l.number
	for l.nextFields() {
		if b.pattern && len(l.fields) != 2 {
			return l.expected(`"i j"`)
		}
		if b.pattern {
			l.fields = append(l.fields, "1")
		}
		if err := l.addTerm(d, d.index); err != nil {
			return err
		}
	}
	if len(d.terms) != promised {
		return brokenPromise(header, promised, len(d.terms), "term")
	}
	d.terms = slices.DeleteFunc(d.terms, func(t term) bool { return t.weight == 0 })
	return nil
}

// readArray reads column after column, each from the diagonal down if the other half is implied.
func (b banner) readArray(l *lines, d *draft) error {
	if err := l.limits.checkSide(d.variables); err != nil {
		return l.errorf("%w", err)
	}
	for column := range d.variables {
		top := map[float64]int{0: 0, 1: column, -1: column + 1}[b.mirror]
		for row := top; row < d.variables; row++ {
			if !l.nextFields() {
				return fmt.Errorf("the file ends before entry %s", d.place(int32(row), int32(column)))
			}
			if len(l.fields) != 1 {
				return l.expected("one value")
			}
			x, err := parseNumber(l.fields[0])
			if err != nil {
				return l.errorf("%w", err)
			}
			d.addEntry(row, column, x)
		}
	}
	if l.nextFields() {
		return l.expected("no more values")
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
