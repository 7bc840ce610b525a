package formats

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode"
)

// lines walks through the lines of a decoded text that are not blank.
type lines struct {
	scanner *bufio.Scanner
	limits  limits
	number  int      // of the current line, from 1
	text    string   // the current line, without its line end
	fields  []string // its words up to a comment, set by nextFields
	again   bool     // the next call of next stays on this line
	err     error    // what ended the walk early
	terms   int      // read so far, in all problems
	notes

	source    io.Reader         // for a reader that does not go by lines
	stated    *statements       // gathers what comments say about the objective, unless nil
	doubted   bool              // a comment has drawn a warning
	onComment func(text string) // sees each comment and title
}

func newLines(r io.Reader, limits limits) *lines {
	scanner := bufio.NewScanner(r)
	scanner.Buffer(nil, maxLineBytes)
	scanner.Split(splitLines)
	return &lines{scanner: scanner, limits: limits, source: r, onComment: func(string) {}}
}

// splitLines ends a line at LF, CRLF or CR.
func splitLines(data []byte, atEOF bool) (advance int, line []byte, err error) {
	end := bytes.IndexAny(data, "\r\n")
	switch {
	case end < 0 && atEOF && len(data) > 0:
		return len(data), data, nil
	case end < 0 || data[end] == '\r' && end+1 == len(data) && !atEOF:
		return 0, nil, nil
	case bytes.HasPrefix(data[end:], []byte("\r\n")):
		return end + 2, data[:end], nil
	}
	return end + 1, data[:end], nil
}

// codeFence opens and closes text that was copied from a chat or a README.
const codeFence = "```"

// isBlank covers the invisible characters that copying from a page or joining files leaves behind.
func isBlank(r rune) bool {
	return unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b' || r == '\x1a'
}

func trim(text string) string { return strings.TrimFunc(text, isBlank) }

// next moves to the next line that is not blank.
func (l *lines) next() bool {
	if l.again {
		l.again = false
		return true
	}
	for l.err == nil && l.scanner.Scan() {
		l.number++
		l.text = l.scanner.Text()
		switch {
		case l.number > 4*l.limits.terms:
			l.err = fmt.Errorf("the file exceeds the limit of %d lines", 4*l.limits.terms)
		case strings.IndexByte(l.text, 0) >= 0:
			l.err = l.errorf("a zero byte: this is not a text file")
		case trim(l.text) != "" && !strings.HasPrefix(l.text, codeFence):
			return true
		}
	}
	return false
}

// nextFields moves to the next line that holds more than a comment, and splits it at blanks.
func (l *lines) nextFields() bool {
	for l.next() {
		l.fields = l.fields[:0]
		for field := range strings.FieldsFuncSeq(l.text, isBlank) {
			if field[0] == '#' || len(l.fields) == 0 && opensComment(field) {
				l.comment(commentFrom(l.text, field))
				break
			}
			l.fields = append(l.fields, field)
		}
		if len(l.fields) > 0 {
			return true
		}
	}
	return false
}

// commentFrom returns a line from the first word of its comment on.
func commentFrom(line, word string) string { return line[strings.Index(line, word):] }

func (l *lines) comment(text string) {
	l.onComment(text)
	l.heed(text)
}

func opensComment(word string) bool {
	return word == "c" || word == "C" || word[0] == '%' || strings.HasPrefix(word, "//")
}

// start moves to the first line of data or of a header, and notes the titles above it.
func (l *lines) start() error {
	noData := errNoProblem
	for titles := 0; l.nextFields(); titles++ {
		switch {
		case !isTitle(l.fields):
			return nil
		case titles == maxTitles:
			return fmt.Errorf("%w, and more than %d such lines cannot be a title", noData, maxTitles)
		case titles == 0:
			noData = l.expected("a header or a term")
		}
		if sgsKey(l.fields) != "type" {
			l.skipped("a title")
		}
	}
	return noData
}

// isTitle tells prose from a header, and from a term with one mistyped index.
func isTitle(fields []string) bool {
	mistyped := len(fields) == 3 && isNumber(fields[1]) && isNumber(fields[2])
	return !isNumber(fields[0]) && !mistyped && !isQbsolvHeader(fields) && !isDIMACSHeader(fields) && sgsKey(fields) != "size"
}

// skipped notes a line that holds no data, unless it states something about the objective.
func (l *lines) skipped(as string) {
	l.onComment(l.text)
	if !l.heed(l.text) {
		l.notef("line %d, %s, is taken as %s", l.number, quote(trim(l.text)), as)
	}
}

// errorf names the current line.
func (l *lines) errorf(format string, args ...any) error {
	return fmt.Errorf("line %d: %w", l.number, fmt.Errorf(format, args...))
}

// expected says what the current line should have been.
func (l *lines) expected(what string) error {
	return l.errorf("expected %s, found %s", what, quote(trim(l.text)))
}

// finish returns the parser's error, unless the input failed first and so caused it.
func (l *lines) finish(parseErr error) error {
	switch err := l.scanner.Err(); {
	case errors.Is(err, bufio.ErrTooLong):
		return fmt.Errorf("line %d: it exceeds the limit of %d bytes a line", l.number+1, maxLineBytes)
	case err != nil:
		return err
	case l.err != nil:
		return l.err
	}
	return parseErr
}
