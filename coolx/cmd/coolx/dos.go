package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/coolx-project/cool/coolx/formats"
	"github.com/coolx-project/cool/coolx/ising"
	"github.com/coolx-project/cool/coolx/wanglandau"
)

type counting struct {
	side       int
	problem    problemFlags
	instance   int
	config     wanglandau.ModelConfig
	betas      []float64
	out        string
	checkpoint checkpointFlag
	json       bool

	bar   progress
	last  wanglandau.Progress
	start time.Time
}

func dosCommand() *cobra.Command {
	c := counting{config: wanglandau.ModelConfig{Rounds: wanglandau.DefaultRounds}}
	command := &cobra.Command{
		Use:   "dos (--problem P | --size L) --out FILE",
		Short: "Estimate a density of states, and the thermodynamics at any temperature",
		Long: "Estimate g(E) of a problem, or the joint density g(E, M) of the periodic L × L ferromagnet.\n" +
			"E is the energy H = −ΣJss − Σhs, with the problem's offset; for a cut it is minus the cut.\n" +
			"After an interrupt or a crash, the same command resumes.",
		Example: "  coolx dos --problem glass:10 --out glass.csv --beta 0.5,1,2",
		Args:    noArguments,
		RunE:    action(c.run),
	}
	c.problem.addTo(command)
	delete(command.Flag("problem").Annotations, cobra.BashCompOneRequiredFlag) // --size may stand in for it
	countFlag(command, &c.instance, "instance", 0, "which instance of a family or a folder, counted from 0")
	command.Flags().Var(&value{"W", "", c.setBinWidth}, "bin-width", "width of the bins of E (default: exact levels if the problem has them, else a fine width)")
	countFlag(command, &c.side, "size", 2, fmt.Sprint("side of the ferromagnet, at most ", wanglandau.MaxSide))
	nameFlag(command, &c.out, writes, "out", "FILE", "CSV file to write: E,ln_g,ln_g_error,E_low,E_high, or with --size E,M,ln_g")
	command.Flags().Var(&value{"B,B", "", c.addBetas}, "beta", "print the energy, entropy, free energy and specific heat per spin at these β")
	countFlag(command, &c.config.Rounds, "rounds", 1, "length of the run; the error falls as 1/√rounds")
	seedFlag(command, &c.config.Seed)
	c.checkpoint.addTo(command)
	threadsFlag(command, &c.config.Threads)
	jsonFlag(command, &c.json)
	require(command, "out")
	command.MarkFlagsOneRequired("problem", "size")
	return command
}

func (c *counting) setBinWidth(text string) (err error) {
	if c.config.BinWidth, err = parseFinite(text); err == nil && c.config.BinWidth <= 0 {
		return errors.New("it must be above 0")
	}
	return err
}

func (c *counting) addBetas(list string) error {
	for text := range strings.SplitSeq(list, ",") {
		beta, err := parseFinite(strings.TrimSpace(text))
		if err != nil {
			return err
		}
		c.betas = append(c.betas, beta)
	}
	return nil
}

func (c *counting) run(ctx context.Context, _ []string) error {
	c.config.Checkpoint, c.start = c.checkpoint.path(c.out), time.Now()
	c.config.Progress = func(p wanglandau.Progress) {
		c.last = p
		c.bar.show(p.Round, p.Rounds, fmt.Sprintf("rounds, error in ln g %.3f", max(p.IdentityError, p.Error)))
	}
	switch {
	case c.side == 0:
		return c.countProblem(ctx)
	case c.problem.name != "" || c.problem.options != formats.Options{} || c.instance != 0 || c.config.BinWidth != 0:
		return misuse{errors.New("--size is for the ferromagnet, and does not go with --problem or its flags")}
	case c.side > wanglandau.MaxSide:
		return misuse{fmt.Errorf("size is %d, and must be from 2 to %d", c.side, wanglandau.MaxSide)}
	}
	return c.countFerromagnet(ctx)
}

func (c *counting) countFerromagnet(ctx context.Context) error {
	density, err := wanglandau.Run(ctx, wanglandau.Config{
		Side: c.side, Seed: c.config.Seed, Rounds: c.config.Rounds, Threads: c.config.Threads,
		Checkpoint: c.config.Checkpoint, Progress: c.config.Progress,
	})
	if err := c.save(density, err); err != nil {
		return err
	}
	return show(latticeDensityReport{c.report(density.Spectrum()), number(density.IdentityError())}, c.json)
}

