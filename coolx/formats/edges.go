package formats

import "fmt"

// An edgeList reads rows "i j weight" with any delimiter. Variables are numbers or names, and the
// header, the counts and the weights may be missing.
type edgeList struct {
	*table
	d        *draft
	at       columns
	remarks  []int
	set      labelSet
	largeIDs bool // a number beyond the limit is a label, and no index
	missing  missingWeights
}

func readEdges(t *table, s *survey, format Format, options Options) (*draft, error) {
	at, err := readListHeader(t, s)
	if err != nil {
		return nil, err
	}
	e := &edgeList{
		table: t, d: &draft{format: format}, at: at, remarks: at.remarks(),
		set: labelSet{unifySpellings: true}, largeIDs: format == Edges || options.As != "",
	}
	if options.As == AsCut && at.namesWeight() {
		e.remarks = nil // a graph has no fields, so other numbers are attributes of its edges
	}
	sizes, err := e.readCounts(s, options)
	if err != nil {
		return nil, err
	}
	for t.nextRow() {
		if err := e.addRow(); err != nil {
			return nil, err
		}
	}
	if sizes, err = e.resolveFirstRow(sizes, options); err != nil {
		return nil, err
	}
	if err := e.checkWeights(options.As); err != nil {
		return nil, err
	}
	if err := e.numberVariables(sizes, options.As); err != nil {
		return nil, err
	}
	e.setOwnMeaning(sizes != nil, options)
	return e.d, nil
}

func (e *edgeList) addRow() error {
	if err := e.at.check(e.table, e.remarks); err != nil {
		return err
	}
	weight, err := e.weight()
	if err != nil {
		return err
	}
	return e.add(e.d, e.index, e.fields[e.at.from], e.fields[e.at.to], weight)
}

// weight returns that of the current row, which is 1 if it has none.
func (e *edgeList) weight() (float64, error) {
	cell := ""
	if e.at.weight != noColumn && e.at.weight < len(e.fields) {
		cell = e.fields[e.at.weight]
	}
	if isAttributes(cell) {
		found, err := readAttributes(cell)
		if err != nil {
			return 0, e.errorf("%w", err)
		}
		if cell = found.weight; cell == "" && found.unused != "" {
			e.missing.unused = found.unused
		}
	}
	if cell != "" {
		return e.value(cell)
	}
	if e.missing.edges++; e.missing.first == nil {
		e.missing.first = e.at.wrongLength(e.table)
	}
	return 1, nil
}

func (e *edgeList) index(cell string) (int32, error) {
	l, err := cellLabel(cell)
	if err != nil {
		return 0, err
	}
	if n, ok := l.whole(); ok && n >= e.limits.variables && !e.largeIDs {
		return 0, fmt.Errorf("index %d exceeds the limit of %d variables", n, e.limits.variables)
	}
	return e.set.addWithin(l, e.limits)
}

// checkWeights refuses a column of weights that is named but empty.
func (e *edgeList) checkWeights(as Meaning) error {
	if e.missing.edges == len(e.d.terms) && e.at.namesWeight() {
		return e.missing.first
	}
	return e.missing.settle(e.d, as)
}

// setOwnMeaning gives the list what its header or its format says, if either does.
func (e *edgeList) setOwnMeaning(counted bool, options Options) {
	switch d := e.d; {
	case e.at.holdsQUBO():
		d.convention = binarySum
	case d.format == CSV && !counted && !d.weightless:
		d.convention = hamiltonian
		d.weak = true
		if options.Format == "" {
			d.guess = "the rows are taken for Ising couplings in the paper's sign, which --as ising confirms; " +
				"for another meaning give --as qubo, --as cut or --as ising-plus"
		}
	case d.format == Edges && counted && options.As == AsQUBO && options.Format == "" && d.first == 1:
		d.notef("--format biqmac would count each pair twice")
	}
}
