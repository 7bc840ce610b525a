package formats

import (
	"cmp"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/coolx-project/cool/coolx/ising"
)

// ReadInstances reads instances to train or evaluate on, in name order.
//
// The folder dir is an instance folder of the paper (latfile, and perhaps gs_energy and latinit),
// or it holds such folders and problem files of any format. Hidden files and READMEs are passed
// over; anything else that does not read is an error. Known optima go in a file optima.csv, with
// rows "name,value" that give a [Problem.Name] and its objective, or no value if it is unknown. The optima of
// published sets are read as they come: gs_energies.txt, groundstates*.txt, and NAME_sol.txt beside NAME.txt.
//
// In place of a folder, dir may be one problem file. Its optimum is then looked up in the files beside it.
func ReadInstances(dir string) ([]ising.Instance, error) { return ReadInstancesWith(dir, Options{}) }

// ReadInstancesWith is ReadInstances with options for the problem files.
func ReadInstancesWith(dir string, options Options) ([]ising.Instance, error) {
	paths, err := instancePaths(dir)
	if err != nil {
		return nil, err
	}
	var entries []*entry
	for _, path := range paths {
		found, err := readEntries(path, options)
		if err != nil {
			return nil, err
		}
		entries = append(entries, found...)
	}
	leftOut := func(name string) bool { return options.Problem != 0 && strings.Contains(name, "#") }
	if isFile(dir) {
		dir, leftOut = filepath.Dir(dir), func(string) bool { return true }
	}
	if err := cmp.Or(readPublishedOptima(dir, entries), readOptima(filepath.Join(dir, optimaFile), entries, leftOut)); err != nil {
		return nil, err
	}
	instances := make([]ising.Instance, len(entries))
	for i, e := range entries {
		instances[i] = ising.Instance{
			Name: e.name, Model: e.model, Start: e.start,
			Reading: e.Reading(), Doubts: e.Doubts(), Maximized: e.Sense() == Maximize,
		}
		if e.ground != nil {
			instances[i].GroundEnergy, instances[i].Solved = *e.ground, true
		}
	}
	return instances, nil
}

// An entry is a problem of a folder, with what the files beside it say.
type entry struct {
	*Problem
	ground *float64 // the lowest energy, or nil
	start  ising.State
}

func readEntries(path string, options Options) (entries []*entry, err error) {
	if isInstanceFolder(path) {
		e, err := readInstanceFolder(path)
		if err == nil && (options.Mirrored || options.As != "" && options.As != AsIsingPlus) {
			e.notes.Warnf("an instance folder of the paper is always read as it stands")
		}
		return []*entry{e}, err
	}
	problems, err := readFile(path, options, false)
	for _, p := range problems {
		entries = append(entries, &entry{Problem: p})
	}
	return entries, err
}

func instancePaths(dir string) ([]string, error) {
	if isInstanceFolder(dir) || isFile(dir) {
		return []string{dir}, nil
	}
	files, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	hasGroundStates := slices.ContainsFunc(files, func(file fs.DirEntry) bool { return groundStatesName.MatchString(file.Name()) })
	var paths []string
	for _, file := range files {
		if isSideFile(file.Name()) || isPublishedOptima(dir, file.Name()) || hasGroundStates && besideGroundStates.MatchString(file.Name()) {
			continue
		}
		path := filepath.Join(dir, file.Name())
		info, err := os.Stat(path)
		if err != nil {
			return nil, err
		}
		if !info.Mode().IsRegular() && !isInstanceFolder(path) {
			return nil, fmt.Errorf("%s is neither a problem file nor a folder with a latfile", path)
		}
		paths = append(paths, path)
	}
	if paths == nil {
		return nil, fmt.Errorf("%s holds no instances", dir)
	}
	return paths, nil
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.IsDir()
}

// isSideFile covers notes, and what file managers and editors leave in a folder.
func isSideFile(name string) bool {
	lower := strings.ToLower(name)
	return name == optimaFile || name[0] == '.' || strings.HasSuffix(name, "~") || strings.HasPrefix(lower, "readme") ||
		lower == "thumbs.db" || lower == "desktop.ini" || lower == "__macosx"
}
