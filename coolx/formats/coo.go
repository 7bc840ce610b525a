package formats

import (
	"bufio"
	"fmt"
	"strconv"
	"strings"
)

// readCOO reads "u v bias" lines. The variables are the labels that appear, in rising order.
func readCOO(l *lines) (*draft, error) {
	if err := l.start(); err != nil {
		return nil, err
	}
	if l.again = !isQbsolvHeader(l.fields); !l.again {
		l.skipped("a comment")
	}
	d := &draft{format: COO}
	var set labelSet
	index := func(text string) (int32, error) {
		n, err := parseWhole(text)
		if err != nil {
			return 0, fmt.Errorf("the label %w", err)
		}
		return set.addWithin(numberLabel(n), l.limits)
	}
	for l.nextFields() {
		if err := l.addTerm(d, index); err != nil {
			return nil, err
		}
	}
	d.labels = set.sortNumbers(d.terms)
	d.variables = len(d.labels)
	return d, nil
}

func writeCOO(w *bufio.Writer, p *Problem) error {
	labels, previous := p.Labels(), -1
	for i := range labels {
		n, ok := p.label(i).whole()
		if !ok || n <= previous {
			return cannotHold(COO, "labels other than whole numbers in rising order", "dimod can")
		}
		previous = n
	}
	fmt.Fprintf(w, "# vartype=%s\n", strings.ToUpper(string(p.domain)))
	for t := range p.terms() {
		// No exponents: dimod's own reader does not take them.
		fmt.Fprintln(w, labels[t.i], labels[t.j], strconv.FormatFloat(t.weight, 'f', -1, 64))
	}
	return nil
}
