package formats

import (
	"fmt"
	"slices"
	"strings"
)

// numberVariables orders the variables of a list. One name makes every label a name.
func (e *edgeList) numberVariables(c *counts, as Meaning) error {
	d, labels := e.d, e.set.labels
	if c != nil && c.terms != unstated && c.terms != len(d.terms) {
		return brokenPromise(c.line, c.terms, len(d.terms), "term")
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
	d.notef("variables count from %d", d.first)
	if unused := d.variables - len(labels); unused > 0 {
		d.notef("%s in no row", count(unused, "variable"))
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
			c.line, count(c.variables, "variable"), d.variables, quote(example.text))
	}
	d.notef("variables are names, such as %s, in order of appearance", quote(example.text))
	return d.checkNames()
}

// checkNames looks for slips that would make one variable two.
func (d *draft) checkNames() error {
	names := slices.DeleteFunc(slices.Clone(d.labels), func(l label) bool { return !l.isName })
	if 2*len(names) < d.variables {
		if k := slices.IndexFunc(names, func(l label) bool { return missingValue.MatchString(l.text) }); k >= 0 {
			return fmt.Errorf("a row has %s in place of an index", quote(names[k].text))
		}
		d.warnf("most variables are numbers, so %s may be mistyped", quote(names[0].text))
	}
	if k := slices.IndexFunc(names, isFragment); k >= 0 {
		d.warnf("the name %s may be a piece of something else", quote(names[k].text))
	}
	spellings := map[string]string{}
	for _, name := range names {
		plain := strings.ToLower(strings.TrimSuffix(name.text, "."))
		if other, found := spellings[plain]; found {
			d.warnf("%s and %s are two variables", quote(other), quote(name.text))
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
