package generate

import (
	"math"
	"math/rand/v2"
	"slices"
)

type edge struct{ i, j int }

// randomGraph joins each pair with the chance that gives the mean degree.
func randomGraph(nodes int, degree float64, random *rand.Rand) (edges []edge) {
	for i := range nodes {
		for j := range i {
			if random.Float64()*float64(nodes-1) < degree {
				edges = append(edges, edge{j, i})
			}
		}
	}
	return edges
}

// regularGraph shuffles a ring's edges by swapping their ends, which keeps every degree. The nodes must be even.
func regularGraph(nodes, degree int, random *rand.Rand) (edges []edge) {
	ordered := func(i, j int) edge { return edge{min(i, j), max(i, j)} }
	present := map[edge]bool{}
	for i := range nodes {
		for step := 1; step <= degree/2; step++ {
			edges = append(edges, ordered(i, (i+step)%nodes))
		}
		if degree%2 == 1 && i < nodes/2 {
			edges = append(edges, edge{i, i + nodes/2})
		}
	}
	for _, e := range edges {
		present[e] = true
	}
	for range 10 * len(edges) {
		a, b := &edges[random.IntN(len(edges))], &edges[random.IntN(len(edges))]
		c, d := ordered(a.i, b.j), ordered(b.i, a.j)
		if random.IntN(2) == 0 {
			c, d = ordered(a.i, b.i), ordered(a.j, b.j)
		}
		if c.i != c.j && d.i != d.j && !present[c] && !present[d] {
			present[*a], present[*b], present[c], present[d] = false, false, true, true
			*a, *b = c, d
		}
	}
	return edges
}

// maxCut is minus the weight of the cut.
func maxCut(nodes int, edges []edge, random *rand.Rand) *Objective {
	o, weight := newObjective(nodes), signedWeights(random)
	for _, e := range edges {
		w := weight()
		o.spins(e.i, e.j, w/2)
		o.offset -= w / 2
	}
	return o
}

func regularMaxCut(size int, random *rand.Rand) *Objective {
	nodes := size &^ 1
	return maxCut(nodes, regularGraph(nodes, 3+random.IntN(4), random), random)
}

func randomMaxCut(size int, random *rand.Rand) *Objective {
	return maxCut(size, randomGraph(size, logUniform(random, 3, max(3, min(40, float64(size)/2))), random), random)
}

// hubMaxCut grows a graph in which each new node picks its neighbours in proportion to their degree,
// after Barabási and Albert.
func hubMaxCut(size int, random *rand.Rand) *Objective {
	links, ends := 2+random.IntN(6), []int{0}
	var edges []edge
	for node := 1; node < size; node++ {
		var picked []int
		for len(picked) < min(links, node) {
			if other := ends[random.IntN(len(ends))]; !slices.Contains(picked, other) {
				picked = append(picked, other)
			}
		}
		for _, other := range picked {
			edges, ends = append(edges, edge{other, node}), append(ends, other, node)
		}
	}
	return maxCut(size, edges, random)
}

// independentSet is minus the weight of the set, with a penalty above either end's weight for each edge inside it.
func independentSet(size int, random *rand.Rand) *Objective {
	o, weight, weights := newObjective(size), positiveWeights(random), make([]float64, size)
	for i := range weights {
		weights[i] = weight()
		o.bit(i, -weights[i])
	}
	penalty := logUniform(random, 1.2, 30)
	for _, e := range randomGraph(size, logUniform(random, 3, 20), random) {
		o.bits(e.i, e.j, penalty*max(weights[e.i], weights[e.j]))
	}
	return o
}

// colouring counts the edges between nodes of one colour, on graphs near the limit of what can be coloured.
func colouring(size int, random *rand.Rand) *Objective {
	colours := 3 + random.IntN(2)
	nodes := size / colours
	o, penalty := newObjective(nodes*colours), logUniform(random, 1, 4)
	for node := range nodes {
		o.exactlyOne(node*colours, 1, colours, penalty)
	}
	for _, e := range randomGraph(nodes, float64(4*colours-7)*logUniform(random, 0.6, 1.1), random) {
		for colour := range colours {
			o.bits(e.i*colours+colour, e.j*colours+colour, 1)
		}
	}
	return o
}

// bisection is the weight of the cut, with a penalty on the square of the difference between its sides.
func bisection(size int, random *rand.Rand) *Objective {
	nodes, degree := size&^1, logUniform(random, 3, 10)
	o, weight := newObjective(nodes), positiveWeights(random)
	for _, e := range randomGraph(nodes, degree, random) {
		w := weight()
		o.spins(e.i, e.j, -w/2)
		o.offset += w / 2
	}
	penalty := degree * logUniform(random, 0.01, 0.08)
	o.offset += penalty * float64(nodes)
	for i := range nodes {
		for j := range i {
			o.spins(i, j, 2*penalty)
		}
	}
	return o
}

// heavyLattice is a torus whose couplings have random signs and log-normal sizes.
func heavyLattice(size int, random *rand.Rand) *Objective {
	side, spread := int(math.Round(math.Sqrt(float64(size)))), logUniform(random, 0.7, 2)
	o := newObjective(side * side)
	for i := range side * side {
		for _, j := range []int{(i + side) % (side * side), i/side*side + (i+1)%side} {
			o.spins(i, j, sign(random)*math.Exp(spread*random.NormFloat64()))
		}
	}
	return o
}
