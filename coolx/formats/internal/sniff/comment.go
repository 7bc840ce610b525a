package sniff

import (
	"regexp"
	"strings"

	"github.com/coolx-project/cool/coolx/internal/lex"
)

// A Statement is what one clause of a comment or a title says about the objective.
type Statement struct {
	Clause             string
	Vartype            *string // as written, or nil
	Sense              string  // "min", "max" or ""
	NumberName, Number string  // "offset" or "scale" and its value, which may yet be prose
	MentionsNumber     bool    // the clause seems to give such a number, perhaps in other words
}

// Statements reads a comment or a title.
func Statements(comment string) (statements []Statement) {
	if !anyKeyword.MatchString(comment) {
		return nil
	}
	for _, clause := range clausesOf(comment) {
		s := Statement{Clause: clause, MentionsNumber: mentionPattern.MatchString(clause)}
		if match := vartypePattern.FindStringSubmatch(clause); match != nil {
			s.Vartype = new(match[1] + match[2])
		}
		if match := sensePattern.FindStringSubmatch(clause); match != nil {
			s.Sense = strings.ToLower(match[1] + match[2])
		}
		if match := numberPattern.FindStringSubmatch(clause); match != nil {
			if s.NumberName, s.Number = "offset", match[2]; strings.HasPrefix(strings.ToLower(match[1]), "scal") {
				s.NumberName = "scale"
			}
		}
		statements = append(statements, s)
	}
	return statements
}

var (
	vartypePattern = regexp.MustCompile(`(?i)vartype ?[:=] ?'?(?:(?:dimod\.)?vartype\.)?(\w*)|^vartype (spin|binary)$`)
	sensePattern   = regexp.MustCompile(`(?i)^(?:(?:(?:objective[ _]?)?sense|objective) ?[:= ] ?(min|max)(?:imi[sz]e|imum)?|` +
		`(min|max)imi[sz]e(?: x(?:'|\^?T|ᵀ) ?Q ?x)?)$`)
	// A statement opens its clause, which tells "offset = 3" from "index offset = 1".
	numberPattern = regexp.MustCompile(`(?i)^(?:.* with )?(?:(?:objective|obj|energy|qubo|ising|constant)[ _-]?)?` +
		`(offset|constant|const|scale|scaling)(?:[ _]?(?:term|factor))?(?: ?[:=] ?| )` +
		`(?:np\.\w+\()?([^ ()]+)\)?(?: \(.*\))?$`)
	mentionPattern = regexp.MustCompile(`(?i)(offset|constant|(^|[^\pL])(re)?scal(e|ing))[^\d]{0,16}\d|^(h|linear) ?[:=] ?\S*\[`)
	anyKeyword     = regexp.MustCompile(`(?i)vartype|min|max|offset|const|scal|\[`)
	clauseStart    = regexp.MustCompile(`(?i) ?[,;|] ?(\pL)`)
	nextKey        = regexp.MustCompile(`(?i)([:=] ?[^ ;]+) (\pL\w* ?[:=])`)
	cellBreak      = regexp.MustCompile(`^([\pL _]+)[,;|] ?([^\pL ])`)
	commentMark    = regexp.MustCompile(`^(?:[#%/ ]+|[cC] )`)
)

// clausesOf splits a comment such as "# vartype=SPIN offset=3, scale: 2" into its statements.
func clausesOf(comment string) []string {
	text := strings.Join(lex.Words(strings.ReplaceAll(comment, `"`, "")), " ")
	text = strings.Trim(commentMark.ReplaceAllString(text, ""), ",;| ")
	text = cellBreak.ReplaceAllString(text, "$1=$2") // a spreadsheet's "offset,3"
	text = clauseStart.ReplaceAllString(text, "\n$1")
	for range 2 { // neighbouring matches overlap
		text = nextKey.ReplaceAllString(text, "$1\n$2")
	}
	return strings.Split(text, "\n")
}
