package formats

// missingWeights counts the edges of a list that took 1 for want of a weight.
type missingWeights struct {
	edges  int
	first  error  // names the first of them
	unused string // an attribute of one that holds a number
}

// settle lets only a graph lack some of its weights.
func (m missingWeights) settle(d *draft, as Meaning) error {
	switch {
	case m.edges == 0:
	case m.edges == len(d.terms):
		d.weightless = true
		d.notef("every edge has weight 1")
	case as != AsCut:
		return m.first
	default:
		d.warnf("weight 1 stands in for the missing one of %s", count(m.edges, "edge"))
	}
	if m.unused != "" {
		d.warnf(`the attribute %s is not used, as only "weight" is`, quote(m.unused))
	}
	return nil
}
