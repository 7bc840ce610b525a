package main

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/coolx-project/cool/coolx"
	"github.com/coolx-project/cool/coolx/formats"
	"github.com/coolx-project/cool/coolx/ising"
)

// An answer is a state of a problem in the file's own sense, units and labels.
type answer struct {
	Objective     number          `json:"objective"`
	Seconds       float64         `json:"seconds"`
	Sense         formats.Sense   `json:"sense"`
	Domain        formats.Domain  `json:"domain"`
	Method        string          `json:"method"`
	Stop          coolx.SolveStop `json:"stop"`
	OnTarget      *bool           `json:"on_target,omitempty"`       // nil without a target
	SecondsToBest *float64        `json:"seconds_to_best,omitempty"` // nil without a search
	Proposals     *int64          `json:"proposals,omitempty"`

	problem *formats.Problem
	state   ising.State
	kept    []coolx.KeptState // with --keep; the first is the answer itself
}

const answerKeys = "--json gives objective, in the file's own units, and its sense; state, labels and domain, in the\n" +
	"file's order; method; stop, the reason for ending; and seconds, without reading and printing."

func newAnswer(problem *formats.Problem, state ising.State, method string, stop coolx.SolveStop, seconds float64) (answer, error) {
	objective, err := problem.Objective(state)
	return answer{
		Objective: number(objective), Seconds: seconds, Sense: problem.Sense(), Domain: problem.Domain(),
		Method: method, Stop: stop, problem: problem, state: state,
	}, err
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
// An interrupt ends the printing, unless it has ended the search and so asked for this answer.
func (a *answerFlags) deliver(ctx context.Context, result *answer) error {
	if ctx.Err() != nil {
		ctx = context.WithoutCancel(ctx)
	}
	var saveErr error
	if a.out != "" {
		saveErr = formats.WriteAnswerFile(a.out, result.problem, result.state)
	}
	_, err := abandonable(ctx, func() (struct{}, error) { return struct{}{}, result.print(a.json) })
	return errors.Join(saveErr, err)
}
