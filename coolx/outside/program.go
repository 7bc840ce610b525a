package outside

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"sync"
	"time"
)

// A program is a process that answers a line with a line.
type program struct {
	command  *exec.Cmd
	input    io.WriteCloser
	output   *os.File
	lines    *bufio.Reader
	stderr   tail
	ended    chan struct{}
	stopping sync.Once
}

func start(words []string, folder string) (*program, error) {
	p := &program{command: exec.Command(words[0], words[1:]...), ended: make(chan struct{})}
	// The pipe is our own, since Wait would close that of StdoutPipe before its last line is read.
	output, theirs, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	defer func() { _ = theirs.Close() }()
	p.output, p.lines = output, bufio.NewReaderSize(output, 1<<16)
	p.command.Dir, p.command.Stdout, p.command.Stderr, p.command.WaitDelay = folder, theirs, &p.stderr, 200*time.Millisecond
	isolate(p.command)
	if p.input, err = p.command.StdinPipe(); err == nil {
		started := make(chan error)
		go p.watch(started)
		err = <-started
	}
	if err != nil {
		_ = output.Close()
		return nil, err
	}
	return p, nil
}

// watch keeps its thread, since Linux kills the process when the thread that started it ends.
func (p *program) watch(started chan<- error) {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	err := p.command.Start()
	started <- err
	if err == nil {
		_ = p.command.Wait() // ProcessState tells
		killAll(p.command.Process)
		close(p.ended)
	}
}

// stop gives the program so long to end by itself, once its input has ended.
func (p *program) stop(patience time.Duration) {
	p.stopping.Do(func() {
		_ = p.input.Close()
		select {
		case <-p.ended:
		case <-time.After(patience):
			killAll(p.command.Process)
			<-p.ended
		}
		_ = p.output.Close()
	})
}

var errEnded = errors.New("it ended")

// exchange sends a request unless that is nil, and gives the answer to read. After any error the program is stopped.
func (p *program) exchange(ctx context.Context, timeout time.Duration, request any, longest int, read func(line []byte) error) error {
	done := make(chan error, 1)
	var line []byte
	go func() {
		var err error
		line, err = p.ask(request, longest)
		done <- err
	}()
	var err error
	select {
	case err = <-done:
		if err == nil {
			err = read(line)
		}
	case <-time.After(timeout):
		err = fmt.Errorf("it gave no answer in %v; if it needs longer, raise --annealer-timeout or Command.Timeout", timeout)
	case <-ctx.Done():
		p.stop(0)
		return ctx.Err()
	}
	if err == nil {
		return nil
	}
	if errors.Is(err, errEnded) {
		p.stop(10 * time.Second) // Python closes its output before it prints the traceback
		err = fmt.Errorf("%w (%v)", err, p.command.ProcessState)
	}
	p.stop(500 * time.Millisecond)
	if said := p.stderr.String(); said != "" {
		return fmt.Errorf("%w\nthe end of its standard error:\n%s", err, said)
	}
	return err
}

func (p *program) ask(request any, longest int) (line []byte, err error) {
	if request != nil && json.NewEncoder(p.input).Encode(request) != nil {
		return nil, errEnded
	}
	for len(line) <= longest {
		part, err := p.lines.ReadSlice('\n')
		if line = append(line, part...); err == nil {
			return line, nil
		} else if !errors.Is(err, bufio.ErrBufferFull) {
			return nil, errEnded
		}
	}
	return nil, fmt.Errorf("it wrote more than %d bytes without ending the line", longest)
}

// A tail keeps the last lines that are written to it.
type tail struct {
	mutex sync.Mutex
	text  []byte
}

func (t *tail) Write(p []byte) (int, error) {
	const most = 2000
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.text = append(t.text, p...)
	t.text = t.text[max(0, len(t.text)-most):]
	return len(p), nil
}

func (t *tail) String() string {
	const most = 12
	t.mutex.Lock()
	defer t.mutex.Unlock()
	lines := strings.Split(strings.TrimSpace(strings.ToValidUTF8(string(t.text), "")), "\n")
	return strings.Join(lines[max(0, len(lines)-most):], "\n")
}
