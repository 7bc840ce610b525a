package formats

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/coolx-project/cool/coolx/internal/decode"
	"github.com/coolx-project/cool/coolx/internal/lex"
	"github.com/coolx-project/cool/coolx/ising"
)

func isInstanceFolder(dir string) bool {
	info, err := os.Stat(filepath.Join(dir, "latfile"))
	return err == nil && info.Mode().IsRegular()
}

// readInstanceFolder reads the paper's layout: latfile, and perhaps gs_energy and latinit.
func readInstanceFolder(dir string) (*entry, error) {
	p, err := ReadFile(filepath.Join(dir, "latfile"), Options{Format: Latfile})
	if err != nil {
		return nil, err
	}
	p.name = filepath.Base(dir)
	e := &entry{Problem: p}
	err = walkOptionalFile(filepath.Join(dir, "gs_energy"), func(l *lex.Lines) error {
		perSpin, err := readGroundEnergy(l)
		if e.ground = new(perSpin * float64(p.Variables())); err == nil && !isFinite(*e.ground) {
			return fmt.Errorf("%v per spin overflows the total energy", perSpin)
		}
		return err
	})
	if err == nil {
		err = walkOptionalFile(filepath.Join(dir, "latinit"), func(l *lex.Lines) error {
			start, err := readStart(l)
			if err != nil {
				return err
			}
			return e.setStart(start)
		})
	}
	return e, err
}

func readGroundEnergy(l *lex.Lines) (float64, error) {
	const what = "one number, the ground energy per spin"
	if !l.NextFields() {
		return 0, errors.New("the file is empty: expected " + what)
	}
	energy, err := lex.Number(l.Fields[0])
	if err != nil {
		return 0, l.Errorf("%w", err)
	}
	if len(l.Fields) > 1 || l.NextFields() {
		return 0, l.Expected(what)
	}
	return energy, nil
}

func readStart(l *lex.Lines) (ising.State, error) {
	var start ising.State
	for l.NextFields() {
		for _, field := range l.Fields {
			spin, err := lex.Number(field)
			if err != nil || spin != 1 && spin != -1 {
				return nil, l.Errorf("entry %d of the state is %s, not +1 or -1", len(start), lex.Quote(field))
			}
			start = append(start, int8(spin))
		}
	}
	return start, nil
}

// setStart refuses a state of the wrong length, with one exception. The published folder of the
// weak-strong clusters has 64 values for its 16 spins, while the paper starts in the local minimum.
func (e *entry) setStart(start ising.State) error {
	const publishedEntries = 64
	if wsc := ising.WeakStrongClusters(); len(start) == publishedEntries && sameModel(e.model, wsc.Model) {
		e.start = wsc.Start
		e.notes.Notef("latinit has 64 entries for the 16 spins of the weak-strong clusters, so the start is their local minimum, as in the paper")
		return nil
	}
	if err := start.Check(e.model.Spins()); err != nil {
		return fmt.Errorf("%w: mend the file, or remove it for random starts", err)
	}
	e.start = start
	return nil
}

func sameModel(a, b *ising.Model) bool {
	return a.Spins() == b.Spins() && slices.Equal(slices.Collect(FromModel(a).terms()), slices.Collect(FromModel(b).terms()))
}

// walkOptionalFile hands the lines of a side file to parse, if the file exists.
func walkOptionalFile(path string, parse func(*lex.Lines) error) error {
	if _, err := os.Lstat(path); errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }()
	text, err := decode.Text(file, statedLimits.bytes)
	if err == nil {
		l := lex.NewLines(text)
		err = l.Finish(parse(l))
	}
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}
