// Package schedulesearch improves an annealing schedule by trials on one model, and measures what it
// gains over the default of dwave-samplers. The trials sweep the sites in order, as that annealer does.
//
// A model of [Large] spins or more is judged by its mean final energy, as no two anneals end alike.
// A smaller one is judged by how often an anneal ends among the lowest energies seen.
package schedulesearch
