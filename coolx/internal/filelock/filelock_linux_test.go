package filelock

import (
	"os"
	"path/filepath"
	"testing"
)

func TestTheFileIsOpenForWritingAsNFSDemands(t *testing.T) {
	path := filepath.Join(t.TempDir(), "lock")
	hold(t, path)
	lock, err := os.Stat(path)
	if err != nil {
		t.Fatal(err)
	}
	descriptors, _ := filepath.Glob("/proc/self/fd/*")
	for _, descriptor := range descriptors {
		if file, err := os.Stat(descriptor); err != nil || !os.SameFile(file, lock) {
			continue
		}
		// The link's permissions are those with which the file was opened.
		if link, err := os.Lstat(descriptor); err == nil && link.Mode()&0o200 != 0 {
			return
		}
	}
	t.Error("the lock's file is not open for writing")
}
