package typeset

import "github.com/coolx-project/cool/coolx/figure/internal/scene"

// Metrics, in ems.
const (
	scriptSize  = 0.72
	superRise   = 0.40
	subDrop     = 0.18
	italicSlant = 0.08 // keeps a superscript off an italic letter
	xHeight     = 0.53
	axisHeight  = 0.33 // of a minus sign
	ruleWidth   = 0.06
	clearance   = 0.09
)

// The combining marks of the accents.
const (
	circumflex = '\u0302'
	tilde      = '\u0303'
	macron     = '\u0304'
	dot        = '\u0307'
	arrow      = '\u20D7'
)

// setNodes lays out nodes on one baseline.
func setNodes(nodes []node, style Style) (r run, err error) {
	var base node // what stands before a script: its sub- and superscript stand one above the other
	var baseEnd float64
	for i, n := range nodes {
		if n.kind == script {
			if i > 0 && nodes[i-1].kind == script && nodes[i-1].char == n.char {
				baseEnd = r.width
			}
			err = r.addScript(n, base, baseEnd, style)
		} else {
			err = r.addNode(n, style)
			base, baseEnd = n, r.width
		}
		if err != nil {
			return r, err
		}
	}
	return r, nil
}

func (r *run) addNode(n node, style Style) error {
	switch n.kind {
	case fraction:
		return r.addFraction(n, style)
	case accent, root:
		content, err := setNodes(n.content, style)
		if err != nil {
			return err
		}
		if n.kind == root {
			r.addRoot(content)
			return nil
		}
		return r.addAccent(n, content)
	}
	if style.Bold && n.face == regular {
		n.face = bold
	}
	return r.add(n.face, n.char)
}

// setSmall also returns the factor by which the run is to shrink.
func setSmall(nodes []node, style Style) (small run, shrink float64, err error) {
	if shrink = scriptSize; style.Smallest > 0 {
		shrink = max(shrink, style.Smallest/style.Size)
	}
	style.Size *= shrink
	small, err = setNodes(nodes, style)
	return small, shrink, err
}

func (r *run) addScript(n, base node, baseEnd float64, style Style) error {
	small, shrink, err := setSmall(n.content, style)
	at := scene.Pt(baseEnd, -subDrop)
	if n.char == '^' {
		if at.Y = superRise; base.endsInItalic() {
			at.X += italicSlant
		}
	}
	r.place(small, at, shrink)
	r.width = max(r.width, at.X+shrink*small.width)
	return err
}

func (n node) endsInItalic() bool {
	if n.kind == accent && len(n.content) > 0 {
		return n.content[len(n.content)-1].endsInItalic()
	}
	return n.face == italic
}

func (r *run) addFraction(n node, style Style) error {
	above, shrink, err := setSmall(n.content, style)
	if err != nil {
		return err
	}
	below, _, err := setSmall(n.below, style)
	width := shrink*max(above.width, below.width) + 3*clearance
	centre := r.width + width/2
	const reach = ruleWidth/2 + clearance
	r.place(above, scene.Pt(centre-shrink*above.width/2, axisHeight+reach-shrink*min(0, above.bounds().Bottom)), shrink)
	r.place(below, scene.Pt(centre-shrink*below.width/2, axisHeight-reach-shrink*max(xHeight, below.bounds().Top)), shrink)
	r.drawn = append(r.drawn, scene.Around(scene.Pt(centre, axisHeight), width-clearance, ruleWidth).Path()...)
	r.width += width
	return err
}

func (r *run) addRoot(content run) {
	const sign = 0.58 // its width
	ink := content.bounds()
	bottom, top := min(0, ink.Bottom)-0.05, max(xHeight, ink.Top)+1.3*clearance
	end, hook := sign+content.width+clearance, bottom+0.45
	outline := scene.Polygon(
		scene.Pt(0.04, hook-0.09), scene.Pt(0.06, hook-0.13), scene.Pt(0.13, hook-0.09), scene.Pt(0.27, bottom), scene.Pt(0.32, bottom),
		scene.Pt(0.55, top), scene.Pt(end, top), scene.Pt(end, top+ruleWidth), scene.Pt(0.51, top+ruleWidth), scene.Pt(0.30, bottom+0.13), scene.Pt(0.18, hook),
	)
	r.place(run{drawn: outline}, scene.Pt(r.width, 0), 1)
	r.place(content, scene.Pt(r.width+sign, 0), 1)
	r.width += end + clearance/2
}

func (r *run) addAccent(n node, content run) error {
	const slope = 0.2 // of italics
	ink := content.bounds()
	top := max(xHeight, ink.Top) + clearance
	mark := scene.Rect{Right: max(0.3, content.width-clearance), Top: ruleWidth}.Path()
	size := 1.0
	if n.char != macron {
		g, err := lookUp(regular, map[rune]rune{circumflex: 'ˆ', tilde: '˜', dot: '˙', arrow: '→'}[n.char])
		if err != nil {
			return err
		}
		if mark = g.outline; n.char == arrow {
			size = 0.7
		}
	}
	box, centre := mark.Bounds(), content.width/2
	if n.endsInItalic() {
		centre += slope * (top - axisHeight)
	}
	r.place(run{drawn: mark}, scene.Pt(r.width+centre, top).Sub(box.At(0.5, 0).Scale(size)), size)
	r.place(content, scene.Pt(r.width, 0), 1)
	r.width += content.width
	return nil
}
