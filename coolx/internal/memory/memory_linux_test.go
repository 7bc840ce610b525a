package memory

import (
	"strings"
	"testing"
)

func TestOnlyWhatCannotFitIsRefused(t *testing.T) {
	if err := Check(2*negligible, "a little"); err != nil {
		t.Error(err)
	}
	if err := Check(1e15, "a petabyte"); err == nil || !strings.HasPrefix(err.Error(), "a petabyte needs at least 1000000000 MB more memory, and the limit of") {
		t.Errorf("the error is %v", err)
	}
}
