package solver

import (
	"math"

	"github.com/coolx-project/cool/coolx/ising"
)

// A survey is what one pass tells of a model. It is one for all, as a dense model fills gigabytes.
type survey struct {
	total           float64 // of the magnitudes of all couplings and fields
	largestCoupling float64
	largestLocal    float64 // bounds every local field
	hasField        bool
	// quarters says that four times every term is whole, as in a QUBO or a cut with whole coefficients.
	quarters bool
	// dominated says that some spin has a term that outweighs all its others.
	dominated bool
	// rounding estimates the error of a computed energy.
	rounding float64
}

func newSurvey(model *ising.Model) survey {
	var s survey
	fractions := fraction(math.Abs(model.Offset()))
	for i := range model.Spins() {
		var sum, largest float64
		_, couplings := model.Neighbours(i)
		for _, weight := range couplings {
			weight = math.Abs(weight)
			sum += weight
			fractions |= fraction(weight)
			if weight > largest {
				largest = weight
			}
		}
		field := math.Abs(model.Field(i))
		fractions |= fraction(field)
		s.total += sum/2 + field
		s.largestCoupling = max(s.largestCoupling, largest)
		s.largestLocal = max(s.largestLocal, sum+field)
		s.hasField = s.hasField || field != 0
		s.dominated = s.dominated || 2.001*max(largest, field) >= sum+field
	}
	total := s.total + math.Abs(model.Offset())
	if s.quarters = fractions == 0 && total < 1<<51; !s.quarters {
		s.rounding = 2 * roundoff * math.Sqrt(float64(size(model))) * total
	}
	return s
}

// fraction is 0 for a multiple of a quarter from 0 to 2⁵⁰, the number whose last bit is a quarter.
func fraction(magnitude float64) uint64 {
	return math.Float64bits(magnitude+0x1p50-0x1p50) ^ math.Float64bits(magnitude)
}

// size counts the spins and bonds, to which the cost of one pass over a model is proportional.
func size(model *ising.Model) int { return model.Spins() + model.NumBonds() }

// passWork counts the terms that a look at every spin reads.
func passWork(model *ising.Model) int { return model.Spins() + 2*model.NumBonds() }

// isDense says that 64 replicas, which sum every neighbour for every proposal, fall far behind one
// that keeps its fields.
func isDense(model *ising.Model) bool { return meanDegree(model) > 256 }

// meanDegree is the number of bonds at an average spin.
func meanDegree(model *ising.Model) int { return 2 * model.NumBonds() / model.Spins() }