func (c *counting) countProblem(ctx context.Context) error {
	instance, err := c.openInstance(ctx)
	if err != nil {
		return err
	}
	spectrum, err := wanglandau.RunModel(ctx, instance.Model, c.config)
	if err := c.save(spectrum, err); err != nil {
		return err
	}
	const unreliable = 0.3 // an error at which one or two walkers have made most visits
	lowest := spectrum.Bins[0]
	if instance.Solved && lowest.Low > instance.GroundEnergy && !instance.IsGround(lowest.Low) {
		fmt.Fprintf(os.Stderr, "warning: the walk did not reach the ground energy %g: raise --rounds\n", instance.GroundEnergy)
	} else if c.last.Missing > 0 || c.last.Error > unreliable {
		fmt.Fprintln(os.Stderr, "warning: some energies were seldom reached, and others may be missing: see ln_g_error, or raise --rounds")
	}
	return show(problemDensityReport{c.report(spectrum), instance.Name, spectrum.BinWidth, number(lowest.E), number(c.last.Error), spectrum}, c.json)
}

func (c *counting) openInstance(ctx context.Context) (ising.Instance, error) {
	problem, err := c.problem.open(ctx)
	if err != nil {
		return ising.Instance{}, err
	}
	instances, err := abandonable(ctx, problem.First(min(c.instance, math.MaxInt-1)+1).Instances)
	if err != nil {
		return ising.Instance{}, err
	}
	if c.instance >= len(instances) {
		return ising.Instance{}, misuse{fmt.Errorf("instance is %d, and must be from 0 to %d", c.instance, len(instances)-1)}
	}
	instance := instances[c.instance]
	if instance.Reading != "" {
		fmt.Fprintln(os.Stderr, instance.Reading)
	}
	return instance, nil
}

// save takes the result and the error of a run.
func (c *counting) save(result interface{ Save(path string) error }, err error) error {
	c.bar.clear()
	if err != nil && !errors.Is(err, context.Canceled) {
		return err
	}
	if err == nil {
		err = result.Save(c.out)
	}
	if err != nil {
		return c.checkpoint.explain(err, c.out)
	}
	return c.checkpoint.remove(c.out)
}

func (c *counting) report(spectrum *wanglandau.Spectrum) densityReport {
	r := densityReport{Out: c.out, Cells: c.last.Cells, Seconds: time.Since(c.start).Seconds()}
	for _, beta := range c.betas {
		t := spectrum.At(beta)
		r.Thermodynamics = append(r.Thermodynamics, thermodynamics{beta, number(t.Energy), number(t.Entropy), number(t.FreeEnergy), number(t.SpecificHeat)})
		r.lines += fmt.Sprint("\n", t)
	}
	return r
}

type densityReport struct {
	Out            string           `json:"out"`
	Cells          int              `json:"cells"`
	Seconds        float64          `json:"seconds"`
	Thermodynamics []thermodynamics `json:"thermodynamics,omitempty"`
	lines          string
}

type thermodynamics struct {
	Beta         float64 `json:"beta"`
	Energy       number  `json:"energy_per_spin"`
	Entropy      number  `json:"entropy_per_spin"`
	FreeEnergy   number  `json:"free_energy_per_spin"`
	SpecificHeat number  `json:"specific_heat_per_spin"`
}

type latticeDensityReport struct {
	densityReport
	IdentityError number `json:"identity_error"`
}

func (r latticeDensityReport) String() string {
	return fmt.Sprintf("%s: %d cells; exact identities hold within %.2g in ln g (%.1f s)%s", r.Out, r.Cells, r.IdentityError, r.Seconds, r.lines)
}

type problemDensityReport struct {
	densityReport
	Instance     string  `json:"instance"`
	BinWidth     float64 `json:"bin_width"`
	LowestEnergy number  `json:"lowest_energy"`
	LargestError number  `json:"largest_error"`
	spectrum     *wanglandau.Spectrum
}

func (r problemDensityReport) String() string {
	return fmt.Sprintf("%s: %s has %v (%.1f s)%s", r.Out, r.Instance, r.spectrum, r.Seconds, r.lines)
}
