package sweep

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/BurntSushi/toml"
)

// A Plan is a study: what to compute, and where to keep it.
type Plan struct {
	// Folder holds the agents, checkpoints, evaluations and the table. Plans may share one and
	// its finished jobs; the table is then that of the plan that ran last.
	Folder string `toml:"folder"`
	Grids  []Grid `toml:"grid"`
	// CheckpointEvery is the least time between two checkpoints of a job, by default 15 seconds.
	CheckpointEvery time.Duration `toml:"checkpoint-every"`
	Slurm           Slurm         `toml:"slurm"`

	base string // where the relative paths of the grids start; empty for the working directory
}

// A Grid stands for every combination of its problems, settings and seeds.
type Grid struct {
	// Problems holds names as [coolx.OpenProblem] takes them.
	Problems []string `toml:"problems"`
	// Format, As, Mirrored and Maximize say how to read a folder of problem files, as in [formats.Options].
	Format   string `toml:"format"`
	As       string `toml:"as"`
	Mirrored bool   `toml:"mirrored"`
	Maximize bool   `toml:"maximize"`

	// Annealer names a built-in annealer, whose own settings go with the others. AnnealerCommand is
	// instead the program of an outside one, which runs in the folder where relative paths start.
	Annealer        string `toml:"annealer"`
	AnnealerCommand string `toml:"annealer-command"`

	// Schedules and Agents (files or built-in names) are only evaluated. A grid with neither trains.
	Schedules []string `toml:"schedules"`
	Agents    []string `toml:"agents"`
	// Settings holds what [coolx.NewConfig] takes, and "init" for an agent to start from.
	Settings Settings `toml:"settings"`
	// Seeds are for both training and evaluation; by default there is one, 0.
	Seeds []uint64 `toml:"seeds"`

	// Evaluation changes the policy's environment for the evaluation alone, so one training
	// serves all its combinations.
	Evaluation Settings `toml:"evaluation"`
	// Runs is the number of episodes on each instance, by default 100.
	Runs int `toml:"runs"`
	// Test evaluates on the test instances in place of the validation instances. Make no choice on them.
	Test bool `toml:"test"`
	// Instances, unless 0, evaluates on so many instances only, as [coolx.Problem.First] does.
	Instances int `toml:"instances"`
}

// Settings maps the name of a setting to one value, or to a slice of values to try:
//
//	Settings{"episodes": 2000, "clip": []float64{0.1, 0.2}}
type Settings map[string]any

// Slurm holds what [Submit] needs to know about a cluster.
type Slurm struct {
	// Options go to sbatch as they are, each in the form "--time=2:00:00".
	Options []string `toml:"options"`
	// AtOnce, unless 0, limits how many tasks of an array run at a time.
	AtOnce int `toml:"at-once"`
	// ArraySize, unless 0, makes arrays smaller than the cluster's limits would.
	ArraySize int `toml:"array-size"`
	// Program is coolx as the nodes find it. By default they run a copy of [Options.Program].
	// A relative path starts where those of the grids do, and a bare name is sought on the nodes' PATH.
	Program string `toml:"program"`
}

// Load reads a plan from a TOML file, in which relative paths start at the file's own folder.
// Unless the file names a folder for the results, that of study.toml is study.results.
func Load(path string) (Plan, error) {
	plan, err := decode(path)
	if err != nil {
		return Plan{}, fmt.Errorf("cannot read the sweep %s: %w", path, err)
	}
	plan.base = filepath.Dir(path)
	name := strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
	plan.Folder = within(plan.base, cmp.Or(plan.Folder, name+".results"))
	return plan, nil
}

func decode(path string) (plan Plan, err error) {
	info, err := os.Stat(path)
	if err != nil {
		return plan, errors.Unwrap(err)
	}
	if !info.Mode().IsRegular() {
		return plan, errors.New("it is a folder or a device, not a file")
	}
	keys, err := toml.DecodeFile(path, &plan)
	if err != nil {
		return plan, err
	}
	if unknown := keys.Undecoded(); len(unknown) > 0 {
		return plan, fmt.Errorf("there is no key %s; hyperparameters go under [grid.settings], and sbatch's options in slurm.options", unknown[0])
	}
	for i, grid := range plan.Grids { // the decoder wraps a negative number around
		if slices.ContainsFunc(grid.Seeds, func(seed uint64) bool { return seed > math.MaxInt64 }) {
			return plan, fmt.Errorf("grid %d: seeds must not be negative", i+1)
		}
	}
	return plan, nil
}

func (p Plan) check() error {
	switch {
	case p.Folder == "":
		return errors.New("the plan has no folder for its results")
	case len(p.Grids) == 0:
		return errors.New("the plan has no grid")
	case p.CheckpointEvery != 0 && p.CheckpointEvery < time.Millisecond:
		return fmt.Errorf(`checkpoint-every is %v, and must be 1ms or more: write a unit, as in "30s"`, p.CheckpointEvery)
	}
	return p.Slurm.check()
}

func within(base, path string) string {
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(base, path)
}
