// Package coolx learns to steer simulated annealing, after Mills, Ronagh and Tamblyn, "Finding the
// ground state of spin Hamiltonians with reinforcement learning".
//
// A [Problem] is a family of Ising models. An [Env] anneals replicas of one of them, and at every
// step a [Policy] changes the inverse temperature β. A policy is a fixed [Schedule], your own
// [PolicyFunc], or an [Agent] that [Train] has made with PPO. [Evaluate] measures them all alike.
// [AnnealerConfig] trains an agent for any other annealer, and a [KnobSchedule] is its blind rival.
// [Solve] minimises one problem of your own, with nothing to tune.
//
// A seed gives the same result on any number of threads and with any kernel.
package coolx
