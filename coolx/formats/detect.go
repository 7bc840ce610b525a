package formats

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/coolx-project/cool/coolx/internal/doubt"
	"github.com/coolx-project/cool/coolx/internal/spreadsheet"
)

// A finding is the format of a text, and what is in doubt about it.
type finding struct {
	format Format
	guess  string // why the format's own meaning is a guess
	doubt.Notes
}

// detect goes by the flag, by what only one format contains, by the file's name, and by its shape.
func (s *survey) detect() (finding, error) {
	switch flag := s.options.Format; {
	case flag != "" && flag != Matrix && s.arrays != nil:
		return finding{}, fmt.Errorf("this is a binary file, not %s: those of NumPy, SciPy and MATLAB are read with --format matrix", flag)
	case flag != "" && flag != Matrix && s.banner != "":
		return finding{}, fmt.Errorf("this is a MatrixMarket file, not %s: give --format matrix", flag)
	case flag != "":
		return finding{format: flag}, nil
	}
	if err := s.refuseClauses(); err != nil {
		return finding{}, err
	}
	var named Format
	for _, l := range layouts {
		if l.isMarked != nil && l.isMarked(s) {
			return finding{format: l.format}, nil
		}
		if slices.Contains(strings.Fields(l.extensions), extensionOf(s.options.Name)) {
			named = l.format
		}
	}
	switch {
	case s.isJSON:
		return finding{}, s.unknownJSON()
	case s.IsSpreadsheet():
		return s.listOrMatrix(finding{format: CSV})
	case s.domain != "" && len(s.opening) > 2:
		return s.listOrMatrix(finding{format: s.cooOr(Edges)})
	case named == CSV, named == "" && s.HasListHeader():
		return s.listOrMatrix(finding{format: CSV})
	case named != "":
		return finding{format: named}, nil
	}
	found, err := formatOfShape(s, s.options.As != "" || s.domain != "")
	if err != nil {
		return finding{}, err
	}
	return s.listOrMatrix(found)
}

func (s *survey) layoutOf(format Format) layout {
	for _, l := range layouts {
		if l.format == format && l.isMarked != nil && l.isMarked(s) {
			return l
		}
	}
	return plainLayout(format)
}

// extensionOf passes over that of a compression. A bare name, such as "latfile", is one too.
func extensionOf(name string) string {
	return filepath.Ext("." + strings.TrimSuffix(strings.TrimSuffix(strings.ToLower(filepath.Base(name)), ".gz"), ".xz"))
}

// cooOr returns COO for rows of three numbers, which is all that it holds.
func (s *survey) cooOr(other Format) Format {
	if s.Width == 3 && !s.HasAttributes() {
		return COO
	}
	return other
}

// formatOfShape counts the numbers on the first lines. With a known meaning, a list is just a list.
func formatOfShape(s *survey, meaningKnown bool) (finding, error) {
	counts := len(s.opening)
	if counts == 3 && !spreadsheet.IsNumberCell(s.opening[2]) && !spreadsheet.IsAttributes(s.opening[2]) {
		counts = 2 // some copies of Gset have a third word
	}
	switch {
	case s.openingErr != nil && !s.HasNamedEdges():
		return finding{}, s.openingErr
	case s.openingErr != nil, !s.Numbered && s.HasNamedEdges(), s.HasAttributes(), s.HasBareEdges():
		return finding{format: Edges}, nil
	case counts == 1 && len(s.second) == 2:
		return finding{format: ORLib, guess: "a count and then blocks are taken for OR-Library's QUBO, which --format orlib confirms"}, nil
	case counts > 2 || meaningKnown:
		return finding{format: Edges}, nil
	case counts == 1:
		return finding{format: Latfile, guess: "one number and then terms are taken for the paper's latfile, " +
			"which --format latfile confirms; for another meaning give --as qubo, --as cut or --as ising"}, nil
	}
	return finding{format: lookalike}, nil
}

// listOrMatrix tells a dense matrix from the list that the text otherwise is. Only the smallest
// tables can be both.
func (s *survey) listOrMatrix(list finding) (finding, error) {
	matrix := finding{format: Matrix}
	if s.HasAttributes() {
		return list, nil
	}
	square := s.smallMatrix()
	switch {
	case square != nil && square.isLabelledAlike, s.Width > 4 && s.HasRowsNamedAsColumns():
		return matrix, nil
	case s.HasListHeader():
		return list, nil
	case square == nil && s.IsWiderThanList():
		return matrix, nil
	case square == nil, s.Width < 4 && square.hasIndex && !square.hasHeader, s.Width == 2 && square.hasHeader && s.CouldBeTerms():
		return list, nil
	}
	return s.smallListOrMatrix(square, list, s.options.As)
}

// smallListOrMatrix takes a table that fits both for a list, but not in silence.
func (s *survey) smallListOrMatrix(square *grid, list finding, as Meaning) (finding, error) {
	listFlag := list.format
	if listFlag == lookalike {
		listFlag = MaxCut
	}
	plausible := square.isSymmetricOrTriangular()
	switch {
	case s.Width == 4 && s.HasRowNumbers():
		matrix := finding{format: Matrix}
		matrix.Guessf("the rows are taken for a matrix, which --format matrix confirms; --format %s reads them as terms", listFlag)
		return matrix, nil
	case s.Width == 4, !square.hasSize && !s.CouldBeTerms(), as != "" && !s.CouldBeTerms():
		return finding{format: Matrix}, nil
	case as != "" && plausible:
		return finding{}, fmt.Errorf("%w: the rows are a list with --format %s, and a %d × %[3]d matrix with --format matrix",
			ErrAmbiguous, listFlag, square.variables)
	case as == "" && plausible, !square.hasSize && as == "":
		list.Guessf("the rows are taken for a list, which --format %s confirms; --format matrix with --as reads them as a matrix", listFlag)
	case !square.hasSize && as == AsQUBO:
		list.Guessf("the rows are taken for a list, which --format %s confirms; --format matrix reads them as a matrix", listFlag)
	}
	return list, nil
}

// smallMatrix returns the text as a matrix if that has so few columns that it might be a list.
func (s *survey) smallMatrix() *grid {
	if s.Width < 2 || s.Width > 4 || len(s.Rows) == spreadsheet.SampleRows {
		return nil
	}
	in := s.headSource()
	g, err := readGrid(in)
	if in.Finish(err) != nil || g.variables < 2 {
		return nil
	}
	return g
}
