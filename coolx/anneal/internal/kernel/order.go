package kernel

import (
	"cmp"
	"slices"

	"github.com/coolx-project/cool/coolx/ising"
)

// InOrderCeiling multiplies the acceptance probabilities of sweeps in order. Without it a spin that
// costs nothing to flip would flip at every sweep, and never mix.
const InOrderCeiling = 31.0 / 32

// PipelinedOrder returns the sites so that each still follows its lower-numbered neighbours, which
// makes the same chain as rising order. But successive sites are seldom neighbours, so the
// processor need not wait for one visit before it starts the next.
func PipelinedOrder(model *ising.Model) []int32 {
	const window = 4096 // sites that stay in the cache together
	sites, depth := make([]int32, model.Spins()), make([]int32, model.Spins())
	for i := range sites {
		sites[i] = int32(i)
		neighbours, _ := model.Neighbours(i)
		for _, j := range neighbours {
			if int(j) < i && int(j)/window == i/window {
				depth[i] = max(depth[i], depth[j]+1)
			}
		}
	}
	for part := range slices.Chunk(sites, window) {
		slices.SortStableFunc(part, func(a, b int32) int { return cmp.Compare(depth[a], depth[b]) })
	}
	return sites
}
