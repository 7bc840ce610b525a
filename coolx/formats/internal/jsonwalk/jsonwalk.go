// Package jsonwalk streams the objects and lists of a JSON text, and leaves each small value to
// encoding/json. That package would hold all of the text, or at least all of its blanks, in memory.
package jsonwalk

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/coolx-project/cool/coolx/internal/lex"
)

const maxDepth, maxValueBytes = 1000, 16 << 20

// A Reader stands before a value. Its errors name the line, and speak of JSON, not of Go.
type Reader struct {
	r     *bufio.Reader
	next  byte  // or 0 at the end
	err   error // what ended the text early
	line  int
	key   string // of the current value
	value []byte
}

// Members are the functions that read the values of an object, by their keys in lower case.
type Members map[string]func() error

// New stands before the start of a text.
func New(r io.Reader) *Reader {
	j := &Reader{r: bufio.NewReader(r), line: 1}
	j.advance()
	return j
}

func (j *Reader) advance() {
	if j.next == '\n' {
		j.line++
	}
	if j.err == nil {
		j.next, j.err = j.r.ReadByte()
	}
}

func isBlank(c byte) bool { return c == ' ' || c == '\n' || c == '\r' || c == '\t' }

func (j *Reader) peek() byte {
	for isBlank(j.next) {
		j.advance()
	}
	return j.next
}

func (j *Reader) take(c byte) bool {
	if j.peek() != c {
		return false
	}
	j.advance()
	return true
}

func (j *Reader) errorf(format string, args ...any) error {
	if j.err != nil && !errors.Is(j.err, io.EOF) {
		return j.err
	}
	return fmt.Errorf("line %d: %w", j.line, fmt.Errorf(format, args...))
}

// text returns the next value unchecked, with one blank for each run of them.
func (j *Reader) text() ([]byte, error) {
	j.value = j.value[:0]
	depth, inString, escaped := 0, false, false
	for j.peek(); j.err == nil; j.advance() {
		switch c := j.next; {
		case inString:
			inString, escaped = c != '"' || escaped, c == '\\' && !escaped
		case depth == 0 && (c == ',' || c == ':' || c == ']' || c == '}' || isBlank(c)):
			return j.value, j.checkEncoding()
		case c == '"':
			inString = true
		case c == '[' || c == '{':
			depth++
		case c == ']' || c == '}':
			depth--
		case isBlank(c) && isBlank(j.value[len(j.value)-1]):
			continue
		}
		if j.value = append(j.value, j.next); len(j.value) > maxValueBytes {
			return nil, j.errorf("a value exceeds the limit of %d bytes", maxValueBytes)
		}
	}
	return nil, j.errorf("invalid JSON: the text is cut short")
}

// checkEncoding comes first because encoding/json would garble a label in silence.
func (j *Reader) checkEncoding() error {
	if !utf8.Valid(j.value) {
		return j.errorf("the text is in an unknown encoding: save it as UTF-8")
	}
	return nil
}

// Raw returns the text of the next value, which holds until the next call.
func (j *Reader) Raw() (json.RawMessage, error) {
	text, err := j.text()
	return text, cmp.Or(err, j.checkSyntax())
}

func (j *Reader) checkSyntax() error {
	if isWhole := len(j.value) > 0 && len(bytes.TrimLeft(j.value, "0123456789")) == 0; isWhole || json.Valid(j.value) {
		return nil
	}
	return j.errorf("invalid JSON: %w", json.Unmarshal(j.value, new(any)))
}

// Decode reads the next value as json.Unmarshal does.
func (j *Reader) Decode(into any) error {
	text, err := j.text()
	if err != nil {
		return err
	}
	err = json.Unmarshal(text, into)
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return j.errorf("%s cannot be a JSON %.40s", strings.Trim(j.key+"."+mismatch.Field, "."), mismatch.Value)
	} else if err != nil {
		return j.errorf("invalid JSON: %w", err)
	}
	return nil
}

// Number reads the next value, in quotes or not, and returns NaN for anything but a finite number.
func (j *Reader) Number() (float64, error) {
	text, err := j.text()
	if x, numberErr := strconv.ParseFloat(string(text), 64); err == nil && numberErr == nil && isPlain(text) {
		return x, nil
	}
	if err = cmp.Or(err, j.checkSyntax()); err == nil {
		if x, err := lex.Number(strings.Trim(string(text), `"`)); err == nil {
			return x, nil
		}
	}
	return math.NaN(), err
}

func isPlain(number []byte) bool {
	return !slices.ContainsFunc(number, func(c byte) bool { return c > '9' && c != 'e' })
}

// Into returns the member that decodes a value.
func (j *Reader) Into(into any) func() error { return func() error { return j.Decode(into) } }

// NumberInto returns the member that reads a Number.
func (j *Reader) NumberInto(x *float64) func() error {
	return func() (err error) {
		*x, err = j.Number()
		return err
	}
}

// List returns the member that calls item for each one of a list, which must read it.
func (j *Reader) List(item func(k int) error) func() error {
	return func() error {
		if !j.take('[') {
			return cmp.Or(j.Decode(new([]int)), j.errorf("%s cannot be a JSON null", j.key))
		}
		return j.sequence(']', item)
	}
}

func (j *Reader) sequence(closing byte, item func(k int) error) error {
	for k := 0; !j.take(closing); k++ {
		if k > 0 && !j.take(',') {
			return j.errorf(`invalid JSON: expected "," or "%c"`, closing)
		}
		if err := item(k); err != nil {
			return err
		}
	}
	return nil
}

// Object reads the given members of an object, and passes the others.
func (j *Reader) Object(members Members) error { return j.object(members, 0) }

func (j *Reader) object(members Members, depth int) error {
	if !j.take('{') {
		return j.errorf("expected a JSON object")
	}
	seen := make([]string, 0, 4)
	return j.sequence('}', func(int) error {
		key, ok := j.readKey()
		if !ok || !j.take(':') {
			return j.errorf(`invalid JSON: expected a key and ":"`)
		}
		switch {
		case members[key] == nil:
			return j.skip(depth)
		case slices.Contains(seen, key):
			return j.errorf("the key %s stands twice", key)
		}
		j.key, seen = key, append(seen, key)
		return members[key]()
	})
}

func (j *Reader) readKey() (key string, ok bool) {
	text, err := j.text()
	if err != nil || len(text) < 2 || text[0] != '"' {
		return "", false
	}
	if inner := text[1 : len(text)-1]; !bytes.ContainsFunc(inner, func(r rune) bool { return r == '"' || r == '\\' }) {
		return strings.ToLower(string(inner)), true // as most are, for which Unmarshal is slow
	}
	var unquoted string
	err = json.Unmarshal(text, &unquoted)
	return strings.ToLower(unquoted), err == nil
}

func (j *Reader) skip(depth int) error {
	switch {
	case depth > maxDepth:
		return j.errorf("brackets nest more than %d deep", maxDepth)
	case j.peek() == '{':
		return j.object(nil, depth+1)
	case j.take('['):
		return j.sequence(']', func(int) error { return j.skip(depth + 1) })
	}
	_, err := j.Raw()
	return err
}

// Whole reads an object that is all of the text.
func (j *Reader) Whole(members Members) error {
	if err := j.Object(members); err != nil {
		return err
	}
	if j.peek(); !errors.Is(j.err, io.EOF) {
		return j.errorf("invalid JSON: more text follows the object")
	}
	return nil
}
