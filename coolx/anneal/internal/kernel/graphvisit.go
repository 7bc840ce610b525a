package kernel

import (
	"math"
	"math/bits"
)

// visitGraphGo visits sites in turn, and stops after one that leaves a lane unsure.
func visitGraphGo(r *registers, rows []Row, nodes []node, groups []group, b *bracket, sites []int32) (visited int) {
	return visitLinesGo(r, rows, nodes, groups, b, sites, 0, 1)
}

// visitLinesGo is visitGraphGo for flips of a site in all the slices, which lie stride bytes apart.
func visitLinesGo(r *registers, rows []Row, nodes []node, groups []group, b *bracket, sites []int32, stride, slices int) (visited int) {
	var sums summer
	screen, costs := newScreen(b), &sums.sums
	for n, site := range sites {
		r.drawAll()
		at := nodes[site]
		clear(costs[:])
		for k := range slices {
			slice := rows[k*stride/Lanes:]
			sums.addGroups(slice, &slice[site], groups[at.first:at.first+at.count])
		}
		accepted, near := screen.sort(r, costs, at.unit)
		for ; near != 0; near &= near - 1 {
			lane := bits.TrailingZeros64(near)
			lower := b.height * exp2(min(b.slopes[slopeIndex(lane)]*(float32(costs[lane])*at.unit+b.slack), 0))
			if draw := float32(r.draw(lane)); draw+1 < lower {
				accepted |= 1 << lane
			} else if draw < b.width*lower {
				r.unsure |= 1 << lane
			}
		}
		for k := range slices {
			rows[k*stride/Lanes+int(site)].Flip(accepted)
		}
		r.flips += uint64(bits.OnesCount64(accepted & r.live))
		if r.unsure != 0 {
			return n + 1
		}
	}
	return len(sites)
}

// A summer adds up the values of a site's groups.
type summer struct {
	sums   [Lanes]int32
	found  [2]Row
	values [2][256]int32 // a byte indexes them without a check
}

// addGroups takes two groups in each pass over the lanes.
func (s *summer) addGroups(rows []Row, row *Row, groups []group) {
	for ; len(groups) > 0; groups = groups[min(2, len(groups)):] {
		if len(groups) == 1 {
			clear(s.values[1][:patterns])
		}
		for i := range min(2, len(groups)) {
			groups[i].findPatterns(&s.found[i], rows, row)
			groups[i].unpack((*[patterns]int32)(s.values[i][:]))
		}
		for lane := 0; lane <= Lanes-4; lane += 4 {
			s.add(lane)
			s.add(lane + 1)
			s.add(lane + 2)
			s.add(lane + 3)
		}
	}
}

func (s *summer) add(lane int) {
	s.sums[lane] += s.values[0][s.found[0][lane]] + s.values[1][s.found[1][lane]]
}

// A screen decides nearly every lane without a power. It compares the exponent of the bracket with
// the logarithms of the ends of the bin in which a draw's top byte puts it.
type screen struct {
	slopes, offsets [Lanes]float32 // log₂(lower) = slope · cost · unit + offset
	logWidth        float32
}

// bins hold log₂ of the end of each bin and of its ratio to the start, by the top byte of a signed draw.
var bins = func() (bins [256]struct{ end, ratio float32 }) {
	for i := range bins {
		start := float64(i^0x80) * 256
		bins[i].end, bins[i].ratio = float32(math.Log2(start+256)), float32(math.Log2((start+256)/start))
	}
	return bins
}()

func newScreen(b *bracket) (s screen) {
	logHeight := float32(math.Log2(float64(b.height)))
	s.logWidth = float32(math.Log2(float64(b.width)))
	for lane := range s.slopes {
		s.slopes[lane] = b.slopes[slopeIndex(lane)]
		s.offsets[lane] = s.slopes[lane]*b.slack + logHeight
	}
	return s
}

// sort returns the lanes whose bins lie below the bracket, and those whose bins touch it.
func (s *screen) sort(r *registers, costs *[Lanes]int32, unit float32) (accepted, near uint64) {
	for first := Lanes - 4; first >= 0; first -= 4 {
		draws := r.drawsOfWord(first >> 3)[first>>2&1]
		for lane := first + 3; lane >= first; lane-- {
			bin := &bins[draws>>56]
			// Read as an unsigned integer, a negative float is above every positive one.
			excess := math.Float32bits(bin.end - s.offsets[lane] - s.slopes[lane]*(float32(max(costs[lane], 0))*unit))
			if excess <= math.Float32bits(bin.ratio+s.logWidth) {
				near |= 1 << lane
			}
			accepted, draws = accepted<<1|uint64(excess>>31), draws<<16
		}
	}
	return accepted, near
}
