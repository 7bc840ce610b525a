package formats

import (
	"fmt"
	"slices"
	"strings"

	"github.com/coolx-project/cool/coolx/formats/internal/sniff"
	"github.com/coolx-project/cool/coolx/internal/lex"
	"github.com/coolx-project/cool/coolx/internal/spreadsheet"
)

// An edgeList reads rows "i j weight" with any delimiter. Variables are numbers or names, and the
// header, the counts and the weights may be missing.
type edgeList struct {
	*source
	d        *draft
	at       sniff.Columns
	remarks  []int
	set      labelSet
	largeIDs bool // a number beyond the limit is a label, and no index
	missing  missingWeights
}

func readEdges(in *source) error {
	at, found := in.survey.ListHeader(in.Rows, &in.Notes, in.skipped)
	if !found {
		return errNoProblem
	}
	options := in.options
	e := &edgeList{
		source: in, d: in.newDraft(convention{}, 0), at: at, remarks: at.Remarks(),
		set: labelSet{unifySpellings: true}, largeIDs: in.format == Edges || options.As != "",
	}
	if options.As == AsCut && at.NamesWeight() {
		e.remarks = nil // a graph has no fields, so other numbers are attributes of its edges
	}
	sizes, err := e.readCounts(in.survey, options)
	if err != nil {
		return err
	}
	for in.NextRow() {
		if err := e.addRow(); err != nil {
			return err
		}
	}
	if sizes, err = e.resolveFirstRow(sizes, options); err != nil {
		return err
	}
	if err := e.checkWeights(options.As); err != nil {
		return err
	}
	if err := e.numberVariables(sizes, options.As); err != nil {
		return err
	}
	e.setOwnMeaning(sizes != nil, options)
	return nil
}

func (e *edgeList) addRow() error {
	if err := e.at.Check(e.Rows, e.remarks); err != nil {
		return err
	}
	weight, err := e.weight()
	if err != nil {
		return err
	}
	return e.add(e.d, e.index, e.Fields[e.at.From], e.Fields[e.at.To], weight)
}

