package notebook

import (
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/coolx-project/cool/coolx/stats"
)

func resultsTable() *Table {
	table := NewTable("method", "p", "E/N", "time")
	table.Add("=a|b_c", stats.Rate{Successes: 498, Trials: 1000}, stats.Estimate{Mean: -1.314159, Error: 0.00251}, 1.5e-7)
	table.Add("<b>*x*\nwww.y.z", stats.Bounded{Value: 0.17, Low: math.NaN(), High: math.NaN()}, "-1.30", math.Inf(1))
	return table
}

func TestTableExportsRoundedNumbersAndKeepsText(t *testing.T) {
	fakeKernel(t)
	t.Setenv("COOLX_FIGURES_DIR", t.TempDir())
	resultsTable().Export("results.tex")
	for extension, want := range map[string]string{
		".csv": `method,p,p low,p high,p successes,p trials,E/N,E/N error,time
'=a|b_c,0.498,0.467,0.529,498,1000,-1.3142,0.0025,1.5e-07
"<b>*x*
www.y.z",0.17,,,,,-1.30,,Inf
`,
		".md": `| method | p | E/N | time |
| --- | --: | --: | --: |
| =a\|b\_c | 0.498 [0.467, 0.529] (498/1000) | -1.3142 ± 0.0025 | 1.5e-07 |
| \<b\>\*x\*<br>www\.y.z | 0.17 [no interval] | -1.30 | +Inf |
`,
		".tex": `\begin{tabular}{lrrr}
\toprule
method & p & E/N & time \\
\midrule
=a\textbar{}b\_c & $0.498\;[0.467, 0.529]\;(498/1000)$ & $-1.3142 \pm 0.0025$ & $1.5\times10^{-7}$ \\
$<$b$>${*}x{*} www.y.z & $0.17$ & $-1.30$ & $\infty$ \\
\bottomrule
\end{tabular}
`,
	} {
		got := string(Must(os.ReadFile(FigurePath("tables", "results"+extension))))
		if extension == ".tex" {
			_, got, _ = strings.Cut(got, "\n") // a comment with the commit
		}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("%s: %s", extension, diff)
		}
	}
}

func TestLaTeXCompilesAndPrintsTheText(t *testing.T) {
	if _, err := exec.LookPath("pdflatex"); err != nil && os.Getenv("CI") != "true" {
		t.Skip("pdflatex is not installed")
	}
	// Each text, and what a reader of the PDF finds. LaTeX draws an underscore as a rule, which is no character.
	texts := [][2]string{
		{`_ % & \ { }`, `%&\{}`}, {`\input{x} $y$ #1`, `\input{x}$y$#1`}, {"[1pt]", "[1pt]"}, {"*a--b", "*a--b"}, {"(l) <i>|\"", "(l)<i>|\""},
		{"β ≤ 10⁻³, 16²", "β≤10−3,162"}, {"中\x00\n\nend", "[U+4E2D][U+0000]end"},
	}
	table, everything := NewTable("[head]"), NewTable("")
	for _, text := range texts {
		table.Add(text[0])
	}
	for _, first := range []rune{0, 0x100, 0x300, 0x2000, 0x2100, 0x2200, 0x2300, 0x2700} {
		block := make([]rune, 0x100)
		for i := range block {
			block[i] = first + rune(i)
		}
		everything.Add(string(block))
	}
	folder := t.TempDir()
	document := `\documentclass{article}\usepackage{booktabs}\begin{document}` +
		table.LaTeX() + "\n" + resultsTable().LaTeX() + `\setbox0=\hbox{` + everything.LaTeX() + `}\end{document}`
	Check(os.WriteFile(filepath.Join(folder, "paper.tex"), []byte(document), 0o666))
	run := func(program string, args ...string) string {
		command := exec.CommandContext(t.Context(), program, args...)
		command.Dir = folder
		output, err := command.CombinedOutput()
		if err != nil {
			t.Fatalf("%s: %v\n%s", program, err, output)
		}
		return string(output)
	}
	run("pdflatex", "-halt-on-error", "-interaction=nonstopmode", "-no-shell-escape", "paper.tex")
	printed := strings.Join(strings.Fields(run("pdftotext", "-raw", "paper.pdf", "-")), "")
	for _, text := range append(texts, [2]string{"numbers", "0.498[0.467,0.529](498/1000)−1.3142±0.00251.5×10−7"}) {
		if !strings.Contains(printed, text[1]) {
			t.Errorf("%q is not printed as %q in %q", text[0], text[1], printed)
		}
	}
}
