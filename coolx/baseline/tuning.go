package baseline

import (
	"encoding/json"
	"fmt"
	"math"
	"strings"
	"sync"

	"github.com/coolx-project/cool/coolx"
	"github.com/coolx-project/cool/data"
)

// A Tuning holds the parameters that [Tune] found for a method.
type Tuning struct {
	Method     Method             `json:"method"`
	Problem    string             `json:"problem"`
	Episodes   int                `json:"episodes"` // that the search took
	Parameters map[string]float64 `json:"parameters"`
	// Scaled says that the parameters of [Knobs] are in the model's own scale.
	Scaled bool `json:"scaled,omitempty"`
}

// Policy returns the method's policy with these parameters. For a method of your own, pass
// Parameters to your function instead.
func (t Tuning) Policy() (coolx.Policy, error) {
	if t.Method == Knobs {
		return t.knotPolicy()
	}
	f, err := t.Method.family()
	if err != nil {
		return nil, err
	}
	values, err := f.values(t.Parameters)
	if err != nil {
		return nil, fmt.Errorf("method %s: %w", t.Method, err)
	}
	return f.policy(values), nil
}

// values puts named parameters in the family's order.
func (f family) values(named map[string]float64) ([]float64, error) {
	var names []string
	var values []float64
	for _, p := range f.parameters {
		value, given := named[p.name]
		if !given {
			return nil, fmt.Errorf("the parameter %s is missing", p.name)
		}
		if math.IsNaN(value) || math.IsInf(value, 0) {
			return nil, fmt.Errorf("the parameter %s is %v, and must be finite", p.name, value)
		}
		if err := positive(p.name, value); err != nil && !p.signed && p.knob == nil {
			return nil, fmt.Errorf("the parameter %w", err)
		}
		names, values = append(names, p.name), append(values, value)
	}
	if len(named) > len(names) {
		return nil, fmt.Errorf("the parameters are %v, and must be just %v", named, names)
	}
	return values, nil
}

var shipped = sync.OnceValues(func() (tunings []Tuning, err error) {
	err = json.Unmarshal(data.Baselines, &tunings)
	return tunings, err
})

// Tuned returns a method with the parameters that ship with the library, for glass:4, glass:6 and
// so on to glass:16. They were chosen on the validation instances.
func Tuned(method Method, problem *coolx.Problem) (coolx.Policy, error) {
	if _, err := method.family(); err != nil {
		return nil, err
	}
	tunings, err := shipped()
	if err != nil {
		return nil, err
	}
	var known []string
	for _, t := range tunings {
		if t.Method != method {
			continue
		}
		if instances, _, _ := strings.Cut(problem.Fingerprint(), " "); instances == t.Problem { // whichever of them are selected
			return t.Policy()
		}
		known = append(known, t.Problem)
	}
	return nil, fmt.Errorf("method %s ships tuned for %v, not for %v: call Tune", method, known, problem)
}

// TunedRule returns what [TuneRule] found for a method on the problem of that very name. The library
// ships Knots for each of the twelve families of docs/schedules.md, and every rule for the mixture of the first nine.
func TunedRule(method Method, problem string) (Tuning, error) {
	var tunings []Tuning
	if err := json.Unmarshal(data.Rules, &tunings); err != nil {
		return Tuning{}, err
	}
	var known []string
	for _, t := range tunings {
		if t.Method != method {
			continue
		}
		if t.Problem == problem {
			return t, nil
		}
		known = append(known, t.Problem)
	}
	return Tuning{}, fmt.Errorf("method %s ships tuned for %v, not for %s: call TuneRule", method, known, problem)
}
