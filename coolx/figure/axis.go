package figure

import (
	"cmp"
	"fmt"
	"image/color"
	"math"
	"slices"
	"strings"

	"github.com/coolx-project/cool/coolx/figure/internal/scale"
	"github.com/coolx-project/cool/coolx/figure/internal/scene"
	"github.com/coolx-project/cool/coolx/figure/internal/typeset"
)

// An Axis describes one direction of a panel. Its zero value is linear and follows the data.
type Axis struct {
	Label string
	Log   bool
	// Min and Max fix the range unless both are 0. An end follows the data if it is infinite, or if it
	// is a 0 that cannot be meant: Max 0 with a positive Min, Min 0 with a negative Max or on a log axis.
	Min, Max float64
	// Ticks replaces the automatic ticks, and TickLabels, if given, their numbers.
	Ticks      []float64
	TickLabels []string
}

// limits returns NaN for an end that follows the data.
func (a Axis) limits() (low, high float64) {
	low, high = a.Min, a.Max
	if math.IsInf(a.Min, -1) || a.Min == 0 && (a.Log || a.Max <= 0) {
		low = math.NaN()
	}
	if math.IsInf(a.Max, 1) || a.Max == 0 && a.Min >= 0 {
		high = math.NaN()
	}
	return low, high
}

func (a Axis) check() error {
	low, high := a.limits()
	kind := scale.Scale{Min: low, Max: high, Log: a.Log}
	switch {
	case math.IsNaN(a.Min) || math.IsNaN(a.Max):
		return fmt.Errorf("the range %g to %g is not made of numbers", a.Min, a.Max)
	case a.Log && (low <= 0 || high <= 0):
		return fmt.Errorf("the range %g to %g is not positive, as a log axis needs", a.Min, a.Max)
	case math.IsInf(low, 0) || math.IsInf(high, 0) || !math.IsNaN(low+high) && kind.Flat():
		return fmt.Errorf("the range %g to %g does not rise", a.Min, a.Max)
	case a.TickLabels != nil && len(a.TickLabels) != len(a.Ticks):
		return fmt.Errorf("there are %d TickLabels for %d Ticks", len(a.TickLabels), len(a.Ticks))
	}
	for _, tick := range a.Ticks {
		if !kind.Shows(tick) {
			return fmt.Errorf("it cannot have a tick at %g", tick)
		}
	}
	return cmp.Or(checkTexts(a.Label), checkTexts(a.TickLabels...))
}

// A ruler is an axis fitted to its data and its length.
type ruler struct {
	scale.Scale
	ticks    []tick
	label    typeset.Block
	labelInk color.NRGBA
}

type tick struct {
	offset float64 // from the start of the axis
	major  bool
	label  typeset.Block
}

// fit chooses as many ticks as have room for their labels.
func (a Axis) fit(s *sheet, extent scale.Extent, length float64, vertical bool) ruler {
	r := ruler{Scale: extent.Scale(a.limits()), label: s.set(a.Label, s.labelSize, length+2*gutter), labelInk: Black.ink()}
	spacing := 24.0
	if vertical {
		r.label, spacing = upright(r.label), 17
	}
	if a.Ticks != nil {
		r.setCustomTicks(s, a, length, vertical)
		return r
	}
	for most := min(int(length/spacing)+2, 8); most >= 2; most-- {
		if r.setTicks(s, r.Ticks(most, !extent.Fractional), length, 0); !r.crowded(vertical) {
			break
		}
	}
	r.dropCrowdedLabels(vertical)
	return r
}

// setCustomTicks wraps crowded names and then turns them upright, but thins out crowded numbers.
func (r *ruler) setCustomTicks(s *sheet, a Axis, length float64, vertical bool) {
	shown := scale.Shortened(a.Ticks)
	ticks := scale.Labelled(shown)
	for i := range ticks {
		if ticks[i].Value = a.Ticks[i]; a.TickLabels != nil {
			ticks[i].Label = cmp.Or(a.TickLabels[i], " ")
		} else if a.Log {
			ticks[i].Label = scale.Labelled(shown[i : i+1])[0].Label
		}
	}
	slices.SortStableFunc(ticks, func(p, q scale.Tick) int { return cmp.Compare(p.Value, q.Value) })
	r.setTicks(s, ticks, length, 0)
	if a.TickLabels != nil && !vertical && r.crowded(false) {
		room := length
		for i := 1; i < len(r.ticks); i++ {
			room = min(room, r.ticks[i].offset-r.ticks[i-1].offset-2*gap)
		}
		longestWord := 0.0
		for _, t := range ticks {
			longestWord = max(longestWord, typeset.LongestWord(t.Label)*s.smallSize)
		}
		if longestWord <= room {
			r.setTicks(s, ticks, length, room)
		} else {
			r.turnLabels(s)
		}
	}
	r.dropCrowdedLabels(vertical)
}

