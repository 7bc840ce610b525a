// Package quantumgain measures a policy of quantum annealing against fixed schedules.
//
// The gain of one method over another is the ratio of their [quantum.Efficiency], as a geometric
// mean over instances: the factor by which it cuts the final shots that a solution needs. It leaves
// out the shots that an agent spends on looking, so it says what feedback is worth, and not how to solve faster.
//
// The rivals are costly to tune, so their chances on each [Set] are stored. They have 21 points,
// start anywhere and may fall, and were tuned by [quantum.Optimise] on the exact chance.
package quantumgain
