package formats

import (
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// A finding is the format of a text, and what is in doubt about it.
type finding struct {
	format Format
	guess  string // why the format's own meaning is a guess
	notes
}

// notJSON matches the first key of a Python dict, also one that went through str.
var (
	objectStart = regexp.MustCompile(`^[\s\pZ\x{feff}\x{200b}]*\{`)
	notJSON     = regexp.MustCompile(`^[^{]*\{[\s\pZ]*([('#\d]|np\.|"\()`)
)

func isJSONObject(head []byte) bool { return objectStart.Match(head) && !notJSON.Match(head) }

// detect goes by the flag, by what only one format contains, by the file's name, and by its shape.
func detect(s *survey, options Options) (finding, error) {
	signed, named := s.signature(), formatOfName(options.Name)
	switch {
	case options.Format != "" && s.hasBanner && options.Format != Matrix:
		return finding{}, fmt.Errorf("this is a MatrixMarket file, not %s: give --format matrix", options.Format)
	case options.Format != "":
		return finding{format: options.Format}, nil
	case signed != "":
		return finding{format: signed}, nil
	case s.isSpreadsheet():
		return listOrMatrix(s, finding{format: CSV}, options.As)
	case s.stated.domain != "" && s.opensWithTerm():
		return listOrMatrix(s, finding{format: s.cooOr(Edges)}, options.As)
	case named == CSV:
		return listOrMatrix(s, finding{format: CSV}, options.As)
	case named != "":
		return finding{format: named}, nil
	case s.hasListHeader():
		return listOrMatrix(s, finding{format: CSV}, options.As)
	}
	found, err := formatOfShape(s, options.As != "" || s.stated.domain != "")
	if err != nil {
		return finding{}, err
	}
	return listOrMatrix(s, found, options.As)
}

// signature returns the format whose own mark the text bears, or "".
func (s *survey) signature() Format {
	switch {
	case s.hasBanner:
		return Matrix
	case s.literal != "":
		return s.literal
	case isQbsolvHeader(s.opening):
		return Qbsolv
	case isDIMACSHeader(s.opening):
		return DIMACS
	case sgsKey(s.opening) == "size":
		return SGS
	case s.byZimpl && len(s.opening) == 2 && s.width != 2:
		return QS
	}
	return ""
}

// cooOr returns COO for rows of three numbers, which is all that it holds.
func (s *survey) cooOr(other Format) Format {
	if s.width == 3 && !s.hasAttributes() {
		return COO
	}
	return other
}

func formatOfName(name string) Format {
	base := strings.TrimSuffix(strings.ToLower(filepath.Base(name)), ".gz")
	switch filepath.Ext("." + base) {
	case ".latfile":
		return Latfile
	case ".mc", ".rud", ".rudy":
		return MaxCut
	case ".sparse":
		return BiqMac
	case ".qs":
		return QS
	case ".coo":
		return COO
	case ".csv", ".tsv":
		return CSV
	case ".edgelist", ".edges":
		return Edges
	}
	return ""
}

// formatOfShape counts the numbers on the first lines. With a known meaning, a list is just a list.
func formatOfShape(s *survey, meaningKnown bool) (finding, error) {
	counts := len(s.opening)
	if counts == 3 && !isNumberCell(s.opening[2]) && !isAttributes(s.opening[2]) {
		counts = 2 // some copies of Gset have a third word
	}
	switch {
	case s.openingErr != nil && !s.hasNamedEdges():
		return finding{}, s.openingErr
	case s.openingErr != nil, !s.numbered && s.hasNamedEdges(), s.hasAttributes(), s.hasBareEdges():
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
	case square == nil, s.width < 4 && square.hasIndex && !square.hasHeader:
		return list, nil
	}
	if list.format == COO || list.format == Edges || list.format == CSV {
		return smallListOrMatrix(s, square, list, list.format, as)
	}
	return smallListOrMatrix(s, square, list, Edges, as)
}

func smallListOrMatrix(s *survey, square *grid, list finding, listFlag Format, as Meaning) (finding, error) {
	side := square.variables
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
			ErrAmbiguous, listFlag, side)
	case as == "" && plausible, !square.hasSize && as == "":
		list.guessf("the rows are taken for a list, which --format %s confirms; --format matrix with --as reads them as a matrix", list.format.asFlag())
	case !square.hasSize && as == AsQUBO:
		list.guessf("the rows are taken for a list, which --format %s confirms; --format matrix reads them as a matrix", listFlag)
	}
	return list, nil
}

// asFlag returns a value of --format that stands for f.
func (f Format) asFlag() Format {
	if slices.Contains(Formats(), f) {
		return f
	}
	return MaxCut
}
