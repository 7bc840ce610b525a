package notebook

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/coolx-project/cool/coolx"
	"github.com/coolx-project/cool/coolx/formats"
	"github.com/coolx-project/cool/coolx/internal/doubt"
	"github.com/coolx-project/cool/coolx/internal/provenance"
	"github.com/coolx-project/cool/coolx/ising"
)

// ReadProblem is [formats.ReadFile], with advice that names the fields of the options and not flags.
func ReadProblem(path string, options formats.Options) *formats.Problem {
	problem, err := formats.ReadFile(path, options)
	return Must(problem, withOptionAdvice(err))
}

// ReadInstances is [formats.ReadInstancesWith], with advice as in [ReadProblem]. It warns if the
// reading of the files is in doubt.
func ReadInstances(path string, options formats.Options) []ising.Instance {
	instances, err := formats.ReadInstancesWith(path, options)
	Check(withOptionAdvice(err))
	if doubts := doubt.Among(instances); doubts != "" {
		quietly("doubts about "+path, inTermsOfOptions(doubts))
	}
	return instances
}

// Reading says how a file was understood, as [formats.Problem.String] does, with advice as in [ReadProblem].
func Reading(problem *formats.Problem) string { return inTermsOfOptions(problem.String()) }

func withOptionAdvice(err error) error {
	switch {
	case err == nil:
		return nil
	case errors.Is(err, formats.ErrSeveralProblems):
		return fmt.Errorf("%w; write Problem: 1, or another number, in formats.Options{…}", err)
	}
	return errors.New(inTermsOfOptions(err.Error()))
}

var readingFlag = regexp.MustCompile(`\B--((as|format) [a-z-]+|mirrored\b|maximize\b)`)

// inTermsOfOptions turns the flags in a message of package formats into what a cell must say.
func inTermsOfOptions(message string) string {
	if !readingFlag.MatchString(message) {
		return message
	}
	return readingFlag.ReplaceAllStringFunc(message, func(flag string) string {
		name, value, hasValue := strings.Cut(flag[2:], " ")
		field := strings.ToUpper(name[:1]) + name[1:]
		if hasValue {
			return fmt.Sprintf("%s: %q", field, value)
		}
		return field + ": true"
	}) + "; write your choice in formats.Options{…}"
}

// WithOptima returns the problem's test instances with a ground energy for each, which a success rate
// needs. Where none is known, the lowest that [coolx.Solve] finds with so many proposed flips for each
// spin stands in for it, and a line says so. A problem that lacks none is returned as it is.
func WithOptima(problem *coolx.Problem, flipsPerSpin float64) *coolx.Problem {
	name, err := provenance.Of(problem)
	if _, known := completeProblems.Load(name); known {
		return problem
	}
	instances := Must(problem.Instances())
	if !slices.ContainsFunc(instances, func(i ising.Instance) bool { return !i.Solved }) {
		if err == nil && !name.Unsure {
			completeProblems.Store(name, true)
		}
		return problem
	}
	key := Must(provenance.Of("optima", instances, flipsPerSpin, coolx.SolveConfig{}))
	energies := Must(loadOrCompute(key, "result", func() ([]float64, error) { return lowestEnergies(instances, flipsPerSpin) }))
	for i := range instances {
		if instance := &instances[i]; !instance.Solved {
			instance.GroundEnergy, instance.Solved, instance.BestKnown = energies[i], true, true
		}
	}
	quietly("best known", "Where no optimum is known, the best that Solve finds stands in for it.")
	return Must(coolx.NewProblem(problem.String(), instances...))
}

// completeProblems holds the keys of those that lack no optimum. To find that out can take a proof.
var completeProblems sync.Map

func lowestEnergies(instances []ising.Instance, flipsPerSpin float64) ([]float64, error) {
	if !(1 <= flipsPerSpin && flipsPerSpin <= 1e11) {
		return nil, fmt.Errorf("the flips for each spin are %v, and must be from 1 to 1e11", flipsPerSpin)
	}
	bar := NewProgress("searches for an optimum", len(instances)).Announce("take fewer instances, or a lower budget")
	energies := make([]float64, len(instances))
	for i, instance := range instances {
		if bar.Set(i); instance.Solved {
			continue
		}
		config := coolx.SolveConfig{Proposals: int64(flipsPerSpin) * int64(instance.Model.Spins())}
		solution, err := coolx.Solve(Context(), formats.FromModel(instance.Model), config)
		if err = errors.Join(err, Context().Err()); err != nil { // if stopped, Solve returns its best so far
			return nil, err
		}
		energies[i] = solution.Objective
	}
	bar.Set(len(instances))
	return energies, nil
}
