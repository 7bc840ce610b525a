package anneal

import (
	"fmt"
	"math"
	"regexp"
)

// MaxKnobs is the most knobs that an annealer can have.
const MaxKnobs = 4

// Unbounded is the High of a knob without an upper bound.
const Unbounded = 1e100

// Knobs holds a value for each knob of an annealer, in the order of its [Description].
type Knobs [MaxKnobs]float64

// A Knob is a control of an annealer.
type Knob struct {
	Name string `json:"name"`
	// The knob takes values from Low to High.
	Low  float64 `json:"low"`
	High float64 `json:"high"`
	// The usual anneal takes it from Start to End, evenly on its scale. Agents and tuners begin with that.
	Start float64 `json:"start"`
	End   float64 `json:"end"`
	Scale Scale   `json:"scale,omitempty"`
	Unit  Unit    `json:"unit,omitempty"`
	// OneWay forbids moving it back towards Start, and MustEnd makes agents and tuners finish at End.
	OneWay  bool `json:"one_way,omitempty"`
	MustEnd bool `json:"must_end,omitempty"`
}

// A Scale says which changes of a knob count as equal.
type Scale string

const (
	// Linear is equal differences, and the default.
	Linear Scale = "linear"
	// Logarithmic is equal factors. Start and End must be positive.
	Logarithmic Scale = "logarithmic"
	// Odds is equal factors of (x − Low)/(High − x), but for a margin that keeps both bounds in reach.
	Odds Scale = "odds"
)

// A Unit says how a knob changes when the model is multiplied by a constant. The empty one does not.
type Unit string

// The units.
const (
	Energy        Unit = "energy"   // as a transverse field
	InverseEnergy Unit = "1/energy" // as β
)

const (
	oddsMargin  = 0.05
	linearWidth = 6 // about that of the odds
)

// Position returns where a value lies on the knob's scale. On every scale, a distance of 1 is a
// marked change: a factor e, or a sixth of the range.
func (k Knob) Position(value float64) float64 {
	share := (value - k.Low) / (k.High - k.Low)
	switch k.Scale {
	case Logarithmic:
		return math.Log(max(value, 1/Unbounded))
	case Odds:
		return math.Log((share + oddsMargin) / (1 - share + oddsMargin))
	}
	return linearWidth * share
}

// Value is the inverse of Position, and stops at the bounds.
func (k Knob) Value(position float64) float64 {
	value := k.Low + float64((k.High-k.Low)*position/linearWidth)
	switch k.Scale {
	case Logarithmic:
		value = math.Exp(position)
	case Odds:
		share := (1+2*oddsMargin)/(1+math.Exp(-position)) - oddsMargin
		value = k.Low + float64((k.High-k.Low)*share)
	}
	return max(k.Low, min(k.High, value))
}

// Between returns the value at a share of the way from one value to another, on the knob's scale.
func (k Knob) Between(from, to, share float64) float64 {
	switch {
	case share <= 0 || from == to:
		return from
	case share >= 1:
		return to
	}
	return k.Value(float64((1-share)*k.Position(from)) + float64(share*k.Position(to)))
}

// Reach returns the value nearest to the wanted one that the knob can move to from where it is.
func (k Knob) Reach(from, wanted float64) float64 {
	if k.OneWay && (wanted-from)*(k.End-k.Start) < 0 {
		return from
	}
	return max(k.Low, min(k.High, wanted))
}

// knobName keeps a name usable as a column, a key and a label.
var knobName = regexp.MustCompile(`^\pL[\pL\pN_-]*$`)

func (k Knob) check() error {
	switch {
	case !knobName.MatchString(k.Name) || k.Name == "t":
		return fmt.Errorf(`its name is %q, and must be one word that starts with a letter, other than "t", which is the time`, k.Name)
	case !(-Unbounded <= k.Low && k.Low < k.High && k.High <= Unbounded):
		return fmt.Errorf("%s has the bounds %v and %v, and Low must be below High, with both within ±1e100", k.Name, k.Low, k.High)
	case !(k.Low <= min(k.Start, k.End) && max(k.Start, k.End) <= k.High):
		return fmt.Errorf("%s starts at %v and ends at %v, which must lie within its bounds, %v and %v", k.Name, k.Start, k.End, k.Low, k.High)
	case k.Scale != "" && k.Scale != Linear && k.Scale != Logarithmic && k.Scale != Odds:
		return fmt.Errorf("%s has the scale %q, which must be linear, logarithmic or odds", k.Name, k.Scale)
	case k.Scale == Logarithmic && (k.Low < 0 || min(k.Start, k.End) <= 0):
		return fmt.Errorf("%s is logarithmic, so its Start and End must be positive and its Low not negative", k.Name)
	case k.Scale != Logarithmic && max(-k.Low, k.High) == Unbounded:
		return fmt.Errorf("%s moves by shares of its range, which has no end: bound it, or make it logarithmic", k.Name)
	case k.Unit != "" && k.Unit != Energy && k.Unit != InverseEnergy:
		return fmt.Errorf("%s has the unit %q, which must be energy, 1/energy or empty", k.Name, k.Unit)
	case k.Unit != "" && (k.Low != 0 || k.High != Unbounded):
		return fmt.Errorf("%s has a unit, so it follows the model's scale, and its bounds must be 0 and Unbounded", k.Name)
	case k.OneWay && k.Start == k.End:
		return fmt.Errorf("%s moves one way only, and its End must differ from its Start to say which", k.Name)
	}
	return nil
}
