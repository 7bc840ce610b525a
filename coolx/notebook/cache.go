package notebook

import (
	"errors"
	"fmt"
	"os"
	"reflect"
	"sync"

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
// Values count with all their content, unexported fields too, or by their method Fingerprint() string
// if they have one. One in the key that cannot be compared, such as a channel, is an error.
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
	name, err := provenance.Of(append([]any{provenance.CodeIn{Value: compute}, reflect.TypeFor[T]().String(), os.Getenv(budgetVariable)}, key...)...)
	if err != nil {
		note("warning: the result is not cached: its function%v", err)
		return compute()
	}
	return loadOrCompute(name, "result", compute)
}

func keyOf(values []any) (provenance.Key, error) {
	key, err := provenance.Of(values...)
	if err != nil {
		return key, fmt.Errorf("cache key: %w; leave it out, or give its type a Fingerprint method", err)
	}
	return key, nil
}

func loadOrCompute[T any](key provenance.Key, kind string, compute func() (T, error)) (result T, err error) {
	path := cachePath("results", key.String()+".gob")
	forced := isForced(path)
	load := func() (ok bool) {
		if result, ok = readEntry[T](path); ok {
			reportCached(kind, key.Unsure)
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

func checkpointFile(name string) string { return cachePath("checkpoints", name+".checkpoint") }

func writableCheckpoint(path string) string {
	if err := atomicfile.CheckWritable(path); err != nil {
		note("warning: no checkpoint will be kept: %v", err)
		return ""
	}
	return path
}

// lockEntry waits until nobody else computes an entry. The lock only saves work, as entries are
// written atomically, so a folder that refuses it is no reason to stop.
func lockEntry(path string) (unlock func(), err error) {
	unlock, err = filelock.Acquire(interrupt, path+".lock", func() {
		output{text: "waiting for the same result from another notebook", transient: true}.show()
	})
	if errors.Is(err, filelock.ErrUnavailable) {
		lockWarning.Do(func() { note("warning: two notebooks may compute the same result: %v", err) })
		return unlock, nil
	}
	return unlock, err
}

var lockWarning sync.Once
