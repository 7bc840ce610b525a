package figure

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"unsafe"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"

	"github.com/coolx-project/cool/coolx/figure/internal/scene"
)

// private returns an unexported field. gonum/plot gives out neither a plot's plotters nor the entries of
// its legend. If a later version renames them this finds nothing, and a test fails.
func private(of reflect.Value, name string) reflect.Value {
	field := of.FieldByName(name)
	if !field.IsValid() {
		return reflect.ValueOf([]struct{}(nil))
	}
	return reflect.NewAt(field.Type(), unsafe.Pointer(field.UnsafeAddr())).Elem()
}

type gonumEntry struct {
	label      string
	thumbnails []plot.Thumbnailer
}

func (g gonumPlot) legendEntries() (entries []gonumEntry) {
	for _, entry := range private(reflect.ValueOf(&g.plot.Legend).Elem(), "entries").Seq2() {
		label, _ := reflect.TypeAssert[string](private(entry, "text"))
		thumbnails, _ := reflect.TypeAssert[[]plot.Thumbnailer](private(entry, "thumbs"))
		entries = append(entries, gonumEntry{label, thumbnails})
	}
	return entries
}

// handLegendTo returns the plot without its legend, which the chart will draw where it hides no data.
func (g gonumPlot) handLegendTo(c *chart) (gonumPlot, error) {
	for _, entry := range g.legendEntries() {
		err := c.addKey(entry.label, func(s *sheet, box scene.Rect) {
			defer s.failOnPanic()
			canvas := newGonumCanvas(s).over(box)
			for _, thumbnail := range entry.thumbnails {
				thumbnail.Thumbnail(&canvas)
			}
		})
		if err != nil {
			return g, err
		}
	}
	bare := *g.plot
	bare.Legend = plot.NewLegend()
	return gonumPlot{&bare}, nil
}

// recordNumbers gives each plotter that has numbers a series, under its label in the legend.
func (g gonumPlot) recordNumbers(c *chart, s *sheet) {
	defer s.failOnPanic()
	plotters, _ := reflect.TypeAssert[[]plot.Plotter](private(reflect.ValueOf(g.plot).Elem(), "plotters"))
	for _, p := range plotters {
		if kind, rows := g.numbersOf(p); kind != "" {
			c.recordRows(kind, g.labelOf(p), rows...)
		}
	}
}

func (g gonumPlot) labelOf(p plot.Plotter) string {
	for _, entry := range g.legendEntries() {
		if reflect.ValueOf(p).Comparable() && slices.ContainsFunc(entry.thumbnails, func(t plot.Thumbnailer) bool { return any(t) == any(p) }) {
			return entry.label
		}
	}
	return ""
}

func (g gonumPlot) numbersOf(p plot.Plotter) (kind string, rows []row) {
	switch p := p.(type) {
	case *plotter.Line:
		return "line", pointRows(p)
	case *plotter.Function:
		return "line", g.functionRows(p)
	case *plotter.Histogram:
		for _, bin := range p.Bins {
			rows = append(rows, row{x: number((bin.Min + bin.Max) / 2), y: number(bin.Weight), low: number(bin.Min), high: number(bin.Max)})
		}
		return "histogram", rows
	case *plotter.BarChart:
		for i, value := range p.Values {
			rows = append(rows, row{x: number(p.XMin + float64(i)), y: number(value)})
		}
		return "bar", rows
	case *plotter.BoxPlot:
		return "box", boxRows(p.Location, p.Median, [2]float64{p.Quartile1, p.Quartile3}, [2]float64{p.AdjLow, p.AdjHigh}, p.Values)
	case *plotter.QuartPlot:
		return "box", boxRows(p.Location, p.Median, [2]float64{p.Quartile1, p.Quartile3}, [2]float64{p.AdjLow, p.AdjHigh}, p.Values)
	case *plotter.YErrorBars:
		return "y error bars", errorRows(p.XYs, plotter.Errors(p.YErrors), func(point plotter.XY) float64 { return point.Y })
	case *plotter.XErrorBars:
		return "x error bars", errorRows(p.XYs, plotter.Errors(p.XErrors), func(point plotter.XY) float64 { return point.X })
	case *plotter.HeatMap:
		return "map", gridRows(p.GridXYZ, "", p.GridXYZ.Z)
	case *plotter.Contour:
		return "contours", gridRows(p.GridXYZ, "", p.GridXYZ.Z)
	case *plotter.Field:
		return "field", slices.Concat(
			gridRows(p.FieldXY, "x", func(column, row int) float64 { return p.FieldXY.Vector(column, row).X }),
			gridRows(p.FieldXY, "y", func(column, row int) float64 { return p.FieldXY.Vector(column, row).Y }))
	case *plotter.Polygon:
		for i, ring := range p.XYs {
			for _, r := range pointRows(ring) {
				r.category = fmt.Sprint("ring ", i+1)
				rows = append(rows, r)
			}
		}
		return "polygon", rows
	case *plotter.Labels:
		rows = pointRows(p)
		for i := range rows {
			rows[i].category = textCell(p.Labels[i])
		}
		return "text", rows
	case plotter.XYer:
		return "points", pointRows(p)
	}
	return "", nil
}

func pointRows(points plotter.XYer) []row {
	rows := make([]row, points.Len())
	for i := range rows {
		x, y := points.XY(i)
		rows[i] = row{x: number(x), y: number(y)}
	}
	return rows
}

// functionRows samples a function where gonum/plot does.
func (g gonumPlot) functionRows(f *plotter.Function) (rows []row) {
	from, to := f.XMin, f.XMax
	if from == 0 && to == 0 {
		from, to = g.plot.X.Min, g.plot.X.Max
	}
	for i := range f.Samples {
		x := from + float64(i)*((to-from)/float64(f.Samples-1))
		rows = append(rows, row{x: number(x), y: number(f.F(x))})
	}
	return rows
}

func boxRows(location, median float64, quartiles, whiskers [2]float64, values []float64) []row {
	x := number(location)
	rows := []row{
		{category: "quartiles", x: x, y: number(median), low: number(quartiles[0]), high: number(quartiles[1])},
		{category: "whiskers", x: x, low: number(whiskers[0]), high: number(whiskers[1])},
	}
	for _, value := range values {
		rows = append(rows, row{category: "sample", x: x, y: number(value)})
	}
	return rows
}

func errorRows(points plotter.XYs, errors plotter.Errors, centre func(plotter.XY) float64) []row {
	rows := pointRows(points)
	for i, point := range points {
		rows[i].low, rows[i].high = number(centre(point)-math.Abs(errors[i].Low)), number(centre(point)+math.Abs(errors[i].High))
	}
	return rows
}

type gonumGrid interface {
	Dims() (columns, rows int)
	X(column int) float64
	Y(row int) float64
}

func gridRows(grid gonumGrid, category string, value func(column, row int) float64) (rows []row) {
	across, up := grid.Dims()
	for j := range up {
		for i := range across {
			rows = append(rows, row{category: category, x: number(grid.X(i)), y: number(grid.Y(j)), value: number(value(i, j))})
		}
	}
	return rows
}
