package notebook

import (
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/janpfeifer/gonb/gonbui/protocol"
)

// cells are what a test can run in a process of its own, as the kernel runs a cell.
var cells = map[string]func(){}

func TestMain(m *testing.M) {
	if name := os.Getenv("COOLX_TEST_CELL"); name != "" {
		cells[name]()
		return
	}
	cache := Must(os.MkdirTemp("", "coolx-cache"))
	Check(os.Setenv("COOLX_CACHE_DIR", cache))
	Check(os.Unsetenv(budgetVariable))
	m.Run()
	Check(os.RemoveAll(cache))
}

// cell is a process that runs one of cells.
type cell struct {
	*exec.Cmd
	stdout, stderr strings.Builder
}

func newCell(t *testing.T, name string) *cell {
	c := &cell{Cmd: exec.CommandContext(t.Context(), Must(os.Executable()))}
	c.Env = append(os.Environ(), "COOLX_TEST_CELL="+name)
	c.Stdout, c.Stderr = &c.stdout, &c.stderr
	return c
}

// fakeKernel collects what would be sent to the notebook.
func fakeKernel(t *testing.T) *[]*protocol.DisplayData {
	var sent []*protocol.DisplayData
	realSend := send
	clear(reused.entries)
	inKernel, send = true, func(data *protocol.DisplayData) { sent = append(sent, data) }
	t.Cleanup(func() { inKernel, send = false, realSend })
	return &sent
}

func emptyCache(t *testing.T) string {
	folder := t.TempDir()
	t.Setenv("COOLX_CACHE_DIR", folder)
	return folder
}
