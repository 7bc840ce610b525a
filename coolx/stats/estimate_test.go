package stats

import (
	"fmt"
	"math"
	"slices"
	"testing"
)

func TestMean(t *testing.T) {
	for _, shift := range []float64{0, 1e9} {
		got := Mean([]float64{shift + 1, shift + 2, shift + 3, shift + 6})
		if got.Mean != shift+3 || !near(got.Error, math.Sqrt(14.0/3/4), 1e-12) {
			t.Errorf("shifted by %v: %v", shift, got)
		}
	}
}

func TestPerStep(t *testing.T) {
	mean, deviation, err := PerStep([][]float64{{1, 5}, {3, 5}, {5, 5}})
	if err != nil || !slices.Equal(mean, []float64{3, 5}) || !slices.Equal(deviation, []float64{2, 0}) {
		t.Errorf("got %v, %v, %v", mean, deviation, err)
	}
	mean, deviation, err = PerStep([][]float64{{7}})
	if err != nil || mean[0] != 7 || deviation[0] != 0 {
		t.Errorf("one series: got %v, %v, %v", mean, deviation, err)
	}
	for _, series := range [][][]float64{nil, {{1}, {1, 2}}} {
		if _, _, err := PerStep(series); err == nil {
			t.Errorf("%v was accepted", series)
		}
	}
}

func TestPrintingKeepsTwoDigitsOfTheUncertainty(t *testing.T) {
	for want, value := range map[string]fmt.Stringer{
		"-1.3142 ± 0.0025":                Estimate{-1.314159, 0.00249},
		"1.23 ± 0.10":                     Estimate{1.2345, 0.0996},
		"2.500e-11 ± 1.0e-13":             Estimate{2.5e-11, 1e-13},
		"2 ± 0":                           Mean([]float64{2, 2}),
		"2 ± NaN":                         Mean([]float64{2}),
		"NaN ± NaN":                       Mean(nil),
		"7673 [3500, 20900]":              Bounded{7672.98, 3500, 20900},
		"+Inf [12484, +Inf]":              Bounded{math.Inf(1), 12484, math.Inf(1)},
		"3.14 [2.72, +Inf]":               Bounded{math.Pi, math.E, math.Inf(1)},
		"0.498 [0.467, 0.529] (498/1000)": Rate{498, 1000},
		"NaN [0.0, 1.0] (0/0)":            Rate{},
	} {
		if got := value.String(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
