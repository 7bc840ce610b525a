// Package atomicfile replaces files so that a crash or a full disk leaves the old one whole.
// It stands in for google/renameio, which does not build on Windows.
package atomicfile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/big"
	"os"
	"path/filepath"
	"strings"
	"time"
)

const (
	temporaryPrefix = ".coolx-"
	temporarySuffix = ".tmp"
	// abandonedAfter spares the file of a writer that is only suspended, or whose clock is off.
	abandonedAfter = 24 * time.Hour
	// leastSearched is how many entries of its folder each write searches for abandoned files.
	leastSearched = 100
	mostLinks     = 40
)

// Write fills a temporary file beside path and then renames it to path, making missing folders.
// An existing file keeps its permissions, and a link keeps pointing to it.
func Write(path string, fill func(io.Writer) error) error {
	return describe(path, replace(path, fill))
}

// WriteBytes is Write for content that is already in memory.
func WriteBytes(path string, content []byte) error {
	return Write(path, func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	})
}

// CheckWritable reports now what would stop a Write to path after a long computation. It makes no folder.
func CheckWritable(path string) error {
	probe := path
	if _, name := filepath.Split(path); name != "" {
		// Where a file can be made, so can the first of the missing folders.
		for probe = Resolve(path); isMissingFolder(filepath.Dir(probe)); {
			probe = filepath.Dir(probe)
		}
	}
	file, _, err := createBeside(probe)
	if err == nil {
		err = errors.Join(file.Close(), os.Remove(file.Name()))
	}
	return describe(path, err)
}

func isMissingFolder(path string) bool {
	_, err := os.Stat(path)
	return errors.Is(err, fs.ErrNotExist) && filepath.Dir(path) != path
}

// Resolve returns the absolute place that a Write to path would fill, with all links followed. Neither
// the file nor its folders need exist.
func Resolve(path string) string {
	links := mostLinks
	var resolve func(path string) string
	resolve = func(path string) string {
		if known, err := filepath.EvalSymlinks(path); err == nil {
			return known
		}
		folder, name := filepath.Split(strings.TrimRight(filepath.FromSlash(path), string(filepath.Separator)))
		if name == "" {
			return path
		}
		folder = resolve(folder)
		path = filepath.Join(folder, name)
		link, err := os.Readlink(path)
		if err != nil || links == 0 {
			return path
		}
		if links--; filepath.IsAbs(link) {
			return resolve(link)
		}
		return resolve(folder + string(filepath.Separator) + link)
	}
	if here, err := os.Getwd(); err == nil && !filepath.IsAbs(path) && filepath.VolumeName(path) == "" {
		path = here + string(filepath.Separator) + path // Join would undo a ".." that follows a link
	}
	return resolve(path)
}

func replace(path string, fill func(io.Writer) error) error {
	file, target, err := createBeside(path)
	if err != nil {
		return err
	}
	defer func() { // also after a panic, and harmless after the rename
		_ = file.Close()
		_ = os.Remove(file.Name())
	}()
	buffered := bufio.NewWriter(file)
	if err := fill(buffered); err != nil {
		return err
	}
	for _, finish := range []func() error{buffered.Flush, file.Sync, file.Close} {
		if err := finish(); err != nil {
			return err
		}
	}
	return os.Rename(file.Name(), target)
}

// createBeside opens a temporary file next to the target, which is path with links followed.
func createBeside(path string) (file *os.File, target string, err error) {
	old, statErr := os.Stat(path)
	switch {
	case path == "":
		return nil, "", errors.New("the file name is empty")
	// A rename would replace a device such as /dev/null instead of writing to it.
	case os.IsPathSeparator(path[len(path)-1]) || statErr == nil && !old.Mode().IsRegular():
		return nil, "", errors.New("it is a folder or a device, not a file")
	case statErr == nil && old.Mode().Perm()&0o200 == 0:
		return nil, "", errors.New("the file is read-only")
	case statErr != nil && !errors.Is(statErr, fs.ErrNotExist):
		return nil, "", errors.Unwrap(statErr)
	}
	if target, err = followLinks(path); err != nil {
		return nil, "", err
	}
	folder := filepath.Dir(target)
	removeAbandoned(folder)
	name := filepath.Join(folder, temporaryPrefix+rand.Text()+temporarySuffix)
	if file, err = os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666); err == nil && statErr == nil {
		_ = file.Chmod(old.Mode().Perm()) // some file systems have no modes
	}
	return file, target, err
}

// followLinks returns the real place of a file that need not exist yet, and makes its folder.
func followLinks(path string) (string, error) {
	for range mostLinks {
		folder, name := filepath.Split(path)
		if err := os.MkdirAll(folder+".", 0o777); err != nil {
			return "", err
		}
		folder, err := filepath.EvalSymlinks(folder + ".")
		if err != nil {
			return "", err
		}
		link, err := os.Readlink(path)
		if err != nil {
			return filepath.Join(folder, name), nil
		}
		if path = link; !filepath.IsAbs(link) {
			path = filepath.Join(folder, link)
		}
	}
	return "", errors.New("too many links")
}

// removeAbandoned deletes what killed processes left in a folder. It goes by age because locks do
// not reach across every cluster's file system. A failure here must not stop the write.
func removeAbandoned(folder string) {
	dir, err := os.Open(folder)
	if err != nil {
		return
	}
	entries, _ := dir.ReadDir(entriesToSearch())
	_ = dir.Close()
	for _, entry := range entries {
		if !isTemporary(entry.Name()) {
			continue
		}
		if info, err := entry.Info(); err == nil && time.Since(info.ModTime()) > abandonedAfter {
			_ = os.Remove(filepath.Join(folder, entry.Name()))
		}
	}
}

// entriesToSearch is n or more with the chance leastSearched/n. So a folder of any size is searched
// to its end now and then, while the mean cost of a write grows only with the logarithm of that size.
// Remembering the last search would not do, for on a cluster each write may be another process's.
func entriesToSearch() int {
	const steps = 1 << 20
	draw, _ := rand.Int(rand.Reader, big.NewInt(steps)) // this reader does not fail
	return leastSearched * steps / (1 + int(draw.Int64()))
}

func isTemporary(name string) bool {
	return strings.HasPrefix(name, temporaryPrefix) && strings.HasSuffix(name, temporarySuffix)
}

// describe names the user's file in place of the temporary one.
func describe(path string, err error) error {
	if err == nil {
		return nil
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok && isTemporary(filepath.Base(pathErr.Path)) {
		err = pathErr.Err
	} else if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		err = linkErr.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
