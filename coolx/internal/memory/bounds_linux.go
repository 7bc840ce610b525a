package memory

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
)

// reserve is left to the runtime, which maps its heap in steps of 64 MB.
const reserve = 128 << 20

func bounds() (all []bound) {
	var heap runtime.MemStats
	runtime.ReadMemStats(&heap)
	inUse := int(heap.HeapInuse)
	var addresses syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_AS, &addresses) == nil && addresses.Cur < math.MaxInt {
		pages, _ := numberIn("/proc/self/statm")
		reusable := int(heap.HeapIdle) / 2 // it lies in pieces
		all = append(all, bound{"ulimit -v", int(addresses.Cur) - pages*os.Getpagesize() + reusable - reserve})
	}
	for _, path := range groupLimitFiles() {
		if limit, ok := numberIn(path); ok {
			all = append(all, bound{"the job or container", limit - inUse})
		}
	}
	var machine syscall.Sysinfo_t
	if syscall.Sysinfo(&machine) == nil {
		all = append(all, bound{"this machine", int(machine.Totalram+machine.Totalswap)*int(machine.Unit) - inUse})
	}
	return all
}

// groupLimitFiles lists where the control group of the process, and each above it, may state a limit.
func groupLimitFiles() (paths []string) {
	groups, _ := os.ReadFile("/proc/self/cgroup")
	for line := range strings.Lines(string(groups)) {
		root, file := "/sys/fs/cgroup", "memory.max"
		group, found := strings.CutPrefix(line, "0::")
		if !found { // version 1
			root, file = "/sys/fs/cgroup/memory", "memory.limit_in_bytes"
			_, group, found = strings.Cut(line, ":memory:")
		}
		for folder := filepath.Join(root, strings.TrimSpace(group)); found && strings.HasPrefix(folder, root); folder = filepath.Dir(folder) {
			paths = append(paths, filepath.Join(folder, file))
		}
	}
	return paths
}

// numberIn returns the number with which a file opens.
func numberIn(path string) (n int, ok bool) {
	content, _ := os.ReadFile(path)
	_, err := fmt.Sscan(string(content), &n)
	return n, err == nil
}
