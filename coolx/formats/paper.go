package formats

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/coolx-project/cool/coolx/ising"
)

func isInstanceFolder(dir string) bool {
	info, err := os.Stat(filepath.Join(dir, "latfile"))
	return err == nil && info.Mode().IsRegular()
}

// readInstanceFolder reads the paper's layout: latfile, and perhaps gs_energy and latinit.
func readInstanceFolder(dir string) (ising.Instance, *Problem, error) {
	p, err := ReadFile(filepath.Join(dir, "latfile"), Options{Format: Latfile})
	if err != nil {
		return ising.Instance{}, nil, err
	}
	instance := ising.Instance{Name: filepath.Base(dir), Model: p.Model(), Reading: p.Reading()}
	err = walkOptionalFile(filepath.Join(dir, "gs_energy"), func(l *lines) error {
		perSpin, err := readGroundEnergy(l)
		instance.GroundEnergy, instance.Solved = perSpin*float64(p.Variables()), true
		if err == nil && !isFinite(instance.GroundEnergy) {
			return fmt.Errorf("%v per spin overflows the total energy", perSpin)
		}
		return err
	})
	if err == nil {
		err = walkOptionalFile(filepath.Join(dir, "latinit"), func(l *lines) error {
			start, err := readStart(l)
			if err != nil {
				return err
			}
			return setStart(&instance, start)
		})
	}
	return instance, p, err
}

func readGroundEnergy(l *lines) (float64, error) {
	const what = "one number, the ground energy per spin"
	if !l.nextFields() {
		return 0, errors.New("the file is empty: expected " + what)
	}
	energy, err := parseNumber(l.fields[0])
	if err != nil {
		return 0, l.errorf("%w", err)
	}
	if len(l.fields) > 1 || l.nextFields() {
		return 0, l.expected(what)
	}
	return energy, nil
}

func readStart(l *lines) (ising.State, error) {
	var start ising.State
	for l.nextFields() {
		for _, field := range l.fields {
			spin, err := parseNumber(field)
			if err != nil || spin != 1 && spin != -1 {
				return nil, l.errorf("entry %d of the state is %s, not +1 or -1", len(start), quote(field))
			}
			start = append(start, int8(spin))
		}
	}
	return start, nil
}

// setStart refuses a state of the wrong length, with one exception. The published folder of the
// weak-strong clusters has 64 values for its 16 spins, while the paper starts in the local minimum.
func setStart(instance *ising.Instance, start ising.State) error {
	const publishedEntries = 64
	if wsc := ising.WeakStrongClusters(); len(start) == publishedEntries && sameModel(instance.Model, wsc.Model) {
		instance.Start = wsc.Start
		instance.Reading += "; latinit has 64 entries for the 16 spins of the weak-strong clusters, " +
			"so the start is their local minimum, as in the paper"
		return nil
	}
	if err := start.Check(instance.Model.Spins()); err != nil {
		return fmt.Errorf("%w: mend the file, or remove it for random starts", err)
	}
	instance.Start = start
	return nil
}

func sameModel(a, b *ising.Model) bool {
	return a.Spins() == b.Spins() && slices.Equal(slices.Collect(FromModel(a).terms()), slices.Collect(FromModel(b).terms()))
}

// walkOptionalFile hands the lines of a side file to parse, if the file exists.
func walkOptionalFile(path string, parse func(*lines) error) error {
	if _, err := os.Lstat(path); errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }()
	text, err := decode(file, statedLimits.bytes)
	if err == nil {
		l := newLines(text, statedLimits)
		err = l.finish(parse(l))
	}
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}
