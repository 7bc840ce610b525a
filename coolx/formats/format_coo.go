package formats

import (
	"bufio"
	"fmt"
	"strconv"
	"strings"
)

// readCOO reads "u v bias" lines. The variables are the labels that appear, in rising order.
func readCOO(in *source) error {
	if err := in.start(); err != nil {
		return err
	}
	if in.Again = !isQbsolvHeader(in.Fields); !in.Again {
		in.skipped("a comment")
	}
	d := in.newDraft(convention{}, 0)
	var set labelSet
	index := func(text string) (int32, error) { return set.addNumber(text, in.limits) }
	for in.NextFields() {
		if err := in.addTerm(d, index); err != nil {
			return err
		}
	}
	set.labelVariables(d)
	return nil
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