// turnLabels sets the labels upright, and if they still touch, each on one line.
func (r *ruler) turnLabels(s *sheet) {
	for i, t := range r.ticks {
		r.ticks[i].label = upright(t.label)
	}
	if r.crowded(false) {
		for i, t := range r.ticks {
			r.ticks[i].label = upright(s.set(strings.ReplaceAll(t.label.Text, "\n", " "), s.smallSize, 0))
		}
	}
}

func (r *ruler) setTicks(s *sheet, ticks []scale.Tick, length, wrap float64) {
	r.ticks = nil
	for _, t := range ticks {
		if r.Contains(t.Value) {
			r.ticks = append(r.ticks, tick{length * r.Fraction(t.Value), t.Label != "", s.set(t.Label, s.smallSize, wrap)})
		}
	}
}

func (r *ruler) crowded(vertical bool) bool {
	previous := tick{offset: math.Inf(-1)}
	for _, t := range r.ticks {
		if t.label.Text == "" {
			continue
		}
		needed := (t.label.Width+previous.label.Width)/2 + 1.5*gap
		if vertical {
			needed = (t.label.Height + previous.label.Height) / 2
		}
		if t.offset-previous.offset < needed {
			return true
		}
		previous = t
	}
	return false
}

// dropCrowdedLabels keeps every second label, or every third, until they no longer touch.
func (r *ruler) dropCrowdedLabels(vertical bool) {
	all := slices.Clone(r.ticks)
	for stride := 2; r.crowded(vertical); stride++ {
		copy(r.ticks, all)
		labels := 0
		for i, t := range all {
			if t.major {
				if labels%stride != 0 {
					r.ticks[i].label = typeset.Block{}
				}
				labels++
			}
		}
	}
}

// tickDepth is how far the ticks and their labels reach from the given side of the plot area.
func (r ruler) tickDepth(side Place) float64 {
	reach := 0.0
	for _, t := range r.ticks {
		reach = max(reach, thickness(t.label, side))
	}
	return tickLength + padded(reach)
}

func (r ruler) depth(side Place) float64 { return r.tickDepth(side) + padded(thickness(r.label, side)) }

func thickness(b typeset.Block, side Place) float64 {
	if side == Bottom {
		return b.Height
	}
	return b.Width
}

// overhang is how far labels reach beyond the two ends of an axis of the given length.
func (r ruler) overhang(side Place, length float64) (before, after float64) {
	for _, t := range append(slices.Clip(r.ticks), tick{offset: length / 2, label: r.label}) {
		half := t.label.Height / 2
		if side == Bottom {
			half = t.label.Width / 2
		}
		before, after = max(before, half-t.offset), max(after, t.offset+half-length)
	}
	return before, after
}

// draw puts the ruler on the Left, Right or Bottom of area.
func (r ruler) draw(s *sheet, area scene.Rect, side Place) {
	start, along, outward := area.At(0, 0), scene.Pt(0, 1), scene.Pt(-1, 0)
	switch side {
	case Right:
		start, outward = area.At(1, 0), scene.Pt(1, 0)
	case Bottom:
		along, outward = scene.Pt(1, 0), scene.Pt(0, -1)
	}
	for _, t := range r.ticks {
		foot, length := start.Add(along.Scale(t.offset)), tickLength
		if !t.major {
			length *= 0.55
		}
		s.Stroke(scene.Polyline(foot, foot.Add(outward.Scale(length))), thinPen)
		s.writeIn(t.label, side.beside(scene.Around(foot, 0, 0).Grow(tickLength+0.75*gap), t.label.Width, t.label.Height), Black.ink())
	}
	s.writeIn(r.label, side.beside(area.Grow(r.tickDepth(side)+gap), r.label.Width, r.label.Height), r.labelInk)
}
