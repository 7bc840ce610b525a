package formats

import (
	"cmp"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/coolx-project/cool/coolx/internal/lex"
	"github.com/coolx-project/cool/coolx/internal/spreadsheet"
)

const optimaFile = "optima.csv"

// readOptima gives the entries the optima that the file at path names, if it exists. A row of another
// name is a mistake, unless that problem was left out on purpose.
func readOptima(path string, entries []*entry, leftOut func(name string) bool) error {
	named := map[string]*entry{}
	for _, e := range entries { // a file system may store an accent apart from its letter, unlike a keyboard
		named[norm.NFC.String(e.name)] = e
	}
	for _, e := range entries {
		named[e.name] = e
	}
	find := func(name string) *entry { return cmp.Or(named[name], named[norm.NFC.String(name)]) }
	return walkOptionalFile(path, func(l *lex.Lines) error {
		t, err := spreadsheet.Read(l.Source, func(cells []string) bool { return find(cells[0]) != nil })
		if err != nil {
			return err
		}
		values, seen := spreadsheet.Rows{Lines: l, Delimiter: t.Delimiter}, map[*entry]bool{}
		for _, row := range t.Rows {
			name, e := row.Cells[0], find(row.Cells[0])
			switch l.Number, l.Text = row.Line, strings.Join(row.Cells, ","); {
			case len(row.Cells) == 1 && e != nil, e == nil && leftOut(name):
				continue
			case len(row.Cells) != 2:
				return l.Expected(`"name,value"`)
			case e == nil:
				return l.Errorf("the folder has no instance named %s", lex.Quote(name))
			case seen[e]:
				return l.Errorf("a second optimum for %s", lex.Quote(name))
			}
			optimum, err := values.Value(row.Cells[1])
			if err != nil {
				return err
			}
			e.ground, seen[e] = new(e.Energy(optimum)), true
		}
		return nil
	})
}

// Published sets give the least Σ w s s in a list with rows "name energy …" or "name : energy …", or in
// a file beside each instance.
const chookOptima, solutionSuffix = "gs_energies.txt", "_sol.txt"

var (
	groundStatesName = regexp.MustCompile(`^groundstates.*\.txt$`)
	// besideGroundStates matches the highest energies, and the same instances once more for MATLAB.
	besideGroundStates = regexp.MustCompile(`^max_energy.*\.txt$|\.mat$`)
)

func isListOfOptima(name string) bool {
	return name == chookOptima || groundStatesName.MatchString(name)
}

func isPublishedOptima(dir, name string) bool {
	stem, isSolution := strings.CutSuffix(name, solutionSuffix)
	return isListOfOptima(name) || isSolution && isFile(filepath.Join(dir, stem+".txt"))
}

// SideFiles lists the files beside a problem file in which ReadInstances looks for its optimum.
func SideFiles(path string) []string {
	dir := filepath.Dir(path)
	paths := []string{filepath.Join(dir, optimaFile), strings.TrimSuffix(path, ".txt") + solutionSuffix}
	files, _ := os.ReadDir(dir) // as in readPublishedOptima
	for _, file := range files {
		if isListOfOptima(file.Name()) {
			paths = append(paths, filepath.Join(dir, file.Name()))
		}
	}
	return paths
}

// readPublishedOptima passes over the rows of other instances, as people copy a part of a set.
func readPublishedOptima(dir string, entries []*entry) error {
	named := map[string]*entry{}
	for _, e := range entries {
		named[e.name] = e
	}
	files, _ := os.ReadDir(dir) // a folder that cannot be listed may still let one file be read
	for _, file := range files {
		name := file.Name()
		solved := named[strings.TrimSuffix(name, solutionSuffix)+".txt"]
		if !isListOfOptima(name) && (solved == nil || !strings.HasSuffix(name, solutionSuffix)) {
			continue
		}
		err := walkOptionalFile(filepath.Join(dir, name), func(l *lex.Lines) error {
			for l.NextFields() {
				key, words := strings.TrimSuffix(l.Fields[0], ":"), slices.DeleteFunc(l.Fields[1:], func(word string) bool { return word == ":" })
				e := named[key]
				if key == "min_energy" {
					e = solved
				}
				if e == nil {
					continue
				}
				if len(words) == 0 {
					return l.Expected("a name and an energy")
				}
				energy, err := lex.Number(words[0])
				if err != nil {
					return l.Errorf("%w", err)
				}
				e.takePublished(energy, name)
			}
			return nil
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// takePublished keeps the lowest of several. Chook also writes binary problems.
func (e *entry) takePublished(energy float64, file string) {
	switch fits := e.meaning == AsIsingPlus || e.meaning == AsQUBO && file == chookOptima; {
	case !fits || e.sense != Minimize:
		e.notes.Warnf("the optimum in %s is not used, as it is that of the meaning ising-plus", lex.Quote(file))
	case e.ground == nil || energy < *e.ground:
		e.ground = &energy
		e.notes.Notef("the optimum is from %s", lex.Quote(file))
	}
}
