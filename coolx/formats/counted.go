package formats

import "fmt"

// matrix stands for MaxCut, BiqMac and MQLib, which look alike until the whole file is read.
const matrix Format = "maxcut, biqmac or mqlib"

// readMatrix reads "n m" and then m lines "i j w", counted from 1.
func readMatrix(l *lines, format Format, maximize bool) (*draft, error) {
	if err := l.start(); err != nil {
		return nil, err
	}
	d, err := readBlock(l, func() bool { return false })
	if err != nil {
		return nil, err
	}
	if format == matrix {
		switch loops := d.diagonalTerms(); {
		case loops == 0:
			format = MaxCut
			d.notes = append(d.notes, "taken for a graph as it has no diagonal term, though biqmac and mqlib fit too")
		case maximize:
			format = MQLib
		default:
			return nil, fmt.Errorf("%w: with %s this is a QUBO, which biqmac minimises and mqlib maximises",
				ErrAmbiguous, count(loops, "diagonal term"))
		}
	}
	switch d.format = format; format {
	case MaxCut:
		d.convention = largestCut
	case BiqMac:
		d.convention = symmetricMatrix(Minimize)
	default:
		d.convention = symmetricMatrix(Maximize)
	}
	return d, nil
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
		d.notes = append(d.notes, fmt.Sprintf("the header's third word, %s, is not used", quote(l.fields[2])))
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
