package formats

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// typography maps the minus signs of word processors, full-width digits and Fortran's exponent to
// what Go parses.
var typography = strings.NewReplacer("−", "-", "–", "-", "‐", "-", "‑", "-", "－", "-", "D", "e", "d", "e",
	"０", "0", "１", "1", "２", "2", "３", "3", "４", "4", "５", "5", "６", "6", "７", "7", "８", "8", "９", "9", "．", ".", "＋", "+")

var errNotNumber = errors.New("is not a number")

// parseNumber reads a finite decimal number.
func parseNumber(text string) (float64, error) {
	x, err := strconv.ParseFloat(text, 64)
	if errors.Is(err, strconv.ErrSyntax) {
		x, err = strconv.ParseFloat(typography.Replace(text), 64)
	}
	switch {
	case errors.Is(err, strconv.ErrSyntax) || strings.ContainsAny(text, "xX_"):
		return 0, fmt.Errorf("%s %w", quote(text), errNotNumber)
	case !isFinite(x):
		return 0, fmt.Errorf("%s is not a finite float64", quote(text))
	}
	return x, nil
}

// isNumber also holds for NaN and infinities, which are bad values and not titles or names.
func isNumber(text string) bool {
	_, err := parseNumber(text)
	return !errors.Is(err, errNotNumber)
}

// parseWhole reads a count or an index. It takes 3.0 and 3e+00 too, as numpy.savetxt writes them.
func parseWhole(text string) (int, error) {
	if n, err := strconv.Atoi(text); err == nil && n >= 0 {
		return n, nil
	}
	x, err := parseNumber(text)
	switch {
	case err != nil || x < 0 || x != math.Trunc(x):
		return 0, fmt.Errorf("%s is not a whole number from 0 up", quote(text))
	case x >= 1<<53:
		return 0, fmt.Errorf("%s is too large for a count or an index", quote(text))
	}
	return int(x), nil
}

func areWhole(texts []string) bool {
	return !slices.ContainsFunc(texts, func(text string) bool {
		_, err := parseWhole(text)
		return err != nil
	})
}

// missingValue matches what programs and people put where a number is missing.
var missingValue = regexp.MustCompile(`(?i)^([-–—?]+|n/?a|nan|<na>|null|none|[-+]?inf(inity)?)$`)

// quote makes a user's text safe and short enough for a message.
func quote(text string) string {
	const longest = 40
	if runes := []rune(text); len(runes) > longest {
		text = string(runes[:longest]) + "…"
	}
	return strconv.Quote(text)
}

// count gives "1 term" or "2 terms".
func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

func isFinite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

// truthValue reads an entry of a matrix of booleans.
func truthValue(text string) (float64, bool) {
	switch text {
	case "True", "true", "TRUE":
		return 1, true
	case "False", "false", "FALSE":
		return 0, true
	}
	return 0, false
}
