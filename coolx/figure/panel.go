package figure

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"strings"

	"github.com/coolx-project/cool/coolx/figure/internal/scale"
	"github.com/coolx-project/cool/coolx/figure/internal/scene"
)

// A Panel shows either Layers on the axes X and Y, or a Picture.
type Panel struct {
	Title string
	X, Y  Axis
	// Y2 is a second y axis, for the layers in [OnY2].
	Y2 Axis
	// Layers are drawn in order, but maps and bands lie under lines, and text over them.
	Layers  []Layer
	Picture Picture
	// Legend is the place for the key to the labelled layers. If it would hide data there, or with Auto,
	// it goes wherever it hides none. Outside, or if there is no such place, it stands above the axes,
	// or under all panels if it is too tall for that.
	Legend Place
	// Aspect fixes the height of the plot area over its width. With 0 it fills its cell.
	Aspect float64
}

// Plot returns a panel with linear axes of the given labels.
func Plot(xLabel, yLabel string, layers ...Layer) Panel {
	return Panel{X: Axis{Label: xLabel}, Y: Axis{Label: yLabel}, Layers: layers}
}

// A Layer is something drawn on a panel's axes.
type Layer interface {
	// addTo checks the layer and gives the chart its extent, painters, legend entries and numbers.
	addTo(c *chart) error
}

// A Point is a position in the coordinates of the data.
type Point struct{ X, Y float64 }

// The depths at which layers paint, from the back. The axes come after the maps.
const (
	mapDepth = iota
	shadeDepth
	lineDepth
	insetDepth
	textDepth
	depths
)

// A chart is a panel on its way to the page. It works on a copy of the Panel.
type chart struct {
	Panel
	cell     cell
	lettered bool

	xExtent, yExtent scale.Extent
	painters         [depths][]func(*view)
	keys             []key
	offScaleKeys     []key
	legendAt         legendSite
	colorBar         *colorBar
	categories       []string
	sharesYLabels    bool
	colorsUsed       int
	tables           []table

	hasY2, fillingY2 bool
	y2Extent         scale.Extent
	y2Colors         []Color

	frame, area scene.Rect
}

func (c *chart) prepare() error {
	if err := cmp.Or(checkSize("Aspect", c.Aspect, 20), c.Legend.check(Hidden), checkTexts(c.Title)); err != nil {
		return err
	}
	if c.Picture != nil {
		if len(c.Layers) > 0 {
			return errors.New("it has both Layers and a Picture: put the picture in an Inset")
		}
		err := c.addPicture(c.Picture, "")
		if g, ok := c.Picture.(gonumPlot); ok && err == nil {
			c.Picture, err = g.handLegendTo(c)
		}
		return err
	}
	if err := c.X.check(); err != nil {
		return fmt.Errorf("x axis: %w", err)
	}
	if err := c.Y.check(); err != nil {
		return fmt.Errorf("y axis: %w", err)
	}
	if err := c.Y2.check(); err != nil {
		return fmt.Errorf("second y axis: %w", err)
	}
	c.xExtent.Log, c.yExtent.Log, c.y2Extent.Log = c.X.Log, c.Y.Log, c.Y2.Log
	c.record("x axis", c.X.Label, nil)
	c.record("y axis", c.Y.Label, nil)
	if err := c.addLayers(c.Layers); err != nil {
		return err
	}
	return c.finishY2()
}

func (c *chart) addLayers(layers []Layer) error {
	for i, layer := range layers {
		if isNil(layer) {
			return fmt.Errorf("layer %d is nil", i+1)
		}
		if err := layer.addTo(c); err != nil {
			return fmt.Errorf("layer %d, %s: %w", i+1, describe(layer), err)
		}
	}
	return nil
}

func isNil(v any) bool { return !reflect.Indirect(reflect.ValueOf(v)).IsValid() }

// describe names a layer or a picture as the user wrote it: Line "agent".
func describe(v any) string {
	switch v.(type) {
	case gonumPlot:
		return "FromPlot"
	case onY2:
		return "OnY2"
	}
	value := reflect.Indirect(reflect.ValueOf(v))
	if label := value.FieldByName("Label"); label.Kind() == reflect.String && label.String() != "" {
		return fmt.Sprintf("%s %.80q", value.Type().Name(), label.String())
	}
	return value.Type().Name()
}

func (c *chart) blame(err error) error { return fmt.Errorf("panel %c: %w", c.cell.letter, err) }

func (c *chart) paint(depth int, painter func(*view)) {
	c.painters[depth] = append(c.painters[depth], painter)
}

// pickColor hands out the palette to the series that chose no colour.
func (c *chart) pickColor(chosen Color) Color {
	if chosen != "" {
		return chosen
	}
	c.colorsUsed++
	return cycle[(c.colorsUsed-1)%len(cycle)]
}

func shareY(groups string, charts []*chart) error {
	byLetter := map[rune]*chart{}
	for _, c := range charts {
		byLetter[c.cell.letter] = c
	}
	for group := range strings.FieldsSeq(groups) {
		var members []*chart
		for _, letter := range group {
			c := byLetter[letter]
			if c == nil || c.Picture != nil {
				return fmt.Errorf("ShareY: %q is not a panel with axes, or is named twice", letter)
			}
			delete(byLetter, letter)
			members = append(members, c)
			if first := members[0]; c.Y.Log != first.Y.Log {
				return fmt.Errorf("ShareY: only one of the panels %c and %c has a log axis", first.cell.letter, letter)
			}
			members[0].yExtent.Merge(c.yExtent)
		}
		for _, c := range members {
			first := members[0]
			c.yExtent, c.Y.Min, c.Y.Max = first.yExtent, first.Y.Min, first.Y.Max
			c.Y.Ticks, c.Y.TickLabels = first.Y.Ticks, first.Y.TickLabels
			for _, other := range members {
				c.sharesYLabels = c.sharesYLabels || other.cell.y == c.cell.y && other.cell.x.to == c.cell.x.from
			}
		}
	}
	return nil
}
