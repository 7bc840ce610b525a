// Package filelock keeps two processes from doing the same work, also on two machines that share a folder.
package filelock

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"github.com/gofrs/flock"
)

// ErrUnavailable says that no lock can be had at a path, as on a file system without locks.
var ErrUnavailable = errors.New("cannot lock")

const retryEvery = 100 * time.Millisecond

// Acquire waits until it holds the lock at path, whose folder it makes. If another holds the lock,
// it first calls waiting, unless that is nil. The error is the context's, or wraps [ErrUnavailable].
// After an error, release does nothing, so a caller may go on without the lock.
func Acquire(ctx context.Context, path string, waiting func()) (release func(), err error) {
	nothing := func() {}
	if err := ctx.Err(); err != nil {
		return nothing, err
	}
	// NFS gives an exclusive lock only to a file that is open for writing.
	release, err = acquire(ctx, path, os.O_RDWR, waiting)
	if errors.Is(err, fs.ErrPermission) {
		// The file may be a colleague's, and on other file systems reading is enough.
		release, err = acquire(ctx, path, os.O_RDONLY, waiting)
	}
	switch {
	case err == nil:
		return release, nil
	case ctx.Err() != nil:
		return nothing, ctx.Err()
	}
	return nothing, fmt.Errorf("%w %s: %w", ErrUnavailable, path, err)
}

func acquire(ctx context.Context, path string, access int, waiting func()) (release func(), err error) {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return nil, err
	}
	lock := flock.New(path, flock.SetFlag(os.O_CREATE|access), flock.SetPermissions(0o666))
	held, err := lock.TryLock()
	if err == nil && !held {
		if waiting != nil {
			waiting()
		}
		_, err = lock.TryLockContext(ctx, retryEvery)
	}
	return func() { _ = lock.Close() }, err // the lock ends with the process at the latest
}
