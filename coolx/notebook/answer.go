package notebook

import (
	"fmt"
	"io"

	"github.com/coolx-project/cool/coolx"
	"github.com/coolx-project/cool/coolx/formats"
	"github.com/coolx-project/cool/coolx/internal/atomicfile"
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

// ExportSchedule writes one β on each line to the folder of [FigurePath], as coolx schedule does.
func ExportSchedule(name string, betas []float64) {
	path := exportPath(name)
	Check(atomicfile.Write(path, func(w io.Writer) error {
		for _, beta := range betas {
			fmt.Fprintln(w, beta)
		}
		return nil
	}))
	fmt.Printf("wrote %s, with %d values of β\n", shortPath(path), len(betas))
}
