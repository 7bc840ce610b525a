package guard

import (
	"fmt"
	"runtime"
	"strings"
	"testing"
)

func TestAPanicNamesTheUsersLineNotTheLibrarys(t *testing.T) {
	var line int
	_, err := Call("the function Reward", func(count int) string {
		_, _, line, _ = runtime.Caller(0)
		return strings.Repeat("x", count)
	}, -1)
	for _, want := range []string{"the function Reward panicked in guard.TestAPanic", fmt.Sprintf("guard_test.go:%d: ", line+1), "negative"} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q in it", err, want)
		}
	}
}
