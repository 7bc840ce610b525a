// Package stats turns the outcomes of annealing runs into estimates that carry their uncertainty:
// success rates, n99, time to solution and its scaling, paired comparisons of two policies
// ([Compare]), and comparisons of two recipes over their training seeds ([CompareSeeds]).
//
// Intervals are two-sided at 95%. A bootstrap takes a seed, and repeats exactly.
package stats
