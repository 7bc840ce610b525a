// Package doubt keeps the notes on how a file was read, and tells which of them its user should check.
package doubt

import (
	"fmt"

	"github.com/coolx-project/cool/coolx/ising"
)

// A Note is something that the user should know about a reading.
type Note struct {
	Doubt string // "guess" or "warning", or "" for a plain remark
	Text  string
}

func (n Note) String() string {
	if n.Doubt == "" {
		return n.Text
	}
	return n.Doubt + ": " + n.Text
}

// Notes are those of one reading.
type Notes []Note

// Notef adds a plain remark.
func (n *Notes) Notef(format string, args ...any) { n.add("", format, args...) }

// Guessf notes a choice that the file left open. It must name the flag that settles it.
func (n *Notes) Guessf(format string, args ...any) { n.add("guess", format, args...) }

// Warnf notes something that may make the problem another one than the user means.
func (n *Notes) Warnf(format string, args ...any) { n.add("warning", format, args...) }

func (n *Notes) add(doubt, format string, args ...any) {
	*n = append(*n, Note{doubt, fmt.Sprintf(format, args...)})
}

// Among describes the first instance whose reading is in doubt and counts the others, or returns "".
func Among(instances []ising.Instance) string {
	var doubtful []ising.Instance
	for _, instance := range instances {
		if len(instance.Doubts) > 0 {
			doubtful = append(doubtful, instance)
		}
	}
	if len(doubtful) == 0 {
		return ""
	}
	first := fmt.Sprintf("%s, read as %s", doubtful[0].Name, doubtful[0].Reading)
	if len(doubtful) == 1 {
		return first
	}
	return fmt.Sprintf("the readings of %d instances are in doubt, such as %s", len(doubtful), first)
}
