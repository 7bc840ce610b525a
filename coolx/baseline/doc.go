// Package baseline holds the methods that a learned controller has to beat: fixed schedules, two
// classic feedback rules, population annealing and parallel tempering.
//
// Each is a [coolx.Policy], so [coolx.Evaluate] runs it on the same budget as an agent. [Tuned]
// returns one with the parameters that ship for the spin glasses, and [Tune] finds parameters for
// any problem, on its validation instances. [Knobs] serves any annealer.
// [ColdStart] is the paper's own baseline.
package baseline
