// Package literal reads what Python prints, and so JSON's lists too. It runs no code.
package literal

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/coolx-project/cool/coolx/internal/lex"
)

// A Reader streams, for a large matrix or dict is one line.
type Reader struct {
	r     io.RuneReader
	next  rune // or End
	err   error
	lines *lex.Lines // takes the comments and counts the lines, unless nil
	text  []byte     // spare room for a word or a string
	items int        // in the current value
}

const (
	// End is the character that follows the text.
	End         = -1
	invalidByte = -2 // stands for text in an unknown encoding, which does no harm in a comment
)

// container matches the functions that leave the values as they are.
var container = regexp.MustCompile(`(?i)(^|array|matrix|tensor|frame|list|dict|counter|items|view|model|bqm|polynomial)$`)

// New reads a whole file, and keeps its lines informed.
func New(lines *lex.Lines) *Reader {
	lines.Number = 1
	p := &Reader{r: bufio.NewReader(lines.Source), lines: lines}
	p.advance()
	return p
}

// Of reads a short text that holds no comments.
func Of(text string) *Reader {
	p := &Reader{r: strings.NewReader(text)}
	p.advance()
	return p
}

func (p *Reader) advance() {
	previous := p.next
	var size int
	var err error
	p.next, size, err = p.r.ReadRune()
	switch {
	case err != nil:
		p.next = End
		if !errors.Is(err, io.EOF) {
			p.fail(err)
		}
	case p.next == utf8.RuneError && size == 1:
		p.next = invalidByte
	}
	if p.lines != nil && (previous == '\n' || previous == '\r' && p.next != '\n') {
		p.lines.Number++
	}
}

// fail ends the text early. Its error comes before any that the parser then finds.
func (p *Reader) fail(err error) {
	p.err = cmp.Or(p.err, err)
	p.r = strings.NewReader("")
	p.next = End
}

// Peek returns the next character that is neither blank nor in a comment.
func (p *Reader) Peek() rune {
	for {
		switch {
		case (p.next == '#' || p.next == rune(lex.CodeFence[0])) && p.lines != nil:
			p.lines.OnComment(p.RestOfLine())
		case p.next > ' ' && p.next < utf8.RuneSelf, !lex.IsBlank(p.next):
			return p.next
		default:
			p.advance()
		}
	}
}

// Next returns the very next character.
func (p *Reader) Next() rune { return p.next }

// Take passes the next character if it is the given one.
func (p *Reader) Take(r rune) bool {
	if p.Peek() != r {
		return false
	}
	p.advance()
	return true
}

// Gather returns the characters from here on that belong.
func (p *Reader) Gather(belongs func(rune) bool) string {
	p.text = p.text[:0]
	for p.next != End && belongs(p.next) {
		if p.text = utf8.AppendRune(p.text, p.next); len(p.text) > lex.MaxLineBytes {
			p.fail(fmt.Errorf("a word or a comment exceeds the limit of %d bytes", lex.MaxLineBytes))
			break
		}
		p.advance()
	}
	return string(p.text)
}

// RestOfLine returns the text up to the line end.
func (p *Reader) RestOfLine() string {
	return p.Gather(func(r rune) bool { return r != '\n' && r != '\r' })
}

// Word returns the next number or name, or "".
func (p *Reader) Word() string {
	p.Peek()
	return p.Gather(func(r rune) bool {
		return r >= '-' && r <= '9' || r >= 0 && !lex.IsBlank(r) && !strings.ContainsRune(`()[]{},:='"#`, r)
	})
}

// Expected says what should have come next.
func (p *Reader) Expected(what string) error {
	if p.Peek() == End {
		return fmt.Errorf("expected %s, but the text ends", what)
	}
	return fmt.Errorf("expected %s, found %s", what, lex.Quote(p.Gather(func(r rune) bool { return r != '\n' && r != '\r' && len(p.text) < 200 })))
}

// End refuses any further text.
func (p *Reader) End() error {
	if p.Peek() != End {
		return p.Expected("no more")
	}
	return nil
}

// Closing reads what follows the last bracket, which may only be lines that heed takes, such as "offset = 3".
func (p *Reader) Closing(heed func(line string) bool) error {
	for p.Peek() != End {
		if line := p.RestOfLine(); strings.ContainsAny(line, "[{") || !heed(line) {
			return fmt.Errorf("expected no more, found %s", lex.Quote(line))
		}
	}
	return nil
}

// Finish adds the line to the parser's error, unless the input failed first and so caused it.
func (p *Reader) Finish(parseErr error) error {
	if p.err != nil || parseErr == nil {
		return p.err
	}
	return p.lines.Errorf("%w", parseErr)
}

// Opening passes what may stand before the first bracket, as in "Q = np.array(". It returns the
// first word, and whether a parenthesis was opened.
func (p *Reader) Opening() (name string, inParentheses bool) {
	name = p.Word()
	function, isPhrase := name, false
	for p.Word() != "" {
		isPhrase = true
	}
	if p.Take('=') || p.Take(':') {
		function = p.Word()
	} else if isPhrase {
		p.fail(p.Expected(`"=" or ":"`))
	}
	if !p.Take('(') {
		return name, false
	}
	if !container.MatchString(function) {
		p.fail(fmt.Errorf("the function %s is not run: print its result", lex.Quote(function)))
	}
	if r := p.Peek(); r == '<' || r == 'i' || r == 'f' { // the type of a defaultdict
		p.Gather(func(r rune) bool { return r != ',' })
		p.Take(',')
	}
	return name, true
}

// OuterList calls item for each one of the list that opens the text.
func (p *Reader) OuterList(item func() error) error {
	_, inParentheses := p.Opening()
	if !p.Take('[') {
		return p.Expected(`"["`)
	}
	if err := p.Sequence(']', item); err != nil {
		return err
	}
	if inParentheses { // pass the dtype
		p.Gather(func(r rune) bool { return r != ')' && r != '[' })
		if !p.Take(')') {
			return p.Expected(`")"`)
		}
	}
	return nil
}
