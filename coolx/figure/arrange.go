package figure

import (
	"errors"
	"maps"
	"slices"

	"github.com/coolx-project/cool/coolx/figure/internal/scene"
)

// Lengths in points.
const (
	gutter       = 7
	smallestArea = 14
)

// A claim is what a panel needs along one direction: margins before and after its plot area.
type claim struct {
	span
	before, after float64
	// aligned panels have their plot area start and end with the others at the same cut.
	aligned bool
}

// A share is what a claim receives: the ends of the whole panel, and of its plot area.
type share struct{ outerFrom, from, to, outerTo float64 }

// arrange gives each chart its frame and plot area. Labels wrap and ticks change with the size of
// the area, so the margins are measured again, and only ever grow, until they are enough.
func arrange(body scene.Rect, charts []*chart, style rules) error {
	across, down := make([]claim, len(charts)), make([]claim, len(charts))
	for i, c := range charts {
		across[i] = claim{span: c.cell.x, aligned: c.hasAxes()}
		down[i] = claim{span: c.cell.y, aligned: c.hasAxes()}
	}
	for grown := true; grown; {
		grown = false
		raise := func(margin *float64, needed float64) {
			if needed > *margin+0.2 {
				*margin, grown = needed, true
			}
		}
		xs, ys := divide(body.Width(), across), divide(body.Height(), down)
		for i, c := range charts {
			x, y := xs[i], ys[i]
			c.frame = scene.Rect{Left: body.Left + x.outerFrom, Right: body.Left + x.outerTo, Top: body.Top - y.outerFrom, Bottom: body.Top - y.outerTo}
			c.area = scene.Rect{Left: body.Left + x.from, Right: body.Left + x.to, Top: body.Top - y.from, Bottom: body.Top - y.to}
			if c.Aspect > 0 {
				fitted := c.area.Fit(c.Aspect)
				c.area = TopLeft.within(c.area, fitted.Width(), fitted.Height())
			}
			barFits := c.colorBar == nil || c.colorBar.body(c.area).Height() > 0
			if !(min(c.area.Width(), c.area.Height()) >= smallestArea) || !barFits {
				return c.blame(errors.New("its labels leave no room to draw: enlarge the figure or change the layout"))
			}
			scratch := sheet{rules: style}
			needed := c.margins(&scratch)
			if scratch.err != nil {
				return c.blame(scratch.err)
			}
			raise(&across[i].before, needed.left)
			raise(&across[i].after, needed.right)
			raise(&down[i].before, needed.top)
			raise(&down[i].after, needed.bottom)
		}
	}
	return nil
}

// divide shares out a length. It moves each cut until the plot areas on its two sides, not the
// panels with their margins, are in the proportion that the layout asks for.
func divide(length float64, claims []claim) []share {
	claims = align(claims)
	position := map[int]float64{}
	for _, c := range claims {
		for _, cut := range []int{c.from, c.to} {
			position[cut] = (length + gutter) * float64(cut) / wholePage
		}
	}
	cuts := slices.Sorted(maps.Keys(position))
	for range 200 {
		for _, cut := range cuts {
			// The cut goes where the smallest stretch (plot area ÷ span) is the same on both sides.
			var stretch, size [2]float64
			for _, c := range claims {
				side := slices.Index([]int{c.to, c.from}, cut)
				if side < 0 {
					continue
				}
				parts := float64(c.to - c.from)
				if s := (position[c.to] - position[c.from] - gutter - c.before - c.after) / parts; size[side] == 0 || s < stretch[side] {
					stretch[side], size[side] = s, parts
				}
			}
			if size[0] > 0 && size[1] > 0 {
				position[cut] += 0.7 * (stretch[1] - stretch[0]) / (1/size[0] + 1/size[1])
			}
		}
	}
	shares := make([]share, len(claims))
	for i, c := range claims {
		from, to := position[c.from], position[c.to]-gutter
		shares[i] = share{from, from + c.before, to - c.after, to}
	}
	return shares
}

func align(claims []claim) []claim {
	aligned := slices.Clone(claims)
	for i := range aligned {
		c := &aligned[i]
		for _, other := range claims {
			if c.aligned && other.aligned && c.from == other.from {
				c.before = max(c.before, other.before)
			}
			if c.aligned && other.aligned && c.to == other.to {
				c.after = max(c.after, other.after)
			}
		}
	}
	return aligned
}
