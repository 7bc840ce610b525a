package formats

import (
	"math"
	"strings"

	"github.com/coolx-project/cool/coolx/internal/lex"
)

func isSGS(s *survey) bool { return sgsKey(s.opening) == "size" }

// sgsKey returns the key of a Spin Glass Server header line, or "" for any other line.
func sgsKey(fields []string) string {
	key, _, found := strings.Cut(strings.ToLower(strings.Join(fields[:min(2, len(fields))], "")), ":")
	if found && (key == "type" || key == "size" || key == "name") {
		return key
	}
	return ""
}

// readSGS reads "type:", "size:" and "name:", then "i j J" on a square lattice, counted from 1.
func readSGS(in *source) error {
	if err := in.start(); err != nil {
		return err
	}
	d := in.newDraft(hamiltonian, 1)
	for in.Again = true; in.NextFields(); {
		switch key := sgsKey(in.Fields); {
		case key == "size" && d.variables > 0:
			return in.Errorf("a second size: a file holds one lattice")
		case key == "size":
			_, value, _ := strings.Cut(strings.Join(in.Fields, " "), ":")
			side, err := in.size(lex.Trim(value), "spins a side", 1, int(math.Sqrt(float64(in.limits.variables))))
			if err != nil {
				return err
			}
			d.variables = side * side
		case key != "":
		case d.variables == 0:
			return in.Expected(`"size: L"`)
		default:
			if err := in.addTerm(d, d.index); err != nil {
				return err
			}
			if last := d.terms[len(d.terms)-1]; last.i == last.j {
				return in.Errorf("spin %d is coupled to itself", last.i+1)
			}
		}
	}
	if d.given() != 2*d.variables {
		in.Notef("a torus of this size has %d bonds, and the file lists %d", 2*d.variables, d.given())
	}
	return nil
}
