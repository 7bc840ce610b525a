package formats

// sumRepeats adds up the terms of each ordered pair if that frees at least half of the room, so that
// memory follows the problem and not its text. The last term of a pair stays apart from the sum of
// the others, which shows later checks that the pair was repeated.
func (d *draft) sumRepeats() {
	const fewest = 1 << 16
	most := len(d.terms) / 4
	if len(d.terms) < fewest || estimatePairs(d.terms) > most {
		return
	}
	type places struct{ sum, last int32 }
	kept, seen := d.terms[:0], map[uint64]places{}
	for _, t := range d.terms {
		switch at, known := seen[t.key()]; {
		case known && at.last != at.sum:
			kept[at.sum].weight += kept[at.last].weight
			kept[at.last].weight = t.weight
			if t.i == t.j {
				d.summedLoops++
			} else {
				d.summedPairs++
			}
			continue
		case known:
			seen[t.key()] = places{at.sum, int32(len(kept))}
		case len(seen) < most:
			seen[t.key()] = places{int32(len(kept)), int32(len(kept))}
		}
		kept = append(kept, t)
	}
	d.terms = kept
}

func (t term) key() uint64 { return uint64(t.i)<<32 | uint64(t.j) }

// estimatePairs counts the distinct ordered pairs among the one in 256 that a hash picks.
func estimatePairs(terms []term) int {
	const goldenRatio = 0x9e3779b97f4a7c15
	picked := map[uint64]bool{}
	for _, t := range terms {
		if t.key()*goldenRatio>>56 == 0 {
			picked[t.key()] = true
		}
	}
	return 256 * len(picked)
}
