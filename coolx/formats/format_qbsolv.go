package formats

import (
	"errors"
	"fmt"
	"strings"

	"github.com/coolx-project/cool/coolx/internal/lex"
)

func isQbsolv(s *survey) bool { return isQbsolvHeader(s.opening) }

func isQbsolvHeader(fields []string) bool {
	return len(fields) >= 2 && strings.EqualFold(fields[0], "p") && strings.EqualFold(fields[1], "qubo")
}

// readQbsolv reads "p qubo 0 maxNodes nNodes nCouplers" and then "i j v", counted from 0.
func readQbsolv(in *source) error {
	if err := in.start(); err != nil {
		return err
	}
	if !isQbsolvHeader(in.Fields) || len(in.Fields) != 6 {
		return in.Expected(`"p qubo 0 maxNodes nNodes nCouplers"`)
	}
	d, header := in.newDraft(binarySum, 0), in.Number
	var nodes, couplers int
	var err error
	if d.variables, err = in.size(in.Fields[3], "variables", 1, in.limits.variables); err != nil {
		return err
	}
	if nodes, err = in.size(in.Fields[4], "nodes", 0, in.limits.terms); err != nil {
		return err
	}
	if couplers, err = in.size(in.Fields[5], "couplers", 0, in.limits.terms); err != nil {
		return err
	}
	if err := in.addTerms(d); err != nil {
		return err
	}
	if in.stated.domain == Spin {
		return errors.New("the vartype is SPIN, but a qbsolv file is binary: read it with --format coo")
	}
	in.stated.domain = Binary
	if found := d.diagonalTerms(); found != nodes || d.given()-found != couplers {
		return fmt.Errorf("line %d: the header promises %s and %s, but the file has %d and %d",
			header, lex.Count(nodes, "node"), lex.Count(couplers, "coupler"), found, d.given()-found)
	}
	return nil
}
