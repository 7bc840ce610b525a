// Package guard turns a panic in a user's function into an error that says where it happened.
package guard

import (
	"fmt"
	"path/filepath"
	"runtime"
	"strings"
)

// Catch sets err if the function in the given role panics. It must be deferred:
//
//	defer guard.Catch(&err, "the function Reward")
func Catch(err *error, role string) {
	cause := recover()
	if cause == nil {
		return
	}
	reason, ok := cause.(error)
	if !ok {
		reason = fmt.Errorf("%v", cause)
	}
	at := culprit()
	*err = fmt.Errorf("%s panicked in %s at %s:%d: %w", role, filepath.Base(at.Function), at.File, at.Line, reason)
}

// Call returns f(argument), or an error if f panics.
func Call[A, R any](role string, f func(A) R, argument A) (result R, err error) {
	defer Catch(&err, role)
	return f(argument), nil
}

// culprit returns the innermost frame of the panic that is in no library, or else the innermost of all.
func culprit() (innermost runtime.Frame) {
	callers := make([]uintptr, 128)
	frames := runtime.CallersFrames(callers[:runtime.Callers(3, callers)])
	for more := true; more; {
		var frame runtime.Frame
		frame, more = frames.Next()
		if !inLibrary(frame) {
			return frame
		}
		if innermost.PC == 0 && !strings.HasPrefix(frame.Function, "runtime.") {
			innermost = frame
		}
	}
	return innermost
}

func inLibrary(frame runtime.Frame) bool {
	if strings.HasPrefix(frame.Function, "main.") || strings.HasSuffix(frame.File, "_test.go") {
		return false
	}
	return inStandardLibrary(frame) || strings.Contains(frame.File, "@v") || strings.HasPrefix(frame.Function, "github.com/coolx-project/cool/")
}

// inStandardLibrary goes by the folder of the runtime's own source. After -trimpath there is none, and it
// goes by the lack of a host in the path.
func inStandardLibrary(frame runtime.Frame) bool {
	_, runtimeFile, _, _ := runtime.Caller(-1)
	if folder, _, _ := strings.Cut(runtimeFile, "/src/runtime/"); folder != runtimeFile {
		return strings.HasPrefix(frame.File, folder+"/src/")
	}
	host, _, _ := strings.Cut(frame.File, "/")
	return !strings.Contains(host, ".")
}
