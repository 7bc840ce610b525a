package coolx

import (
	"encoding/json"
	"errors"
	"maps"
	"reflect"

	"github.com/coolx-project/cool/coolx/anneal"
	"github.com/coolx-project/cool/coolx/internal/settings"
	"github.com/coolx-project/cool/coolx/ising"
)

// An AnnealerChoice is the annealer of an environment, in a form that can be compared and stored.
// The zero value is Metropolis, and [EnvConfig.With] makes any other. It is an [anneal.Annealer] itself.
//
// A file keeps only the description. A built-in annealer comes back whole from that. Any other must be
// given again before it can run, so opening a file never runs code or starts a program.
type AnnealerChoice struct {
	annealer anneal.Annealer `code:"user"`
}

// A boxedAnnealer stands for one that == would panic on.
type boxedAnnealer struct {
	anneal.Annealer `code:"user"`
}

func choose(annealer anneal.Annealer) AnnealerChoice {
	switch a := annealer.(type) {
	case nil:
		return AnnealerChoice{}
	case AnnealerChoice:
		return a
	case anneal.Metropolis:
		if reflect.ValueOf(a).IsZero() { // with settings of its own, it is an annealer like any other
			return AnnealerChoice{}
		}
	}
	if !reflect.ValueOf(annealer).Comparable() {
		annealer = &boxedAnnealer{annealer}
	}
	return AnnealerChoice{annealer}
}

// IsMetropolis reports whether this is the built-in sampler of the paper.
func (c AnnealerChoice) IsMetropolis() bool { return c.annealer == nil }

// Equal is ==, for packages that compare by reflection.
func (c AnnealerChoice) Equal(other AnnealerChoice) bool { return c == other }

func (c AnnealerChoice) unboxed() anneal.Annealer {
	switch a := c.annealer.(type) {
	case nil:
		return anneal.Metropolis{}
	case *boxedAnnealer:
		return a.Annealer
	}
	return c.annealer
}

// Describe implements [anneal.Annealer]. It adds the settings that the annealer's fields declare by tags.
func (c AnnealerChoice) Describe() anneal.Description {
	description := c.unboxed().Describe()
	if _, fields := c.editable(); fields != nil {
		all := map[string]string{}
		for _, field := range fields {
			all[field.Name] = field.String()
		}
		maps.Copy(all, description.Settings)
		description.Settings = all
	}
	return description
}

// Prepare implements [anneal.Annealer].
func (c AnnealerChoice) Prepare(model *ising.Model, replicas int) (anneal.Run, error) {
	return c.unboxed().Prepare(model, replicas)
}

// String returns the annealer's name.
func (c AnnealerChoice) String() string { return c.unboxed().Describe().Name }

// editable returns a copy of the annealer with its settings, if it is a struct.
func (c AnnealerChoice) editable() (reflect.Value, []settings.Field) {
	value := reflect.ValueOf(c.unboxed())
	if value.Kind() != reflect.Struct {
		return value, nil
	}
	copied := reflect.New(value.Type())
	copied.Elem().Set(value)
	return copied.Elem(), settings.Of(copied.Interface())
}

// set changes one of the annealer's own settings, and reports whether it has such a one.
func (c *AnnealerChoice) set(name, text string) (known bool, err error) {
	copied, fields := c.editable()
	for _, field := range fields {
		if field.Name != name {
			continue
		}
		if err := setChecked(field, text); err != nil {
			return true, err
		}
		*c = choose(copied.Interface().(anneal.Annealer))
		return true, nil
	}
	return false, nil
}

func (c AnnealerChoice) check() error {
	_, fields := c.editable()
	for _, field := range fields {
		if err := field.Check(); err != nil && !field.Unused() {
			return err
		}
	}
	return c.unboxed().Describe().Check()
}

// isBuiltin reports whether the description is enough to make the annealer again.
func (c AnnealerChoice) isBuiltin() bool {
	rebuilt, ok := rebuild(c.Describe())
	return ok && rebuilt.IsMetropolis() == c.IsMetropolis() && reflect.TypeOf(rebuilt.unboxed()) == reflect.TypeOf(c.unboxed())
}

func rebuild(description anneal.Description) (c AnnealerChoice, ok bool) {
	annealer, ok := builtinAnnealers[description.Name]
	if !ok {
		return c, false
	}
	c = choose(annealer)
	_, fields := c.editable()
	for _, field := range fields {
		if text, stored := description.Settings[field.Name]; stored && text != field.String() {
			if _, err := c.set(field.Name, text); err != nil {
				return c, false
			}
		}
	}
	return c, containsAll(c.Describe().Settings, description.Settings)
}

func containsAll(all, part map[string]string) bool {
	for name, value := range part {
		if all[name] != value {
			return false
		}
	}
	return true
}

type storedAnnealer struct {
	anneal.Description
	Builtin bool `json:"builtin,omitempty"`
}

// MarshalJSON writes the description.
func (c AnnealerChoice) MarshalJSON() ([]byte, error) {
	if absent, ok := c.annealer.(absentAnnealer); ok {
		return []byte(absent), nil
	}
	return json.Marshal(storedAnnealer{c.Describe(), c.isBuiltin()})
}

// UnmarshalJSON reads a description.
func (c *AnnealerChoice) UnmarshalJSON(text []byte) error {
	var stored storedAnnealer
	if err := json.Unmarshal(text, &stored); err != nil || string(text) == "null" {
		return err
	}
	if err := stored.Check(); err != nil {
		return err
	}
	if rebuilt, ok := rebuild(stored.Description); ok && stored.Builtin {
		*c = rebuilt
		return nil
	}
	text, err := json.Marshal(stored)
	*c = AnnealerChoice{absentAnnealer(text)}
	return err
}

// GobEncode is MarshalJSON, for the notebooks' cache.
func (c AnnealerChoice) GobEncode() ([]byte, error) { return c.MarshalJSON() }

// GobDecode is UnmarshalJSON.
func (c *AnnealerChoice) GobDecode(text []byte) error { return c.UnmarshalJSON(text) }

// asStored returns the choice as a file would give it back.
func (c AnnealerChoice) asStored() (stored AnnealerChoice) {
	_ = stored.UnmarshalJSON([]byte(c.fingerprint())) // it is checked already
	return stored
}

func (c AnnealerChoice) fingerprint() string {
	text, _ := c.MarshalJSON() // a checked description holds no NaN
	return string(text)
}

// An absentAnnealer is the stored description of one that is not built in.
type absentAnnealer string

func (a absentAnnealer) Describe() (description anneal.Description) {
	_ = json.Unmarshal([]byte(a), &description) // UnmarshalJSON wrote it
	return description
}

func (a absentAnnealer) Prepare(*ising.Model, int) (anneal.Run, error) {
	return nil, errors.New("it is not built in, and a file holds no code: give it again, with --annealer-command or as EvalConfig.Annealer")
}
