package baseline

import "github.com/coolx-project/cool/coolx"

// pathKnots takes β through three knots and then quenches, in the last twentieth of the anneal. The
// field is tuned as βΓ, which alone decides how tightly the slices are bound. So a change of "beta",
// the middle knot, moves the whole schedule to another temperature. The guesses are for 16 slices.
var pathKnots = family{
	parameters: []parameter{
		number("beta", 40, 1), number("early-cooling", 3, 0.5), number("late-cooling", 3, 0.5), number("quench", 6, 1),
		number("first-beta-field", 16, 0.5), number("middle-beta-field", 12, 0.5), number("last-beta-field", 8, 1),
	},
	policy: func(v []float64) coolx.Policy {
		betas := []float64{v[0] / v[1], v[0], v[0] * v[2], v[0] * v[2] * v[3]}
		s := coolx.KnobSchedule{Knobs: []string{"beta", "field"}, Times: []float64{0, 0.5, 0.95, 1}, Curve: coolx.GeometricCurve, Scaled: true}
		for i, product := range []float64{v[4], v[5], v[6], v[6]} {
			s.Rows = append(s.Rows, []float64{betas[i], product / betas[i]})
		}
		return s
	},
}
