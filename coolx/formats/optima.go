package formats

import (
	"cmp"

	"golang.org/x/text/unicode/norm"
)

const optimaFile = "optima.csv"

// readOptima returns the ground energies of the problems that the file at path names, if it exists.
// A row of another name is a mistake, unless that problem was left out on purpose.
func readOptima(path string, problems map[string]*Problem, leftOut func(name string) bool) (map[string]float64, error) {
	var delimiter rune
	err := walkOptionalFile(path, func(l *lines) error {
		delimiter = cmp.Or(findDelimiter(sampleLines(l), 2), ',')
		return nil
	})
	if err != nil {
		return nil, err
	}
	// A file system may store an accent apart from its letter, unlike a keyboard.
	spellings := map[string]string{}
	for name := range problems {
		spellings[norm.NFC.String(name)] = name
	}
	energies := map[string]float64{}
	return energies, walkOptionalFile(path, func(l *lines) error {
		t := table{lines: l, delimiter: delimiter}
		for row := 0; t.nextRow(); row++ {
			name := t.fields[0]
			if problems[name] == nil {
				name = cmp.Or(spellings[norm.NFC.String(name)], name)
			}
			p := problems[name]
			_, repeated := energies[name]
			switch {
			case len(t.fields) == 1 && p != nil:
				continue
			case len(t.fields) != 2:
				return t.expected(`"name,value"`)
			case p == nil && row == 0 && !resemblesNumber(t.fields[1]), p == nil && leftOut(name):
				continue
			case p == nil:
				return t.errorf("the folder has no instance named %s", quote(name))
			case repeated:
				return t.errorf("a second optimum for %s", quote(name))
			}
			optimum, err := t.value(t.fields[1])
			if err != nil {
				return err
			}
			energies[name] = p.Energy(optimum)
		}
		return nil
	})
}
