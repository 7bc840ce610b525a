package revision

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"testing"
	"time"
)

func TestRecordOfTheGoCommand(t *testing.T) {
	const commit = "0123456789abcdef0123456789abcdef01234567"
	stamp := func(modified string) []debug.BuildSetting {
		return []debug.BuildSetting{{Key: "vcs.revision", Value: commit}, {Key: "vcs.modified", Value: modified}}
	}
	ours, theirs := debug.Module{Path: Module, Version: "(devel)"}, debug.Module{Path: "study", Version: "v9.0.0"}
	for _, test := range []struct {
		build debug.BuildInfo
		want  string
	}{
		{debug.BuildInfo{Main: ours, Settings: stamp("false")}, "0123456789ab"},
		{debug.BuildInfo{Main: ours, Settings: stamp("true")}, "0123456789ab (changed)"},
		{debug.BuildInfo{Main: ours}, ""},
		{debug.BuildInfo{Main: debug.Module{Path: Module, Version: "v0.0.0-20260101120000-0123456789ab"}}, "0123456789ab"},
		{debug.BuildInfo{Main: theirs, Settings: stamp("false"), Deps: []*debug.Module{&ours}}, ""},
		{debug.BuildInfo{Main: theirs, Deps: []*debug.Module{{Path: Module, Version: "v1.2.3"}}}, "v1.2.3"},
		{debug.BuildInfo{Main: theirs, Deps: []*debug.Module{{Path: Module, Version: "v0.0.0", Replace: &debug.Module{Path: "../cool", Version: "(devel)"}}}}, ""},
	} {
		if got := recorded(&test.build); got != test.want {
			t.Errorf("got %q, want %q, from\n%v", got, test.want, &test.build)
		}
	}
}

func TestCheckoutAtTheTimeOfTheBuild(t *testing.T) {
	if _, err := exec.LookPath("git"); err != nil {
		t.Skip(err)
	}
	r, now := repository(t.TempDir()), time.Date(2020, 1, 1, 0, 0, 0, 0, time.UTC)
	t.Setenv("GIT_CONFIG_GLOBAL", os.DevNull)
	check := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	git := func(arguments ...string) string {
		t.Setenv("GIT_COMMITTER_DATE", now.Format(time.RFC3339))
		printed, err := r.git(append([]string{"-c", "user.name=test", "-c", "user.email=test@localhost"}, arguments...)...)
		check(err)
		return printed
	}
	edit := func(file string) {
		now = now.Add(time.Hour)
		path := filepath.Join(string(r), file)
		check(os.MkdirAll(filepath.Dir(path), 0o777))
		check(os.WriteFile(path, []byte(now.String()), 0o666))
		check(os.Chtimes(path, now, now))
	}
	commit := func() string {
		git("add", ".")
		git("commit", "-m", "test")
		return git("rev-parse", "HEAD")[:digits]
	}
	expect := func(when string, r repository, built time.Time, want string) {
		t.Helper()
		if got := r.at(built); got != want {
			t.Errorf("%s: got %q, want %q", when, got, want)
		}
	}

	edit("coolx/ppo.go")
	edit("notebooks/tour.ipynb")
	expect("without a repository", r, now, unknown)
	git("init")
	expect("without a commit", r, now, unknown)
	first := commit()
	edit("notebooks/tour.ipynb")
	edit("agent.safetensors")
	early := now
	expect("after ordinary use", r, now, first)
	expect("inside another repository", r+"/coolx", now, unknown)
	edit("coolx/anneal/new.go")
	expect("with a new file", r, now, first+changed)
	second := commit()
	expect("once that is committed", r, now, second)
	expect("for an older program", r, early, first+perhapsChanged)
	edit("coolx/ppo.go")
	expect("with an edit", r, now, second+changed)
}
