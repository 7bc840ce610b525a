package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/coolx-project/cool/coolx"
	"github.com/coolx-project/cool/coolx/anneal"
	"github.com/coolx-project/cool/coolx/outside"
)

// annealerFlags say what a policy steers.
type annealerFlags struct {
	name, command string
	timeout       time.Duration
	started       *outside.Annealer
}

// addTo also adds the settings of the built-in annealers, whose values go into settings.
func (a *annealerFlags) addTo(command *cobra.Command, settings map[string]string) {
	command.Flags().Var(&value{"NAME", "", func(text string) error {
		a.name = text
		_, err := coolx.OpenAnnealer(text)
		return err
	}}, "annealer", "what is steered: "+strings.Join(coolx.AnnealerNames(), ", ")+" (default: an agent's own, or else metropolis)")
	pathsFlag(command, &a.command, "annealer-command", `"PROGRAM ARGS"`, "steer an annealer that this program runs; no shell is used", func() (paths []usedPath) {
		for _, file := range (outside.Command{Line: a.command}).Files() {
			paths = append(paths, usedPath{path: file, use: reads})
		}
		return paths
	})
	command.MarkFlagsMutuallyExclusive("annealer", "annealer-command")
	durationFlag(command, &a.timeout, "annealer-timeout", "longest wait for an answer of that program (default: its own, or 1m)")
	for _, name := range coolx.AnnealerNames() {
		var env coolx.EnvConfig
		cobra.CheckErr(env.Set("annealer", name))
		for _, setting := range env.Settings() {
			if strings.HasPrefix(setting.Field, "Annealer.") && command.Flags().Lookup(setting.Name) == nil {
				setting.Help = fmt.Sprintf("for %s (default %s), %s", name, setting.Value, setting.Help)
				settingFlag(command, setting, settings, func(text string) error { return new(env).Set(setting.Name, text) })
			}
		}
	}
}

func (a *annealerFlags) given() bool { return a.name != "" || a.command != "" }

// open returns nil if no annealer is named. Call close afterwards.
func (a *annealerFlags) open(ctx context.Context) (_ anneal.Annealer, err error) {
	switch {
	case a.command != "":
		if a.started, err = outside.Open(ctx, outside.Command{Line: a.command, Timeout: a.timeout}); err != nil {
			return nil, err
		}
		return a.started, nil
	case a.timeout != 0:
		return nil, misuse{errors.New("--annealer-timeout is for the program of --annealer-command")}
	case a.name != "":
		return coolx.OpenAnnealer(a.name)
	}
	return nil, nil
}

func (a *annealerFlags) close() {
	if a.started != nil {
		a.started.Close()
	}
}

// env returns the environment of a policy on the open annealer, with the user's changes.
func (a *annealerFlags) env(annealer anneal.Annealer, problem *coolx.Problem, policy coolx.Policy, changes map[string]string) (coolx.EnvConfig, error) {
	env := coolx.EnvFor(problem, policy)
	if a.given() && a.name != env.Annealer.String() { // an agent's own annealer keeps its settings
		env = coolx.EvalConfig{Annealer: annealer}.EnvFor(problem, policy)
	}
	for name, value := range changes {
		if err := env.Set(name, value); err != nil {
			return env, misuse{err}
		}
	}
	if err := env.Check(); err != nil {
		return env, misuse{err}
	}
	return env, nil
}

// announce says what a run will ask of an outside annealer, whose anneals may cost money.
func (a *annealerFlags) announce(anneals int, env coolx.EnvConfig) {
	if a.started == nil {
		return
	}
	bound := ""
	if env.Observe == coolx.Chosen {
		bound = "at most "
	}
	fmt.Fprintf(os.Stderr, "this run needs %s%d anneals of %v, with %d reads each\n", bound, anneals, env.Annealer, env.Replicas)
}

// anneals counts those that an outside annealer has made, and is 0 for any other.
func (a *annealerFlags) anneals() int {
	if a.started == nil {
		return 0
	}
	return a.started.Anneals()
}

// explain adds what an outside annealer has done to an error that ended its work.
func (a *annealerFlags) explain(err error) error {
	if err != nil && a.anneals() > 0 {
		fmt.Fprintf(os.Stderr, "%d anneals were made\n", a.anneals())
	}
	return err
}

// lengthSettings are those of the environment that matter to one anneal.
func lengthSettings() []coolx.Setting {
	return slices.DeleteFunc(coolx.EnvConfig{}.Settings(), func(s coolx.Setting) bool {
		return !slices.Contains([]string{"replicas", "steps", "anneal-time", "monotone"}, s.Name)
	})
}
