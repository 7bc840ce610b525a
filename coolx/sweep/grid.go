package sweep

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"reflect"
	"slices"
	"strconv"
)

const (
	defaultRuns = 100
	maxRuns     = 1_000_000
	maxPoints   = 100_000
)

var errTooLarge = fmt.Errorf("it has more than %d combinations", maxPoints)

// A Point is one combination of a grid, in the grid's own words, and so one row of the table.
type Point struct {
	Problem         string `json:"problem"`
	Format          string `json:"format,omitempty"`
	As              string `json:"as,omitempty"`
	Mirrored        bool   `json:"mirrored,omitempty"`
	Maximize        bool   `json:"maximize,omitempty"`
	Annealer        string `json:"annealer,omitempty"`
	AnnealerCommand string `json:"annealer_command,omitempty"`
	// Schedule and Agent are both empty for a point that trains.
	Schedule string            `json:"schedule,omitempty"`
	Agent    string            `json:"agent,omitempty"`
	Settings map[string]string `json:"settings,omitempty"`
	Seed     uint64            `json:"seed"`
	// EvalSettings holds the values from [Grid.Evaluation].
	EvalSettings map[string]string `json:"evaluation,omitempty"`
	Runs         int               `json:"runs"`
	Test         bool              `json:"test,omitempty"`
	Instances    int               `json:"instances,omitempty"`
}

func (p Point) trains() bool { return p.Schedule == "" && p.Agent == "" }

// String names the point on one line, as in "glass:8 clip=0.1 seed=2".
func (p Point) String() string {
	text := p.Problem
	if p.As != "" {
		text += " as=" + p.As
	}
	if p.Mirrored {
		text += " mirrored"
	}
	if annealer := p.Annealer + p.AnnealerCommand; annealer != "" {
		text += " annealer=" + annealer
	}
	if !p.trains() {
		text += " " + p.Schedule + p.Agent
	}
	for _, name := range slices.Sorted(maps.Keys(p.Settings)) {
		text += " " + name + "=" + p.Settings[name]
	}
	for _, name := range slices.Sorted(maps.Keys(p.EvalSettings)) {
		text += " " + evalPrefix + name + "=" + p.EvalSettings[name]
	}
	if p.Instances > 0 {
		text += fmt.Sprint(" instances=", p.Instances)
	}
	return fmt.Sprint(text, " seed=", p.Seed)
}

// points lists the combinations, with problems changing slowest and seeds fastest.
func (g Grid) points() ([]Point, error) {
	if err := g.check(); err != nil {
		return nil, err
	}
	settings, settingsErr := g.Settings.combinations()
	evaluations, evaluationsErr := g.Evaluation.combinations()
	if err := cmp.Or(settingsErr, evaluationsErr); err != nil {
		return nil, err
	}
	points := []Point{{
		Format: g.Format, As: g.As, Mirrored: g.Mirrored, Maximize: g.Maximize, Annealer: g.Annealer, AnnealerCommand: g.AnnealerCommand,
		Runs: cmp.Or(g.Runs, defaultRuns), Test: g.Test, Instances: g.Instances,
	}}
	policies := slices.Concat(g.Schedules, g.Agents)
	for _, axis := range []struct {
		size int
		set  func(p *Point, i int)
	}{
		{len(g.Problems), func(p *Point, i int) { p.Problem = g.Problems[i] }},
		{len(policies), func(p *Point, i int) {
			if i < len(g.Schedules) {
				p.Schedule = policies[i]
			} else {
				p.Agent = policies[i]
			}
		}},
		{len(settings), func(p *Point, i int) { p.Settings = settings[i] }},
		{len(evaluations), func(p *Point, i int) { p.EvalSettings = evaluations[i] }},
		{len(g.Seeds), func(p *Point, i int) { p.Seed = g.Seeds[i] }},
	} {
		var err error
		if points, err = multiply(points, axis.size, axis.set); err != nil {
			return nil, err
		}
	}
	return points, nil
}

// multiply replaces each item with size variants of it, or leaves it alone if size is 0.
func multiply[T any](items []T, size int, vary func(item *T, i int)) ([]T, error) {
	if size == 0 {
		return items, nil
	}
	if size > maxPoints/len(items) {
		return nil, errTooLarge
	}
	var variants []T
	for _, item := range items {
		for i := range size {
			variants = append(variants, item)
			vary(&variants[len(variants)-1], i)
		}
	}
	return variants, nil
}

func (g Grid) check() error {
	switch {
	case len(g.Problems) == 0:
		return errors.New("it has no problems")
	case slices.Contains(slices.Concat(g.Problems, g.Schedules, g.Agents), ""):
		return errors.New("the name of a problem, schedule or agent is empty")
	case g.Runs < 0 || g.Runs > maxRuns:
		return fmt.Errorf("runs is %d, and must be from 1 to %d", g.Runs, maxRuns)
	case g.Instances < 0:
		return fmt.Errorf("instances is %d, and must not be negative", g.Instances)
	case g.Annealer != "" && g.AnnealerCommand != "":
		return errors.New("it has both annealer and annealer-command: give each a grid of its own")
	case g.Settings["annealer"] != nil || g.Evaluation["annealer"] != nil:
		return errors.New("annealer is not one of the settings: make it a key of the grid")
	case g.Settings["seed"] != nil:
		return errors.New("seed is not one of the settings: list the grid's seeds")
	case len(g.Settings) > 0 && len(g.Schedules)+len(g.Agents) > 0:
		return errors.New("schedules and agents are not trained, so they take no settings: set their environment under evaluation")
	}
	return cmp.Or(distinct("problems", g.Problems), distinct("schedules", g.Schedules), distinct("agents", g.Agents), distinct("seeds", g.Seeds))
}

// distinct keeps one result from being counted as two.
func distinct[T comparable](name string, values []T) error {
	seen := map[T]bool{}
	for _, value := range values {
		if seen[value] {
			return fmt.Errorf("%s holds %v twice", name, value)
		}
		seen[value] = true
	}
	return nil
}

func (s Settings) combinations() ([]map[string]string, error) {
	all := []map[string]string{{}}
	for _, name := range slices.Sorted(maps.Keys(s)) {
		values, err := textsOf(name, s[name])
		if err != nil {
			return nil, err
		}
		all, err = multiply(all, len(values), func(chosen *map[string]string, i int) {
			*chosen = maps.Clone(*chosen)
			(*chosen)[name] = values[i]
		})
		if err != nil {
			return nil, err
		}
	}
	return all, nil
}

func textsOf(name string, given any) (texts []string, err error) {
	list := reflect.ValueOf(given)
	if list.Kind() != reflect.Slice && list.Kind() != reflect.Array {
		list = reflect.ValueOf([]any{given})
	}
	if list.Len() == 0 {
		return nil, fmt.Errorf("%s has no values", name)
	}
	for _, item := range list.Seq2() {
		value := item.Interface()
		switch reflect.ValueOf(value).Kind() {
		case reflect.Invalid, reflect.Slice, reflect.Array, reflect.Map:
			return nil, fmt.Errorf("%s must be a value or a list of values", name)
		}
		if x, ok := value.(float64); ok && x == math.Trunc(x) && math.Abs(x) < 1e15 { // such as episodes = 1e6
			value = strconv.FormatFloat(x, 'f', 0, 64)
		}
		texts = append(texts, fmt.Sprint(value))
	}
	return texts, distinct(name, texts)
}
