package typeset

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/coolx-project/cool/coolx/internal/tex"
)

// thinSpace is one at which no line breaks.
const thinSpace = '\u2009'

// An alphabet is what a command such as \mathrm or \mathcal does to the characters in it.
type alphabet struct {
	face face
	// letters, if given, stand for A to Z.
	letters []rune
	// prose ends mathematics, so that a hyphen stays one.
	prose bool
}

func (a *alphabet) character(char rune) node {
	switch {
	case a.letters != nil && 'A' <= char && char <= 'Z':
		return node{char: a.letters[char-'A'], face: a.face}
	case a.letters != nil:
		return node{char: char}
	}
	return node{char: char, face: a.face}
}

var (
	calligraphic = &alphabet{face: mathematics, letters: []rune("𝒜ℬ𝒞𝒟ℰℱ𝒢ℋℐ𝒥𝒦ℒℳ𝒩𝒪𝒫𝒬ℛ𝒮𝒯𝒰𝒱𝒲𝒳𝒴𝒵")}
	blackboard   = &alphabet{face: symbols, letters: []rune("𝔸𝔹ℂ𝔻𝔼𝔽𝔾ℍ𝕀𝕁𝕂𝕃𝕄ℕ𝕆ℙℚℝ𝕊𝕋𝕌𝕍𝕎𝕏𝕐ℤ")}

	// alphabets take an argument, and switches hold to the end of their braces.
	alphabets = map[string]*alphabet{
		"mathrm": {}, "mathsf": {}, "operatorname": {}, "text": {prose: true}, "textrm": {prose: true},
		"mathit": {face: italic}, "textit": {face: italic, prose: true},
		"mathbf": {face: bold}, "boldsymbol": {face: bold}, "bm": {face: bold}, "textbf": {face: bold, prose: true},
		"mathcal": calligraphic, "mathbb": blackboard,
	}
	switches = map[string]*alphabet{"rm": {}, "it": {face: italic}, "bf": {face: bold}, "cal": calligraphic}

	accents = map[string]rune{
		"bar": macron, "overline": macron, "hat": circumflex, "widehat": circumflex, "tilde": tilde, "widetilde": tilde, "dot": dot, "vec": arrow,
	}
	functions = strings.Fields("ln log exp min max arg sin cos tan sinh cosh tanh det dim lim sup inf Pr")
	// sizes are those of brackets, which have only one here.
	sizes = strings.Fields("left right big Big bigl bigr Bigl Bigr")
	// literals are the commands that stand for fixed characters in any face.
	literals = map[string]string{
		`\`: `\`, "$": "$", "_": "_", "^": "^", "{": "{", "}": "}", "%": "%", "&": "&", "#": "#", "|": "‖",
		",": string(thinSpace), ":": " ", ";": " ", " ": " ", "!": "", "quad": "    ", "qquad": "        ",
	}
)

// command appends what follows a backslash.
func (p *parser) command(nodes []node) ([]node, error) {
	start := p.at
	for isLatin(p.peek(0)) {
		p.at++
	}
	if p.at == start {
		if p.at++; p.at > len(p.text) {
			return nil, errors.New(`it ends in a backslash (write \\ to show one)`)
		}
	}
	name := string(p.text[start:p.at])
	if text, found := literals[name]; found {
		return appendUpright(nodes, text), nil
	}
	if symbol, found := tex.SymbolOf(name); found {
		return p.symbol(nodes, symbol), nil
	}
	p.skipSpaces()
	switch {
	case slices.Contains(functions, name):
		return p.function(nodes, name), nil
	case slices.Contains(sizes, name):
		return p.bracket(nodes, name), nil
	case switches[name] != nil:
		p.font = switches[name]
		return nodes, nil
	}
	built, err := p.withArguments(name)
	return append(nodes, built...), err
}

func (p *parser) withArguments(name string) ([]node, error) {
	command, inner := `\`+name, p.scope
	switch {
	case alphabets[name] != nil:
		defer func(math bool) { p.math = math }(p.math)
		inner.font = alphabets[name]
		p.math = p.math && !inner.font.prose
		return p.argument(command, inner)
	case accents[name] != 0:
		content, err := p.argument(command, inner)
		return []node{{kind: accent, char: accents[name], content: content}}, err
	case name == "sqrt" && p.peek(0) == '[':
		return nil, errors.New(`\sqrt takes no [index]: write a power, such as x^{1/3}`)
	case name == "sqrt":
		content, err := p.argument(command, inner)
		return []node{{kind: root, content: content}}, err
	case name == "frac" || name == "tfrac" || name == "dfrac":
		inner.small = true
		above, err := p.argument(command, inner)
		if err != nil {
			return nil, err
		}
		p.skipSpaces()
		below, err := p.argument(command, inner)
		return []node{{kind: fraction, content: above, below: below}}, err
	}
	return nil, fmt.Errorf(`the command %s is not known: type the symbol itself, or \\ to show a backslash`, command)
}

// symbol spaces a symbol much as LaTeX would. Elsewhere, spaces stand as they were typed.
func (p *parser) symbol(nodes []node, symbol tex.Symbol) []node {
	char := p.character(symbol.Char, true)
	if !p.math {
		return append(nodes, char)
	}
	trimmed := withoutLastSpaces(nodes)
	switch symbol.Role {
	case tex.Closing:
		return append(trimmed, char)
	case tex.Operator, tex.Relation:
		p.skipSpaces()
		switch {
		case p.small:
			return append(trimmed, char)
		case endsInOperand(trimmed) && p.peek(0) == '$': // the text around brings its own spaces
			return append(nodes, char)
		case endsInOperand(trimmed):
			return append(trimmed, node{char: ' '}, char, node{char: ' '})
		case symbol.Role == tex.Relation && p.peek(0) != '$':
			return append(nodes, char, node{char: ' '})
		}
	default:
		// The space that only ends the command's name, as in \Delta E, is none.
		if next := p.peek(1); p.peek(0) == ' ' && (next == '\\' || unicode.In(next, unicode.Letter, unicode.Digit)) {
			p.at++
		}
	}
	return append(nodes, char)
}

// function sets a name such as \ln upright, and apart from its neighbours.
func (p *parser) function(nodes []node, name string) []node {
	if endsInOperand(nodes) {
		nodes = append(nodes, node{char: thinSpace})
	}
	if next := p.peek(0); next == '\\' || unicode.In(next, unicode.Letter, unicode.Digit) {
		name += string(thinSpace)
	}
	return appendUpright(nodes, name)
}

// bracket drops a command for the size of a bracket, and the spaces inside the bracket.
func (p *parser) bracket(nodes []node, size string) []node {
	switch {
	case p.take('.'): // which stands for no bracket
	case size == "right":
		return withoutLastSpaces(nodes)
	case size == "left" && strings.ContainsRune("([|", p.peek(0)):
		nodes, p.at = append(nodes, node{char: p.peek(0)}), p.at+1
		p.skipSpaces()
	}
	return nodes
}

func withoutLastSpaces(nodes []node) []node {
	for len(nodes) > 0 && nodes[len(nodes)-1].char == ' ' {
		nodes = nodes[:len(nodes)-1]
	}
	return nodes
}

func endsInOperand(nodes []node) bool {
	if len(nodes) == 0 {
		return false
	}
	last := nodes[len(nodes)-1]
	return last.kind != character || unicode.In(last.char, unicode.Letter, unicode.Number, unicode.Pe) || strings.ContainsRune("|‖′∞%", last.char)
}

func appendUpright(nodes []node, text string) []node {
	for _, char := range text {
		nodes = append(nodes, node{char: char})
	}
	return nodes
}

func (p *parser) skipSpaces() {
	for p.peek(0) == ' ' {
		p.at++
	}
}
