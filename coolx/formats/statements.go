package formats

import (
	"errors"
	"regexp"
	"strings"
)

// statements are what a file says about its objective, apart from the terms.
type statements struct {
	domain        Domain
	sense         Sense
	offset, scale *float64 // nil unless stated
}

var (
	vartypePattern = regexp.MustCompile(`(?i)vartype ?[:=] ?'?(?:(?:dimod\.)?vartype\.)?(\w*)|^vartype (spin|binary)$`)
	sensePattern   = regexp.MustCompile(`(?i)^(?:(?:(?:objective[ _]?)?sense|objective) ?[:= ] ?(min|max)(?:imi[sz]e|imum)?|` +
		`(min|max)imi[sz]e(?: x(?:'|\^?T|ᵀ) ?Q ?x)?)$`)
	// A statement opens its clause, which tells "offset = 3" from "index offset = 1".
	numberPattern = regexp.MustCompile(`(?i)^(?:.* with )?(?:(?:objective|obj|energy|qubo|ising|constant)[ _-]?)?` +
		`(offset|constant|const|scale|scaling)(?:[ _]?(?:term|factor))?(?: ?[:=] ?| )` +
		`(?:np\.\w+\()?([^ ()]+)\)?(?: \(.*\))?$`)
	mentionPattern = regexp.MustCompile(`(?i)(offset|constant|scal(e|ing))[^\d]{0,16}\d|^(h|linear) ?[:=] ?\S*\[`)
	clauseStart    = regexp.MustCompile(`(?i) ?[,;|] ?(\pL)`)
	nextKey        = regexp.MustCompile(`(?i)([:=] ?[^ ;]+) (\pL\w* ?[:=])`)
	cellBreak      = regexp.MustCompile(`^([\pL _]+)[,;|] ?([^\pL ])`)
	commentMark    = regexp.MustCompile(`^(?:[#%/ ]+|[cC] )`)
)

// clausesOf splits a comment such as "# vartype=SPIN offset=3, scale: 2" into its statements.
func clausesOf(comment string) []string {
	text := strings.Join(strings.FieldsFunc(strings.ReplaceAll(comment, `"`, ""), isBlank), " ")
	text = strings.Trim(commentMark.ReplaceAllString(text, ""), ",;| ")
	text = cellBreak.ReplaceAllString(text, "$1=$2") // a spreadsheet's "offset,3"
	text = clauseStart.ReplaceAllString(text, "\n$1")
	for range 2 { // neighbouring matches overlap
		text = nextKey.ReplaceAllString(text, "$1\n$2")
	}
	return strings.Split(text, "\n")
}

// heed takes from a comment or a title whatever changes the objective, and says if there was any.
func (l *lines) heed(comment string) (heeded bool) {
	if l.stated == nil {
		return false
	}
	for _, clause := range clausesOf(comment) {
		vartype := vartypePattern.FindStringSubmatch(clause)
		if vartype != nil {
			l.stateDomain(vartype[1] + vartype[2])
		}
		sense := sensePattern.FindStringSubmatch(clause)
		if sense != nil {
			settle(l, "sense", &l.stated.sense, Sense(strings.ToLower(sense[1]+sense[2])))
		}
		number := numberPattern.FindStringSubmatch(clause)
		isNumberStated := number != nil && l.stateNumber(number[1], number[2])
		if !isNumberStated && !l.doubted && mentionPattern.MatchString(clause) {
			l.doubted = true
			l.warnf(`line %d, %s, does not change the objective, as "# offset=5" or "# scale=2" would`, l.number, quote(clause))
		}
		heeded = heeded || vartype != nil || sense != nil || isNumberStated
	}
	return heeded
}

func (l *lines) stateDomain(vartype string) {
	domain := Domain(strings.ToLower(vartype))
	if domain != Spin && domain != Binary {
		l.err = l.errorf("the vartype is %s, not SPIN or BINARY", quote(vartype))
		return
	}
	settle(l, "vartype", &l.stated.domain, domain)
}

// stateNumber takes an offset or a scale, and returns false if the value is prose.
func (l *lines) stateNumber(key, value string) bool {
	name, stated := "offset", &l.stated.offset
	if strings.HasPrefix(strings.ToLower(key), "scal") {
		name, stated = "scale", &l.stated.scale
	}
	x, err := (&table{lines: l}).value(value)
	switch {
	case errors.Is(err, errNotNumber):
		return false
	case err != nil:
		l.err = err
	case *stated != nil && **stated != x:
		l.err = l.errorf("the %s is %v here and %v above", name, x, **stated)
	default:
		*stated = &x
	}
	return true
}

// settle refuses a statement that contradicts an earlier one.
func settle[T ~string](l *lines, name string, stated *T, value T) {
	if *stated != "" && *stated != value {
		l.err = l.errorf("the %s is %s here and %s above", name, value, *stated)
	}
	*stated = value
}
