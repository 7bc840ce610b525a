package typeset

import (
	"fmt"
	"slices"
	"strings"

	"github.com/coolx-project/cool/coolx/figure/internal/scene"
)

// Metrics, in ems. A line's box is centred on its capitals and digits.
const (
	ascent  = 0.94
	descent = 0.24
)

// Style says how a text is set.
type Style struct {
	Size float64
	Bold bool
	// Wrap is the greatest width, or 0 for none. Lines break at spaces; a longer word shrinks the text.
	Wrap float64
	// Align places the shorter lines: 0 left, 0.5 centred, 1 right.
	Align float64
	// Smallest is a size that no letter goes below, be it in a script or in a text that would shrink.
	Smallest float64
}

// A Block is set text, with the bottom left corner of its box at the origin.
type Block struct {
	Text string
	// Outline and Spans are the same characters. Drawn is the rest, such as accents and the bars of fractions.
	Outline, Drawn scene.Path
	Spans          []scene.Span
	Width, Height  float64
}

// Moved returns the text turned about the origin by an angle in radians, and then shifted.
// Width and Height stay as they are.
func (b Block) Moved(angle float64, shift scene.Point) Block {
	move := func(p scene.Point) scene.Point { return p.Rotate(angle).Add(shift) }
	b.Outline, b.Drawn = b.Outline.Map(move), b.Drawn.Map(move)
	b.Spans = slices.Clone(b.Spans)
	for i := range b.Spans {
		b.Spans[i].At = move(b.Spans[i].At)
		b.Spans[i].Angle += angle
	}
	return b
}

// Set lays out a text. The empty text has no size.
func Set(text string, style Style) (Block, error) {
	if text == "" {
		return Block{}, nil
	}
	style.Size = max(style.Size, style.Smallest)
	lines, err := breakLines(text, style)
	if err != nil {
		return Block{}, fmt.Errorf("text %.80q: %w", text, err)
	}
	var all run
	for _, line := range lines {
		all.width = max(all.width, line.width)
	}
	height, baselines := 0.0, make([]float64, len(lines))
	for i, line := range slices.Backward(lines) {
		ink := line.bounds()
		baselines[i] = height + max(descent, -ink.Bottom)
		height = baselines[i] + max(ascent, ink.Top)
	}
	for i, line := range lines {
		all.place(line, scene.Pt(style.Align*(all.width-line.width), baselines[i]), 1)
	}
	size := style.Size
	if style.Wrap > 0 {
		size = min(size, max(style.Wrap/all.width, all.leastEm(style.Smallest)))
	}
	drawn := all.drawn.Map(func(p scene.Point) scene.Point { return p.Scale(size) })
	return Block{Text: text, Outline: all.outline(size), Drawn: drawn, Spans: all.spans(size), Width: all.width * size, Height: height * size}, nil
}

// leastEm returns the size of the text at which its smallest letter has the given size.
func (r run) leastEm(smallest float64) (em float64) {
	for _, l := range r.letters {
		em = max(em, smallest/l.size)
	}
	return em
}

func breakLines(text string, style Style) ([]run, error) {
	nodes, err := parse(text)
	if err != nil {
		return nil, err
	}
	space, err := setNodes([]node{{char: ' '}}, style)
	if err != nil {
		return nil, err
	}
	lines, gap := []run{{}}, run{}
	for {
		end := wordEnd(nodes, true)
		word, err := setNodes(nodes[:end], style)
		if err == nil && style.Wrap > 0 && word.width*style.Size > style.Wrap+1e-6 {
			end = wordEnd(nodes, false)
			word, err = setNodes(nodes[:end], style)
		}
		if err != nil {
			return nil, err
		}
		// The slack lets a text be set again to the width that it was measured at.
		if last := lines[len(lines)-1]; style.Wrap > 0 && gap.width > 0 && (last.width+gap.width+word.width)*style.Size > style.Wrap+1e-6 {
			lines, gap = append(lines, run{}), run{}
		}
		line := &lines[len(lines)-1]
		for _, part := range []run{gap, word} {
			line.place(part, scene.Pt(line.width, 0), 1)
			line.width += part.width
		}
		if end == len(nodes) {
			return lines, nil
		}
		if gap = space; nodes[end].char == '\n' {
			lines, gap = append(lines, run{}), run{}
		}
		nodes = nodes[end+1:]
	}
}

// wordEnd returns where a line may first break. With formulas set, that is not within "β = 2" or "16 × 16".
func wordEnd(nodes []node, formulas bool) int {
	joins := func(i int) bool {
		return formulas && 0 <= i && i < len(nodes) && strings.ContainsRune("=×±", nodes[i].char)
	}
	for i, n := range nodes {
		if n.char == '\n' || n.char == ' ' && !joins(i-1) && !joins(i+1) {
			return i
		}
	}
	return len(nodes)
}

// LongestWord returns the least width, in ems, to which a valid text wraps without shrinking.
func LongestWord(text string) (width float64) {
	lines, _ := breakLines(text, Style{Size: 1, Wrap: 1e-3})
	for _, line := range lines {
		width = max(width, line.width)
	}
	return width
}
