package revision

import (
	"path/filepath"
	"reflect"
	"regexp"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
)

// Module is the path of the library's module.
var Module = strings.TrimSuffix(reflect.TypeFor[repository]().PkgPath(), "/coolx/internal/revision")

// Checkout returns the folder that the library was compiled from. With -trimpath it is not absolute.
func Checkout() string {
	_, thisFile, _, _ := runtime.Caller(0)
	return filepath.Join(thisFile, "..", "..", "..", "..")
}

const (
	unknown        = "unknown"
	changed        = " (changed)"
	perhapsChanged = " (perhaps changed)"
	digits         = 12
)

// Current names the program's source in one of these ways:
//
//	1018c31f0a9b                    exactly that commit
//	1018c31f0a9b (changed)          that commit, with edits
//	1018c31f0a9b (perhaps changed)  the checkout has been edited since the program was built
//	v1.2.3                          a tagged version
//	unknown                         there is no record and no git
func Current() string { return current() }

var current = sync.OnceValue(func() string {
	if build, ok := debug.ReadBuildInfo(); ok {
		if name := recorded(build); name != "" {
			return name
		}
	}
	return repository(Checkout()).ofProgram()
})

var pseudoVersion = regexp.MustCompile(`\d{14}-([0-9a-f]{12})$`)

// recorded returns what the go command wrote into the program, or "".
func recorded(build *debug.BuildInfo) string {
	settings := map[string]string{}
	for _, setting := range build.Settings {
		settings[setting.Key] = setting.Value
	}
	if commit := settings["vcs.revision"]; build.Main.Path == Module && len(commit) >= digits {
		if settings["vcs.modified"] == "true" {
			return commit[:digits] + changed
		}
		return commit[:digits]
	}
	for _, module := range slices.Concat(build.Deps, []*debug.Module{&build.Main}) {
		if module.Path != Module {
			continue
		}
		if module.Replace != nil {
			module = module.Replace
		}
		if match := pseudoVersion.FindStringSubmatch(module.Version); match != nil {
			return match[1]
		}
		if strings.HasPrefix(module.Version, "v") {
			return module.Version
		}
	}
	return ""
}
