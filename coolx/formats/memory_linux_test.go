package formats

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"
)

// hugeInputs are within the stated limits for longer than memory lasts.
var hugeInputs = map[string]struct {
	opening string
	rest    io.Reader
}{
	"array":     {npyFile("|u1", "11000, 11000", ""), copiesOf("\x01")},
	"archive":   {"PK\x03\x04", copiesOf("stored")},
	"JSON":      {`{"linear_biases": [`, copiesOf("0,")},
	"names":     {"", &endless{item: func(k int) string { return fmt.Sprintf("a,b%0200d,1\n", k) }}},
	"variables": {"16777216 1\n", strings.NewReader("1 2 1\n")},
}

func TestWhatExceedsTheMemoryIsRefused(t *testing.T) {
	const inputVariable, room = "FORMATS_HUGE_INPUT", 200 << 20
	if input, isChild := hugeInputs[os.Getenv(inputVariable)]; isChild {
		sizes, _ := os.ReadFile("/proc/self/statm")
		var pages uint64
		_, scanErr := fmt.Sscan(string(sizes), &pages)
		limit := pages*uint64(os.Getpagesize()) + room
		if err := syscall.Setrlimit(syscall.RLIMIT_AS, &syscall.Rlimit{Cur: limit, Max: limit}); err != nil || scanErr != nil {
			t.Fatal(err, scanErr)
		}
		_, err := Read(io.MultiReader(strings.NewReader(input.opening), input.rest), Options{As: AsQUBO})
		wantError(t, err, "the limit of ulimit -v")
		return
	}
	for name := range hugeInputs {
		child := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$")
		child.Env = append(os.Environ(), inputVariable+"="+name, "GOMAXPROCS=2")
		if output, err := child.CombinedOutput(); err != nil {
			t.Errorf("%s: %v: %.500s", name, err, output)
		}
	}
}
