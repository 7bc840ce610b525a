package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"unsafe"

	"github.com/coolx-project/cool/coolx/internal/isa"
	"github.com/coolx-project/cool/coolx/ising"
)

// randomModel mixes the cases that strain fixed point: integers, reals, and weights far apart.
func randomModel(t *testing.T, random *rand.Rand) *ising.Model {
	t.Helper()
	weight := []func() float64{
		random.NormFloat64,
		func() float64 { return float64(random.IntN(5) - 2) },
		func() float64 { return random.NormFloat64() * math.Pow(10, float64(random.IntN(10))) },
		func() float64 { return random.NormFloat64() * 1e-200 },
		func() float64 { return 0.3 * float64(random.IntN(3)-1) },
	}[random.IntN(5)]
	spins, reach := 1+random.IntN(70), []int{0, 1, 2, 3, 70}[random.IntN(5)]
	withHub := spins > 60
	if withHub {
		spins, reach = 300, min(reach, 3)
	}
	var bonds []ising.Bond
	fields := make([]float64, spins)
	for i := range spins {
		for j := max(0, i-reach); j < i; j++ {
			bonds = append(bonds, ising.Bond{I: i, J: j, Weight: weight()})
		}
		if withHub && i > reach {
			bonds = append(bonds, ising.Bond{I: i, J: 0, Weight: 30 * weight()})
		}
		if reach != 2 && random.IntN(2) == 0 {
			fields[i] = weight()
		}
	}
	model, err := ising.New(spins, bonds, fields, 0)
	if err != nil {
		t.Fatal(err)
	}
	return model
}

func TestEveryKernelFollowsTheRule(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	used, withHubs := map[method]int{}, 0
	for trial := range 330 {
		model, replicas := randomModel(t, random), 1+random.IntN(Lanes)
		ceiling, perLane := []float64{1, 31.0 / 32}[trial%2], trial%5 == 0
		beta := []float64{0, 0.1, 0.5, 1, 3, 20, 1e7, 1e30}[random.IntN(8)] / model.Scale()
		if trial >= 250 { // about where rounding begins to hide the costs
			beta = math.Pow(10, 2+3*random.Float64()) / model.Scale()
		}
		run := func(set isa.Set, ruleOnly bool) (rows []Row, flips uint64, energies [Lanes]float64) {
			stream, block, s := Stream(trial), NewBlock(model.Spins(), replicas), NewSampler(model, set, ceiling)
			block.Seed(&stream)
			s.SetBeta(beta)
			betas := [Lanes]float64(slices.Repeat([]float64{beta}, Lanes))
			if perLane {
				for lane := range betas {
					betas[lane] *= stream.Float64()
				}
				s.SetBetas(&betas)
			}
			used[s.method]++
			if s.hubs != nil {
				withHubs++
			}
			if ruleOnly {
				s.SetBetas(&betas)
				s.method = byRule
			}
			for site := range model.Spins() {
				block.Rows[site].Flip(stream.Uint64())
			}
			sites := make([]int32, 301)
			s.DrawSites(&stream, sites)
			flips = s.Visit(block, sites)
			s.Energies(&energies, block)
			return block.Rows, flips, energies
		}
		wantRows, wantFlips, wantEnergies := run(isa.Portable, true)
		for _, set := range isa.Supported() {
			if rows, flips, energies := run(set, false); !slices.Equal(rows, wantRows) || flips != wantFlips || energies != wantEnergies {
				t.Fatalf("trial %d, %v, β = %g: %s made %d flips and the rule %d, or other spins or energies", trial, model, beta, set, flips, wantFlips)
			}
		}
	}
	if used[byLattice] == 0 || used[byCounting] == 0 || used[byGraph] == 0 || used[byRule] == 0 || withHubs == 0 {
		t.Errorf("some method was never used: %v, and %d with hubs", used, withHubs)
	}
}

// A probability of 3e-6 is far below the 1/65536 that the kernels' draws resolve.
func TestAcceptanceIsTrueInTheTail(t *testing.T) {
	const probability, visits = 3e-6, 4000
	for _, degree := range []int{1, 6} {
		bonds, fields := []ising.Bond{}, slices.Repeat([]float64{1}, visits)
		for i := range visits {
			for d := 1; d <= degree/2; d++ {
				bonds = append(bonds, ising.Bond{I: i, J: (i + d) % visits, Weight: 1e-9})
			}
		}
		model, _ := ising.New(visits, bonds, fields, 0)
		s, block, stream := NewSampler(model, isa.Supported()[0], 1), NewBlock(visits, Lanes), Stream(5)
		block.Seed(&stream)
		s.SetBeta(-math.Log(probability) / 2)
		sites := make([]int32, visits)
		for i := range sites {
			sites[i] = int32(i)
		}
		const rounds = 300
		var flips uint64
		for range rounds {
			flips += s.Visit(block, sites)
			clear(block.Rows)
		}
		if want := probability * rounds * visits * Lanes; math.Abs(float64(flips)-want) > 4*math.Sqrt(want) {
			t.Errorf("degree %d: %d flips, want about %.0f", degree, flips, want)
		}
	}
}

func TestExp2(t *testing.T) {
	for y := float32(lowestExponent); y <= 0; y += 0.0037 {
		if got, want := float64(exp2(y)), math.Exp2(float64(y)); math.Abs(got/want-1) > 3e-6 {
			t.Fatalf("exp2(%v) = %v, want %v", y, got, want)
		}
	}
}

func TestLayoutIsWhatTheGeneratorAssumes(t *testing.T) {
	var (
		r registers
		g group
		n node
		b bracket
		l link
		p pair
		s span
		f factors
	)
	got := []uintptr{
		unsafe.Offsetof(r.draws), unsafe.Offsetof(r.live), unsafe.Offsetof(r.unsure), unsafe.Offsetof(r.flips),
		unsafe.Offsetof(g.low), unsafe.Offsetof(g.high), unsafe.Sizeof(g),
		unsafe.Offsetof(n.count), unsafe.Offsetof(n.unit), unsafe.Sizeof(n),
		unsafe.Offsetof(b.slack), unsafe.Offsetof(b.height), unsafe.Offsetof(b.width),
		unsafe.Offsetof(l.weight), unsafe.Sizeof(l),
		unsafe.Offsetof(p.sources), unsafe.Sizeof(p),
		unsafe.Offsetof(s.middle), unsafe.Offsetof(s.end), unsafe.Offsetof(s.balance), unsafe.Sizeof(s),
		unsafe.Offsetof(f.coarse),
	}
	if want := []uintptr{128, 256, 264, 272, 16, 32, 48, 4, 8, 16, 256, 260, 264, 8, 16, 64, 96, 4, 8, 12, 16, 32}; !slices.Equal(got, want) {
		t.Errorf("offsets and sizes are %v, want %v", got, want)
	}
}
