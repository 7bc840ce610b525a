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

// readAttributes returns the text of an edge's weight, or "", and the name of a number that is not used.
func readAttributes(cell string) (weight, unused string, err error) {
	p := literalOf(cell)
	err = p.dict(func(key, value value) error {
		switch {
		case strings.EqualFold(key.text, "weight") && (value.kind != wordValue && value.kind != stringValue || value.text == ""):
			return fmt.Errorf("the weight %w", errNotNumber)
		case strings.EqualFold(key.text, "weight"):
			weight = value.text
		case value.kind == wordValue && isNumber(value.text):
			unused = key.text
		}
		return nil
	})
	if err == nil {
		err = p.end()
	}
	if err != nil {
		return "", "", fmt.Errorf("the attributes %s: %w", quote(cell), err)
	}
	return weight, unused, nil
}