// weight returns that of the current row, which is 1 if it has none.
func (e *edgeList) weight() (float64, error) {
	cell := ""
	if e.at.Weight != sniff.NoColumn && e.at.Weight < len(e.Fields) {
		cell = e.Fields[e.at.Weight]
	}
	if spreadsheet.IsAttributes(cell) {
		found, err := readAttributes(cell)
		if err != nil {
			return 0, e.Errorf("%w", err)
		}
		if cell = found.weight; cell == "" && found.unused != "" {
			e.missing.unused = found.unused
		}
	}
	if cell != "" {
		return e.Value(cell)
	}
	if e.missing.edges++; e.missing.first == nil {
		e.missing.first = e.at.WrongLength(e.Rows)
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
	if e.missing.edges == e.d.given() && e.at.NamesWeight() {
		return e.missing.first
	}
	return e.missing.settle(e.d, as)
}

// setOwnMeaning gives the list what its header or its format says, if either does.
func (e *edgeList) setOwnMeaning(counted bool, options Options) {
	switch d := e.d; {
	case e.at.HoldsQUBO():
		d.convention = binarySum
	case d.format == CSV && !counted && !d.weightless:
		d.convention = hamiltonian
		d.weak = true
		if options.Format == "" {
			d.guess = "the rows are taken for Ising couplings in the paper's sign, which --as ising confirms; " +
				"for another meaning give --as qubo, --as cut or --as ising-plus"
		}
	case d.format == Edges && counted && options.As == AsQUBO && options.Format == "" && d.first == 1:
		d.Notef("--format biqmac would count each pair twice")
	}
}

const unstated = -1

// counts are the line "n" or "n m" above a list.
type counts struct {
	line      int
	variables int
	terms     int      // or unstated
	cells     []string // if the line may just as well be the first edge
}

// readCounts reads the counts if the list opens with them, and otherwise returns nil.
func (e *edgeList) readCounts(s *survey, options Options) (*counts, error) {
	if !e.NextRow() {
		return nil, nil
	}
	cells, format := e.Fields, e.d.format
	hasThirdWord := len(cells) == 3 && !s.IsSpreadsheet() && !spreadsheet.IsValueCell(cells[2]) && !lex.ResemblesNumber(cells[2]) && s.Width == 3
	switch {
	case format == Latfile && len(cells) != 1:
		return nil, e.Expected("the number of spins")
	case format == MaxCut && (len(cells) < 2 || len(cells) > 3):
		return nil, e.Expected(`"n m", the numbers of variables and terms`)
	case format == Latfile || format == MaxCut:
	case len(cells) == 2 && s.Width == 2 && lex.AreWhole(cells) && e.at.Names == nil && options.Format == "" &&
		extensionOf(options.Name) != ".edgelist": // networkx writes no counts
		c := &counts{line: e.Number, cells: slices.Clone(cells)}
		c.variables, _ = lex.Whole(cells[0])
		c.terms, _ = lex.Whole(cells[1])
		return c, nil
	case len(cells) > 2 && !hasThirdWord, len(cells) == 2 && s.Width == 2, !lex.AreWhole(cells[:min(2, len(cells))]),
		len(cells) == 2 && (cells[0] == "0" || s.IsSpreadsheet() && e.at.Names != nil):
		e.Again = true
		return nil, nil
	}
	c := &counts{line: e.Number, terms: unstated}
	var err error
	if c.variables, err = e.size(cells[0], "variables", 1, e.limits.variables); err != nil || len(cells) == 1 {
		return c, err
	}
	if len(cells) == 3 {
		e.Notef("the header's third word, %s, is not used", lex.Quote(cells[2]))
	}
	c.terms, err = e.size(cells[1], "terms", 0, e.limits.terms)
	return c, err
}

// resolveFirstRow decides, once the whole list is known, whether its first row held counts or a term.
func (e *edgeList) resolveFirstRow(c *counts, options Options) (*counts, error) {
	if c == nil && options.Format == "" && e.at.Names == nil && e.d.given() > 3 {
		return nil, e.checkFirstTerm()
	}
	if c == nil || c.cells == nil {
		return c, nil
	}
	covers := c.variables > 0 && c.variables <= e.limits.variables && e.highestIndex(0) <= c.variables
	switch {
	case covers && c.terms == e.d.given():
		if c.terms <= c.variables {
			e.d.Guessf("line %d is taken for the counts, which --format maxcut confirms; with --format edges it is an edge", c.line)
		}
		return c, nil
	case covers && c.terms > c.variables+1 && e.d.given() > 1:
		return nil, fmt.Errorf("%w: %w; with --format edges that line is an edge", ErrAmbiguous,
			brokenPromise(c.line, c.terms, e.d.given(), "term"))
	}
	e.missing.edges++
	if err := e.add(e.d, e.index, c.cells[0], c.cells[1], 1); err != nil {
		return nil, err
	}
	return nil, nil
}

// checkFirstTerm looks for counts that hide in three numbers: "n m 1", or "n n m" as in MatrixMarket.
func (e *edgeList) checkFirstTerm() error {
	first, others := e.d.terms[0], e.d.given()-1
	n, isWhole := e.set.labels[first.i].whole()
	m, _ := e.set.labels[first.j].whole()
	switch {
	case !isWhole || e.Delimiter != ' ' || e.highestIndex(1) > n:
	case m == others && m > n:
		return fmt.Errorf("%w: the first row holds the counts with --format maxcut, and a term with --format edges", ErrAmbiguous)
	case m == n && first.weight == float64(others):
		e.d.Warnf("the first row is taken as a term, though it looks like the counts of a MatrixMarket file that lacks its first line")
	}
	return nil
}

// highestIndex looks at the terms from the given one on. A name is higher than any number.
func (e *edgeList) highestIndex(from int) int {
	numbers := make([]int, len(e.set.labels))
	for k, l := range e.set.labels {
		var isWhole bool
		if numbers[k], isWhole = l.whole(); !isWhole {
			numbers[k] = MaxVariables + 1
		}
	}
	highest := 0
	for _, t := range e.d.terms[from:] {
		highest = max(highest, numbers[t.i], numbers[t.j])
	}
	return highest
}

// numberVariables orders the variables of a list. One name makes every label a name.
func (e *edgeList) numberVariables(c *counts, as Meaning) error {
	d, labels := e.d, e.set.labels
	if c != nil && c.terms != unstated && c.terms != d.given() {
		return brokenPromise(c.line, c.terms, d.given(), "term")
	}
	numbers := make([]int, len(labels))
	for k, l := range labels {
		var isWhole bool
		if numbers[k], isWhole = l.whole(); !isWhole {
			return e.nameVariables(c, l)
		}
	}
	switch {
	case c != nil:
		if err := d.countWithin(c, numbers, as); err != nil {
			return err
		}
	case len(numbers) == 0:
		return errNoVariables
	case d.format == Edges || slices.Max(numbers) >= e.limits.variables || as != "" && areIDs(numbers):
		d.labels = e.set.sortNumbers(d.terms)
		d.variables = len(d.labels)
		return nil
	default:
		d.first = min(slices.Min(numbers), 1)
		d.variables = slices.Max(numbers) + 1 - d.first
	}
	position := make([]int32, len(numbers))
	for k, n := range numbers {
		position[k] = int32(n - d.first)
	}
	renumber(d.terms, position)
	d.Notef("variables count from %d", d.first)
	if unused := d.variables - len(labels); unused > 0 {
		d.Notef("%s in no row", lex.Count(unused, "variable"))
	}
	return nil
}

// areIDs holds for distinct numbers that leave most of their range empty, as 1001 to 1020 do.
func areIDs(numbers []int) bool { return slices.Max(numbers) > 2*len(numbers) }

func (e *edgeList) nameVariables(c *counts, example label) error {
	d := e.d
	d.labels, d.variables = e.set.labels, len(e.set.labels)
	if c != nil && d.variables > c.variables {
		return fmt.Errorf("line %d: the header promises %s, but the file names %d, such as %s",
			c.line, lex.Count(c.variables, "variable"), d.variables, lex.Quote(example.text))
	}
	d.Notef("variables are names, such as %s, in order of appearance", lex.Quote(example.text))
	return d.checkNames()
}

// checkNames looks for slips that would make one variable two.
func (d *draft) checkNames() error {
	names := slices.DeleteFunc(slices.Clone(d.labels), func(l label) bool { return !l.isName })
	if 2*len(names) < d.variables {
		if k := slices.IndexFunc(names, func(l label) bool { return lex.MissingValue.MatchString(l.text) }); k >= 0 {
			return fmt.Errorf("a row has %s in place of an index", lex.Quote(names[k].text))
		}
		d.Warnf("most variables are numbers, so %s may be mistyped", lex.Quote(names[0].text))
	}
	if k := slices.IndexFunc(names, isFragment); k >= 0 {
		d.Warnf("the name %s may be a piece of something else", lex.Quote(names[k].text))
	}
	spellings := map[string]string{}
	for _, name := range names {
		plain := strings.ToLower(strings.TrimSuffix(name.text, "."))
		if other, found := spellings[plain]; found {
			d.Warnf("%s and %s are two variables", lex.Quote(other), lex.Quote(name.text))
			break
		}
		spellings[plain] = name.text
	}
	return nil
}

// isFragment holds for a name with a lone bracket, or with the colon of an adjacency list.
func isFragment(l label) bool {
	return strings.HasSuffix(l.text, ":") ||
		strings.Count(l.text, "(") != strings.Count(l.text, ")") || strings.Count(l.text, "[") != strings.Count(l.text, "]")
}

// countWithin finds where n stated variables start. If neither 0 nor n appears, only labels depend
// on it, and they follow custom: 1 under "n m", except in Qubist's files.
func (d *draft) countWithin(c *counts, numbers []int, as Meaning) error {
	d.variables = c.variables
	startsAt1 := c.terms != unstated && as != AsIsingPlus || slices.Contains(numbers, c.variables)
	if startsAt1 && !slices.Contains(numbers, 0) {
		d.first = 1
	}
	if last := d.first + d.variables - 1; len(numbers) > 0 && slices.Max(numbers) > last {
		return fmt.Errorf("line %d: the header promises variables %d to %d, but index %d appears", c.line, d.first, last, slices.Max(numbers))
	}
	return nil
}
