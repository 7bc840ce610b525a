// Package formats reads and writes Ising, QUBO and Max-Cut problems.
//
// A [Problem] keeps its author's terms, and converts at the edge: [Problem.Model] is what a solver
// anneals, and [Problem.Values] and [Problem.Objective] turn the solver's state back into an
// answer. Problems come from [ReadFile] and [Read], or from terms through [QUBO], [Ising] and
// [Cut], or from a gonum matrix through [FromMatrix]. [ReadInstances] reads a folder to train or
// evaluate on, and [WriteAnswerFile] saves an answer for pandas or dimod.
//
// A [Format] names the layout of a file, and a [Meaning] what the numbers of a list or a matrix
// stand for.
//
// Readers take gzip, xz, UTF-16 and whatever else editors and spreadsheets do to a file. They drop no
// line in silence: [Problem.Reading] tells what was assumed, and an error names the line and the
// cause. docs/problem-files.md describes each format.
package formats

// A file takes these steps:
//
//	survey.go    decodes it, and looks at its start
//	detect.go    picks a row of the table in format.go
//	format_*.go  reads that layout from a source into a draft
//	meaning.go   settles the objective, from the format, the file's comments and the options
//	draft.go     makes the Problem and its model
