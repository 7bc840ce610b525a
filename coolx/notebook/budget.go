package notebook

import (
	"fmt"
	"os"
	"slices"
	"strings"
)

// Budget says how much a notebook evaluates, and so how wide its intervals are.
type Budget string

// The budgets, from least to most.
const (
	Smoke   Budget = "smoke"   // seconds: shows that the notebook runs, and its numbers mean nothing
	Default Budget = "default" // minutes on a laptop
	Full    Budget = "full"    // the best statistics, however long they take
)

const budgetVariable = "COOLX_BUDGET"

// ChooseBudget returns the notebook's setting, unless COOLX_BUDGET names another budget.
func ChooseBudget(setting Budget) Budget {
	Must(setting.rank())
	override := Budget(os.Getenv(budgetVariable))
	if override == "" {
		return setting
	}
	if _, err := override.rank(); err != nil {
		Check(fmt.Errorf("%s: %w", budgetVariable, err))
	}
	return override
}

// Pick returns the one of three values that belongs to the budget.
func Pick[T any](budget Budget, smoke, byDefault, full T) T {
	return []T{smoke, byDefault, full}[Must(budget.rank())]
}

// Footnote returns a figure's footnote that names the budget, and goes on as [fmt.Sprintf] has it.
func (b Budget) Footnote(format string, args ...any) string {
	return strings.TrimSpace(fmt.Sprintf("Budget: %s. ", b) + fmt.Sprintf(format, args...))
}

func (b Budget) rank() (int, error) {
	rank := slices.Index([]Budget{Smoke, Default, Full}, b)
	if rank < 0 {
		return 0, fmt.Errorf("the budget is %q, and must be smoke, default or full", b)
	}
	return rank, nil
}
