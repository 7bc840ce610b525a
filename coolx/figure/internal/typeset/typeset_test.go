package typeset

import (
	"flag"
	"math"
	"strings"
	"testing"

	"golang.org/x/text/unicode/norm"
	"pgregory.net/rapid"
)

func set(t *testing.T, text string, wrap float64) Block {
	t.Helper()
	block, err := Set(text, Style{Size: 1000, Wrap: wrap})
	if err != nil {
		t.Fatal(err)
	}
	return block
}

// The widths are those of Helvetica, whose metrics Liberation Sans shares.
func TestWidths(t *testing.T) {
	for text, want := range map[string]float64{
		"M": 833, "n 9": 556 + 278 + 556, "±": 549, "n_{99}": 556 + 2*556*scriptSize,
		"n_{9}^{99}": 556 + 2*556*scriptSize, "1^{-3}": 556 + (584+556)*scriptSize,
	} {
		if got := set(t, text, 0).Width; math.Abs(got-want) > 1 {
			t.Errorf("%q is %g wide, want %g", text, got, want)
		}
	}
}

func TestScriptsLeaveTheBaseline(t *testing.T) {
	shift := func(text string) float64 {
		outline := set(t, text, 0).Outline
		half := len(outline) / 2
		return outline[half:].Bounds().Bottom - outline[:half].Bounds().Bottom
	}
	if up, down := shift("H^{H}"), shift("H_{H}"); up < 300 || down > -100 {
		t.Errorf("a superscript moves by %g and a subscript by %g", up, down)
	}
}

func TestItalics(t *testing.T) {
	for text, want := range map[string]string{
		"$ln g(E, M)$ at β": "gEM", "$Δβ_i$": "βi", "$N_{reps} J_{ij}$": "NJij", "a_b": "",
		`$\Delta\beta \mathrm{d}E_{\rm ex} \ln x$ \mu`: "βEx",
	} {
		nodes, err := parse(text)
		got := ""
		for _, n := range nodes {
			for _, n := range append([]node{n}, n.content...) {
				if n.face == italic {
					got += string(n.char)
				}
			}
		}
		if got != want || err != nil {
			t.Errorf("%q has %q in italics, want %q (%v)", text, got, want, err)
		}
	}
}

func TestWrapping(t *testing.T) {
	one, two, shrunk := set(t, "word word", 0), set(t, "word word", 3000), set(t, "word", 1000)
	if two.Width > 3000 || math.Abs(two.Height-2*one.Height) > 1e-6 || math.Abs(shrunk.Width-1000) > 1e-6 {
		t.Errorf("wrapped to %g × %g, shrunk to %g", two.Width, two.Height, shrunk.Width)
	}
}

func TestAFormulaBreaksOnlyIfItMust(t *testing.T) {
	if got, want := set(t, "at n = 10", 3000).Width, set(t, "n = 10", 0).Width; math.Abs(got-want) > 1e-6 {
		t.Errorf("the longer line is %g wide, and the formula %g", got, want)
	}
	if narrow := set(t, "n = 10", 1500); narrow.Spans[0].Size != 1000 {
		t.Errorf("the formula shrank to %g", narrow.Spans[0].Size)
	}
}

func TestFaultyTextIsAnError(t *testing.T) {
	for _, text := range []string{"$x", "n_{9", `a\`, "$x_$", "中", "שלום", "\xff", "a\x00", strings.Repeat("a^{", 9)} {
		if _, err := Set(text, Style{Size: 8}); err == nil {
			t.Errorf("%q gave no error", text)
		}
	}
}

func TestLiteralKeepsAnyText(t *testing.T) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		t.Fatal(err)
	}
	rapid.Check(t, func(t *rapid.T) {
		if _, err := Set(Literal(rapid.String().Draw(t, "any")), Style{Size: 8}); err != nil {
			t.Fatal(err)
		}
		text := rapid.StringOf(rapid.RuneFrom([]rune("\\$_^{}-1aβ⟨ \n"))).Draw(t, "markup")
		if got := Plain(Literal(text)); got != norm.NFC.String(text) {
			t.Fatalf("%q became %q", text, got)
		}
	})
}
