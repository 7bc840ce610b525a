package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/coolx-project/cool/coolx/internal/isa"
)

func TestEveryKernelMovesPathsByTheRule(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	var allFlips [2]uint64
	for trial := range 120 {
		model, paths, length := randomModel(t, random), 1+random.IntN(Lanes), []int{1, 2, 3, 7}[trial%4]
		var weights [3][2]float64 // a change between sweeps may need other units
		for i := range weights {
			beta := []float64{0, 1e-6, 0.1, 0.5, 1, 3, 20, 3e3, 1e7, 1e30}[random.IntN(10)] / model.Scale()
			weights[i] = [2]float64{beta, []float64{0, 0.01, 0.3, 1, 2.5, 40, math.Inf(1)}[random.IntN(7)]}
		}
		run := func(set isa.Set, ruleOnly bool) (rows []Row, flips [2]uint64) {
			stream, p := Stream(trial), NewPathSampler(model, set, length)
			block := p.NewBlock(paths)
			block.Seed(&stream)
			for k := range length {
				for site := range model.Spins() {
					p.Slice(block, k)[site].Flip(stream.Uint64())
				}
			}
			for _, weight := range weights {
				p.SetWeight(weight[0], weight[1])
				p.byRule = p.byRule || ruleOnly
				flips[0] += p.FlipSpins(block)
				flips[1] += p.FlipLines(block)
			}
			return block.Rows, flips
		}
		wantRows, wantFlips := run(isa.Portable, true)
		for _, set := range isa.Supported() {
			if rows, flips := run(set, false); !slices.Equal(rows, wantRows) || flips != wantFlips {
				t.Fatalf("trial %d, %v, %d slices, β and K = %g: %s made %d flips and the rule %d, or other spins", trial, model, length, weights, set, flips, wantFlips)
			}
		}
		allFlips[0], allFlips[1] = allFlips[0]+wantFlips[0], allFlips[1]+wantFlips[1]
	}
	if allFlips[0] == 0 || allFlips[1] == 0 {
		t.Errorf("spins and lines were flipped %d times", allFlips)
	}
}
