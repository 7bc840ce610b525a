package atomicfile

import (
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// oldFile returns the only file of a new folder.
func oldFile(t *testing.T) string {
	path := filepath.Join(t.TempDir(), "result")
	must(t, os.WriteFile(path, []byte("old"), 0o666))
	return path
}

// wantFolder checks the content of path and the number of files in its folder.
func wantFolder(t *testing.T, path, content string, files int) {
	t.Helper()
	if got, err := os.ReadFile(path); err != nil || string(got) != content {
		t.Errorf("the file holds %.20q, %v; want %q", got, err, content)
	}
	if entries, err := os.ReadDir(filepath.Dir(path)); err != nil || len(entries) != files {
		t.Errorf("the folder holds %v, %v; want %d files", entries, err, files)
	}
}

func fillPartly(w io.Writer) error {
	_, err := w.Write(make([]byte, 1<<16))
	return err
}

func TestWriteMakesFoldersAndReplaces(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, path := range []string{"result", filepath.Join("new folder", "deeper", "result")} {
		must(t, WriteBytes(path, []byte("a longer first version")))
		must(t, WriteBytes(path, []byte("second")))
		must(t, CheckWritable(path))
		wantFolder(t, path, "second", 1)
	}
}

func TestAFailedFillLeavesTheOldFile(t *testing.T) {
	path := oldFile(t)
	err := Write(path, func(w io.Writer) error {
		must(t, fillPartly(w))
		wantFolder(t, path, "old", 2)
		_, err := os.ReadFile("missing input")
		return err
	})
	if !errors.Is(err, os.ErrNotExist) || !strings.Contains(err.Error(), path+": open missing input") {
		t.Errorf("the error is %v", err)
	}
	wantFolder(t, path, "old", 1)
}

func TestAPanickingFillLeavesTheOldFile(t *testing.T) {
	path := oldFile(t)
	defer func() {
		if recover() == nil {
			t.Error("the panic was swallowed")
		}
		wantFolder(t, path, "old", 1)
	}()
	_ = Write(path, func(io.Writer) error { panic("a bug") })
}

func TestWhatIsNoWritableFileIsRefused(t *testing.T) {
	path := oldFile(t)
	must(t, os.Chmod(path, 0o444))
	folder := filepath.Dir(path)
	for target, want := range map[string]string{
		"": "name is empty", folder: "a folder", folder + "/new/": "a folder", path: "read-only", filepath.Join(path, "below"): "below",
	} {
		for _, err := range []error{CheckWritable(target), WriteBytes(target, nil)} {
			if err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%q: the error is %v, want %q in it", target, err, want)
			}
		}
	}
	wantFolder(t, path, "old", 1)
}

// crowdedFolder holds so many empty files, two days old, whose names follow a pattern.
func crowdedFolder(t *testing.T, pattern string, files int) string {
	folder := t.TempDir()
	for i := range files {
		path := filepath.Join(folder, fmt.Sprintf(pattern, i))
		must(t, os.WriteFile(path, nil, 0o666))
		must(t, os.Chtimes(path, time.Time{}, time.Now().Add(-48*time.Hour)))
	}
	return folder
}

func TestAWriteSeldomListsALargeFolder(t *testing.T) {
	const files = 3000
	path := filepath.Join(crowdedFolder(t, "%d.json", files), "result")
	fewest := math.Inf(1)
	for range 20 { // all of them fail by chance less than once in 10¹⁵ runs
		fewest = min(fewest, testing.AllocsPerRun(1, func() { must(t, WriteBytes(path, nil)) }))
	}
	if fewest >= files { // each entry listed takes an allocation or two
		t.Errorf("every write makes at least %v allocations in a folder of %d files", fewest, files)
	}
}

func TestALargeFolderIsStillCleared(t *testing.T) {
	path := filepath.Join(crowdedFolder(t, ".coolx-%d.tmp", 300), "result")
	for range 4 {
		must(t, WriteBytes(path, []byte("new")))
	}
	wantFolder(t, path, "new", 1)
}

func TestConcurrentWritersNeverMix(t *testing.T) {
	path := oldFile(t)
	var writers sync.WaitGroup
	for _, letter := range "abcd" {
		writers.Go(func() {
			if err := WriteBytes(path, []byte(strings.Repeat(string(letter), 1<<16))); err != nil {
				t.Error(err)
			}
			if got, _ := os.ReadFile(path); len(got) != 1<<16 || strings.Trim(string(got), string(got[:1])) != "" {
				t.Errorf("read %d bytes that are not one writer's", len(got))
			}
		})
	}
	writers.Wait()
}
