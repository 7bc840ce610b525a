package formats

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A literal reads what Python prints, and so JSON's lists too. It streams, for a large matrix or
// dict is one line.
type literal struct {
	r     io.RuneReader
	next  rune // or endOfText
	err   error
	lines *lines // takes the comments and counts the lines, unless nil
	text  []byte // spare room for a word or a string
	items int    // in the current value
}

const (
	endOfText   = -1
	invalidByte = -2 // stands for text in an unknown encoding, which does no harm in a comment
)

// literalStart matches a line that opens nested lists or a dict, as in "Q = np.array([[".
var literalStart = regexp.MustCompile(`^(?:\w+(?: [a-zA-Z]+)*\s*[=:]\s*)?(?:[\w.]*\((?:<class '[\w.]+'>,|int,|float,)?\s*)?` +
	`(?:(\[\s*(?:[\[(]|$))|\{\s*(?:[('"}\d#]|np\.|$))`)

// container matches the functions that leave the values as they are.
var container = regexp.MustCompile(`(?i)(^|array|matrix|tensor|frame|list|dict|counter|items|view|model|bqm)$`)

// findLiteral looks at the first lines, however long they are.
func (s *survey) findLiteral() {
	rest, titles := s.head, 0
	for number := 1; len(rest) > 0 && titles <= maxTitles; number++ {
		length, whole, _ := splitLines(rest, true)
		rest = rest[length:]
		line := strings.Map(plainBlank, trim(string(whole[:min(len(whole), 200)])))
		if line == "" || line[0] == '#' {
			continue
		}
		if s.literal = s.literalOpenedBy(line, number); s.literal != "" {
			s.literalLine = number
			return
		}
		if titles++; isNumber(strings.Fields(line)[0]) {
			return
		}
	}
}

func (s *survey) literalOpenedBy(line string, number int) Format {
	switch match := literalStart.FindStringSubmatch(line); {
	case match == nil && isPrintedEdge(line):
		return Edges
	case match == nil:
		return ""
	case match[1] == "":
		return Dict
	case listsEdges(newLiteral(headLines(s.head), number)):
		return Edges
	}
	return Matrix
}

func plainBlank(r rune) rune {
	if isBlank(r) {
		return ' '
	}
	return r
}

// newLiteral passes the comments and titles above the line on which the literal starts.
func newLiteral(l *lines, start int) *literal {
	l.number = 1
	p := &literal{r: bufio.NewReader(l.source), lines: l}
	p.advance()
	for p.peek() != endOfText && l.number < start {
		l.text = p.restOfLine()
		l.skipped("a title")
		if strings.ContainsFunc(l.text, unicode.IsDigit) && !strings.ContainsFunc(l.text, unicode.IsLetter) {
			l.warnf("line %d has only numbers, and they are not used", l.number)
		}
	}
	return p
}

// literalOf reads a short text that holds no comments.
func literalOf(text string) *literal {
	p := &literal{r: strings.NewReader(text)}
	p.advance()
	return p
}

func (p *literal) advance() {
	previous := p.next
	var size int
	var err error
	p.next, size, err = p.r.ReadRune()
	switch {
	case err != nil:
		p.next = endOfText
		if !errors.Is(err, io.EOF) {
			p.fail(err)
		}
	case p.next == utf8.RuneError && size == 1:
		p.next = invalidByte
	}
	if p.lines != nil && (previous == '\n' || previous == '\r' && p.next != '\n') {
		p.lines.number++
	}
}

// fail ends the text early. Its error comes before any that the parser then finds.
func (p *literal) fail(err error) {
	p.err = cmp.Or(p.err, err)
	p.r = strings.NewReader("")
	p.next = endOfText
}

// peek returns the next character that is neither blank nor in a comment.
func (p *literal) peek() rune {
	for {
		switch {
		case (p.next == '#' || p.next == rune(codeFence[0])) && p.lines != nil:
			p.lines.comment(p.restOfLine())
		case p.next > ' ' && p.next < utf8.RuneSelf, !isBlank(p.next):
			return p.next
		default:
			p.advance()
		}
	}
}

func (p *literal) take(r rune) bool {
	if p.peek() != r {
		return false
	}
	p.advance()
	return true
}

// gather returns the characters from here on that belong.
func (p *literal) gather(belongs func(rune) bool) string {
	p.text = p.text[:0]
	for p.next != endOfText && belongs(p.next) {
		if p.text = utf8.AppendRune(p.text, p.next); len(p.text) > maxLineBytes {
			p.fail(fmt.Errorf("a word or a comment exceeds the limit of %d bytes", maxLineBytes))
			break
		}
		p.advance()
	}
	return string(p.text)
}

func (p *literal) restOfLine() string {
	return p.gather(func(r rune) bool { return r != '\n' && r != '\r' })
}

func (p *literal) word() string {
	p.peek()
	return p.gather(func(r rune) bool {
		return r >= '-' && r <= '9' || r >= 0 && !isBlank(r) && !strings.ContainsRune(`()[]{},:='"#`, r)
	})
}

func (p *literal) expected(what string) error {
	if p.peek() == endOfText {
		return fmt.Errorf("expected %s, but the text ends", what)
	}
	return fmt.Errorf("expected %s, found %s", what, quote(p.gather(func(r rune) bool { return r != '\n' && r != '\r' && len(p.text) < 200 })))
}

func (p *literal) end() error {
	if p.peek() != endOfText {
		return p.expected("no more")
	}
	return nil
}

// closing reads what follows the last bracket, which may only be statements such as "offset = 3".
func (p *literal) closing() error {
	for p.peek() != endOfText {
		if line := p.restOfLine(); strings.ContainsAny(line, "[{") || !p.lines.heed(line) {
			return fmt.Errorf("expected no more, found %s", quote(line))
		}
	}
	return nil
}

// finish adds the line to the parser's error, unless the input failed first and so caused it.
func (p *literal) finish(parseErr error) error {
	if p.err != nil || parseErr == nil {
		return p.err
	}
	return p.lines.errorf("%w", parseErr)
}

// opening passes what may stand before the first bracket, as in "Q = np.array(". It returns the
// first word, and whether a parenthesis was opened.
func (p *literal) opening() (name string, inParentheses bool) {
	name = p.word()
	function, isPhrase := name, false
	for p.word() != "" {
		isPhrase = true
	}
	if p.take('=') || p.take(':') {
		function = p.word()
	} else if isPhrase {
		p.fail(p.expected(`"=" or ":"`))
	}
	if !p.take('(') {
		return name, false
	}
	if !container.MatchString(function) {
		p.fail(fmt.Errorf("the function %s is not run: print its result", quote(function)))
	}
	if r := p.peek(); r == '<' || r == 'i' || r == 'f' { // the type of a defaultdict
		p.gather(func(r rune) bool { return r != ',' })
		p.take(',')
	}
	return name, true
}

// outerList calls item for each one of the list that is the whole text.
func (p *literal) outerList(item func() error) error {
	_, inParentheses := p.opening()
	if !p.take('[') {
		return p.expected(`"["`)
	}
	if err := p.sequence(']', item); err != nil {
		return err
	}
	if inParentheses { // pass the dtype
		p.gather(func(r rune) bool { return r != ')' && r != '[' })
		if !p.take(')') {
			return p.expected(`")"`)
		}
	}
	return p.closing()
}
