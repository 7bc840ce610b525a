package formats

import (
	"fmt"
	"regexp"
	"strings"
)

func isAttributes(cell string) bool {
	return strings.HasPrefix(cell, "{") && strings.HasSuffix(cell, "}")
}

// tupleNodes matches the two nodes of an edge on a lattice, as in "(0, 1) (1, 1)".
var tupleNodes = regexp.MustCompile(`^(\((?:[^()]|\([^()]*\))*\))([\s,;|]+)(\((?:[^()]|\([^()]*\))*\))(.*)$`)

// splitNetworkx splits a line with tuples or attributes, in which networkx leaves delimiters
// unquoted. It returns nil for any other line.
func splitNetworkx(line string, delimiter rune) (cells []string) {
	line = trim(line)
	attributes := ""
	if open := strings.IndexByte(line, '{'); open > 0 && strings.HasSuffix(line, "}") && !strings.Contains(line[:open], `"`) {
		if gap := line[len(strings.TrimRight(line[:open], " \t,;|")):open]; !strings.ContainsRune(gap, delimiter) && (delimiter != ' ' || gap != "\t") {
			return []string{line}
		}
		line, attributes = line[:open], line[open:]
	}
	if strings.HasPrefix(line, "(") {
		if match := tupleNodes.FindStringSubmatch(line); match != nil {
			if !strings.ContainsRune(match[2], delimiter) {
				return []string{line + attributes}
			}
			cells, line = []string{match[1], match[3]}, match[4]
		}
	}
	if cells == nil && attributes == "" {
		return nil
	}
	for cell := range strings.FieldsFuncSeq(line, func(r rune) bool { return r == delimiter || delimiter == ' ' && isBlank(r) }) {
		if cell = trim(cell); cell != "" {
			cells = append(cells, cell)
		}
	}
	if attributes != "" {
		cells = append(cells, attributes)
	}
	return cells
}

// attributes are what counts of an edge's dict: the text of its weight, and the name of another number.
type attributes struct{ weight, unused string }

func (a *attributes) add(key, value value) error {
	switch isWeight := strings.EqualFold(key.text, "weight"); {
	case isWeight && (value.kind != wordValue && value.kind != stringValue || value.text == ""):
		return fmt.Errorf("the weight %w", errNotNumber)
	case isWeight:
		a.weight = value.text
	case value.kind == wordValue && isNumber(value.text):
		a.unused = key.text
	}
	return nil
}

func readAttributes(cell string) (found attributes, err error) {
	p := literalOf(cell)
	if err = p.dict(found.add); err == nil {
		err = p.end()
	}
	if err != nil {
		return found, fmt.Errorf("the attributes %s: %w", quote(cell), err)
	}
	return found, nil
}
