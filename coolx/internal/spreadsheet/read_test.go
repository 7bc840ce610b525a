package spreadsheet

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

func ExampleRead() {
	table, _ := Read(strings.NewReader("Run 7\nt (µs);s;remark\n0;0,25;start\n20;1;\n"), nil)
	t, s := table.Column("t"), table.Column("s")
	fmt.Println(table.Numbers(s))
	fmt.Println(strings.Join(table.Unused(t, s), "\n"))
	// Output:
	// [0.25 1] <nil>
	// line 1, "Run 7", is taken as a title
	// the column "remark" is not used
}

func FuzzRead(f *testing.F) {
	for _, text := range []string{
		"sep=;\nTitle\nstep;beta\n0;0,5\n1;2,0\n", "x = np.array([[0.1, 2], (3, np.int64(4))])", "beta 1 2 # a\n",
		",0\n0,\"0.5\"\n\"a\nb\",2\n", "#a\t2\n0.2\t3\t\n", "\xff\xfe1\x00\n\x00",
	} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		table, err := Read(strings.NewReader(text), func(cells []string) bool { return cells[0] == "#a" })
		if err != nil {
			return
		}
		if !slices.IsSortedFunc(table.Rows, func(a, b Row) int { return a.Line - b.Line }) || len(table.Titles) > MaxTitles {
			t.Errorf("the table is %+v", table)
		}
		if numbers, err := table.Numbers(0); err == nil && len(numbers) != len(table.Rows) {
			t.Errorf("%d numbers in %d rows", len(numbers), len(table.Rows))
		}
		if notes := strings.Join(table.Unused(), " "); strings.ContainsAny(notes, "\r\n") {
			t.Errorf("%q is not one line", notes)
		}
	})
}
