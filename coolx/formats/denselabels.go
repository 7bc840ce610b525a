package formats

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// couldBeLabels holds for names, and for the numbers from 0 or 1 on in any order.
func couldBeLabels(cells []string) bool {
	if !slices.ContainsFunc(cells, isEntry) {
		return true
	}
	numbers := make([]int, len(cells))
	for k, cell := range cells {
		var err error
		if numbers[k], err = strconv.Atoi(cell); err != nil {
			return false
		}
	}
	slices.Sort(numbers)
	first, last := numbers[0], numbers[len(numbers)-1]
	return (first == 0 || first == 1) && last-first == len(cells)-1 && len(slices.Compact(numbers)) == len(cells)
}

// label names the variables. Where pandas has only counted the rows or the columns, the others decide.
func (g *grid) label() error {
	var columns, rows []label
	var columnsErr, rowsErr error
	switch {
	case g.hasHeader && g.hasIndex:
		columns, columnsErr = distinctLabels(g.top.cells[1:])
		rows, rowsErr = distinctLabels(g.rowLabels())
	case g.hasHeader:
		columns, columnsErr = distinctLabels(g.top.cells)
		g.notef("line %d is taken as labels", g.top.line)
	case g.hasIndex:
		rows, rowsErr = distinctLabels(slices.Insert(g.rowLabels(), 0, g.top.cells[0]))
		g.notef("the first column is taken as labels")
	}
	if err := cmp.Or(columnsErr, rowsErr); err != nil {
		return err
	}
	if slices.EqualFunc(columns, rows, func(a, b label) bool { return strings.EqualFold(a.text, b.text) }) && !hasCaseTwins(rows) {
		columns = rows
	}
	position, isPermutation := positionsIn(columns, rows)
	switch {
	case isPermutation && g.hasHeader && g.hasIndex:
		g.labels, g.isLabelledAlike = columns, true
		for k, t := range g.terms {
			g.terms[k].i = position[t.i]
		}
	case g.onlyCount(rows, columns):
		g.labels = columns
		if columns == nil {
			g.labels = rows
		}
	case g.onlyCount(columns, rows):
		g.labels = rows
	default:
		return errors.New("the rows and the columns of the matrix have different labels: give every variable a row and a column")
	}
	return nil
}

func distinctLabels(cells []string) ([]label, error) {
	set := labelSet{unifySpellings: true}
	for k, cell := range cells {
		l, err := cellLabel(cell)
		if err != nil {
			return nil, fmt.Errorf("label %d: %w", k+1, err)
		}
		if int(set.add(l)) != k {
			return nil, fmt.Errorf("the label %s is repeated", quote(cell))
		}
	}
	return set.labels, nil
}

// positionsIn returns where each of some distinct labels stands among as many others.
func positionsIn(others, labels []label) (position []int32, allFound bool) {
	set := labelSet{unifySpellings: true}
	for _, l := range others {
		set.add(l)
	}
	for _, l := range labels {
		position = append(position, set.add(l))
	}
	return position, len(set.labels) == len(others)
}

// hasCaseTwins holds if two labels differ only in their letter case.
func hasCaseTwins(labels []label) bool {
	seen := map[string]bool{}
	for _, l := range labels {
		seen[strings.ToLower(l.text)] = true
	}
	return len(seen) < len(labels)
}

// onlyCount holds for labels that count from 0 or 1, and so yield to those of the other side. In a
// pivot table, whose corner has a name, numbers on both sides are variables.
func (g *grid) onlyCount(labels, others []label) bool {
	if len(labels) == 0 {
		return true
	}
	first, _ := labels[0].whole()
	for k, l := range labels {
		if l != numberLabel(first+k) {
			return false
		}
	}
	if slices.ContainsFunc(others, label.isWhole) {
		return first == 0 && isRowNumberName(g.top.cells[0])
	}
	return first == 0 || first == 1
}
