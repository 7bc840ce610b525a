package filelock

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func hold(t *testing.T, path string) (release func()) {
	t.Helper()
	release, err := Acquire(t.Context(), path, func() { t.Error("it waits for a lock that is free") })
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(release)
	return release
}

func TestASecondHolderWaitsForTheFirst(t *testing.T) {
	path := filepath.Join(t.TempDir(), "new folder", "lock")
	releaseFirst := hold(t, path)
	waits := 0
	release, err := Acquire(t.Context(), path, func() {
		waits++
		releaseFirst()
	})
	if err != nil || waits != 1 {
		t.Errorf("it waited %d times, and ended with %v", waits, err)
	}
	release()
	hold(t, path)
}

func TestWaitingEndsWithTheContext(t *testing.T) {
	path := filepath.Join(t.TempDir(), "lock")
	hold(t, path)
	ctx, cancel := context.WithCancel(t.Context())
	release, err := Acquire(ctx, path, cancel)
	release()
	if !errors.Is(err, context.Canceled) || errors.Is(err, ErrUnavailable) {
		t.Errorf("the error is %v", err)
	}
}

func TestAFailureIsReportedAndCanBeIgnored(t *testing.T) {
	file := filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(file, nil, 0o666); err != nil {
		t.Fatal(err)
	}
	release, err := Acquire(t.Context(), filepath.Join(file, "lock"), nil)
	release()
	if !errors.Is(err, ErrUnavailable) || !strings.Contains(err.Error(), file) {
		t.Errorf("the error is %v", err)
	}
}
