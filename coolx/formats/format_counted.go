package formats

import (
	"fmt"
	"slices"

	"github.com/coolx-project/cool/coolx/internal/lex"
	"github.com/coolx-project/cool/coolx/internal/memory"
)

// lookalike stands for MaxCut, BiqMac and MQLib, which look alike until the whole file is read.
const lookalike Format = "maxcut, biqmac or mqlib"

func isQS(s *survey) bool { return s.byZimpl && s.banner == "" && len(s.opening) == 2 && s.Width != 2 }

// readMaxCut leaves a file whose meaning is given to readEdges, which lets it count from 0.
func readMaxCut(in *source) error {
	if in.options.As != "" {
		return readEdges(in)
	}
	return readCounted(in)
}

// readCounted reads "n m" and then m lines "i j w", counted from 1.
func readCounted(in *source) error {
	if err := in.start(); err != nil {
		return err
	}
	format := in.format
	d, err := readBlock(in, func() bool { return false })
	if err != nil {
		if isGraph := format == lookalike || format == MaxCut; isGraph && len(in.Fields) == 3 && slices.Contains(in.Fields[:2], "0") {
			err = fmt.Errorf("%w: a list may count from 0 if it has a meaning, such as --as cut or --as ising-plus", err)
		}
		return err
	}
	if format == lookalike {
		if format, err = d.tellApart(in.options.Maximize); err != nil {
			return err
		}
	}
	switch d.format = format; format {
	case MaxCut:
		d.convention = largestCut
	case MQLib:
		d.convention = symmetricMatrix(Maximize)
	default:
		d.convention = symmetricMatrix(Minimize)
	}
	return nil
}

func (d *draft) tellApart(maximize bool) (Format, error) {
	loops := d.diagonalTerms()
	switch {
	case loops == 0:
		d.guess = "taken for a graph as it has no diagonal term, which --as cut confirms; --format biqmac and --format mqlib fit too"
		return MaxCut, nil
	case maximize:
		d.guess = "taken for a QUBO whose pairs count twice, which --format mqlib confirms; with --as qubo they count once"
		return MQLib, nil
	}
	return "", fmt.Errorf("%w: with %s this is no graph: a QUBO whose pairs count twice is minimised by --format biqmac "+
		"and maximised by --format mqlib, and each term counts once with --as qubo, --as ising or --as ising-plus",
		ErrAmbiguous, lex.Count(loops, "diagonal term"))
}

// readORLib reads a count of problems and then that many blocks.
func readORLib(in *source) error {
	problems, err := in.openingCount("problems", maxProblems)
	if err != nil {
		return err
	}
	header := in.Number
	variables := 0
	var meter memory.Meter
	for len(in.drafts) <= maxProblems && in.NextFields() {
		d, err := readBlock(in, func() bool { return len(in.Fields) == 2 })
		if err != nil {
			return err
		}
		if variables += d.variables; variables > in.limits.variables {
			return in.Errorf("the problems together exceed the limit of %d variables", in.limits.variables)
		}
		if err := meter.Add(bytesPerTerm*len(d.terms), "the file"); err != nil {
			return err
		}
		d.convention = symmetricMatrix(Maximize)
	}
	if len(in.drafts) != problems {
		return brokenPromise(header, problems, len(in.drafts), "problem")
	}
	return nil
}

// readBlock reads the header on the current line, and terms up to the next block or the end.
func readBlock(in *source, atNextBlock func() bool) (*draft, error) {
	if len(in.Fields) != 2 && len(in.Fields) != 3 {
		return nil, in.Expected(`"n m", the numbers of variables and terms`)
	}
	d, header := in.newDraft(convention{}, 1), in.Number
	var err error
	if d.variables, err = in.size(in.Fields[0], "variables", 1, in.limits.variables); err != nil {
		return nil, err
	}
	promised, err := in.size(in.Fields[1], "terms", 0, in.limits.terms)
	if err != nil {
		return nil, err
	}
	if len(in.Fields) == 3 {
		d.Notef("the header's third word, %s, is not used", lex.Quote(in.Fields[2]))
	}
	for in.NextFields() {
		if in.Again = atNextBlock(); in.Again {
			break
		}
		if err := in.addTerm(d, d.index); err != nil {
			return nil, err
		}
	}
	if d.given() != promised {
		return nil, brokenPromise(header, promised, d.given(), "term")
	}
	return d, nil
}
