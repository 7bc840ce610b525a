package formats

import (
	"fmt"
	"slices"
)

// listOrMatrix tells a dense matrix from the list that the text otherwise is. Only the smallest
// tables can be both.
func listOrMatrix(s *survey, list finding, as Meaning) (finding, error) {
	matrix := finding{format: Matrix}
	if s.hasAttributes() {
		return list, nil
	}
	square := s.smallMatrix()
	switch {
	case square != nil && square.isLabelledAlike, s.width > 4 && s.hasRowsNamedAsColumns():
		return matrix, nil
	case s.hasListHeader():
		return list, nil
	case square == nil && s.isWiderThanList():
		return matrix, nil
	case square == nil, s.width < 4 && square.hasIndex && !square.hasHeader, s.width == 2 && square.hasHeader && s.couldBeTerms():
		return list, nil
	}
	return smallListOrMatrix(s, square, list, as)
}

// smallListOrMatrix takes a table that fits both for a list, but not in silence.
func smallListOrMatrix(s *survey, square *grid, list finding, as Meaning) (finding, error) {
	listFlag := list.format
	if listFlag == lookalike {
		listFlag = MaxCut
	}
	plausible := square.isSymmetricOrTriangular()
	switch {
	case s.width == 4 && s.hasRowNumbers():
		matrix := finding{format: Matrix}
		matrix.guessf("the rows are taken for a matrix, which --format matrix confirms; --format %s reads them as terms", listFlag)
		return matrix, nil
	case s.width == 4, !square.hasSize && !s.couldBeTerms(), as != "" && !s.couldBeTerms():
		return finding{format: Matrix}, nil
	case as != "" && plausible:
		return finding{}, fmt.Errorf("%w: the rows are a list with --format %s, and a %d × %[3]d matrix with --format matrix",
			ErrAmbiguous, listFlag, square.variables)
	case as == "" && plausible, !square.hasSize && as == "":
		list.guessf("the rows are taken for a list, which --format %s confirms; --format matrix with --as reads them as a matrix", listFlag)
	case !square.hasSize && as == AsQUBO:
		list.guessf("the rows are taken for a list, which --format %s confirms; --format matrix reads them as a matrix", listFlag)
	}
	return list, nil
}

// isWiderThanList holds for a matrix, also a damaged one, but not for a list with one long row.
func (s *survey) isWiderThanList() bool {
	if s.width == 4 && (len(s.rows) < 3 || len(s.rows) > 5 || s.hasRowNumbers()) {
		return false
	}
	first := slices.IndexFunc(s.rows, func(r row) bool { return len(r.cells) > 2 && areNumbers(r.cells[1:]) })
	return s.width > 3 && (first < 0 || len(s.rows[first].cells) > 3 || !s.rows[first].isNumbered()) && slices.ContainsFunc(s.lastRow(), isEntry)
}

// hasRowsNamedAsColumns holds if the row below a header opens with the first name of that header.
func (s *survey) hasRowsNamedAsColumns() bool {
	for k, r := range s.top() {
		if s.isHeaderOfLastColumn(r.line) || k+1 < len(s.rows) && len(r.cells) > 1 && slices.Contains(r.cells[:2], s.rows[k+1].cells[0]) && !isNumberCell(s.rows[k+1].cells[0]) {
			return true
		}
	}
	return false
}

// couldBeTerms holds unless a row has a number that is no index where a term has its variables.
func (s *survey) couldBeTerms() bool {
	return !slices.ContainsFunc(s.rows, func(r row) bool {
		return len(r.cells) == s.width && r.isNumbered() && !areWhole(r.cells[:2])
	})
}

// smallMatrix returns the text as a matrix if that has so few columns that it might be a list.
func (s *survey) smallMatrix() *grid {
	if s.width < 2 || s.width > 4 || len(s.rows) == sampleRows {
		return nil
	}
	t := s.table(headLines(s.head))
	g, err := readGrid(t, s)
	if t.finish(err) != nil || g.variables < 2 {
		return nil
	}
	return g
}
