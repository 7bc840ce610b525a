package formats

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/coolx-project/cool/coolx/ising"
)

func TestAnAnswerInCSVKeepsLabelsAsText(t *testing.T) {
	p := mustRead(t, `{('=1+1', -3): 1, ('a,"b"', '-3'): 1}`, Options{As: AsQUBO})
	path := filepath.Join(t.TempDir(), "answer.csv")
	if err := WriteAnswerFile(path, p, ising.State{1, -1, -1, 1}); err != nil {
		t.Fatal(err)
	}
	wantError(t, WriteAnswerFile(path, p, ising.State{1}), "4")
	const want = "label,value\n'=1+1,1\n-3,0\n\"a,\"\"b\"\"\",0\n'-3,1\n"
	if got, err := os.ReadFile(path); err != nil || string(got) != want {
		t.Errorf("the file holds %q, %v", got, err)
	}
}
