package formats

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"

	"github.com/coolx-project/cool/coolx/formats/internal/jsonwalk"
)

var (
	objectStart = regexp.MustCompile(`^[\s\pZ\x{feff}\x{200b}]*\{`)
	// notJSON matches the first key of a Python dict, also one that went through str.
	notJSON = regexp.MustCompile(`^[^{]*\{[\s\pZ]*([('#\d]|np\.|frozenset|"\(|"\d+, ?\d+")`)
)

func isJSONObject(head []byte) bool { return objectStart.Match(head) && !notJSON.Match(head) }

// hasKey holds for a JSON object with one of the keys.
func (s *survey) hasKey(keys ...string) bool {
	found, members := errors.New("found"), jsonwalk.Members{}
	for _, key := range keys {
		if s.isJSON && bytes.Contains(s.head, []byte(key)) {
			members[key] = func() error { return found }
		}
	}
	return len(members) > 0 && errors.Is(jsonwalk.New(bytes.NewReader(s.head)).Object(members), found)
}

func (s *survey) unknownJSON() error {
	if err := jsonwalk.New(bytes.NewReader(s.head)).Whole(nil); err != nil && len(s.head) < headBytes {
		return err
	}
	return errors.New("the JSON has neither dimod's variable_type nor bqpjson's variable_domain nor Chook's problem: " +
		`save a matrix or the edges alone, as nested lists, and any offset above them, as in "# offset=5"`)
}

// A place is a key of a JSON file, and the entry of its list unless that is −1.
type place struct {
	key   string
	entry int
}

func (p place) String() string {
	if p.entry < 0 {
		return p.key
	}
	return fmt.Sprintf("%s[%d]", p.key, p.entry)
}

// check refuses a value that is no number.
func (p place) check(x float64) error {
	if !isFinite(x) {
		return fmt.Errorf("%v is missing or not a finite number", p)
	}
	return nil
}

// addPair refuses a quadratic term on one variable, which would be misread as a linear one.
func (d *draft) addPair(t term, at place) error {
	if t.i == t.j {
		return fmt.Errorf("%v joins a variable to itself", at)
	}
	return d.addTerm(t)
}
