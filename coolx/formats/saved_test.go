package formats

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func encodedAs(e encoding.Encoding) func(string) string {
	return func(text string) string {
		encoded, _ := e.NewEncoder().String(text) // Unicode holds every text
		return encoded
	}
}

var utf16LE = encodedAs(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM))

func replacing(pairs ...string) func(string) string { return strings.NewReplacer(pairs...).Replace }

func TestFilesAsPeopleSaveThem(t *testing.T) {
	anyFormat := map[string]func(string) string{
		"byte-order mark":     func(text string) string { return "\ufeff" + text },
		"UTF-16 LE":           utf16LE,
		"UTF-16 BE":           encodedAs(unicode.UTF16(unicode.BigEndian, unicode.UseBOM)),
		"UTF-16 LE, no mark":  encodedAs(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)),
		"UTF-16 BE, no mark":  encodedAs(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
		"UTF-32":              encodedAs(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)),
		"gzip":                gzipped,
		"gzip of UTF-16":      func(text string) string { return gzipped(utf16LE(text)) },
		"CRLF":                replacing("\n", "\r\n"),
		"CR":                  replacing("\n", "\r"),
		"tabs":                replacing(" ", "\t"),
		"blanks around lines": replacing("\n", " \t\n  "),
		"blank lines":         func(text string) string { return "\n \n" + strings.ReplaceAll(text, "\n", "\n\n") },
		"no last line end":    strings.TrimSpace,
		"exponent":            replacing("0.001", "1e-3"),
		"letter case": replacing("0.001", "1E-3", "p qubo", "P QUBO", "c another", "C another", "vartype", "VarType",
			"SPIN", "spin", "BINARY", "Binary", "boolean", "BOOLEAN", "size", "SIZE", "i,j,J", "I,J,J", "weight", "Weight"),
	}
	textOnly := map[string]func(string) string{
		"title":              func(text string) string { return "Couplings of run 7, March\n" + text },
		"comments":           func(text string) string { return "# from 1, 2, 3\n" + text + "# the end\n" },
		"Unicode minus":      replacing("-", "−"),
		"en dash":            replacing("-", "–"),
		"no-break spaces":    replacing(" ", "\u00a0"),
		"Fortran's exponent": replacing("0.001", "+1.0D-03"),
		"indices as floats":  replacing("\n1 ", "\n1.000e+00 ", "\n0 ", "\n0.0 ", "\n2,", "\n2.0,"),
	}
	for _, sample := range samples {
		var options Options
		if sample.needsFlag {
			options.Format = sample.format
		}
		clean := mustRead(t, sample.text, options)
		try := func(ways map[string]func(string) string) {
			for name, save := range ways {
				t.Run(string(sample.format)+"/"+name, func(t *testing.T) {
					wantSame(t, mustRead(t, save(sample.text), options), clean)
				})
			}
		}
		if try(anyFormat); sample.format != Dimod && sample.format != BQPJSON {
			try(textOnly)
		}
	}
}

func TestTablesAsSpreadsheetsSaveThem(t *testing.T) {
	clean := mustRead(t, "0,1,-1.5\n1,2,0.125\n", Options{})
	for name, text := range map[string]string{
		"semicolons and decimal commas": "i;j;J\n0;1;-1,5\n1;2;0,125\n",
		"semicolons and points":         "0;1;-1.5\n1;2;0.125\n",
		"quoted decimal commas":         "0,1,\"-1,5\"\n1,2,\"0,125\"\n",
		"tabs and decimal commas":       "i\tj\tJ\n0\t1\t-1,5\n1\t2\t0,125\n",
		"bars":                          "0|1|-1.5\n1|2|0.125\n",
		"Excel's hint":                  "sep=;\n0;1;-1,5\n1;2;0,125\n",
		"all quoted":                    `"i","j","J"` + "\n" + `"0","1","-1.5"` + "\n" + `"1", "2", "0.125"`,
		"empty rows and columns":        "Glass,,,\n,,,\ni,j,J,\n0,1,-1.5,\n,,,\n1,2,0.125,\n",
		"a title with a year":           "2024 results\n0,1,-1.5\n1,2,0.125\n",
		"pandas":                        ",i,j,J\n0,0,1,-1.5\n1,1,2,0.125\n",
		"weight first":                  "J,i,j\n-1.5,0,1\n0.125,1,2\n",
		"swapped case":                  "I,J,j\n0,1,-1.5\n1,2,0.125\n",
		"remarks":                       "i,j,J,remark\n0,1,-1.5,checked\n1,2,0.125,\n",
	} {
		t.Run(name, func(t *testing.T) { wantSame(t, mustRead(t, text, Options{}), clean) })
	}
}

func TestGroupedThousandsAreReadWhereTheyAreClear(t *testing.T) {
	clean := mustRead(t, "a,b,1500.75\nb,c,-2000000\n", Options{})
	for _, text := range []string{
		"a,b,\"1,500.75\"\nb,c,\"-2,000,000\"\n",
		"a;b;1.500,75\nb;c;−2.000.000\n",
		"a,b,\"1.500,75\"\nb,c,\"-2.000.000,00\"\n",
		"i\tj\tJ\na\tb\t1,500.75\nb\tc\t-2,000,000.0\n",
		"a;b;1\u202f500,75\nb;c;-2 000 000\n",
		"a;b;1’500.75\nb;c;-2'000'000\n",
	} {
		wantSame(t, mustRead(t, text, Options{}), clean)
	}
	for text, cause := range map[string]string{
		"0;1;2,500\n1;2;1,500.75\n":  "line 1: the comma may mark thousands, as it does on line 2",
		"0;1;1.500.000\n1;2;2.500\n": "line 2: the point may mark thousands, as it does on line 1",
		"0;1;1.500,75\n1;2;2.500\n":  "line 2: the point may mark thousands",
		"0;1;1,50.75\n":              "not a number",
		"0;1;1,500.750,5\n":          "not a number",
		"0;1;1.500.75\n":             "not a number",
		"0,1,1,500.75\n":             "expected 3 cells",
		"i;j;J;h\n0;1;1;1.500,75\n":  "would go unread",
	} {
		_, err := Read(strings.NewReader(text), Options{})
		wantError(t, err, cause)
	}
	if got := mustRead(t, "192.168.100.200,b,1\n", Options{}).Labels()[0]; got != "192.168.100.200" {
		t.Errorf("a name with points reads as %q", got)
	}
}

func TestAnAccentIsTheSameComposedOrNot(t *testing.T) {
	const composed, decomposed = "Zo\u00eb", "Zoe\u0308"
	got := mustRead(t, decomposed+",Bob,1\n"+composed+",Ann,2\n", Options{})
	wantSame(t, got, mustRead(t, decomposed+",Bob,1\n"+decomposed+",Ann,2\n", Options{}))

	instances, err := ReadInstances(folderWith(t, map[string]string{decomposed + ".mc": "2 1\n1 2 1\n", "optima.csv": composed + ".mc,1\n"}))
	if err != nil || !instances[0].Solved {
		t.Errorf("the optimum was not found: %v, %v", instances, err)
	}

	// A list of labels declares two variables, which CSV would join.
	listed, err := Ising(Terms{Labels: []string{composed, decomposed}})
	if err != nil {
		t.Fatal(err)
	}
	wantError(t, Write(new(strings.Builder), listed, CSV), "dimod can")
}
