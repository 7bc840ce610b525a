package revision

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// A repository is the folder of a clone.
type repository string

func (r repository) ofProgram() string {
	program, err := os.Executable()
	if err != nil {
		return unknown
	}
	info, err := os.Stat(program)
	if err != nil {
		return unknown
	}
	return r.at(info.ModTime())
}

// at names the source as it was when a program was built. Notebooks do not count, as running one
// changes its file, and nor do results that were written into the checkout.
func (r repository) at(built time.Time) string {
	// Without this check, git would answer for any repository around an unpacked archive.
	if _, err := os.Stat(filepath.Join(string(r), ".git")); err != nil || !filepath.IsAbs(string(r)) {
		return unknown
	}
	head, headErr := r.git("rev-parse", "HEAD")
	edits, editsErr := r.git("status", "--porcelain", "--untracked-files=no", "--", ".", ":!notebooks")
	added, addedErr := r.git("ls-files", "-z", "--others", "--exclude-standard", "--", "coolx/*.go", "coolx/*.s", "data/*.go")
	sources, sourcesErr := r.git("ls-files", "-z", "--", "coolx", "data", "go.mod")
	switch {
	case headErr != nil || editsErr != nil || addedErr != nil || sourcesErr != nil:
		return unknown
	case r.anyEditedAfter(built, strings.Split(added+sources, "\x00")):
		then, err := r.git("rev-parse", "--verify", fmt.Sprintf("HEAD@{%d}", built.Unix()))
		if err != nil {
			return unknown
		}
		return then[:digits] + perhapsChanged
	case edits != "" || added != "":
		return head[:digits] + changed
	}
	return head[:digits]
}

func (r repository) anyEditedAfter(t time.Time, files []string) bool {
	return slices.ContainsFunc(files, func(file string) bool {
		info, err := os.Stat(filepath.Join(string(r), file))
		return err == nil && !info.IsDir() && info.ModTime().After(t)
	})
}

func (r repository) git(arguments ...string) (string, error) {
	command := exec.Command("git", append([]string{"--no-optional-locks", "-C", string(r)}, arguments...)...)
	// A hook of another repository sets these.
	command.Env = slices.DeleteFunc(os.Environ(), func(variable string) bool {
		name, _, _ := strings.Cut(variable, "=")
		return name == "GIT_DIR" || name == "GIT_WORK_TREE" || name == "GIT_INDEX_FILE"
	})
	printed, err := command.Output()
	return string(printed), err
}
