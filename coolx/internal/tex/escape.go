package tex

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// written holds the characters that LaTeX would take for markup or join to a neighbour, or that its
// default font has in other places. A row must not begin with * or [, which would belong to the \\ before it.
var written = map[rune]string{
	'\\': `\textbackslash{}`, '{': `\{`, '}': `\}`, '$': `$\$$`, '%': `\%`, '&': `\&`, '#': `\#`, '_': `\_`,
	'^': `\textasciicircum{}`, '~': `\textasciitilde{}`, '<': `$<$`, '>': `$>$`, '|': `\textbar{}`,
	'"': `\texttt{"}`, '`': "\\`{}", '\'': `{'}`, '*': `{*}`, '[': `{[}`,
	'−': `$-$`, '·': `$\cdot$`, 'µ': `$\mu$`, '°': `$^\circ$`, '–': `{--}`, '—': `{---}`,
	'‘': "{`}", '’': `{'}`, '“': "{``}", '”': `{''}`,
	'ß': `\ss{}`, 'ø': `\o{}`, 'Ø': `\O{}`, 'ł': `\l{}`, 'Ł': `\L{}`, 'æ': `\ae{}`, 'Æ': `\AE{}`,
}

var accents = map[rune]string{
	'\u0300': "`", '\u0301': `'`, '\u0302': `^`, '\u0303': `~`, '\u0304': `=`, '\u0306': `u`, '\u0307': `.`,
	'\u0308': `"`, '\u030A': `r`, '\u030B': `H`, '\u030C': `v`, '\u0327': `c`,
}

// Escape returns plain ASCII that any LaTeX prints as the given text, with no package. A character that
// it cannot print appears as its code, such as [U+4E2D].
func Escape(text string) string {
	var out strings.Builder
	previous := ' '
	for _, char := range norm.NFC.String(text) {
		if char == '-' && previous == '-' {
			out.WriteString("{}") // or the two would make a dash
		}
		out.WriteString(escape(char))
		previous = char
	}
	return out.String()
}

func escape(char rune) string {
	parts := []rune(norm.NFD.String(string(char)))
	switch {
	case written[char] != "":
		return written[char]
	case unicode.IsSpace(char):
		return " "
	case ' ' < char && char <= '~':
		return string(char)
	case commands[char] != "":
		return `$\` + commands[char] + `$`
	case len(parts) == 2 && parts[0] <= 'z' && unicode.IsLetter(parts[0]) && accents[parts[1]] != "":
		return fmt.Sprintf(`\%s{%c}`, accents[parts[1]], parts[0])
	}
	for mark, scripts := range map[string]string{"^": "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻", "_": "₀₁₂₃₄₅₆₇₈₉₊₋"} {
		if i := slices.Index([]rune(scripts), char); i >= 0 {
			return fmt.Sprintf("$%s{%c}$", mark, "0123456789+-"[i])
		}
	}
	return fmt.Sprintf("{[}%U]", char)
}
