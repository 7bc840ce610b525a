package formats

import (
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"
)

func TestErrorsNameTheLineAndTheCause(t *testing.T) {
	dimod := func(old, changed string) string { return strings.Replace(dimodSample, old, changed, 1) }
	bqp := func(old, changed string) string { return strings.Replace(bqpjsonSample, old, changed, 1) }
	for _, c := range []struct {
		format     Format
		text, want string
	}{
		{"", "", "holds no problem"},
		{"", "# only a comment\n", "holds no problem"},
		{"", "\nsome prose\nand more\n", `line 2: expected a header or a term, found "some prose"`},
		{"", strings.Repeat("prose\n", 6) + "2\n", "more than 5 such lines"},
		{"", "1 2 3 4\n", "line 1: expected 3 cells"},
		{"", "2\n0 1 1\n\x00", "line 3: a zero byte"},
		{"", "PK\x03\x04....", "archive or a workbook"},
		{"", gzipped(matrixSample)[:25], "gzip data is damaged or cut short"},
		{"xml", "", `unknown format "xml": the formats are latfile maxcut`},

		{"", "3 2\n1 2 1\n", "line 1: the header promises 2 terms, but the file has 1"},
		{"", "3 1\n1 2 1\n2 3 1\n", "line 1: the header promises 1 term, but the file has 2"},
		{"", "3 1\r\n\r\n0 2 1\r\n", "line 3: index 0 lies outside 1 to 3"},
		{"", "3 1\n1 4 1\n", "line 2: index 4 lies outside 1 to 3"},
		{"", "3 1\n1.5 2 1\n", `line 2: the index "1.5" is not a whole number`},
		{MaxCut, "3 1\n1 2\n", `line 2: expected "i j value", found "1 2"`},
		{"", "3 1\n1 2 1 1\n", `line 2: expected "i j value"`},
		{"", "3 1\n1 2 NaN\n", `line 2: "NaN" is not a finite float64`},
		{"", "3 1\n1 2 1e999\n", `line 2: "1e999" is not a finite float64`},
		{"", "3 1\n1 2 0,5\n", `line 2: "0,5" is not a number`},
		{"", "3 1\n1 2 0x10p0\n", "line 2: \"0x10p0\" is not a number"},
		{"", "3 1\n1 2 1e308\n", "too much for float64 energies"},
		{"", "0 0\n", "line 1: the header gives 0 variables"},
		{"", "-3 0\n", `line 1: the number of variables: "-3" is not a whole number`},
		{"", "2\n0 2 1\n", "line 2: index 2 lies outside 0 to 1 (read as latfile)"},
		{Latfile, "2 1\n", "line 1: expected the number of spins"},
		{"", "2\n1 1\n1 1 5\n", "line 1: the header promises 2 problems, but the file has 1"},
		{"", "2\n2 2\n1 1 5\n1 0\n", "line 2: the header promises 2 terms, but the file has 1"},

		{"", "p qubo 0 3\n", `line 1: expected "p qubo 0 maxNodes nNodes nCouplers"`},
		{"", "c\np qubo 0 3 1 2\n0 0 1\n0 1 1\n", "line 2: the header promises 1 node and 2 couplers, but the file has 1 and 1"},
		{"", "# vartype=SPIN\np qubo 0 2 0 1\n0 1 1\n", "read it with --format coo"},
		{COO, "0 1 1\n", "give --as qubo"},
		{"", "# vartype=INTEGER\n0 1 1\n", `line 1: the vartype is "INTEGER"`},
		{"", "# vartype=SPIN\n0 1 1\n# vartype=BINARY\n", "line 3: the vartype is binary here and spin above"},
		{"", "# vartype=SPIN\nO 1 1\n", `line 2: the label "O" is not a whole number`},
		{"", "size: 2\n1 1 1\n", "line 2: spin 1 is coupled to itself"},
		{"", "size: 2\nsize: 2\n", "line 2: a second size"},
		{SGS, "1 2 1\n", `line 1: expected "size: L"`},

		{"", "0,1,1\n1,2\n", "line 2: expected 3 cells"},
		{"", "0,1,1\n1,2,0,5\n", "line 2: expected 3 cells"},
		{"", "0,1,1\n,2,1\n", "line 2: a variable is missing"},
		{"", "0,1,1\n-1,2,1\n", `line 2: the index "-1" is not a whole number`},
		{"", "0,1,n/a\n1,2,1\n", `line 1: "n/a" is not a number`},
		{"", "0,1,1\n\"1,2,1\n", "line 2: a quotation mark"},
		{"", "0,1,\"1,234\"\n", "line 1: the comma in \"1,234\" may mark decimals or thousands"},
		{"", "0;1;1.234\n1;2;0,5\n", "line 1: the point may mark thousands, as line 2 has a decimal comma"},
		{"", "i,j,J,h\n0,1,1,0.5\n", `line 2: the column "h" holds a number that would go unread`},
		{"", "Zo\xeb,b,1\n", `line 1: the name "Zo\xeb" is in an unknown encoding`},
		{CSV, "i,j,J\n", "no variables"},

		{"", dimod(`"offset": 10`, `"offset": NaN`), "line 3: invalid JSON"},
		{"", dimod(`"offset": 10`, `"offset": null`), "offset is missing or not a finite number"},
		{"", dimod("[0.001, 0, 0]", "5"), "line 3: linear_biases cannot be a JSON number"},
		{"", dimod("[0.001, 0, 0]", "[0, null, 0]"), "linear_biases[1] is missing"},
		{"", dimod("[0.001, 0, 0]", "[0, 0]"), "linear_biases has 2 entries and variable_labels has 3"},
		{"", dimod(`"num_interactions": 2`, `"num_interactions": 3`), "promises 3, but quadratic_biases has 2"},
		{"", dimod("[1, 1]", "[1]"), "quadratic_head 2 and quadratic_tail 1"},
		{"", dimod("[0, 2]", "[0, 7]"), "quadratic_head[1] is 7, but the positions in variable_labels are 0 to 2"},
		{"", dimod("[0, 2]", "[1, 2]"), "quadratic_biases[0] joins a variable to itself"},
		{"", dimod(`"b"`, "7"), `variable_labels[2] repeats "7"`},
		{"", dimod(`"b"`, "\"\xeb\""), "line 2: the text is in an unknown encoding"},
		{"", dimod("3.0.0", "2.0.0"), "only schema 3"},
		{"", dimod("false", "true"), "use_bytes"},
		{"", dimod("SPIN", "REAL"), `variable_type is "REAL"`},
		{Dimod, "[1]", "expected a JSON object"},
		{"", "{}", "neither dimod's variable_type nor bqpjson's variable_domain"},
		{"", bqp(`"id": 8`, `"id": 9`), "linear_terms[0] has the id 9, which is not in variable_ids"},
		{"", bqp("[8, 2, 5]", "[8, 2, 8]"), "variable_ids[2] is null, negative or repeated"},
		{"", bqp(`, "coeff": 4`, ""), "the coeff of quadratic_terms[1] is missing"},
		{"", bqp(`"scale": 3, `, ""), "scale is missing"},
		{"", bqp(`"scale": 3`, `"scale": -3`), "scale is -3"},
		{"", bqp("quadratic_terms", "quadratic"), "quadratic_terms is missing"},
	} {
		t.Run(c.want, func(t *testing.T) {
			_, err := Read(strings.NewReader(c.text), Options{Format: c.format})
			wantError(t, err, c.want)
		})
	}
}

func TestAFailingSourceIsNotTakenForTheEnd(t *testing.T) {
	failure := errors.New("the disk went away")
	for _, blanks := range []int{0, 2 * headBytes} {
		text := strings.NewReader("2\n0 1 1\n" + strings.Repeat(strings.Repeat(" ", 1023)+"\n", blanks/1024))
		if _, err := Read(io.MultiReader(text, iotest.ErrReader(failure)), Options{}); !errors.Is(err, failure) {
			t.Errorf("after %d blanks the error is %v", blanks, err)
		}
	}
}
