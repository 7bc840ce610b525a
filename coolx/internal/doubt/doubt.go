// Package doubt marks the remarks in the reading of a problem file that its user should check,
// and finds them again for commands that read whole folders.
package doubt

import (
	"fmt"
	"strings"

	"github.com/coolx-project/cool/coolx/ising"
)

// The words that open such a remark.
const (
	Guess   = "guess: "
	Warning = "warning: "
)

// Among describes the first instance whose reading is in doubt and counts the others, or returns "".
func Among(instances []ising.Instance) string {
	var doubtful []ising.Instance
	for _, instance := range instances {
		if strings.Contains(instance.Reading, "; "+Guess) || strings.Contains(instance.Reading, "; "+Warning) {
			doubtful = append(doubtful, instance)
		}
	}
	if len(doubtful) == 0 {
		return ""
	}
	first := fmt.Sprintf("%s, read as %s", doubtful[0].Name, doubtful[0].Reading)
	if len(doubtful) == 1 {
		return first
	}
	return fmt.Sprintf("the readings of %d instances are in doubt, such as %s", len(doubtful), first)
}
