// Package lex reads the lines, words and numbers of a text as people type, copy and save them.
package lex

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"
)

const (
	// MaxLineBytes holds a row of the largest matrix, at 90 bytes an entry.
	MaxLineBytes = 1 << 20
	// CodeFence opens and closes text that was copied from a chat or a README.
	CodeFence = "```"
)

// Lines walks through the lines of a decoded text that are not blank.
type Lines struct {
	Number    int               // of the current line, from 1
	Text      string            // the current line, without its line end; clone a part before you keep it
	Fields    []string          // its words up to a comment, set by NextFields
	Again     bool              // the next call of Next stays on this line
	Err       error             // what ended the walk early
	OnComment func(text string) // sees each comment
	Source    io.Reader         // for a reader that does not go by lines

	scanner *bufio.Scanner
	rest    string // whole lines that are still to come
}

// NewLines stands before the first line of r.
func NewLines(r io.Reader) *Lines {
	scanner := bufio.NewScanner(r)
	scanner.Buffer(nil, MaxLineBytes)
	scanner.Split(wholeLines)
	return &Lines{scanner: scanner, Source: r, OnComment: func(string) {}}
}

// wholeLines takes as many lines as the buffer holds, so that they share one allocation.
func wholeLines(data []byte, atEOF bool) (advance int, lines []byte, err error) {
	end := len(data)
	if !atEOF { // a last CR may be half a CRLF
		end = bytes.LastIndexAny(bytes.TrimSuffix(data, []byte("\r")), "\r\n") + 1
	}
	if end == 0 {
		return 0, nil, nil
	}
	return end, data[:end], nil
}

// CutLine ends a line at LF, CRLF or CR.
func CutLine(text string) (line, rest string) {
	for k := range len(text) {
		switch text[k] {
		case '\n':
			return text[:k], text[k+1:]
		case '\r':
			return text[:k], strings.TrimPrefix(text[k+1:], "\n")
		}
	}
	return text, ""
}

// IsBlank covers the invisible characters that copying from a page or joining files leaves behind.
func IsBlank(r rune) bool {
	return (r <= ' ' || r >= utf8.RuneSelf) && (unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b' || r == '\x1a')
}

// Trim removes the blanks around a text.
func Trim(text string) string { return strings.TrimFunc(text, IsBlank) }

// Words splits a text at blanks.
func Words(text string) []string { return strings.FieldsFunc(text, IsBlank) }

// Next moves to the next line that is not blank.
func (l *Lines) Next() bool {
	if l.Again {
		l.Again = false
		return true
	}
	for l.Err == nil {
		if l.rest == "" {
			if !l.scanner.Scan() {
				break
			}
			l.rest = l.scanner.Text()
		}
		l.Number++
		switch l.Text, l.rest = CutLine(l.rest); {
		case l.Text == "":
		case strings.IndexByte(l.Text, 0) >= 0:
			l.Err = l.Errorf("a zero byte: this is not a text file")
		case Trim(l.Text) != "" && !strings.HasPrefix(l.Text, CodeFence):
			return true
		}
	}
	return false
}

// NextFields moves to the next line that holds more than a comment, and splits it at blanks.
func (l *Lines) NextFields() bool {
	for l.Next() {
		l.Fields = l.Fields[:0]
		for field := range strings.FieldsFuncSeq(l.Text, IsBlank) {
			if field[0] == '#' || len(l.Fields) == 0 && OpensComment(field) {
				l.OnComment(l.Text[strings.Index(l.Text, field):])
				break
			}
			l.Fields = append(l.Fields, field)
		}
		if len(l.Fields) > 0 {
			return true
		}
	}
	return false
}

// OpensComment holds for the first word of a comment line, apart from "#".
func OpensComment(word string) bool {
	return word == "c" || word == "C" || word[0] == '%' || strings.HasPrefix(word, "//")
}

// Errorf names the current line.
func (l *Lines) Errorf(format string, args ...any) error {
	return fmt.Errorf("line %d: %w", l.Number, fmt.Errorf(format, args...))
}

// Expected says what the current line should have been.
func (l *Lines) Expected(what string) error {
	return l.Errorf("expected %s, found %s", what, Quote(Trim(l.Text)))
}

// Finish returns the parser's error, unless the input failed first and so caused it.
func (l *Lines) Finish(parseErr error) error {
	if errors.Is(l.scanner.Err(), bufio.ErrTooLong) {
		return fmt.Errorf("line %d: it exceeds the limit of %d bytes a line", l.Number+1, MaxLineBytes)
	}
	return cmp.Or(l.scanner.Err(), l.Err, parseErr)
}
