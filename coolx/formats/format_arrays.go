package formats

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/coolx-project/cool/coolx/formats/internal/array"
	"github.com/coolx-project/cool/coolx/internal/lex"
)

// mostArrays bounds those that are passed over.
const mostArrays = 100

func isArrays(s *survey) bool { return s.arrays != nil }

// arraysOpenedBy returns nil for the first bytes of any other file.
func arraysOpenedBy(magic string) array.Walker {
	switch {
	case strings.HasPrefix(magic, array.NPYMagic):
		return array.WalkNPY
	case strings.HasPrefix(magic, array.NPZMagic):
		return array.WalkNPZ
	case strings.HasPrefix(magic, array.MATMagic):
		return array.WalkMAT
	}
	return nil
}

// An arrayFile holds one square matrix of any name, and perhaps a vector h and an offset.
type arrayFile struct {
	in         *source
	d, fields  *draft
	matrix     *string // its name, once it is read
	fieldShape []int
}

func readArrays(in *source) error {
	f := &arrayFile{in: in, d: in.newDraft(convention{}, 0), fields: &draft{limits: in.limits}}
	if f.d.entries = true; strings.HasPrefix(in.survey.magic, array.MATMagic) {
		f.d.first = 1
	}
	limits := array.Limits{Values: in.limits.terms, Side: in.limits.variables, Bytes: in.limits.bytes}
	switch err := in.survey.arrays(in.Source, limits, f.add); {
	case err != nil:
		return err
	case f.matrix == nil:
		return errors.New("the file holds no matrix: save one square matrix, and in the same file any h and offset")
	case f.fieldShape == nil:
		return nil
	case slices.Max(f.fieldShape) != f.d.variables:
		return fmt.Errorf("the shape of h is %v, but the matrix has %s", f.fieldShape, lex.Count(f.d.variables, "row"))
	}
	f.d.Notef("the array h is added to the diagonal")
	f.d.terms = append(f.d.terms, f.fields.terms...)
	return nil
}

func (f *arrayFile) add(a array.Array) error {
	isVector := len(a.Shape) == 1 && a.Shape[0] > 0 || len(a.Shape) == 2 && slices.Min(a.Shape) == 1
	switch {
	case a.Name == "offset" && a.Each != nil && f.in.stated.offset == nil:
		return f.takeOffset(a)
	case a.Name == "h" && a.Each != nil && f.fieldShape == nil && (isVector || a.Shape == nil):
		if f.fieldShape = a.Shape; a.Shape == nil {
			f.fieldShape = []int{1}
		}
		return a.Each(func(row, column int, x float64) error { return f.fields.addEntry(row+column, row+column, x) })
	case a.Name != "" && a.Shape == nil && len(f.d.Notes) < mostArrays:
		f.d.Warnf("the variable %s is not used", lex.Quote(a.Name))
		return nil
	case f.matrix != nil:
		return fmt.Errorf("the file holds the arrays %s: save one square matrix, and beside it only h and offset", lex.Quote(*f.matrix+", "+a.Name))
	case len(a.Shape) != 2:
		return fmt.Errorf("the array has shape %v, and a matrix has two axes", a.Shape)
	}
	if err := f.in.limits.checkSquare(a.Shape[0], a.Shape[1]); err != nil {
		return err
	}
	f.matrix, f.d.variables = &a.Name, a.Shape[0]
	return a.Each(f.d.addEntry)
}

func (f *arrayFile) takeOffset(a array.Array) error {
	if slices.ContainsFunc(a.Shape, func(length int) bool { return length != 1 }) {
		return fmt.Errorf("it has the shape %v, and must be one value", a.Shape)
	}
	f.in.stated.offset = new(0.0)
	return a.Each(func(_, _ int, x float64) error {
		if *f.in.stated.offset = x; !isFinite(x) {
			return fmt.Errorf("it is %v", x)
		}
		return nil
	})
}
