package formats

import (
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"
)

func TestSummingRepeatsChangesNoProblem(t *testing.T) {
	const lines, variables = 200_000, 30
	random := rand.New(rand.NewPCG(1, 2))
	terms := Terms{Variables: variables}
	var text strings.Builder
	fmt.Fprintln(&text, variables, lines)
	for range lines {
		i, j, weight := random.IntN(variables), random.IntN(variables), random.IntN(19)-9
		terms.Add(i, j, float64(weight))
		fmt.Fprintln(&text, i, j, weight)
	}
	for as, build := range map[Meaning]func(Terms) (*Problem, error){AsQUBO: QUBO, AsCut: Cut} {
		want, err := build(terms)
		got := mustRead(t, text.String(), Options{As: as})
		if err != nil || !sameModel(got.Model(), want.Model()) || got.Model().Offset() != want.Model().Offset() {
			t.Errorf("%s: the models differ, %v", as, err)
		}
		for _, note := range want.notes { // the counts of loops and repeats
			if !strings.Contains(got.Reading(), note.Text) {
				t.Errorf("%v lacks %q", got, note)
			}
		}
		if len(got.pairs) > lines/2 {
			t.Errorf("%d terms are kept", len(got.pairs))
		}
	}
}

func TestRepeatsDoNotCountAgainstTheLimit(t *testing.T) {
	const copies = 150_000
	small := limits{variables: 10, terms: 100_000, bytes: 1 << 30}
	for _, c := range [][3]string{
		{"2\n", "0 1 1\n", ""}, {"", "a,b,-1\n", ""}, {"# vartype=SPIN\n[", "(0, 1, 1), ", "]"},
		{`{"problem": {"type": "ising", "terms": [`, `{"w":1,"ids":[0,1]},`, `{"w":0,"ids":[0]}]}}`},
	} {
		problems, err := read(strings.NewReader(c[0]+strings.Repeat(c[1], copies)+c[2]), Options{}, small, true)
		if err != nil || optimumOf(t, problems[0]) != -copies {
			t.Errorf("copies of %q are read as %v, %v", c[1], problems, err)
		}
	}
	_, err := read(strings.NewReader("{"+strings.Repeat("(0, 1): 1, ", copies)), Options{}, small, true)
	wantError(t, err, "Python would keep the last")
}

// endless yields the texts of item 0, 1, 2 and so on.
type endless struct {
	item  func(k int) string
	items int
	rest  string
}

func (e *endless) Read(p []byte) (int, error) {
	if e.rest == "" {
		e.rest, e.items = e.item(e.items), e.items+1
	}
	n := copy(p, e.rest)
	e.rest = e.rest[n:]
	return n, nil
}

func copiesOf(text string) io.Reader {
	block := strings.Repeat(text, 1<<12)
	return &endless{item: func(int) string { return block }}
}

func TestJSONIsNotHeldInMemory(t *testing.T) {
	const blanks = 64 << 20
	before, after, _ := strings.Cut(dimodSample, `"quadratic_head"`)
	text := io.MultiReader(strings.NewReader(before), io.LimitReader(copiesOf("\n"), blanks), strings.NewReader(`"quadratic_head"`+after))
	var err error
	if allocated := bytesAllocatedBy(func() { _, err = Read(text, Options{}) }); err != nil || allocated > blanks/4 {
		t.Errorf("reading took %d bytes, %v", allocated, err)
	}
}

func BenchmarkReadCopies(b *testing.B) {
	for name, text := range map[string]string{"blank line": "\n", "term": "0 1 1.5\n"} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if _, err := Read(io.MultiReader(strings.NewReader("2\n0 1 1\n"), io.LimitReader(copiesOf(text), 32e6)), Options{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
