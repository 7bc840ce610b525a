package formats

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
)

// readSavez reads what numpy.savez writes: one matrix of any name, and perhaps h and offset.
func (z *npz) readSavez() (*draft, error) {
	names := slices.Sorted(maps.Keys(z.files))
	matrices := slices.DeleteFunc(slices.Clone(names), func(name string) bool {
		return len(names) > 1 && (name == "h" || name == "offset")
	})
	if len(matrices) != 1 {
		return nil, fmt.Errorf("the archive holds the arrays %s: save one square matrix, and beside it only h and offset",
			quote(strings.Join(names, ", ")))
	}
	var d *draft
	z.open(matrices[0], func(r io.Reader) (err error) {
		d, err = readNPY(r, z.limits)
		return err
	})
	if len(names) > 1 && z.files["h"] != nil {
		z.array("h", d.addDiagonal)
	}
	if len(names) > 1 && z.files["offset"] != nil {
		z.array("offset", d.takeOffset)
	}
	return d, z.err
}

func (d *draft) addDiagonal(a *array) error {
	if a.size != d.variables || !slices.Contains(a.shape, a.size) {
		return fmt.Errorf("its shape is %v, but the matrix has %s", a.shape, count(d.variables, "row"))
	}
	if err := a.each(func(k int, x float64) { d.addEntry(k, k, x) }); err != nil {
		return err
	}
	d.notef("the array h is added to the diagonal")
	return d.checkFinite()
}

func (d *draft) takeOffset(a *array) error {
	if a.size != 1 {
		return fmt.Errorf("it has %s, not one", count(a.size, "value"))
	}
	if err := a.each(func(_ int, x float64) { d.stated.offset = &x }); err != nil {
		return err
	}
	if !isFinite(*d.stated.offset) {
		return fmt.Errorf("it is %v", *d.stated.offset)
	}
	return nil
}
