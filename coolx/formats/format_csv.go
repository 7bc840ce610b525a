package formats

import (
	"bufio"
	"fmt"
	"strconv"
	"strings"

	"github.com/coolx-project/cool/coolx/internal/lex"
)

// CSV is read as any list of edges is.

func writeCSV(w *bufio.Writer, p *Problem) error {
	cells, err := csvLabels(p)
	if err != nil {
		return err
	}
	fmt.Fprintln(w, "i,j,J")
	for t := range p.terms() {
		fmt.Fprintf(w, "%s,%s,%s\n", cells[t.i], cells[t.j], strconv.FormatFloat(plainZero(-t.weight), 'g', -1, 64))
	}
	return nil
}

// csvLabels returns each label as a cell that reads back the same and that no spreadsheet runs.
func csvLabels(p *Problem) ([]string, error) {
	cells := p.Labels()
	if p.numberedFrom(0) || p.numberedFrom(1) {
		return cells, nil
	}
	set := labelSet{unifySpellings: true}
	named := false
	for i, text := range cells {
		l, err := cellLabel(text)
		n, _ := l.whole()
		if err != nil || l.text != text || lex.Trim(text) != text || len(text) > lex.MaxLineBytes/8 || n >= MaxVariables ||
			strings.ContainsAny(text[:1], "=+-@") || int(set.add(l)) != i {
			return nil, cannotHold(CSV, "the label "+lex.Quote(text), "dimod can")
		}
		if l.isName {
			cells[i], named = `"`+strings.ReplaceAll(text, `"`, `""`)+`"`, true
		}
	}
	if !named {
		return nil, cannotHold(CSV, "numbered variables with gaps or out of order", "dimod can")
	}
	return cells, nil
}
