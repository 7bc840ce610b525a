package notebook

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/janpfeifer/gonb/gonbui/protocol"
)

func storedEntries(cache string) []string {
	return Must(filepath.Glob(filepath.Join(cache, "results", "*.gob")))
}

// counter returns a computation whose result is the number of times that it has run.
func counter() func() (int, error) {
	runs := 0
	return func() (int, error) { runs++; return runs, nil }
}

func TestCachedComputesOncePerKeyAndBudget(t *testing.T) {
	emptyCache(t)
	count := counter()
	var got []int
	for _, key := range [][]any{{1}, {1}, {2}, {1, 2}, {1.0}, {1}} {
		got = append(got, Must(Cached(count, key...)))
	}
	t.Setenv(budgetVariable, "smoke")
	got = append(got, Must(Cached(count, 1)))
	got = append(got, Must(Cached(func() (int, error) { return -1, nil }, 1)))
	if want := []int{1, 1, 2, 3, 4, 1, 5, -1}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestClosuresOnOneLineAreToldApart(t *testing.T) {
	emptyCache(t)
	one, two := func() (int, error) { return 1, nil }, func() (int, error) { return 2, nil }
	if first, second := Must(Cached(one)), Must(Cached(two)); first != 1 || second != 2 {
		t.Errorf("got %d and %d", first, second)
	}
}

func TestCachedKeepsNaNAndInfinity(t *testing.T) {
	emptyCache(t)
	values := []float64{math.NaN(), math.Inf(1), math.Inf(-1)}
	compute := func() ([]float64, error) { return values, nil }
	Must(Cached(compute))
	values = nil
	if got := fmt.Sprint(Must(Cached(compute))); got != "[NaN +Inf -Inf]" {
		t.Errorf("got %s", got)
	}
}

func TestDamagedEntryIsComputedAgain(t *testing.T) {
	cache := emptyCache(t)
	count := counter()
	Must(Cached(count))
	path := storedEntries(cache)[0]
	whole := Must(os.ReadFile(path))
	for i := range whole {
		flipped := slices.Clone(whole)
		flipped[i] ^= 2
		for _, damaged := range [][]byte{flipped, whole[:i]} {
			Check(os.WriteFile(path, damaged, 0o666))
			if value, ok := readEntry[int](path); ok {
				t.Fatalf("read %d from an entry damaged at byte %d", value, i)
			}
		}
	}
	if first, second := Must(Cached(count)), Must(Cached(count)); first != 2 || second != 2 {
		t.Errorf("got %d and %d, want the second run's result twice", first, second)
	}
}

func TestFailureIsNotStored(t *testing.T) {
	cache := emptyCache(t)
	failure := errors.New("diverged")
	_, err := Cached(func() (int, error) { return 1, failure })
	if !errors.Is(err, failure) || len(storedEntries(cache)) > 0 {
		t.Errorf("got %v and entries %v", err, storedEntries(cache))
	}
}

func TestFuncInKeyIsRefused(t *testing.T) {
	type config struct{ Policies []func() }
	_, err := Cached(counter(), config{[]func(){nil, func() {}}})
	if want := "notebook.config.Policies[1] is a func"; err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want %q", err, want)
	}
}

func TestCheckpointPathFollowsTheKey(t *testing.T) {
	emptyCache(t)
	one, again, two := Must(CheckpointPath(1)), Must(CheckpointPath(1)), Must(CheckpointPath(2))
	if one != again || one == two {
		t.Errorf("got %s, %s and %s", one, again, two)
	}
	if err := os.WriteFile(one, nil, 0o666); err != nil {
		t.Error(err)
	}
}

func init() {
	cells["slow"] = func() {
		fmt.Print(Must(Cached(func() (int, error) {
			note("computing")
			time.Sleep(200 * time.Millisecond)
			return 42, nil
		})))
	}
	cells["checkpoint"] = func() { fmt.Printf("%q", Must(CheckpointPath())) }
	cells["unexported"] = func() {
		type result struct{ Shown, hidden int }
		fmt.Print(Must(Cached(func() (result, error) { return result{1, 2}, nil })))
	}
}

func TestWhatCannotBeStoredIsReturnedWithAWarning(t *testing.T) {
	// Unlike a read-only folder, a file in the folder's place stops the superuser too.
	unwritable := filepath.Join(t.TempDir(), "file")
	Check(os.WriteFile(unwritable, nil, 0o666))
	for _, test := range []struct{ cell, cache, result, warning string }{
		{"slow", unwritable, "42", "not cached: cannot write"},
		{"checkpoint", unwritable, `""`, "no checkpoint will be kept: cannot write"},
		{"unexported", t.TempDir(), "{1 2}", "not cached: gob would lose part of a notebook.result"},
	} {
		t.Setenv("COOLX_CACHE_DIR", test.cache)
		c := newCell(t, test.cell)
		if err := c.Run(); err != nil || c.stdout.String() != test.result || !strings.Contains(c.stderr.String(), test.warning) {
			t.Errorf("%s: got %v, output %q and error output %q", test.cell, err, c.stdout.String(), c.stderr.String())
		}
	}
}

func TestConcurrentProcessesComputeOnce(t *testing.T) {
	emptyCache(t)
	processes := []*cell{newCell(t, "slow"), newCell(t, "slow"), newCell(t, "slow")}
	for _, c := range processes {
		Check(c.Start())
	}
	notes := ""
	for _, c := range processes {
		if err := c.Wait(); err != nil || !strings.HasSuffix(c.stdout.String(), "42") {
			t.Errorf("got %v and output %q", err, c.stdout.String())
		}
		notes += c.stderr.String()
	}
	if strings.Count(notes, "computing") != 1 || strings.Count(notes, "From the cache: 1 result") != 2 {
		t.Errorf("the processes said %q, want one to compute", notes)
	}
}

func TestCacheLineCountsResultsAndNotCalls(t *testing.T) {
	emptyCache(t)
	sent, count := fakeKernel(t), counter()
	for _, key := range []int{1, 2, 1, 1, 2, 1} {
		Must(Cached(count, key))
	}
	if line := fmt.Sprint((*sent)[len(*sent)-1].Data[protocol.MIMETextPlain]); !strings.HasPrefix(line, "From the cache: 2 results") {
		t.Errorf("the line reads %q", line)
	}
}

func TestWaitingLineGoesAfterTheWait(t *testing.T) {
	path := filepath.Join(emptyCache(t), "entry")
	release, sent := Must(lockEntry(path)), fakeKernel(t)
	collect := send
	send = func(data *protocol.DisplayData) { collect(data); release() }
	Must(lockEntry(path))()
	if len(*sent) != 2 || (*sent)[0].DisplayID != (*sent)[1].DisplayID || (*sent)[1].Data[protocol.MIMETextHTML] != "" {
		t.Errorf("got the outputs %+v, want a line and then nothing in its place", *sent)
	}
}

func TestConcurrentGoroutinesGetTheirOwnResults(t *testing.T) {
	emptyCache(t)
	var group sync.WaitGroup
	for i := range 8 {
		group.Go(func() {
			if got := Must(Cached(func() (int, error) { return i * i, nil }, i)); got != i*i {
				t.Errorf("%d² = %d", i, got)
			}
		})
	}
	group.Wait()
}
