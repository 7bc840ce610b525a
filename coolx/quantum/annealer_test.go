package quantum

import (
	"testing"

	"github.com/coolx-project/cool/coolx/anneal"
)

func TestAnnealerKeepsTheContract(t *testing.T) {
	for _, annealer := range []Annealer{{}, {Curves: bent, Tolerance: 1e-2}} {
		if err := anneal.Check(t.Context(), annealer, ring(6, 1)); err != nil {
			t.Error(err)
		}
	}
}
