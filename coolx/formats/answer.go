package formats

import (
	"bufio"
	"encoding/csv"
	"fmt"
	"io"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/coolx-project/cool/coolx/internal/atomicfile"
	"github.com/coolx-project/cool/coolx/internal/lex"
	"github.com/coolx-project/cool/coolx/internal/spreadsheet"
	"github.com/coolx-project/cool/coolx/ising"
)

// WriteAnswerFile writes a state of the problem's model in the problem's own labels and domain.
// A path that ends in .json gets what dimod.SampleSet.from_serializable loads, with the objective
// as the energy. Any other gets CSV with the columns label and value.
func WriteAnswerFile(path string, p *Problem, s ising.State) error {
	values, err := p.Values(s)
	if err != nil {
		return err
	}
	return atomicfile.Write(path, func(w io.Writer) error {
		if strings.EqualFold(filepath.Ext(path), ".json") {
			return writeSampleSet(w, p, values, plainZero(p.evaluate(s)))
		}
		return writeAnswerCSV(w, p, values)
	})
}

func writeAnswerCSV(w io.Writer, p *Problem, values []int) error {
	table := csv.NewWriter(w)
	_ = table.Write([]string{"label", "value"}) // Error reports it
	for i, value := range values {
		_ = table.Write([]string{p.label(i).cell(), strconv.Itoa(value)})
	}
	table.Flush()
	return table.Error()
}

// cell returns the label as a spreadsheet may open it.
func (l label) cell() string {
	if !l.isName && lex.IsNumber(l.text) {
		return l.text
	}
	return spreadsheet.Text(l.text)
}

// writeSampleSet writes dimod's schema 3.2, with the sample unpacked so that people can read it too.
func writeSampleSet(w io.Writer, p *Problem, values []int, energy float64) error {
	const array = `{"type":"array","use_bytes":false,`
	out := bufio.NewWriter(w)
	list := func(item func(i int) []byte) { // piece by piece, as a problem may have millions of variables
		for i := range values {
			if i > 0 {
				_ = out.WriteByte(',') // Flush reports it
			}
			_, _ = out.Write(item(i))
		}
	}
	fmt.Fprintf(out, `{"type":"SampleSet","version":{"sampleset_schema":"3.2.0"},"info":{"sense":%q},"num_rows":1,"num_variables":%d,`+
		`"variable_type":%q,"variable_labels":[`, p.sense, len(values), strings.ToUpper(string(p.domain)))
	list(func(i int) []byte { return p.label(i).json() })
	fmt.Fprintf(out, `],"sample_type":"int8","sample_packed":false,"sample_data":`+array+`"data_type":"int8","shape":[1,%d],"data":[[`, len(values))
	list(func(i int) []byte { return strconv.AppendInt(out.AvailableBuffer(), int64(values[i]), 10) })
	fmt.Fprintf(out, `]]},"vectors":{"energy":`+array+`"data_type":"float64","shape":[1],"data":[%v]},`+
		`"num_occurrences":`+array+`"data_type":"int64","shape":[1],"data":[1]}}}`+"\n", energy)
	return out.Flush()
}
