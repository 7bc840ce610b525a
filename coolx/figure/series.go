package figure

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/coolx-project/cool/coolx/figure/internal/scale"
	"github.com/coolx-project/cool/coolx/figure/internal/scene"
	"github.com/coolx-project/cool/coolx/stats"
)

// A Series is a run of values with optional intervals. [Line], [Points] and [Band] have its fields,
// and [Bars] takes several. Give the values as one of Y, P, N99, Mean and Bounded.
type Series struct {
	// Label is the entry in the legend. Without one there is none.
	Label string
	// X defaults to 0, 1, 2, …. A point whose X and Y are both NaN only breaks a line.
	X, Y []float64
	// Low and High bound an interval at each point. Spread gives it as Y ± Spread instead.
	Low, High, Spread []float64
	// P plots success rates, and N99 their n99, each with its 95% interval.
	P, N99 []stats.Rate
	// Mean plots the mean of several runs of equal length, ± their standard deviation.
	Mean [][]float64
	// Bounded plots values that come with their intervals.
	Bounded []stats.Bounded

	Color  Color
	Dash   Dash
	Marker Marker
	// Width of the line and Size of the marker are in points: 1 and 3.4 by default.
	Width, Size float64
	// ErrorBars draws the intervals of a Line as bars, not as a band.
	ErrorBars bool
}

// Floats converts numbers, such as lattice sizes or float32 values, for a series.
func Floats[T ~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64 | ~float32 | ~float64](values []T) []float64 {
	floats := make([]float64, len(values))
	for i, v := range values {
		floats[i] = float64(v)
	}
	return floats
}

func steps(n int) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = float64(i)
	}
	return values
}

// resolve returns the series with X, Y, Low and High filled in and checked. Y stays nil if only an
// interval was given, and Low and High if none was.
func (s Series) resolve() (Series, error) {
	if err := s.deriveY(); err != nil {
		return s, err
	}
	n, counted := len(s.Y), "Y"
	if s.Y == nil {
		if n, counted = len(s.Low), "Low"; s.Low == nil {
			counted = "Y"
		}
	}
	if s.X == nil {
		s.X = steps(n)
	}
	for _, field := range []struct {
		name   string
		values []float64
	}{{"X", s.X}, {"Low", s.Low}, {"High", s.High}, {"Spread", s.Spread}} {
		if field.values != nil && len(field.values) != n {
			return s, fmt.Errorf("%s has %d values and %s has %d", field.name, len(field.values), counted, n)
		}
	}
	if len(s.Low) != len(s.High) || len(s.Spread) > 0 && len(s.Low) > 0 {
		return s, errors.New("give an interval as both Low and High, or as Spread alone")
	}
	if s.Spread != nil {
		s.Low, s.High = make([]float64, n), make([]float64, n)
		for i, spread := range s.Spread {
			if spread < 0 {
				return s, fmt.Errorf("the value Spread[%d] is negative: %g", i, spread)
			}
			s.Low[i], s.High[i] = s.Y[i]-spread, s.Y[i]+spread
		}
	}
	for i, low := range s.Low {
		if low > s.High[i] {
			return s, fmt.Errorf("the bound Low[%d] is above High[%d]: %g and %g", i, i, low, s.High[i])
		}
	}
	return s, nil
}

func (s *Series) deriveY() (err error) {
	sources := min(len(s.Y), 1) + min(len(s.P), 1) + min(len(s.N99), 1) + min(len(s.Mean), 1) + min(len(s.Bounded), 1)
	switch {
	case sources > 1:
		return errors.New("give only one of Y, P, N99, Mean and Bounded")
	case sources == 0 || len(s.Y) > 0:
		return nil
	case s.Low != nil || s.High != nil || s.Spread != nil:
		return errors.New("the fields P, N99, Mean and Bounded bring their own interval: leave out Low, High and Spread")
	case len(s.Mean) > 0:
		s.Y, s.Spread, err = stats.PerStep(s.Mean)
		return err
	}
	rates, value, interval := s.P, stats.Rate.P, stats.Rate.Interval
	if len(s.N99) > 0 {
		rates, value, interval = s.N99, stats.Rate.N99, stats.Rate.N99Interval
	}
	s.Y = nil
	for _, b := range s.Bounded {
		s.Y, s.Low, s.High = append(s.Y, b.Value), append(s.Low, b.Low), append(s.High, b.High)
	}
	for i, rate := range rates {
		if rate.Successes < 0 || rate.Successes > rate.Trials {
			return fmt.Errorf("rate %d has %d successes in %d trials", i, rate.Successes, rate.Trials)
		}
		low, high := interval(rate)
		s.Y, s.Low, s.High = append(s.Y, value(rate)), append(s.Low, low), append(s.High, high)
	}
	return nil
}

// A curve is a resolved series with its pen.
type curve struct {
	Series
	pen scene.Pen
}

func (c *chart) newCurve(s Series) (k curve, err error) {
	if k.Series, err = s.resolve(); err != nil {
		return k, err
	}
	if s.Marker < NoMarker || s.Marker > OpenDiamond {
		return k, fmt.Errorf("there is no Marker %d", s.Marker)
	}
	k.Size = cmp.Or(s.Size, markerSize)
	color := c.pickColor(s.Color)
	if c.fillingY2 {
		c.y2Colors = append(c.y2Colors, color)
	}
	k.pen, err = newPen(color, s.Dash, s.Width)
	return k, cmp.Or(err, checkSize("Size", s.Size, 50))
}

func (k curve) isBreak(i int) bool { return math.IsNaN(k.X[i]) && (k.Y == nil || math.IsNaN(k.Y[i])) }

// include makes room for the curve on the axes, and records its numbers.
func (c *chart) include(kind string, k curve) {
	low, high := c.X.limits()
	for i, x := range k.X {
		if k.isBreak(i) {
			continue
		}
		// What the user's x range cuts off does not stretch the y axis.
		if c.xExtent.Add(x); (x < low || x > high) && (scale.Scale{Log: c.X.Log}).Shows(x) {
			continue
		}
		c.includeY(k, i, x)
	}
	c.recordSeries(kind, k.Series, nil)
}

// includeY makes room for point i, which lies at x, and for its interval.
func (c *chart) includeY(k curve, i int, x float64) {
	if k.Y != nil {
		c.yExtent.Add(k.Y[i])
		c.explainOffScale(x, k.Y[i])
	}
	for _, bound := range []float64{valueAt(k.Low, i), valueAt(k.High, i)} {
		if (scale.Scale{Log: c.Y.Log}).Shows(bound) {
			c.yExtent.Add(bound)
		}
	}
}

// valueAt gives NaN for a column that is absent.
func valueAt(values []float64, i int) float64 {
	if i < len(values) {
		return values[i]
	}
	return math.NaN()
}
