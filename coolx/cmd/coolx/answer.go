package main

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"github.com/spf13/cobra"

	"github.com/coolx-project/cool/coolx"
	"github.com/coolx-project/cool/coolx/formats"
	"github.com/coolx-project/cool/coolx/ising"
)

// An answer is a state of a problem in the file's own sense, units and labels.
type answer struct {
	Objective number          `json:"objective"`
	State     []int           `json:"state"`
	Seconds   float64         `json:"seconds"`
	Labels    []string        `json:"labels"`
	Sense     formats.Sense   `json:"sense"`
	Domain    formats.Domain  `json:"domain"`
	Method    string          `json:"method"`
	Stop      coolx.SolveStop `json:"stop"`
	OnTarget  *bool           `json:"on_target,omitempty"` // nil without a target
}

func newAnswer(problem *formats.Problem, state ising.State, method string, stop coolx.SolveStop, seconds float64) (answer, error) {
	objective, err := problem.Objective(state)
	if err != nil {
		return answer{}, err
	}
	values, err := problem.Values(state)
	return answer{
		Objective: number(objective), State: values, Seconds: seconds,
		Labels: problem.Labels(), Sense: problem.Sense(), Domain: problem.Domain(), Method: method, Stop: stop,
	}, err
}

func (a answer) String() string {
	quality := fmt.Sprintf("%simised; %s", a.Sense, a.Stop)
	if a.OnTarget != nil && !*a.OnTarget {
		quality += "; target not reached"
	}
	objective, _ := a.Objective.MarshalJSON() // every digit, and no exponent for a large cut
	return fmt.Sprintf("objective  %s (%s)\nmethod     %s\nseconds    %.3g\n%s", objective, quality, a.Method, a.Seconds, stateLine(a.Labels, a.State))
}

func stateLine(labels []string, values []int) string {
	var text strings.Builder
	text.WriteString("state     ")
	for i, label := range labels {
		fmt.Fprintf(&text, " %s=%d", quoteIfNeeded(label), values[i])
	}
	return text.String()
}

// answerFlags say where an answer goes.
type answerFlags struct {
	out  string
	json bool
}

func (a *answerFlags) addTo(command *cobra.Command) {
	nameFlag(command, &a.out, writes, "out", "FILE", "also write the answer: as a dimod SampleSet if the name ends in .json, and otherwise as CSV")
	jsonFlag(command, &a.json)
}

// deliver saves and prints an answer. If one fails, the other still keeps the work from being lost.
func (a *answerFlags) deliver(report fmt.Stringer, problem *formats.Problem, state ising.State) error {
	var err error
	if a.out != "" {
		err = formats.WriteAnswerFile(a.out, problem, state)
	}
	return errors.Join(err, show(report, a.json))
}

// quoteIfNeeded keeps a label from running into its neighbours or steering the terminal.
func quoteIfNeeded(label string) string {
	if label == "" || strings.ContainsFunc(label, func(r rune) bool { return !unicode.IsPrint(r) || strings.ContainsRune(` ="`, r) }) {
		return strconv.Quote(label)
	}
	return label
}
