package formats

import (
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
)

// A finding is the format of a text, and what is in doubt about it.
type finding struct {
	format Format
	guess  string // why the format's own meaning is a guess
	notes
}

var (
	objectStart = regexp.MustCompile(`^[\s\pZ\x{feff}\x{200b}]*\{`)
	// notJSON matches the first key of a Python dict, also one that went through str.
	notJSON = regexp.MustCompile(`^[^{]*\{[\s\pZ]*([('#\d]|np\.|"\(|"\d+, ?\d+")`)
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
