// Package figure draws journal figures from plain values.
//
// A [Figure] arranges panels. A [Panel] holds either layers on its axes ([Line], [Points],
// [Band], [Traces], [Bars], [Map], [HLine], [VLine], [Rect], [Text], [Note], [Inset]) or one picture
// ([Spins], [Replicas], [Graph], [Diagram], [Gallery]). [FromPlot] makes a panel of a gonum/plot
// plot. Nothing is checked or drawn until PNG, Export or [GIF] is called; an error then names the panel
// and the series.
//
// # Text
//
// Every text is Unicode (β, ±, ⟨E⟩) with a little markup. _{…} and ^{…} set a subscript and a
// superscript. Between dollar signs variables are italic, a hyphen is a minus sign, and a script of
// one character needs no braces: "$β_i$", "$n_{99}$", "$ln g(E, M)$". There, words of three letters
// or more and "ln" stay upright. A backslash escapes any of \ $ _ ^ { }, and [Literal] escapes a whole
// text.
//
// The usual LaTeX works too, in a string in backquotes: Greek letters, symbols such as \langle, \times
// and \pm, functions such as \ln, the alphabets \mathrm, \text, \mathit, \mathbf, \mathcal and \mathbb,
// the accents \bar, \overline, \hat, \tilde, \dot and \vec, \sqrt and a small \frac. Unlike in LaTeX,
// spaces and the braces of a set are shown as typed. An unknown command, or a character that the fonts
// lack, is an error.
//
// In PDF and SVG text stays text, in embedded subsets of the fonts. Their licences are in FONT-LICENSES.txt.
//
// # Values off the scale
//
// An infinite value, or one that is not positive on a log axis, is drawn as an open triangle at the
// edge, and NaN as a cross; the legend explains them. Bands and error bars run to the edge.
package figure
