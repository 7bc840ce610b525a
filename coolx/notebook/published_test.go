package notebook

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestPaperTablesAreReadByName(t *testing.T) {
	if got := PaperColumn("wsc", "beta_i"); len(got) != 11 || got[1] != 0.55 {
		t.Errorf("the first β are %v", got)
	}
	if p, n99 := PaperValue("scaling", "rl_p", 10), PaperValue("scaling", "sa_n99", 16); p != 0.498 || !math.IsInf(n99, 1) {
		t.Errorf("got p = %g at side 10, and n99 = %g at side 16", p, n99)
	}
}

func TestFaultyPaperTablesAreNamed(t *testing.T) {
	checkout := t.TempDir()
	t.Setenv("COOLX_ROOT", checkout)
	if _, err := paperValue("t", "p", 4); err == nil || !strings.Contains(err.Error(), "COOLX_ROOT") {
		t.Errorf("without data the error is %v", err)
	}
	Check(os.MkdirAll(DataPath("paper"), 0o777))
	for content, want := range map[string]string{
		"": "is empty", "L,q\n4,1": `no column "p", only L, q`, "L,p\n6,1": "no row for 4", "L,p\n4,x": "line 2", "L,p\n4": "wrong number of fields",
	} {
		Check(os.WriteFile(filepath.Join(DataPath("paper"), "t.csv"), []byte(content), 0o666))
		if _, err := paperValue("t", "p", 4); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gave the error %v, want one with %q", content, err, want)
		}
	}
}
