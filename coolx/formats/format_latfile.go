package formats

import (
	"bufio"
	"fmt"
	"strconv"
)

// readLatfile reads "N" and then "i j v", counted from 0. Its sign is the opposite of the paper's.
func readLatfile(in *source) error {
	if in.options.As != "" {
		return readEdges(in)
	}
	spins, err := in.openingCount("spins", in.limits.variables)
	if err != nil {
		return err
	}
	d := in.newDraft(spinSum, 0)
	d.variables = spins
	return in.addTerms(d)
}

func writeLatfile(w *bufio.Writer, p *Problem) error {
	if !p.numberedFrom(0) {
		return cannotHold(Latfile, "labels other than 0, 1, 2 and so on", "FromModel renumbers them")
	}
	fmt.Fprintln(w, p.Variables())
	for t := range p.terms() {
		fmt.Fprintln(w, t.i, t.j, strconv.FormatFloat(t.weight, 'g', -1, 64))
	}
	return nil
}
