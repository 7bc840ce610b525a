package figure

import (
	"errors"
	"slices"
)

// OnY2 puts layers on the panel's second y axis, Y2, which stands on the right. If they have one
// colour, the label of that axis takes it.
func OnY2(layers ...Layer) Layer { return onY2(layers) }

type onY2 []Layer

func (layers onY2) addTo(c *chart) error {
	if c.fillingY2 {
		return errors.New("it lies inside another")
	}
	c.hasY2 = true
	first, firstTable := c.painters, len(c.tables)
	c.swapYAxes()
	err := c.addLayers(layers)
	c.swapYAxes()
	for depth, painters := range c.painters {
		for i := len(first[depth]); i < len(painters); i++ {
			paint := painters[i]
			painters[i] = func(v *view) {
				v.y, v.y2 = v.y2, v.y
				paint(v)
				v.y, v.y2 = v.y2, v.y
			}
		}
	}
	for i := firstTable; i < len(c.tables); i++ {
		c.tables[i].kind += " on y2"
	}
	return err
}

// swapYAxes lets a layer take the second axis for the first.
func (c *chart) swapYAxes() {
	c.Y, c.Y2 = c.Y2, c.Y
	c.yExtent, c.y2Extent = c.y2Extent, c.yExtent
	c.fillingY2 = !c.fillingY2
}

// finishY2 checks the second axis once all layers are known.
func (c *chart) finishY2() error {
	switch {
	case !c.hasY2 && (c.Y2.Label != "" || c.Y2.Log || c.Y2.Min != 0 || c.Y2.Max != 0 || c.Y2.Ticks != nil):
		return errors.New("it has an axis Y2 but nothing on it: put layers in OnY2")
	case !c.hasY2:
		return nil
	case c.colorBar != nil:
		return errors.New("the colour bar of a Map leaves no room for the axis Y2")
	}
	c.record("y2 axis", c.Y2.Label, nil)
	return nil
}

func (c *chart) secondRuler(s *sheet) ruler {
	r := c.Y2.fit(s, c.y2Extent, c.area.Height(), true)
	if colors := slices.Compact(slices.Clone(c.y2Colors)); len(colors) == 1 {
		r.labelInk = colors[0].ink()
	}
	return r
}
