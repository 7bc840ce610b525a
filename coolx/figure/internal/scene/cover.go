package scene

// How much of a drawing a rectangle would hide.
const (
	Clear  = iota
	Shaded // only translucent shapes
	Inked
	Lettered // some text
)

// Cover tells what a box at r would hide of the shapes.
func Cover(shapes []Shape, r Rect) int {
	cover := Clear
	for _, shape := range shapes {
		if !shape.touches(r) {
			continue
		}
		switch {
		case shape.Text != "":
			return Lettered
		case shape.Raster != nil || shape.Width > 0 || shape.Color.A == 255:
			cover = Inked
		default:
			cover = max(cover, Shaded)
		}
	}
	return cover
}

func (s Shape) touches(r Rect) bool {
	switch {
	case s.Raster != nil:
		return s.Raster.touches(r)
	case s.Text != "":
		return s.Path.Bounds().Overlaps(r)
	}
	centre, inside := r.Centre(), false
	for i, segment := range s.Path {
		if segment.Op == Move {
			continue
		}
		p, q := s.Path[i-1].To, segment.To
		if Between(p, q).Overlaps(r) && len(r.ClipLine([]Point{p, q})) > 0 {
			return true
		}
		if (p.Y > centre.Y) != (q.Y > centre.Y) && centre.X < p.X+(q.X-p.X)*(centre.Y-p.Y)/(q.Y-p.Y) {
			inside = !inside
		}
	}
	return inside && s.Width == 0
}

func (r *Raster) touches(box Rect) bool {
	if r.Image != nil {
		return r.Area.Overlaps(box)
	}
	for x := max(box.Left, r.Area.Left); x < min(box.Right, r.Area.Right); x++ {
		column := r.Column((x - r.Area.Left) / r.Area.Width())
		for y := max(box.Bottom, r.Area.Bottom); column >= 0 && y < min(box.Top, r.Area.Top); y++ {
			if row := r.Row((y - r.Area.Bottom) / r.Area.Height()); row >= 0 && r.Cell(column, row) != 0 {
				return true
			}
		}
	}
	return false
}
