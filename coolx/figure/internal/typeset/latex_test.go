package typeset

import (
	"flag"
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestLaTeXReadsAsItsSymbols(t *testing.T) {
	for latex, want := range map[string]string{
		`$\langle E \rangle / N$`:             "⟨E⟩ / N",
		`$\Delta \beta = \pm 2\times10^{-3}$`: "Δβ = ±2 × 10^−3",
		`$\tau\propto L^{z\pm\nu}$`:           "τ ∝ L^z±ν",
		`mean $\pm$ s.d., 4$\times$4`:         "mean ± s.d., 4×4",
		`\beta decay, 95\%`:                   "β decay, 95%",
		`$E_\mathrm{min}, E_{\rm max}$`:       "E_min, E_max",
		`$\mathcal{H}, {\cal O}, \mathbb Z$`:  "ℋ, 𝒪, ℤ",
		`$\frac{1}{2\beta}\ln Z$`:             "1/(2β) ln Z",
		`$\frac12\sqrt N \sqrt{N-1}$`:         "1/2√N √(N−1)",
		`$\bar{q}\hat\sigma^z$`:               "q\u0304σ\u0302^z",
		`$\left( x_\text{a-b} \right)$`:       "(x_a-b)",
		`$s \in {-1, 1}$, $10{,}000$`:         "s ∈ {−1, 1}, 10,000",
	} {
		if set(t, latex, 0); Plain(latex) != want {
			t.Errorf("%s reads as %q, want %q", latex, Plain(latex), want)
		}
	}
	if command, typed := set(t, `$\beta_i$`, 0), set(t, "$β_i$", 0); command.Width != typed.Width || command.Spans[0] != typed.Spans[0] {
		t.Errorf("%v differs from %v", command.Spans, typed.Spans)
	}
}

func TestEveryLetterOfTheAlphabetsHasAGlyph(t *testing.T) {
	for _, command := range []string{`\mathcal`, `\mathbb`} {
		set(t, command+"{ABCDEFGHIJKLMNOPQRSTUVWXYZ}", 0)
	}
}

func TestFaultyLaTeXIsNamed(t *testing.T) {
	for text, want := range map[string]string{
		`$\betta$`: `command \betta is not known`, `C:\3`: `command \3 is`, "$\beta$": "backquotes", `$\frac{1}$`: `nothing follows a \frac`,
		`$\sqrt[3]{x}$`: "no [index]", `$\hat{x$`: "{ is not closed", strings.Repeat(`\sqrt`, 1000): "nested",
	} {
		if _, err := Set(text, Style{Size: 8}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.20q gave the error %v, want one with %q", text, err, want)
		}
	}
}

func TestBarsAndAccentsClearTheirLetters(t *testing.T) {
	for _, text := range []string{`$\bar E$`, `$\hat{H}$`, `$\vec s$`, `$\tilde x$`, `$\dot x$`, `$\overline{q^2}$`} {
		block := set(t, text, 0)
		if mark, letters := block.Drawn.Bounds(), block.Outline.Bounds(); mark.Bottom < letters.Top || mark.Top > block.Height+1e-6 || mark.Centre().X > letters.Right {
			t.Errorf("%s has its mark at %v over %v", text, mark, letters)
		}
	}
	block := set(t, `$\frac{H}{H}$`, 0)
	half, bar := len(block.Outline)/2, block.Drawn.Bounds()
	if above, below := block.Outline[:half].Bounds(), block.Outline[half:].Bounds(); above.Bottom < bar.Top || below.Top > bar.Bottom || below.Bottom < -1e-6 {
		t.Errorf("the bar at %v does not part %v from %v", bar, above, below)
	}
}

func TestAnyMarkupIsSetOrRefused(t *testing.T) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		t.Fatal(err)
	}
	pieces := strings.Split(`$|$|{|}|_|^|\| |x|\frac|\sqrt|\hat|\bar|\rm|\mathcal|\text|\pm|\rangle|\ln|\left|\!|{}`, "|")
	rapid.Check(t, func(t *rapid.T) {
		for _, parts := range rapid.SliceOfN(rapid.SliceOfN(rapid.SampledFrom(pieces), 1, 6), 30, 30).Draw(t, "texts") {
			text := "$" + strings.Join(parts, "") + "$"
			if block, err := Set(text, Style{Size: 8, Wrap: 20, Smallest: 5}); err == nil && math.IsNaN(block.Width+block.Height) {
				t.Fatalf("%q measures %g × %g", text, block.Width, block.Height)
			}
		}
	})
}
