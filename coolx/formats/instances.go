package formats

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/coolx-project/cool/coolx/internal/doubt"
	"github.com/coolx-project/cool/coolx/ising"
)

// ReadInstances reads instances to train or evaluate on, in name order.
//
// The folder dir is an instance folder of the paper (latfile, and perhaps gs_energy and latinit),
// or it holds such folders and problem files of any format. Hidden files and READMEs are passed
// over; anything else that does not read is an error. Known optima go in a file optima.csv, with
// rows "name,value" that give a [Problem.Name] and its objective, or no value if it is unknown.
//
// In place of a folder, dir may be one problem file. Its optimum is then looked up in the optima.csv beside it.
func ReadInstances(dir string) ([]ising.Instance, error) { return ReadInstancesWith(dir, Options{}) }

// ReadInstancesWith is ReadInstances with options for the problem files.
func ReadInstancesWith(dir string, options Options) ([]ising.Instance, error) {
	paths, err := instancePaths(dir)
	if err != nil {
		return nil, err
	}
	var instances []ising.Instance
	problems := map[string]*Problem{}
	for _, path := range paths {
		if isInstanceFolder(path) {
			instance, p, err := readInstanceFolder(path)
			if err != nil {
				return nil, err
			}
			if options.Mirrored || options.As != "" && options.As != AsIsingPlus {
				instance.Reading += "; " + doubt.Warning + "an instance folder of the paper is always read as it stands"
			}
			instances, problems[instance.Name] = append(instances, instance), p
			continue
		}
		found, err := readFile(path, options, false)
		if err != nil {
			return nil, err
		}
		for _, p := range found {
			problems[p.Name()] = p
			instances = append(instances, ising.Instance{Name: p.Name(), Model: p.Model(), Reading: p.Reading()})
		}
	}
	leftOut := func(name string) bool { return options.Problem != 0 && strings.Contains(name, "#") }
	if isFile(dir) {
		dir, leftOut = filepath.Dir(dir), func(string) bool { return true }
	}
	energies, err := readOptima(filepath.Join(dir, optimaFile), problems, leftOut)
	if err != nil {
		return nil, err
	}
	for i, instance := range instances {
		if energy, known := energies[instance.Name]; known {
			instances[i].GroundEnergy, instances[i].Solved = energy, true
		}
	}
	return instances, nil
}

func instancePaths(dir string) ([]string, error) {
	if isInstanceFolder(dir) || isFile(dir) {
		return []string{dir}, nil
	}
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	var paths []string
	for _, entry := range entries {
		if isSideFile(entry.Name()) {
			continue
		}
		path := filepath.Join(dir, entry.Name())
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
