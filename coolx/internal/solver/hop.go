package solver

import (
	"context"
)

// hop anneals among local minima, as in Wales and Doye's basin hopping. A move kicks a spin, holds it,
// and lets the others repair the damage by steepest descent. Only the outcome is judged, so the move
// passes through the wall of a penalty: it swaps two items under "choose k of n", exchanges two
// places of an assignment, or refills the slack of a knapsack, without being told of any of these.
func (r *run) hop(ctx context.Context, ground terrain, spins, moves int) {
	const batch = 64
	const pairShare = 0.1 // of the moves, which kick a second spin to get where no descent leads
	start, skipped := r.begin(spins)
	w, units := ground.minimumNear(ctx, start, r.random), ground.units()
	r.proposals += int64(spins * ground.flipWork())
	kicks, heat, late := newKicker(spins, r.random), thermostat{moves: moves}, r.pace()
	watch := &watch{ctx: ctx}
	for made, done := 0, 0.0; done < 1 && ctx.Err() == nil; done = max(float64(made)/float64(moves), late()) {
		heat.aim(skipped+(1-skipped)*done, batch)
		for range batch {
			before, first := w.energy(), kicks.next(w)
			second := first
			if r.random.Float64() < pairShare {
				second = w.partner(first)
			}
			flips := kick(w, watch, first, second)
			rise := w.energy() - before
			// A lone flip uphill would only fall back.
			moved := (flips > 1 || rise <= 0) && heat.accepts(rise, r.random)
			if moved {
				flips += slide(w, watch)
				if rise = w.energy() - before; rise > 0 || r.found.room > 1 {
					r.note(w, units, before)
				}
				heat.saw(rise)
				w.commit()
			} else {
				w.undo()
			}
			kicks.learn(moved, flips)
			r.proposals += int64(flips * ground.flipWork())
		}
		made += batch
	}
	r.note(w, units, w.energy())
}

// kick flips two spins, or one if they are the same, and lets all others descend. It counts the flips.
func kick(w walker, watch *watch, first, second int) (flips int) {
	w.flip(first)
	w.lock(first)
	if second == first {
		flips = 1 + slide(w, watch)
	} else {
		w.flip(second)
		w.lock(second)
		flips = 2 + slide(w, watch)
		w.unlock(second)
	}
	w.unlock(first)
	return flips
}
