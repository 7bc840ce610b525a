package coolx

import (
	"fmt"
	"strings"

	"github.com/coolx-project/cool/coolx/internal/settings"
)

// A Setting is one hyperparameter, under the name that flags, sweep files and agent files use.
type Setting struct {
	Name    string
	Field   string // in Go, such as "PPO.Clip"
	Value   string
	Allowed string // empty if it takes any value of its type
	Help    string
}

func settingsOf(config any) []Setting { return describeFields(settings.Of(config), "") }

func describeFields(fields []settings.Field, prefix string) (list []Setting) {
	for _, f := range fields {
		list = append(list, Setting{f.Name, prefix + f.Path, f.String(), f.Allowed(), f.Help})
	}
	return list
}

const annealerSetting = "annealer"

// settings lists the name and the settings of an annealer other than Metropolis, which lies in the given field.
func (c AnnealerChoice) settings(field string) []Setting {
	if c.IsMetropolis() {
		return nil
	}
	_, own := c.editable()
	return append([]Setting{{annealerSetting, field, c.String(), "", "what the policy steers"}}, describeFields(own, field+".")...)
}

// setByName changes a setting of the config, or of the annealer of env, which lies in the config.
func setByName[Config any](config *Config, env *EnvConfig, name, value string) error {
	changed := *config
	var names []string
	for _, f := range settings.Of(&changed) {
		if names = append(names, f.Name); f.Name != name {
			continue
		}
		if err := setChecked(f, value); err != nil {
			return err
		}
		*config = changed
		return nil
	}
	if name == annealerSetting {
		return env.setAnnealer(value)
	}
	if known, err := env.Annealer.set(name, value); known {
		return err
	}
	if owner := ownerOfSetting(name); owner != "" {
		return fmt.Errorf("%s is a setting of the annealer %s, and the annealer is %v", name, owner, env.Annealer)
	}
	return fmt.Errorf("there is no setting %q; the settings are %s", name, strings.Join(names, ", "))
}

func setChecked(f settings.Field, value string) error {
	if err := f.Set(value); err != nil {
		return err
	}
	return f.Check()
}

// setAnnealer keeps the present annealer, with its settings, if that has the name.
func (c *EnvConfig) setAnnealer(name string) error {
	if name == c.Annealer.String() {
		return nil
	}
	annealer, err := OpenAnnealer(name)
	if err == nil {
		*c = c.With(annealer)
	}
	return err
}
