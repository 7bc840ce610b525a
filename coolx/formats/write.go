package formats

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"iter"

	"github.com/coolx-project/cool/coolx/internal/atomicfile"
)

// ErrCannotHold means that a format has no way to say all that a problem is.
var ErrCannotHold = errors.New("cannot hold")

func cannotHold(format Format, what, remedy string) error {
	return fmt.Errorf("%s %w %s; %s", format, ErrCannotHold, what, remedy)
}

// Write writes a problem as Latfile, COO, Dimod or CSV. Reading the result gives the same labels,
// domain and coefficients, bit for bit. If it would not, Write returns ErrCannotHold and writes
// nothing. Dimod holds the most.
func Write(w io.Writer, p *Problem, format Format) error {
	format, err := ParseFormat(string(format))
	if err != nil {
		return err
	}
	write := plainLayout(format).write
	const convert = "FromModel gives the same problem as an energy of spins"
	switch {
	case write == nil:
		return fmt.Errorf("the formats that can be written are latfile, coo, dimod and csv, not %q", format)
	case p.sense == Maximize:
		return cannotHold(format, "a maximisation", convert)
	case p.scale != 1:
		return cannotHold(format, "a scale factor", convert)
	case p.domain == Binary && (format == Latfile || format == CSV):
		return cannotHold(format, "binary variables", "coo and dimod can")
	case p.offset != 0 && format != Dimod:
		return cannotHold(format, fmt.Sprintf("the offset %v", p.offset), "dimod can, and WithoutOffset drops it")
	case len(p.linear)+len(p.pairs) > statedLimits.terms:
		return cannotHold(format, "so many terms", fmt.Sprintf("the limit is %d", statedLimits.terms))
	}
	buffered := bufio.NewWriter(w)
	if err := write(buffered, p); err != nil {
		return err
	}
	return buffered.Flush()
}

// WriteFile is Write to the file at path. A failure leaves an existing file as it was.
func WriteFile(path string, p *Problem, format Format) error {
	return atomicfile.Write(path, func(w io.Writer) error { return Write(w, p, format) })
}

// terms yields a linear term for every variable, which fixes their number and order, and then the pairs.
func (p *Problem) terms() iter.Seq[term] {
	return func(yield func(term) bool) {
		for i, weight := range p.linear {
			if !yield(term{int32(i), int32(i), weight}) {
				return
			}
		}
		for _, t := range p.pairs {
			if !yield(t) {
				return
			}
		}
	}
}

func (p *Problem) numberedFrom(first int) bool {
	for i, l := range p.labels {
		if n, ok := l.whole(); !ok || n != first+i {
			return false
		}
	}
	return p.labels != nil || p.first == first
}
