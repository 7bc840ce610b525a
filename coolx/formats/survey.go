package formats

import (
	"bytes"
	"cmp"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/coolx-project/cool/coolx/formats/internal/array"
	"github.com/coolx-project/cool/coolx/formats/internal/sniff"
	"github.com/coolx-project/cool/coolx/internal/decode"
	"github.com/coolx-project/cool/coolx/internal/lex"
	"github.com/coolx-project/cool/coolx/internal/spreadsheet"
)

// headBytes is how much of a file detection looks at.
const headBytes = 4 * lex.MaxLineBytes

// A survey is what the start of a file shows of its layout.
type survey struct {
	options Options
	limits  limits
	magic   string
	arrays  array.Walker // of a binary file, which has nothing below
	head    []byte
	isJSON  bool // an object, which has nothing below

	literal     Format // Matrix, Dict or Edges, if the text is a Python literal, which has nothing below
	literalLine int    // where that starts

	opening, second []string // the words of the first two lines below any titles
	openingErr      error    // why there are none
	domain          Domain   // if a comment states it
	banner          string   // of MatrixMarket
	byZimpl         bool     // a comment gives an ObjectiveOffset

	sniff.Table
}

// surveyFile also returns the decoded file, from its start.
func surveyFile(r io.Reader, options Options, limits limits) (*survey, io.Reader, error) {
	magic, r, err := decode.Unpack(r, limits.bytes)
	s := &survey{options: options, limits: limits, magic: magic, arrays: arraysOpenedBy(magic)}
	if err = cmp.Or(err, refuseForeignBinary(magic)); err != nil || s.arrays != nil {
		return s, r, err
	}
	if r, err = decode.UTF8(magic, r); err == nil {
		s.head, r, err = decode.Peek(r, headBytes)
	}
	if err != nil {
		return nil, nil, err
	}
	if s.isJSON = (options.Format == "" || options.Format == Chook) && isJSONObject(s.head); s.isJSON {
		return s, r, nil
	}
	if end := bytes.LastIndexAny(s.head, "\r\n"); len(s.head) == headBytes && end > 0 {
		s.head = s.head[:end] // the last line may be cut off
	}
	if s.findLiteral(); s.literal == "" {
		s.readOpening()
		s.Table = sniff.NewTable(s.head)
	} else if s.literal != Dict && (options.Format == Matrix || options.Format == Edges) {
		s.literal = options.Format
	}
	return s, r, nil
}

// headSource reads the head on trial.
func (s *survey) headSource() *source { return s.source(bytes.NewReader(s.head)) }

func (s *survey) readOpening() {
	in := s.headSource()
	in.OnComment = func(comment string) {
		lower := strings.ToLower(comment)
		if s.banner == "" && strings.Contains(lower, "%matrixmarket") {
			s.banner = comment
		}
		s.byZimpl = s.byZimpl || strings.Contains(lower, "objectiveoffset")
		in.heed(comment)
	}
	if s.openingErr = in.Finish(in.start()); s.openingErr == nil {
		s.opening = slices.Clone(in.Fields)
		if in.NextFields() {
			s.second = slices.Clone(in.Fields)
		}
	}
	s.domain = in.stated.domain
}

// literalStart matches a line that opens nested lists or a dict, as in "Q = np.array([[".
var literalStart = regexp.MustCompile(`^(?:\w+(?: [a-zA-Z]+)*\s*[=:]\s*)?(?:[\w.]*\((?:<class '[\w.]+'>,|int,|float,)?\s*)?` +
	`(?:(\[\s*(?:[\[(]|$))|\{\s*(?:[('"}\d#]|np\.|frozenset|$))`)

// findLiteral looks at the first lines, however long they are.
func (s *survey) findLiteral() {
	rest, titles := string(s.head), 0
	for number := 1; len(rest) > 0 && titles <= spreadsheet.MaxTitles; number++ {
		var whole string
		whole, rest = lex.CutLine(rest)
		line := strings.Map(plainBlank, lex.Trim(whole[:min(len(whole), 200)]))
		if line == "" || line[0] == '#' {
			continue
		}
		if s.literal = s.literalOpenedBy(line, number); s.literal != "" {
			s.literalLine = number
			return
		}
		if titles++; lex.IsNumber(strings.Fields(line)[0]) {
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
	case listsEdges(s.headSource().literalFrom(number)):
		return Edges
	}
	return Matrix
}
