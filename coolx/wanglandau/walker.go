package wanglandau

import "math/rand/v2"

// A walker is a lattice whose spins are listed by class, so that it can draw the next accepted
// flip directly, after Bortz, Kalos and Lebowitz, J. Comput. Phys. 17, 10 (1975).
type walker struct {
	plane
	random       *rand.ChaCha8
	cell, column int
	// mirror is 1 while M < 0. The lists use 2·broken + up, which is class ^ mirror.
	mirror  int
	sites   [MaxSide * MaxSide]site
	count   [classes]int
	members [classes][MaxSide * MaxSide]uint16
}

type site struct {
	neighbours     [4]uint16
	list, position uint16
}

// newWalker starts from a lattice of 0 (down) and 1 (up). Its random numbers depend on nothing
// but the seed, the round and its index.
func newWalker(p plane, lattice []byte, seed uint64, round, index int) *walker {
	w := &walker{plane: p, random: rand.NewChaCha8(streamKey(seed, round, index))}
	energy, magnetisation := 0, 0
	for i, up := range lattice {
		row, column, broken := i/p.side, i%p.side, 0
		for k, step := range [4][2]int{{0, 1}, {1, 0}, {0, p.side - 1}, {p.side - 1, 0}} {
			j := (row+step[0])%p.side*p.side + (column+step[1])%p.side
			w.sites[i].neighbours[k] = uint16(j)
			broken += int(up ^ lattice[j])
		}
		w.enlist(uint16(i), uint16(2*broken)+uint16(up))
		energy += broken - 2
		magnetisation += 2*int(up) - 1
	}
	w.cell = p.cell(energy, magnetisation)
	w.column = w.cell % p.columns
	if magnetisation < 0 {
		w.mirror = 1
	}
	return w
}

func (w *walker) save(lattice []byte) {
	for i := range lattice {
		lattice[i] = byte(w.sites[i].list & 1)
	}
}

// step flips one spin, drawn in proportion to the rate of its class. Before that it adds the
// present state to the tally, weighted by how long a Metropolis walk would have stayed in it.
func (w *walker) step(rates *[classes]float64, t *tally) {
	var counts, cumulative [classes]float64
	total := 0.0
	for class := range classes {
		counts[class] = float64(w.count[class^w.mirror])
		total += counts[class] * rates[class]
		cumulative[class] = total
	}
	stay := 1 / total
	t.Visits++
	t.Time += stay

	random := w.random.Uint64()
	threshold := float64(random>>32) * 0x1p-32 * total
	chosen := 0
	for class := range classes {
		t.Spins[class] += counts[class] * stay
		chosen += oneIf(cumulative[class] <= threshold)
	}
	list := chosen ^ w.mirror
	w.flip(w.members[list][uint64(uint32(random))*uint64(w.count[list])>>32])

	shift := 1 - 2*(chosen&1)
	if w.column+shift < 0 {
		shift, w.mirror = 1-w.odd, w.mirror^1
	}
	w.column += shift
	w.cell += (2-chosen>>1)*w.columns + shift
}

// oneIf compiles to code without a branch, which a random choice would mispredict.
func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}

func (w *walker) flip(i uint16) {
	before := w.sites[i].list
	w.delist(i)
	w.enlist(i, uint16(reverse(int(before))))
	for _, j := range &w.sites[i].neighbours {
		// The bond breaks if the two spins were alike, and heals if not.
		list := w.sites[j].list
		w.delist(j)
		w.enlist(j, list+2-4*((list^before)&1))
	}
}

func (w *walker) enlist(i, list uint16) {
	s, count := &w.sites[i], w.count[list]
	s.list, s.position = list, uint16(count)
	w.members[list][count] = i
	w.count[list] = count + 1
}

func (w *walker) delist(i uint16) {
	s := &w.sites[i]
	w.count[s.list]--
	last := w.members[s.list][w.count[s.list]]
	w.members[s.list][s.position] = last
	w.sites[last].position = s.position
}
