package notebook

import (
	"fmt"

	"github.com/coolx-project/cool/coolx"
	"github.com/coolx-project/cool/coolx/formats"
)

// ExportAnswer shows a solution's first variables under the problem's own labels, and writes all of
// them to the folder of [FigurePath], as [formats.WriteAnswerFile] does for that name.
func ExportAnswer(name string, problem *formats.Problem, solution coolx.Solution) {
	const mostShown = 12
	path := exportPath(name)
	Check(formats.WriteAnswerFile(path, problem, solution.State))
	labels := problem.Labels()[:min(mostShown, problem.Variables())]
	values := []any{"value"}
	for _, value := range Must(problem.Values(solution.State))[:len(labels)] {
		values = append(values, value)
	}
	table := NewTable(append([]string{"variable"}, labels...)...)
	table.Add(values...)
	table.Show()
	fmt.Printf("wrote %s, with all %d variables\n", shortPath(path), problem.Variables())
}
