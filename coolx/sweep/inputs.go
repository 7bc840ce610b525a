package sweep

import (
	"cmp"
	"fmt"
	"os"
	"regexp"
	"strings"

	"github.com/coolx-project/cool/coolx"
	"github.com/coolx-project/cool/coolx/formats"
	"github.com/coolx-project/cool/coolx/outside"
)

// inputs opens what points name, each thing once, with paths that start at base.
type inputs struct {
	base     string
	problems map[problemKey]*coolx.Problem
	agents   map[string]*coolx.Agent
	programs map[string]*outside.Annealer // closed again
}

type problemKey struct {
	name    string
	options formats.Options
}

func newInputs(base string) inputs {
	return inputs{base, map[problemKey]*coolx.Problem{}, map[string]*coolx.Agent{}, map[string]*outside.Annealer{}}
}

// described matches a name that is no path: "wsc", "glass:8", "linear:0.1:3".
var described = regexp.MustCompile(`^(wsc|[a-z]{2,}:[^/\\]*)$`)

func (in inputs) locate(name string) string {
	if described.MatchString(name) {
		return name
	}
	// Joining drops the "./" that marks a folder with a family's name.
	path := within(in.base, name)
	if described.MatchString(path) {
		return "./" + path
	}
	return path
}

func (in inputs) problem(point Point) (*coolx.Problem, error) {
	format, formatErr := formats.ParseFormat(point.Format)
	as, meaningErr := formats.ParseMeaning(point.As)
	if err := cmp.Or(formatErr, meaningErr); err != nil {
		return nil, err
	}
	key := problemKey{point.Problem, formats.Options{Format: format, As: as, Mirrored: point.Mirrored, Maximize: point.Maximize}}
	if in.problems[key] == nil {
		problem, err := in.openProblem(key)
		if err != nil {
			return nil, keyedError{err}
		}
		in.problems[key] = problem
	}
	return in.problems[key], nil
}

// A keyedError gives a reader's advice in the keys of a grid, as a sweep has no flags for it.
type keyedError struct{ error }

var (
	valueFlag  = regexp.MustCompile(`--(as|format) ([a-z-]+)`)
	switchFlag = strings.NewReplacer("--mirrored", "mirrored = true", "--as", `the key "as"`)
)

func (e keyedError) Error() string {
	return switchFlag.Replace(valueFlag.ReplaceAllString(e.error.Error(), `$1 = "$2"`))
}

func (e keyedError) Unwrap() error { return e.error }

func (in inputs) openProblem(key problemKey) (*coolx.Problem, error) {
	path := in.locate(key.name)
	if key.options != (formats.Options{}) {
		instances, err := formats.ReadInstancesWith(path, key.options)
		if err != nil {
			return nil, err
		}
		return coolx.NewProblem(path, instances...)
	}
	if exists(path) {
		return coolx.OpenProblem(path)
	}
	mixture := strings.Split(key.name, "+")
	for i, part := range mixture {
		mixture[i] = in.locate(cmp.Or(part, key.name))
	}
	return coolx.OpenProblem(strings.Join(mixture, "+"))
}

// agent prefers a file to the built-in agent of the same name.
func (in inputs) agent(name string) (agent *coolx.Agent, err error) {
	if agent = in.agents[name]; agent != nil {
		return agent, nil
	}
	if path := within(in.base, name); exists(path) || strings.ContainsAny(name, `./\`) {
		agent, err = coolx.LoadAgent(path)
	} else if agent, err = coolx.BuiltinAgent(name); err != nil {
		err = fmt.Errorf("there is no file %q, and %w", path, err)
	}
	in.agents[name] = agent
	return agent, err
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}
