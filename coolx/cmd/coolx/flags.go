package main

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"time"

	"github.com/spf13/cobra"

	"github.com/coolx-project/cool/coolx"
	"github.com/coolx-project/cool/coolx/formats"
)

// A value is a flag that checks its text as it is parsed, so that a bad one is wrong usage.
type value struct {
	placeholder, text string
	parse             func(string) error
}

func (v *value) String() string { return v.text }
func (v *value) Type() string   { return v.placeholder }
func (v *value) Set(text string) error {
	v.text = text
	return v.parse(text)
}

func countFlag(command *cobra.Command, target *int, name string, least int, help string) {
	command.Flags().Var(&value{"N", strconv.Itoa(*target), func(text string) (err error) {
		if *target, err = strconv.Atoi(text); err != nil || *target < least {
			return fmt.Errorf("it must be a whole number from %d up", least)
		}
		return nil
	}}, name, help)
}

func threadsFlag(command *cobra.Command, target *int) {
	countFlag(command, target, "threads", 0, "cores to use (default all)")
}

func seedFlag(command *cobra.Command, target *uint64) {
	command.Flags().Var(&value{"S", "", func(text string) (err error) {
		if *target, err = strconv.ParseUint(text, 10, 64); err != nil {
			return errors.New("it must be a whole number that is not negative")
		}
		return nil
	}}, "seed", "seed of every random choice (default 0)")
}

func durationFlag(command *cobra.Command, target *time.Duration, name, help string) {
	command.Flags().Var(&value{"TIME", "", func(text string) (err error) {
		if _, bare := parseFinite(text); bare == nil {
			text += "s"
		}
		if *target, err = time.ParseDuration(text); err != nil || *target < time.Microsecond {
			return errors.New("it must be a positive time, such as 500ms, 10s or 2m")
		}
		return nil
	}}, name, help)
}

func parseFinite(text string) (float64, error) {
	x, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
		return 0, errors.New("it must be a finite number")
	}
	return x, nil
}

func formatFlag(command *cobra.Command, target *formats.Format, name, help string) {
	command.Flags().Var(&value{"F", "", func(text string) (err error) {
		*target, err = formats.ParseFormat(text)
		return err
	}}, name, help)
}

func jsonFlag(command *cobra.Command, target *bool) {
	command.Flags().BoolVar(target, "json", false, "print one JSON object")
}

// settingFlags adds a flag for each setting, and returns the values that the user gives, by name.
func settingFlags(command *cobra.Command, settings []coolx.Setting) map[string]string {
	given := map[string]string{}
	for _, setting := range settings {
		settingFlag(command, setting, given, func(text string) error { return new(coolx.Recipe).Set(setting.Name, text) })
	}
	return given
}

func settingFlag(command *cobra.Command, setting coolx.Setting, given map[string]string, check func(text string) error) {
	help := setting.Help
	if setting.Allowed != "" {
		help += ": " + setting.Allowed
	}
	v := &value{"V", "", func(text string) error {
		given[setting.Name] = text
		return check(text)
	}}
	if flag := command.Flags().VarPF(v, setting.Name, "", help); setting.Value == "false" {
		v.placeholder, flag.NoOptDefVal = "bool", "true"
		flag.Usage += "; --" + setting.Name + "=false turns it off"
	}
}

func require(command *cobra.Command, flags ...string) {
	for _, flag := range flags {
		cobra.CheckErr(command.MarkFlagRequired(flag))
	}
}

func noArguments(_ *cobra.Command, args []string) error {
	if len(args) > 0 {
		return fmt.Errorf("unexpected argument %q", args[0])
	}
	return nil
}

func oneFile(command *cobra.Command, args []string) error {
	if len(args) == 0 {
		return errors.New("a FILE is needed")
	}
	return noArguments(command, args[1:])
}
