package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/coolx-project/cool/coolx/internal/isa"
	"github.com/coolx-project/cool/coolx/ising"
)

// star couples site 0 to one further site for each weight.
func star(t *testing.T, weights []float64) *ising.Model {
	t.Helper()
	var bonds []ising.Bond
	for i, weight := range weights {
		bonds = append(bonds, ising.Bond{I: 0, J: i + 1, Weight: weight})
	}
	model, err := ising.New(len(weights)+1, bonds, nil, 0)
	if err != nil {
		t.Fatal(err)
	}
	return model
}

// forceDraws makes the next visit give the draw to every lane of the generators' first round.
func forceDraws(b *Block, draw int) {
	for g := range b.random[0] {
		b.random[1][g] = uint64(uint16(draw-drawRange/2))*everyQuarter - b.random[0][g]
	}
}

// A bracket that is too narrow by one draw would show once in 65,536 random proposals, so this test
// aims the draws at its edges.
func TestDrawsBesideTheThresholdFollowTheRule(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for _, c := range []struct {
		weights []float64
		method  method
	}{
		{[]float64{0.7, 0.4, -1.3, 0.1}, byLattice},
		{slices.Repeat([]float64{1, 1, -1}, 9), byCounting},
		{slices.Repeat([]float64{1}, 127), byCounting},
		{slices.Repeat([]float64{-1}, 127), byCounting},
		{slices.Repeat([]float64{1}, 128), byGraph},
		{slices.Repeat([]float64{0.7, 0.4, -1.3}, 13), byGraph},
	} {
		model := star(t, c.weights)
		for _, set := range isa.Supported() {
			for _, ceiling := range []float64{1, 31.0 / 32} {
				s := NewSampler(model, set, ceiling)
				for range 150 {
					checkEdges(t, s, random)
				}
				if s.method != c.method {
					t.Errorf("%v uses method %d, want %d", model, s.method, c.method)
				}
			}
		}
	}
}

func checkEdges(t *testing.T, s *Sampler, random *rand.Rand) {
	t.Helper()
	block, stream := NewBlock(s.model.Spins(), Lanes), Stream(random.Uint64())
	down := []float64{0, 0.3, 1}[random.IntN(3)]
	for site := 1; site < s.model.Spins(); site++ {
		if random.Float64() < down {
			block.Rows[site].Flip(math.MaxUint64)
		}
	}
	_, couplings := s.model.Neighbours(0)
	field := 0.0
	for k, coupling := range couplings {
		field += coupling * block.Rows[k+1].spin(0)
	}
	exponent := 13 * random.Float64() * random.Float64()
	beta := exponent / (2 * math.Abs(field))
	s.SetBeta(beta)
	for offset := -5; offset <= 5; offset++ {
		block.Seed(&stream)
		block.Rows[0] = Row{}
		block.Rows[0].Flip(random.Uint64())
		forceDraws(block, int(s.ceiling*drawRange*math.Exp(-exponent))+offset)
		twin := &Block{block.registers, slices.Clone(block.Rows)}
		twin.drawAll()
		want := twin.Rows[0]
		for lane := range want {
			if twin.accepts(s.model, 0, lane, beta, s.ceiling) {
				want[lane] ^= Down
			}
		}
		// With a further site to visit, the kernel must also notice that it has to stop.
		neighbour := block.Rows[1]
		if s.Visit(block, []int32{0, 1}); block.Rows[0] != want {
			t.Fatalf("%v at β = %g: a draw %d from the threshold breaks the rule", s.model, beta, offset)
		}
		block.Rows[1] = neighbour
	}
}

func TestRowRoutinesEqualTheirTwins(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for _, set := range isa.Supported() {
		for spins := 1; spins < 20; spins++ {
			s, block := NewSampler(star(t, make([]float64, spins-1)), set, 1), NewBlock(spins, Lanes)
			words, packed := make([]uint64, spins), make([]uint64, spins)
			for site := range words {
				words[site] = random.Uint64()
			}
			var source [Lanes]uint8
			for lane := range source {
				source[lane] = uint8(random.IntN(Lanes))
			}
			s.Flip(block, words)
			s.Permute(block, &source)
			s.Pack(packed, block)
			for site, word := range words {
				for lane, from := range source {
					if want := word >> from & 1; packed[site]>>lane&1 != want || block.Rows[site][lane] != uint8(want)*Down {
						t.Fatalf("%s: lane %d of site %d is not what lane %d was", set, lane, site, from)
					}
				}
			}

			one, other := Stream(spins), Stream(spins)
			got, want := make([]int32, spins), make([]int32, spins)
			s.DrawSites(&one, got)
			if other.Sites(want, spins); !slices.Equal(got, want) || one != other {
				t.Fatalf("%s drew the sites %v, want %v", set, got, want)
			}
		}
	}
}
