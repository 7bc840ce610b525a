package formats

import (
	"fmt"
	"slices"
)

// lookalike stands for MaxCut, BiqMac and MQLib, which look alike until the whole file is read.
const lookalike Format = "maxcut, biqmac or mqlib"

// readCounted reads "n m" and then m lines "i j w", counted from 1.
func readCounted(l *lines, format Format, maximize bool) (*draft, error) {
	if err := l.start(); err != nil {
		return nil, err
	}
	d, err := readBlock(l, func() bool { return false })
	if err != nil {
		if isGraph := format == lookalike || format == MaxCut; isGraph && len(l.fields) == 3 && slices.Contains(l.fields[:2], "0") {
			err = fmt.Errorf("%w: a list may count from 0 if it has a meaning, such as --as cut or --as ising-plus", err)
		}
		return nil, err
	}
	if format == lookalike {
		if format, err = d.tellApart(maximize); err != nil {
			return nil, err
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
	return d, nil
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
		ErrAmbiguous, count(loops, "diagonal term"))
}

// readORLib reads a count of problems and then that many blocks.
func readORLib(l *lines) ([]*draft, error) {
	problems, err := l.openingCount("problems", maxProblems)
	if err != nil {
		return nil, err
	}
	header := l.number
	var drafts []*draft
	variables := 0
	for len(drafts) <= maxProblems && l.nextFields() {
		d, err := readBlock(l, func() bool { return len(l.fields) == 2 })
		if err != nil {
			return nil, err
		}
		if variables += d.variables; variables > l.limits.variables {
			return nil, l.errorf("the problems together exceed the limit of %d variables", l.limits.variables)
		}
		d.format, d.convention = ORLib, symmetricMatrix(Maximize)
		drafts = append(drafts, d)
	}
	if len(drafts) != problems {
		return nil, brokenPromise(header, problems, len(drafts), "problem")
	}
	return drafts, nil
}

// readBlock reads the header on the current line, and terms up to the next block or the end.
func readBlock(l *lines, atNextBlock func() bool) (*draft, error) {
	if len(l.fields) != 2 && len(l.fields) != 3 {
		return nil, l.expected(`"n m", the numbers of variables and terms`)
	}
	d, header := &draft{first: 1}, l.number
	var err error
	if d.variables, err = l.size(l.fields[0], "variables", 1, l.limits.variables); err != nil {
		return nil, err
	}
	promised, err := l.size(l.fields[1], "terms", 0, l.limits.terms)
	if err != nil {
		return nil, err
	}
	if len(l.fields) == 3 {
		d.notef("the header's third word, %s, is not used", quote(l.fields[2]))
	}
	for l.nextFields() {
		if l.again = atNextBlock(); l.again {
			break
		}
		if err := l.addTerm(d, d.index); err != nil {
			return nil, err
		}
	}
	if len(d.terms) != promised {
		return nil, brokenPromise(header, promised, len(d.terms), "term")
	}
	return d, nil
}

func brokenPromise(line, promised, found int, noun string) error {
	return fmt.Errorf("line %d: the header promises %s, but the file has %d", line, count(promised, noun), found)
}
