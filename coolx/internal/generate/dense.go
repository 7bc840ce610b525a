package generate

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
)

// denseQUBO has whole coefficients of either sign.
func denseQUBO(size int, random *rand.Rand) *Objective {
	o, density, limit := newObjective(size), logUniform(random, 0.1, 1), int(logUniform(random, 2, 200))
	coefficient := func() float64 { return float64(random.IntN(2*limit+1) - limit) }
	for i := range size {
		o.bit(i, coefficient())
		for j := range i {
			if random.Float64() < density {
				o.bits(i, j, coefficient())
			}
		}
	}
	return o
}

// wishart is the planted ensemble of Hamze and others (Phys. Rev. E 101, 052102): a sum of squares
// (w·s)², in which every w is orthogonal to the planted state.
func wishart(size int, random *rand.Rand) *Objective {
	o, equations := newObjective(size), int(float64(size)*logUniform(random, 0.6, 2))
	columns := make([][]float64, size)
	for range size {
		o.planted = append(o.planted, int8(sign(random)))
	}
	w := make([]float64, size)
	for range equations {
		for i := range w {
			w[i] = random.NormFloat64()
		}
		floats.AddConst(-floats.Sum(w)/float64(size), w)
		for i := range w {
			columns[i] = append(columns[i], w[i]*float64(o.planted[i]))
		}
	}
	for i := range size {
		for j := range i {
			o.spins(i, j, floats.Dot(columns[i], columns[j])/float64(size))
		}
	}
	return o
}

// distances are those between random points of the unit square.
func distances(points int, random *rand.Rand) (d [][]float64, longest float64) {
	x, y := make([]float64, points), make([]float64, points)
	for i := range points {
		x[i], y[i] = random.Float64(), random.Float64()
	}
	d = make([][]float64, points)
	for i := range d {
		for j := range points {
			d[i] = append(d[i], math.Hypot(x[i]-x[j], y[i]-y[j]))
		}
		longest = max(longest, floats.Max(d[i]))
	}
	return d, longest
}

// permutation returns the penalty that makes n × n bits a permutation matrix.
func permutation(n int, penalty float64) *Objective {
	o := newObjective(n * n)
	for i := range n {
		o.exactlyOne(i*n, 1, n, penalty)
		o.exactlyOne(i, n, n, penalty)
	}
	return o
}

// salesman is the length of a tour. Bit c·n + t says that city c is visited at time t.
func salesman(size int, random *rand.Rand) *Objective {
	n := int(math.Round(math.Sqrt(float64(size))))
	d, longest := distances(n, random)
	o := permutation(n, longest*logUniform(random, 0.8, 2.5))
	for from := range n * n {
		for city := range n {
			if city != from/n {
				o.bits(from, city*n+(from+1)%n, d[from/n][city])
			}
		}
	}
	return o
}

// assignment is the quadratic assignment problem: Σ flow × distance. Bit f·n + p puts facility f in place p.
func assignment(size int, random *rand.Rand) *Objective {
	n := int(math.Round(math.Sqrt(float64(size))))
	d, longest := distances(n, random)
	flows, weight := randomGraph(n, float64(n-1)*logUniform(random, 0.4, 1), random), positiveWeights(random)
	o := permutation(n, longest*float64(1+2*len(flows)/n)*logUniform(random, 0.6, 1.5))
	for _, e := range flows {
		flow := weight()
		for pair := range n * n {
			if p, q := pair/n, pair%n; p != q {
				o.bits(e.i*n+p, e.j*n+q, flow*d[p][q])
			}
		}
	}
	return o
}

// maxSat is the weight of the clauses of two literals that are not satisfied.
func maxSat(size int, random *rand.Rand) *Objective {
	o, weight := newObjective(size), positiveWeights(random)
	for _, e := range randomGraph(size, logUniform(random, 3, 16), random) {
		// The clause fails if s_i = a and s_j = b: (1 + a·s_i)(1 + b·s_j)/4.
		w, a, b := weight()/4, sign(random), sign(random)
		o.offset += w
		o.fields[e.i] -= w * a
		o.fields[e.j] -= w * b
		o.spins(e.i, e.j, w*a*b)
	}
	return o
}
