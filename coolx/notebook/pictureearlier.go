package notebook

import (
	"encoding/csv"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/coolx-project/cool/coolx/internal/atomicfile"
	"github.com/coolx-project/cool/coolx/internal/spreadsheet"
)

// figureSuffixes are those of the files that a figure's export can have.
var figureSuffixes = []string{".pdf", ".svg", ".png", ".tiff", ".tif", ".caption.txt", ".csv"}

func withoutFormat(path string) string {
	if extension := filepath.Ext(path); slices.Contains(figureSuffixes, strings.ToLower(extension)) {
		return strings.TrimSuffix(path, extension)
	}
	return path
}

// keepEarlierExport copies an export of another origin to a name that says how it differs, such as
// earlier/fig5-side=16. Other code alone is no reason to keep it.
func keepEarlierExport(base string, origin map[string]string) error {
	fresh := map[string]string{}
	for name, value := range origin {
		fresh[spreadsheet.Text(name)] = spreadsheet.Text(value)
	}
	old := exportedOrigin(base)
	changes := differences(old, fresh)
	if len(old) == 0 || len(changes) == 0 {
		return nil
	}
	stem := filepath.Join(filepath.Dir(base), "earlier", filepath.Base(base)+"-"+asFileName(changes))
	kept := stem
	for n := 2; ; n++ {
		if other := exportedOrigin(kept); len(other) == 0 || len(differences(other, old)) == 0 {
			break
		}
		kept = fmt.Sprint(stem, "-", n)
	}
	for _, suffix := range figureSuffixes {
		if content, err := os.ReadFile(base + suffix); err == nil {
			if err := atomicfile.WriteBytes(kept+suffix, content); err != nil {
				return fmt.Errorf("cannot keep the earlier export: %w", err)
			}
		}
	}
	output{text: "the earlier export had other settings, and is kept as " + shortPath(kept), transient: true}.show()
	return nil
}

// exportedOrigin reads the settings from the CSV file of an export, if there is one.
func exportedOrigin(base string) map[string]string {
	const kind, name, value = 2, 3, 4 // columns
	file, err := os.Open(base + ".csv")
	if err != nil {
		return nil
	}
	defer func() { _ = file.Close() }()
	origin, reader := map[string]string{}, csv.NewReader(file)
	for row, err := reader.Read(); err == nil; row, err = reader.Read() {
		if len(row) > value && row[kind] == "setting" {
			origin[row[name]] = row[value]
		}
	}
	return origin
}

// differences lists "name=old value" for the settings that differ.
func differences(old, fresh map[string]string) (changes []string) {
	all := map[string]string{}
	maps.Copy(all, old)
	maps.Copy(all, fresh)
	for _, name := range slices.Sorted(maps.Keys(all)) {
		if old[name] != fresh[name] && name != "coolx.commit" {
			changes = append(changes, strings.TrimPrefix(name, "figure.")+"="+old[name])
		}
	}
	return changes
}

var unsafeInFileName = regexp.MustCompile(`[^\w.=,-]+`)

func asFileName(changes []string) string {
	const longest = 60
	name := unsafeInFileName.ReplaceAllString(strings.Join(changes, ","), "_")
	return name[:min(len(name), longest)]
}
