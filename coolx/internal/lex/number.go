package lex

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Typography maps the minus signs of word processors, full-width digits and Fortran's exponent to
// what Go parses.
var Typography = strings.NewReplacer("−", "-", "–", "-", "‐", "-", "‑", "-", "－", "-", "D", "e", "d", "e",
	"０", "0", "１", "1", "２", "2", "３", "3", "４", "4", "５", "5", "６", "6", "７", "7", "８", "8", "９", "9", "．", ".", "＋", "+")

// ErrNotNumber ends the message about a text that is no number at all.
var ErrNotNumber = errors.New("is not a number")

// Number reads a finite decimal number.
func Number(text string) (float64, error) {
	x, err := strconv.ParseFloat(text, 64)
	if errors.Is(err, strconv.ErrSyntax) {
		x, err = strconv.ParseFloat(Typography.Replace(text), 64)
	}
	switch {
	case errors.Is(err, strconv.ErrSyntax) || strings.ContainsFunc(text, func(r rune) bool { return r == 'x' || r == 'X' || r == '_' }):
		return 0, fmt.Errorf("%s %w", Quote(text), ErrNotNumber)
	case math.IsNaN(x) || math.IsInf(x, 0):
		return 0, fmt.Errorf("%s is not a finite float64", Quote(text))
	}
	return x, nil
}

// IsNumber also holds for NaN and infinities, which are bad values and not titles or names.
func IsNumber(text string) bool {
	_, err := Number(text)
	return !errors.Is(err, ErrNotNumber)
}

// ResemblesNumber also holds for a mistyped number, whose row must not pass for a header.
func ResemblesNumber(text string) bool {
	first, _ := utf8.DecodeRuneInString(text)
	return unicode.IsDigit(first) || strings.ContainsRune("+-−.", first) || IsNumber(text)
}

// Whole reads a count or an index. It takes 3.0 and 3e+00 too, as numpy.savetxt writes them.
func Whole(text string) (int, error) {
	if n, err := strconv.Atoi(text); err == nil && n >= 0 {
		return n, nil
	}
	x, err := Number(text)
	switch {
	case err != nil || x < 0 || x != math.Trunc(x):
		return 0, fmt.Errorf("%s is not a whole number from 0 up", Quote(text))
	case x >= 1<<53:
		return 0, fmt.Errorf("%s is too large for a count or an index", Quote(text))
	}
	return int(x), nil
}

// AreWhole holds if Whole reads each text.
func AreWhole(texts []string) bool {
	return !slices.ContainsFunc(texts, func(text string) bool {
		_, err := Whole(text)
		return err != nil
	})
}

// MissingValue matches what programs and people put where a number is missing.
var MissingValue = regexp.MustCompile(`(?i)^([-–—?]+|n/?a|nan|<na>|null|none|[-+]?inf(inity)?)$`)

// Truth reads a boolean as 1 or 0.
func Truth(text string) (float64, bool) {
	switch text {
	case "True", "true", "TRUE", "np.True_":
		return 1, true
	case "False", "false", "FALSE", "np.False_":
		return 0, true
	}
	return 0, false
}

// Quote makes a user's text safe and short enough for a message.
func Quote(text string) string {
	const longest = 40
	if runes := []rune(text); len(runes) > longest {
		text = string(runes[:longest]) + "…"
	}
	return strconv.Quote(text)
}

// Count gives "1 term" or "2 terms".
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
