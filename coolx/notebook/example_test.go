package notebook_test

import (
	"fmt"

	"github.com/coolx-project/cool/coolx/notebook"
)

func ExampleCached() {
	square := func(n int) int {
		return notebook.Must(notebook.Cached(func() (int, error) {
			fmt.Println("computing", n)
			return n * n, nil
		}, n))
	}
	fmt.Println(square(3), square(4), square(3))
	// Output:
	// computing 3
	// computing 4
	// 9 16 9
}

func ExampleTable() {
	table := notebook.NewTable("β", "temperature")
	for _, beta := range []float64{0.5, 3} {
		table.Add(beta, 1/beta)
	}
	table.Show()
	// Output:
	// β    temperature
	// 0.5  2
	// 3    0.333333
}

func ExampleBudget_Footnote() {
	fmt.Println(notebook.Full.Footnote("%d episodes, with 95%% intervals.", 400))
	// Output: Budget: full. 400 episodes, with 95% intervals.
}
