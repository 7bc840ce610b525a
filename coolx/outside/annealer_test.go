//go:build unix

package outside

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/coolx-project/cool/coolx/anneal"
	"github.com/coolx-project/cool/coolx/ising"
)

// With the argument "annealer", the test binary is the outside program.
func TestMain(m *testing.M) {
	if len(os.Args) > 2 && os.Args[1] == "annealer" {
		serve(os.Args[2], os.Args[3:])
		return
	}
	m.Run()
}

// serve answers with the signs of the fields, unless it has a fault.
func serve(fault string, args []string) {
	greeting := `{"protocol": 1, "name": "fake", "knobs": [{"name": "x", "low": 0, "high": 1, "start": 0, "end": 1}]}`
	fmt.Fprintln(os.Stderr, "last words")
	fmt.Println(strings.NewReplacer(map[string][]string{"misspelt": {"high", "hihg"}, "newer": {": 1,", ": 2,"}, "chatty": {"{", "hello"}}[fault]...).Replace(greeting))
	if fault == "parent" {
		child := exec.Command("sleep", "60")
		_ = child.Start()
		_ = os.WriteFile(args[0], fmt.Appendf(nil, "%d %d", os.Getpid(), child.Process.Pid), 0o666)
	}
	var asked request
	for lines := bufio.NewScanner(os.Stdin); lines.Scan(); {
		_ = json.Unmarshal(lines.Bytes(), &asked)
		var sample string
		for _, h := range asked.Model.Fields {
			sample += map[bool]string{true: "+", false: "-"}[h > 0]
		}
		switch fault {
		case "dies":
			os.Exit(3)
		case "hangs", "parent":
			time.Sleep(time.Hour)
		case "floods":
			for {
				fmt.Print(strings.Repeat("x", 1<<16))
			}
		case "rubbish":
			fmt.Println("<html>")
		case "refuses":
			fmt.Println(`{"error": "no credit"}`)
		case "few reads":
			asked.Reads--
		case "few spins":
			sample = sample[1:]
		case "bits":
			sample = "01"
		}
		fmt.Printf(`{"samples": [%s%q]}`+"\n", strings.Repeat(strconv.Quote(sample)+",", asked.Reads-1), sample)
	}
}

func fake(words ...string) Command {
	return Command{Line: Line(append([]string{os.Args[0], "annealer"}, words...)...)}
}

func sample(ctx context.Context, a *Annealer, fields ...float64) (anneal.Snapshot, error) {
	model, _ := ising.New(len(fields), nil, fields, 0)
	run, _ := a.Prepare(model, 3)
	run.Restart(1)
	_ = run.Advance(ctx, anneal.Leg{To: anneal.Knobs{1}, Sweeps: 2})
	if _, err := run.Look(ctx); err != nil {
		return anneal.Snapshot{}, err
	}
	return run.Look(ctx)
}

func TestConcurrentRunsEachGetTheirOwnModel(t *testing.T) {
	a, err := Open(t.Context(), fake("sound"))
	if err != nil {
		t.Fatal(err)
	}
	defer a.Close()
	var all sync.WaitGroup
	for i := range 20 {
		all.Go(func() {
			sign := int8(1 - 2*(i%2))
			if spins, err := sample(t.Context(), a, float64(sign), float64(-sign)); err != nil || spins.State(2)[0] != sign || spins.State(2)[1] != -sign {
				t.Errorf("run %d got %v, %v", i, spins.State(2), err)
			}
		})
	}
	if all.Wait(); a.Anneals() != 40 || !a.Describe().Metered || !a.Describe().Destructive {
		t.Errorf("%d anneals of %+v, want 40 that are metered and destructive", a.Anneals(), a.Describe())
	}
}

func TestAFaultyProgramGivesAPlainError(t *testing.T) {
	for fault, want := range map[string]string{
		"misspelt": `unknown field "hihg"`, "newer": "protocol 2", "chatty": `its first line is "hello`,
		"dies": "it ended (exit status 3)", "hangs": "no answer in 10ms", "floods": "without ending the line", "rubbish": `it answered "<html>"`,
		"refuses": "it failed: no credit", "few reads": "2 samples for 3 reads", "few spins": "has 1 spins, and the model has 2", "bits": "only + and -",
	} {
		t.Run(fault, func(t *testing.T) {
			t.Parallel()
			a, err := Open(t.Context(), fake(fault))
			if err == nil {
				defer a.Close()
				if fault == "hangs" {
					a.state.timeout = 10 * time.Millisecond
				}
				_, err = sample(t.Context(), a, 1, 1)
				if _, again := sample(t.Context(), a, 1, 1); !errors.Is(again, err) || a.Anneals() != 1 {
					t.Errorf("after the failure: %v, and %d anneals", again, a.Anneals())
				}
			}
			if err == nil || !strings.Contains(err.Error(), want) || !strings.HasSuffix(err.Error(), "last words") {
				t.Errorf("got %v, want %q and the end of its standard error", err, want)
			}
		})
	}
	for line, want := range map[string]string{"": "is empty", "a 'b": "unterminated", "./no-such-program": "cannot start", "true": "it ended (exit status 0)"} {
		if _, err := Open(t.Context(), Command{Line: line}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", line, err, want)
		}
	}
}

func TestAnInterruptLeavesNoProcess(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a $HOME; pids")
	a, err := Open(t.Context(), fake("parent", path))
	if err != nil {
		t.Fatal(err)
	}
	var pids []byte
	for len(pids) == 0 {
		time.Sleep(time.Millisecond)
		pids, _ = os.ReadFile(path)
	}
	ctx, cancel := context.WithTimeout(t.Context(), 200*time.Millisecond)
	defer cancel()
	if _, err := sample(ctx, a, 1); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v, want the context's error", err)
	}
	a.Close()
	for _, pid := range strings.Fields(string(pids)) {
		for start := time.Now(); running(pid); time.Sleep(10 * time.Millisecond) {
			if time.Since(start) > 10*time.Second {
				t.Fatalf("process %s is left", pid)
			}
		}
	}
}

// running takes a zombie for ended: in a container nobody may reap it.
func running(pid string) bool {
	stat, err := os.ReadFile("/proc/" + pid + "/stat")
	return err == nil && !strings.Contains(string(stat), ") Z ")
}

func TestTheFingerprintFollowsTheScript(t *testing.T) {
	command := Command{Line: "python3 mine.py --table=table.csv", Folder: t.TempDir()}
	seen := map[string]bool{command.digest(): true}
	for _, file := range []string{"mine.py", "table.csv", "mine.py"} {
		_ = os.WriteFile(filepath.Join(command.Folder, file), fmt.Append(nil, len(seen)), 0o666)
		seen[command.digest()] = true
	}
	if len(seen) != 4 {
		t.Errorf("three edits gave %d digests, want 4", len(seen))
	}
}
