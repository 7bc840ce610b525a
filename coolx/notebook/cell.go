package notebook

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"runtime"
	"strings"
	"sync"

	"github.com/janpfeifer/gonb/gonbui/protocol"
)

// Check ends the cell with a one-line cause and exit status 1, unless err is nil. In a notebook it
// names the cell's line, and no later cell of the run is started. Deferred calls do not run.
func Check(err error) {
	switch {
	case err == nil:
		return
	case !errors.Is(err, context.Canceled) || interrupt.Err() == nil:
		note("error: %v", err)
		fmt.Fprint(os.Stderr, callingCells())
	case !inKernel: // which says so itself
		note("interrupted")
	}
	os.Exit(1)
}

// callingCells lists the calls that lie in a notebook's cells. The kernel turns each place into a cell's line.
func callingCells() (places string) {
	folder := os.Getenv(protocol.GONB_TMP_DIR_ENV)
	for depth := 1; folder != ""; depth++ {
		_, file, line, ok := runtime.Caller(depth)
		if !ok {
			break
		}
		if filepath.Dir(file) == filepath.Clean(folder) {
			places += fmt.Sprintf("\tin %s:%d\n", file, line)
		}
	}
	return places
}

// Must returns value, or ends the cell as [Check] does.
func Must[T any](value T, err error) T {
	Check(err)
	return value
}

// note prints one line on standard error.
func note(format string, args ...any) {
	line := strings.TrimSpace(fmt.Sprintf(format, args...))
	fmt.Fprintln(os.Stderr, strings.ReplaceAll(line, "\n", "; "))
}

var interrupt, cancelInterrupt = context.WithCancel(context.Background())

var catchInterrupt = sync.OnceFunc(func() {
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt)
	go func() {
		<-signals
		signal.Stop(signals) // a second interrupt ends the program at once
		cancelInterrupt()
	}()
})

// Context returns a context that JupyterLab's stop button or Ctrl-C cancels.
// The kernel then leaves the cell five seconds to save its work.
func Context() context.Context {
	catchInterrupt()
	return interrupt
}
