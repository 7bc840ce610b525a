package formats

import (
	"fmt"

	"github.com/coolx-project/cool/coolx/internal/doubt"
)

// notes are what the user should know about a reading.
type notes []string

func (n *notes) notef(format string, args ...any) { *n = append(*n, fmt.Sprintf(format, args...)) }

// guessf notes a choice that the file left open. It must name the flag that settles it.
func (n *notes) guessf(format string, args ...any) { n.notef(doubt.Guess+format, args...) }

// warnf notes something that may make the problem another one than the user means.
func (n *notes) warnf(format string, args ...any) { n.notef(doubt.Warning+format, args...) }
