package formats

import (
	"errors"
	"strings"

	"github.com/coolx-project/cool/coolx/formats/internal/sniff"
	"github.com/coolx-project/cool/coolx/internal/lex"
	"github.com/coolx-project/cool/coolx/internal/spreadsheet"
)

// statements are what a file says about its objective, apart from the terms.
type statements struct {
	domain        Domain
	sense         Sense
	offset, scale *float64 // nil unless stated
}

// heed takes from a comment or a title whatever changes the objective, and says if there was any.
func (in *source) heed(comment string) (heeded bool) {
	for _, s := range sniff.Statements(comment) {
		if s.Vartype != nil {
			in.stateDomain(*s.Vartype)
		}
		if s.Sense != "" {
			settle(in, "sense", &in.stated.sense, Sense(s.Sense))
		}
		isNumberStated := s.Number != "" && in.stateNumber(s.NumberName, s.Number)
		if !isNumberStated && !in.doubted && s.MentionsNumber {
			in.doubted = true
			in.Warnf(`line %d, %s, does not change the objective, as "# offset=5" or "# scale=2" would`, in.Number, lex.Quote(s.Clause))
		}
		heeded = heeded || s.Vartype != nil || s.Sense != "" || isNumberStated
	}
	return heeded
}

func (in *source) stateDomain(vartype string) {
	domain := Domain(strings.ToLower(vartype))
	if domain != Spin && domain != Binary {
		in.Err = in.Errorf("the vartype is %s, not SPIN or BINARY", lex.Quote(vartype))
		return
	}
	settle(in, "vartype", &in.stated.domain, domain)
}

// stateNumber takes an offset or a scale, and returns false if the value is prose.
func (in *source) stateNumber(name, value string) bool {
	stated := &in.stated.offset
	if name == "scale" {
		stated = &in.stated.scale
	}
	x, err := (&spreadsheet.Rows{Lines: in.Lines}).Value(value)
	switch {
	case errors.Is(err, lex.ErrNotNumber):
		return false
	case err != nil:
		in.Err = err
	case *stated != nil && **stated != x:
		in.Err = in.Errorf("the %s is %v here and %v above", name, x, **stated)
	default:
		*stated = &x
	}
	return true
}

// settle refuses a statement that contradicts an earlier one.
func settle[T ~string](in *source, name string, stated *T, value T) {
	if *stated != "" && *stated != value {
		in.Err = in.Errorf("the %s is %s here and %s above", name, value, *stated)
	}
	*stated = value
}
