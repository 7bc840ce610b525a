package main

import (
	"math"
	"regexp"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/coolx-project/cool/coolx/formats"
)

// A targetFlag is an objective that is good enough. Papers round their optima, so one that is typed
// with decimals is reached by every value that rounds to it.
type targetFlag struct {
	given        bool
	value, slack float64
}

func (t *targetFlag) addTo(command *cobra.Command, help string) {
	command.Flags().Var(&value{"V", "", t.parse}, "target", help+"; with decimals, a value that rounds to it counts")
}

var withDecimals = regexp.MustCompile(`^[+-]?\d*\.(\d+)(?:[eE]([+-]?\d+))?$`)

func (t *targetFlag) parse(text string) (err error) {
	*t = targetFlag{given: true}
	if match := withDecimals.FindStringSubmatch(text); match != nil {
		exponent, _ := strconv.Atoi(match[2])           // 0 if there is none
		if last := exponent - len(match[1]); last < 0 { // 1.5e3 is a whole number
			t.slack = math.Pow10(last) / 2
		}
	}
	t.value, err = parseFinite(text)
	return err
}

// worst returns the worst objective that reaches the target, or nil if none was given.
func (t targetFlag) worst(sense formats.Sense) *float64 {
	switch {
	case !t.given:
		return nil
	case sense == formats.Maximize:
		return new(t.value - t.slack)
	}
	return new(t.value + t.slack)
}
