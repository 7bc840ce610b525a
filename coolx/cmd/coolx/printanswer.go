package main

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"strconv"
	"strings"
	"unicode"

	"github.com/coolx-project/cool/coolx/formats"
	"github.com/coolx-project/cool/coolx/ising"
)

// print writes piece by piece, since the text of a large answer is many times the size of its states.
func (a *answer) print(asJSON bool) error {
	w := bufio.NewWriterSize(os.Stdout, 1<<16) // which remembers an error until Flush
	if asJSON {
		if err := a.writeJSON(w); err != nil {
			return err
		}
	} else {
		a.writeText(w)
	}
	return w.Flush()
}

func (a *answer) writeText(w *bufio.Writer) {
	quality := fmt.Sprintf("%simised; %s", a.Sense, a.Stop)
	if a.OnTarget != nil && !*a.OnTarget {
		quality += "; target not reached"
	}
	var names []string // which are worth keeping for several states
	for i := 0; len(a.kept) > 2 && i < len(a.state); i++ {
		names = append(names, quoteIfNeeded(a.problem.Label(i)))
	}
	values := a.spellings()
	writeState := func(state ising.State) {
		writeItems(w, "state     ", len(state), func(text []byte, i int) []byte {
			if text = append(text, ' '); names != nil {
				text = append(text, names[i]...)
			} else {
				text = append(text, quoteIfNeeded(a.problem.Label(i))...)
			}
			return append(append(text, '='), values[state[i]+1]...)
		})
		_ = w.WriteByte('\n')
	}
	fmt.Fprintf(w, "objective  %s (%s)\nmethod     %s\nseconds    %.3g\n", a.Objective.digits(), quality, a.Method, a.Seconds)
	writeState(a.state)
	for k := 1; k < len(a.kept); k++ {
		fmt.Fprintf(w, "\nobjective  %s (number %d)\n", number(a.kept[k].Objective).digits(), k+1)
		writeState(a.kept[k].State)
	}
}

// writeJSON adds the keys state, labels and solutions to the answer's fields.
func (a *answer) writeJSON(w *bufio.Writer) error {
	fields, err := json.Marshal(a)
	if err != nil {
		return err
	}
	values := a.spellings()
	writeList := func(key string, length int, appendItem func(text []byte, i int) []byte) {
		writeItems(w, `,"`+key+`":[`, length, func(text []byte, i int) []byte {
			if i > 0 {
				text = append(text, ',')
			}
			return appendItem(text, i)
		})
		_ = w.WriteByte(']')
	}
	writeState := func(state ising.State) {
		writeList("state", len(state), func(text []byte, i int) []byte { return append(text, values[state[i]+1]...) })
	}
	_, _ = w.Write(bytes.TrimSuffix(fields, []byte("}")))
	writeState(a.state)
	writeList("labels", len(a.state), func(text []byte, i int) []byte { return appendJSON(text, a.problem.Label(i)) })
	before := `,"solutions":[`
	for _, kept := range a.kept {
		fmt.Fprintf(w, `%s{"objective":%s`, before, number(kept.Objective).digits())
		writeState(kept.State)
		before = "},"
	}
	if len(a.kept) > 0 {
		_, _ = w.WriteString("}]")
	}
	_, err = w.WriteString("}\n")
	return err
}

// writeItems gathers its items in blocks, as a call to the writer costs more than an item.
func writeItems(w *bufio.Writer, start string, count int, appendItem func(text []byte, i int) []byte) {
	const block = 1 << 12
	text := append(make([]byte, 0, 2*block), start...)
	for i := range count {
		if text = appendItem(text, i); len(text) > block {
			_, _ = w.Write(text)
			text = text[:0]
		}
	}
	_, _ = w.Write(text)
}

// spellings gives the value of a spin s at s + 1.
func (a *answer) spellings() [3]string {
	if a.Domain == formats.Binary {
		return [3]string{0: "0", 2: "1"}
	}
	return [3]string{0: "-1", 2: "1"}
}

func appendJSON(text []byte, label string) []byte {
	if isDigits(label) {
		return append(append(append(text, '"'), label...), '"')
	}
	quoted, _ := json.Marshal(label) // every string has a JSON form
	return append(text, quoted...)
}

// isDigits is a quick test for the usual label, which needs no care.
func isDigits(label string) bool {
	for k := range len(label) {
		if label[k] < '0' || label[k] > '9' {
			return false
		}
	}
	return label != ""
}

// digits gives every digit, and no exponent for a large cut.
func (n number) digits() string {
	text, _ := n.MarshalJSON()
	return string(text)
}

// quoteIfNeeded keeps a label from running into its neighbours or steering the terminal.
func quoteIfNeeded(label string) string {
	needsQuotes := func(r rune) bool { return !unicode.IsPrint(r) || strings.ContainsRune(` ="`, r) }
	if !isDigits(label) && (label == "" || strings.ContainsFunc(label, needsQuotes)) {
		return strconv.Quote(label)
	}
	return label
}
