package kernel

import "slices"

// hubs are the few sites whose costs are rounded far more than the others'. They get a bracket of their
// own, since one that is wide enough for them would leave most visits of all sites to the exact rule.
type hubs struct {
	graph   // the same nodes, with the hubs' slack
	bracket bracket
	member  []bool
}

// takeHubs lowers the graph's slack to that of its ordinary sites, and returns the others, or nil.
func (g *graph) takeHubs() *hubs {
	const ratio = 16 // to the mean slack, so that at most one site in so many is a hub
	limit := 0.0
	for _, slack := range g.slacks {
		limit += ratio * slack / float64(len(g.slacks))
	}
	if g.slack <= limit {
		return nil
	}
	h := &hubs{graph: *g, member: make([]bool, len(g.nodes))}
	g.slack = 0
	for site, slack := range g.slacks {
		if h.member[site] = slack > limit; !h.member[site] {
			g.slack = max(g.slack, slack)
		}
	}
	return h
}

// leading counts the sites at the start that are all hubs, or all ordinary.
func (h *hubs) leading(sites []int32) (count int, areHubs bool) {
	areHubs = h.member[sites[0]]
	if count = slices.IndexFunc(sites, func(site int32) bool { return h.member[site] != areHubs }); count < 0 {
		count = len(sites)
	}
	return count, areHubs
}
