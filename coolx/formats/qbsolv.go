package formats

import (
	"errors"
	"fmt"
	"strings"
)

func isQbsolvHeader(fields []string) bool {
	return len(fields) >= 2 && strings.EqualFold(fields[0], "p") && strings.EqualFold(fields[1], "qubo")
}

// readQbsolv reads "p qubo 0 maxNodes nNodes nCouplers" and then "i j v", counted from 0.
func readQbsolv(l *lines) (*draft, error) {
	if err := l.start(); err != nil {
		return nil, err
	}
	if !isQbsolvHeader(l.fields) || len(l.fields) != 6 {
		return nil, l.expected(`"p qubo 0 maxNodes nNodes nCouplers"`)
	}
	d, header := &draft{convention: binarySum, format: Qbsolv}, l.number
	var nodes, couplers int
	var err error
	if d.variables, err = l.size(l.fields[3], "variables", 1, l.limits.variables); err != nil {
		return nil, err
	}
	if nodes, err = l.size(l.fields[4], "nodes", 0, l.limits.terms); err != nil {
		return nil, err
	}
	if couplers, err = l.size(l.fields[5], "couplers", 0, l.limits.terms); err != nil {
		return nil, err
	}
	if err := l.addTerms(d); err != nil {
		return nil, err
	}
	if l.stated.domain == Spin {
		return nil, errors.New("the vartype is SPIN, but a qbsolv file is binary: read it with --format coo")
	}
	l.stated.domain = Binary
	if found := d.diagonalTerms(); found != nodes || len(d.terms)-found != couplers {
		return nil, fmt.Errorf("line %d: the header promises %s and %s, but the file has %d and %d",
			header, count(nodes, "node"), count(couplers, "coupler"), found, len(d.terms)-found)
	}
	return d, nil
}
