package notebook

import (
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"sync"

	"github.com/janpfeifer/gonb/gonbui/protocol"

	"github.com/coolx-project/cool/coolx/internal/atomicfile"
	"github.com/coolx-project/cool/coolx/internal/filelock"
	"github.com/coolx-project/cool/coolx/internal/provenance"
)

// Cached returns what compute returned before, and says so, if nothing that it depends on has
// changed. Otherwise it runs compute.
//
// In a notebook the result depends on the code that compute can reach, the values of the variables
// that this code reads, the cell's flags, the source of the packages that it uses, and the key. So
// the key need hold only what compute fetches itself, such as a file's content. If a variable cannot
// be compared, the result is computed with a warning. Outside a notebook the code is the whole
// program, and the key must hold the variables too.
//
// A value counts with its type and all its content, unexported fields too, but for fields with the tag
// cache:"-". One in the key that cannot be compared, such as a channel, is an error, unless a
// method Fingerprint() string of the type that holds it stands in for it.
//
// Results are stored with encoding/gob. One that would not come back whole, or cannot be written,
// is returned with a warning. Nothing is stored after an error or an interrupt. A damaged entry is
// computed again. When two processes ask for the same result, one computes and the other waits.
func Cached[T any](compute func() (T, error), key ...any) (result T, err error) {
	if compute == nil {
		return result, errors.New("there is no function to compute the cached result")
	}
	if _, err := keyOf(key); err != nil {
		return result, err
	}
	name, err := resultKey(compute, key)
	if err != nil {
		note("warning: the result is not cached: its function%v", err)
		return compute()
	}
	return loadOrCompute(name, "result", compute)
}

func loadOrCompute[T any](key provenance.Key, kind string, compute func() (T, error)) (result T, err error) {
	path := cachePath("results", key.String()+".gob")
	forced := isForced(path)
	load := func() (ok bool) {
		if result, ok = readEntry[T](path); ok {
			reportCached(kind, key)
		}
		return ok
	}
	if !forced && load() {
		return result, nil
	}
	unlock, err := lockEntry(path)
	if err != nil {
		return result, err
	}
	defer unlock()
	if !forced && load() {
		return result, nil
	}

	if result, err = compute(); err != nil || interrupt.Err() != nil {
		return result, err
	}
	if err := writeEntry(path, result); err != nil {
		note("warning: the result is not cached: %v", err)
	}
	return result, nil
}

// Afresh makes a call with the cache's results set aside: each [Train], [Evaluate] and [Cached] in it
// computes again, once, and stores what it gets.
//
//	agent := notebook.Afresh(func() *coolx.Agent { return notebook.Train(config) })
func Afresh[T any](call func() T) T {
	if call == nil {
		Check(errors.New("there is no function to call afresh"))
	}
	afresh.Lock()
	if afresh.calls++; afresh.calls == 1 {
		afresh.redone = map[string]bool{}
	}
	afresh.Unlock()
	defer func() {
		afresh.Lock()
		defer afresh.Unlock()
		afresh.calls--
	}()
	return call()
}

var afresh struct {
	sync.Mutex
	calls  int
	redone map[string]bool
}

// isForced reports true the first time that a call of Afresh asks for an entry.
func isForced(path string) bool {
	afresh.Lock()
	defer afresh.Unlock()
	if afresh.calls == 0 || afresh.redone[path] {
		return false
	}
	afresh.redone[path] = true
	return true
}

// CheckpointPath returns a file in the cache for the checkpoints of the computation that the key
// describes. The key counts as in [Cached], with the code of its types, and so does the source of
// the library's physics and learning. If the cache cannot be written, it warns and returns "": the
// work can go on without checkpoints.
func CheckpointPath(key ...any) (string, error) {
	name, err := keyOf(append([]any{provenance.SourceOf(provenance.Module + "/coolx/wanglandau")}, key...))
	if err != nil {
		return "", err
	}
	return writableCheckpoint(checkpointFile(name.String())), nil
}

// SweepFolder returns a folder in the cache for the results of package sweep. A sweep keeps its rows
// whatever happens to the code, so each version of the library's source gets a folder of its own.
func SweepFolder(name string) string {
	if name != filepath.Base(name) || !filepath.IsLocal(name) {
		Check(fmt.Errorf("the sweep's name is %q, and must be a plain name", name))
	}
	key := Must(provenance.Of(provenance.SourceOf(provenance.Module + "/coolx/sweep")))
	return cachePath("sweeps", name, key.Library)
}

func checkpointFile(name string) string { return cachePath("checkpoints", name+".checkpoint") }

func writableCheckpoint(path string) string {
	_ = os.MkdirAll(filepath.Dir(path), 0o777) // the check names any fault
	if err := atomicfile.CheckWritable(path); err != nil {
		note("warning: no checkpoint will be kept: %v", err)
		return ""
	}
	return path
}

// lockEntry waits until nobody else computes an entry. The lock only saves work, as entries are
// written atomically, so a folder that refuses it is no reason to stop.
func lockEntry(path string) (unlock func(), err error) {
	waiting := ""
	unlock, err = filelock.Acquire(interrupt, path+".lock", func() {
		waiting = rand.Text()
		quietly(waiting, "Waiting for the same result from another notebook.")
	})
	if waiting != "" && inKernel { // an output cannot be removed, only emptied
		output{mime: protocol.MIMETextHTML, content: "", id: waiting, transient: true}.show()
	}
	if errors.Is(err, filelock.ErrUnavailable) {
		lockWarning.Do(func() { note("warning: two notebooks may compute the same result: %v", err) })
		return unlock, nil
	}
	return unlock, err
}

var lockWarning sync.Once
