package figure

import (
	"fmt"

	"github.com/coolx-project/cool/coolx/figure/internal/scene"
	"github.com/coolx-project/cool/coolx/figure/internal/typeset"
)

// margins is the room that a panel needs around its plot area.
type margins struct{ left, right, top, bottom float64 }

func (m margins) around(area scene.Rect) scene.Rect {
	return scene.Rect{Left: area.Left - m.left, Bottom: area.Bottom - m.bottom, Right: area.Right + m.right, Top: area.Top + m.top}
}

func (c *chart) hasAxes() bool {
	_, fromGonum := c.Picture.(gonumPlot)
	return c.Picture == nil || fromGonum
}

func (c *chart) rulers(s *sheet) (x, y ruler) {
	xAxis := c.X
	if c.categories != nil && xAxis.Ticks == nil {
		xAxis.Ticks, xAxis.TickLabels = steps(len(c.categories)), c.categories
	}
	x, y = xAxis.fit(s, c.xExtent, c.area.Width(), false), c.Y.fit(s, c.yExtent, c.area.Height(), true)
	if c.sharesYLabels {
		y.label = typeset.Block{}
		for i := range y.ticks {
			y.ticks[i].label = typeset.Block{}
		}
	}
	return x, y
}

// heading returns the letter, the title, and the strip that the title may use: beside the letter or,
// where a word would have to shrink there, under it.
func (c *chart) heading(s *sheet) (letter, title typeset.Block, strip scene.Rect) {
	letter, strip = c.letter(s), c.frame
	if room := strip.Width() - padded(padded(letter.Width)); typeset.LongestWord(c.Title)*s.labelSize > room {
		strip.Top -= letter.Height
	} else {
		strip.Left = strip.Right - room
	}
	title = s.set(c.Title, s.labelSize, strip.Width())
	strip.Bottom = min(strip.Top-title.Height, c.frame.Top-letter.Height)
	return letter, title, strip
}

func (c *chart) letter(s *sheet) typeset.Block {
	if !c.lettered {
		return typeset.Block{}
	}
	return s.setStyled(fmt.Sprintf(s.letterFormat, c.cell.letter), typeset.Style{Size: s.letterSize, Bold: true})
}

func (c *chart) margins(s *sheet) (m margins) {
	_, _, strip := c.heading(s)
	heading := c.frame.Top - strip.Bottom
	if c.Picture == nil {
		m = c.axisMargins(s)
	} else if g, ok := c.Picture.(gonumPlot); ok {
		m = g.margins(s, c.area)
	}
	if c.legendAt == aboveAxes {
		m.top = max(m.top, c.legendAbove(s).height+legendGap)
	}
	if c.Picture != nil {
		m.top += padded(heading)
		return m
	}
	// Tick labels may reach into the gap under the heading.
	m.top = max(m.top+heading, padded(heading))
	return m
}

func (c *chart) axisMargins(s *sheet) (m margins) {
	x, y := c.rulers(s)
	m.left, m.right = x.overhang(Bottom, c.area.Width())
	m.bottom, m.top = y.overhang(Left, c.area.Height())
	m.left, m.bottom = max(m.left, y.depth(Left)), max(m.bottom, x.depth(Bottom))
	if c.colorBar != nil {
		bar := c.colorBar.ruler(s, c.area)
		_, over := bar.overhang(Right, c.area.Top-c.colorBar.body(c.area).Bottom)
		m.right, m.top = max(m.right, barGap+barWidth+bar.depth(Right)), max(m.top, over)
	}
	if c.hasY2 {
		second := c.secondRuler(s)
		under, over := second.overhang(Right, c.area.Height())
		m.right, m.top, m.bottom = max(m.right, second.depth(Right)), max(m.top, over), max(m.bottom, under)
	}
	return m
}

func (c *chart) drawHeading(s *sheet) {
	letter, title, strip := c.heading(s)
	s.write(letter, TopLeft, c.frame)
	// Where a neighbour's legend has pushed the axes down, the title follows them.
	if slack := c.frame.Top - c.area.Top - c.margins(s).top; slack > s.labelSize {
		if strip.Top, strip.Bottom = strip.Top-slack, strip.Bottom-slack; slack >= letter.Height {
			strip.Left = c.frame.Left
		}
	}
	centre := scene.Pt(c.area.Centre().X, strip.Centre().Y)
	s.writeIn(title, scene.Around(centre, title.Width, title.Height).Into(strip), Black.ink())
}

func (c *chart) draw(s *sheet) {
	c.drawHeading(s)
	if c.Picture != nil {
		if g, ok := c.Picture.(gonumPlot); ok {
			v := &view{sheet: s, area: c.area, firstShape: len(s.Shapes)}
			g.draw(s, g.margins(s, c.area).around(c.area))
			c.drawLegend(v)
		} else {
			c.Picture.draw(s, c.area)
		}
		return
	}
	x, y := c.rulers(s)
	v := &view{sheet: s, area: c.area, x: x.Scale, y: y.Scale}
	s.Stroke(c.area.Path(), thinPen)
	x.draw(s, c.area, Bottom)
	y.draw(s, c.area, Left)
	if c.hasY2 {
		second := c.secondRuler(s)
		v.y2 = second.Scale
		second.draw(s, c.area, Right)
	}
	v.firstShape = len(s.Shapes)
	for depth, painters := range c.painters {
		for _, paint := range painters {
			paint(v)
		}
		if depth == mapDepth && c.colorBar != nil {
			s.Stroke(c.area.Path(), thinPen)
			c.colorBar.draw(s, c.area)
		}
	}
	c.drawLegend(v)
}
