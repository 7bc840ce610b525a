package typeset

import (
	"errors"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

const (
	special    = `\$_^{}`
	maxNesting = 6
)

// A node is a character, or something built around its content.
type node struct {
	kind kind
	// char is '_' or '^' for a script, and the combining mark for an accent.
	char    rune
	face    face
	content []node
	below   []node // the denominator of a fraction
}

type kind int

const (
	character kind = iota
	script
	accent
	root
	fraction
)

type parser struct {
	text []rune
	at   int
	math bool
	scope
}

// A scope is what holds until a closing brace.
type scope struct {
	depth int
	// small is set in a script or a fraction.
	small bool
	// font is set by a command such as \mathrm.
	font *alphabet
}

func parse(text string) ([]node, error) {
	if !utf8.ValidString(text) {
		return nil, errors.New("it is not valid UTF-8")
	}
	if i := strings.IndexAny(text, "\a\b\f\r\t\v"); i >= 0 {
		return nil, fmt.Errorf("the fonts cannot show %q: for LaTeX, write the text in `backquotes`, where Go leaves a backslash alone", text[i])
	}
	p := parser{text: []rune(norm.NFC.String(text))}
	nodes, err := p.group()
	if err == nil && p.math {
		err = errors.New(`a $ is not closed (write \$ for a dollar sign)`)
	}
	return nodes, err
}

// group reads to the end of the text or, inside braces, to the closing one.
func (p *parser) group() (nodes []node, err error) {
	for p.at < len(p.text) {
		switch {
		case p.depth > 0 && p.take('}'):
			return nodes, nil
		case p.take('$'):
			p.math = !p.math
		default:
			if nodes, err = p.item(nodes); err != nil {
				return nil, err
			}
		}
	}
	if p.depth > 0 {
		return nil, errors.New("a { is not closed")
	}
	return nodes, nil
}

// item appends one character, script or command.
func (p *parser) item(nodes []node) ([]node, error) {
	char := p.text[p.at]
	if p.math && p.opensGroup() {
		content, err := p.argument("{", p.scope)
		return append(nodes, content...), err
	}
	p.at++
	switch next := p.peek(0); {
	case char == '\\':
		return p.command(nodes)
	case (char == '_' || char == '^') && (next == '{' || p.math):
		content, err := p.argument(string(char), scope{small: true, font: p.font})
		return append(nodes, node{kind: script, char: char, content: content}), err
	case char == '\n' && p.depth > 0:
		return nil, errors.New("a line ends inside braces")
	case char == '-' && (p.math || p.small && unicode.IsDigit(next)):
		char = '−'
	}
	return append(nodes, p.character(char, !p.inWord(p.at-1))), nil
}

// opensGroup tells the braces of {\rm min}, {}^{2} and {,} from those of a set, which are shown.
func (p *parser) opensGroup() bool {
	return p.peek(0) == '{' && (p.peek(1) == '\\' && isLatin(p.peek(2)) || p.peek(1) == '}' || p.peek(1) == ',' && p.peek(2) == '}')
}

// argument reads a group in braces, or else one item.
func (p *parser) argument(of string, inner scope) ([]node, error) {
	outer := p.scope
	defer func() { p.scope = outer }()
	p.scope, p.depth = inner, outer.depth+1
	switch {
	case p.depth > maxNesting:
		return nil, fmt.Errorf("scripts and commands are nested more than %d deep", maxNesting)
	case p.take('{'):
		return p.group()
	case p.at == len(p.text) || strings.ContainsRune("$} ", p.peek(0)):
		return nil, fmt.Errorf("nothing follows a %s", of)
	}
	return p.item(nil)
}

// character chooses the face. In mathematics Latin letters that stand alone and small Greek ones are italic.
func (p *parser) character(char rune, alone bool) node {
	if p.font != nil {
		return p.font.character(char)
	}
	if p.math && (isLatin(char) && alone || unicode.Is(unicode.Greek, char) && unicode.IsLower(char)) {
		return node{char: char, face: italic}
	}
	return node{char: char}
}

func (p *parser) peek(ahead int) rune {
	if i := p.at + ahead; 0 <= i && i < len(p.text) {
		return p.text[i]
	}
	return 0
}

func (p *parser) take(char rune) bool {
	found := p.peek(0) == char
	if found {
		p.at++
	}
	return found
}

func isLatin(char rune) bool { return unicode.Is(unicode.Latin, char) }

// inWord holds for a letter of a word of three or more, or of "ln".
func (p *parser) inWord(i int) bool {
	start, end := i, i
	for isLatin(p.peek(start-1-p.at)) && end-start < 3 {
		start--
	}
	for isLatin(p.peek(end-p.at)) && end-start < 3 {
		end++
	}
	return end-start >= 3 || string(p.text[start:end]) == "ln"
}

// Literal returns markup that shows text as it is, with [U+4E2D] for a character without a glyph.
func Literal(text string) string {
	var out strings.Builder
	for _, char := range norm.NFC.String(text) {
		if _, err := lookUp(regular, char); err != nil && char != '\n' {
			fmt.Fprintf(&out, "[%U]", char)
			continue
		}
		if strings.ContainsRune(special, char) {
			out.WriteByte('\\')
		}
		out.WriteRune(char)
	}
	return out.String()
}

// Plain returns the text without its markup, written as in n_99, 10^−3, √N and 1/(2β).
func Plain(text string) string {
	nodes, err := parse(text)
	if err != nil {
		return text
	}
	return plain(nodes)
}

func plain(nodes []node) string {
	bracketed := func(nodes []node) string {
		if len(nodes) > 1 {
			return "(" + plain(nodes) + ")"
		}
		return plain(nodes)
	}
	var out strings.Builder
	for _, n := range nodes {
		switch n.kind {
		case character, script:
			out.WriteString(strings.ReplaceAll(string(n.char), string(thinSpace), " ") + plain(n.content))
		case accent:
			out.WriteString(bracketed(n.content) + string(n.char))
		case root:
			out.WriteString("√" + bracketed(n.content))
		case fraction:
			out.WriteString(bracketed(n.content) + "/" + bracketed(n.below))
		}
	}
	return out.String()
}
