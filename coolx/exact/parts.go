package exact

import (
	"context"
	"fmt"
	"slices"

	"github.com/coolx-project/cool/coolx/ising"
)

// parts solves a model whose groups of spins do not interact.
type parts struct {
	model  *ising.Model
	groups [][]int
	lone   int            // the number of spins in no group
	tori   map[int]solver // of the groups too large to enumerate
}

// split returns the sets of spins that nonzero bonds join, each in rising order.
func split(model *ising.Model) parts {
	p := parts{model: model, tori: map[int]solver{}}
	label := make([]int32, model.Spins()) // counted from 1
	for i := range label {
		if isLone(model, i) {
			p.lone++
			continue
		}
		if label[i] == 0 {
			p.groups = append(p.groups, nil)
			label[i] = int32(len(p.groups))
			for queue := []int32{int32(i)}; len(queue) > 0; queue = queue[1:] {
				neighbours, couplings := model.Neighbours(int(queue[0]))
				for k, j := range neighbours {
					if couplings[k] != 0 && label[j] == 0 {
						label[j] = label[i]
						queue = append(queue, j)
					}
				}
			}
		}
		p.groups[label[i]-1] = append(p.groups[label[i]-1], i)
	}
	return p
}

func isLone(model *ising.Model, i int) bool {
	_, couplings := model.Neighbours(i)
	return !slices.ContainsFunc(couplings, func(weight float64) bool { return weight != 0 })
}

func (p parts) count() int { return len(p.groups) + p.lone }

// findTori reports false if some group is beyond reach.
func (p parts) findTori(ctx context.Context) (ok bool, err error) {
	for k, group := range p.groups {
		if len(group) <= MaxSpins {
			continue
		}
		if p.tori[k], ok = directSolver(restrict(p.model, group)); !ok {
			return false, nil
		}
		if err := ctx.Err(); err != nil {
			return false, err
		}
	}
	return true, nil
}

// restrict returns the terms that involve only the given spins, renumbered in their order.
func restrict(model *ising.Model, spins []int) *ising.Model {
	position := make(map[int32]int, len(spins))
	fields := make([]float64, len(spins))
	var bonds []ising.Bond
	for at, i := range spins {
		neighbours, couplings := model.Neighbours(i)
		for k, j := range neighbours {
			if before, ok := position[j]; ok {
				bonds = append(bonds, ising.Bond{I: before, J: at, Weight: couplings[k]})
			}
		}
		position[int32(i)], fields[at] = at, model.Field(i)
	}
	part, _ := ising.New(len(spins), bonds, fields, 0) // the terms come from a valid model
	return part
}

func (p parts) method() string { return fmt.Sprintf("%d independent parts", p.count()) }

func (p parts) solve(ctx context.Context, threads int) (ising.State, error) {
	state := slices.Repeat(ising.State{-1}, p.model.Spins())
	for i := range state {
		if p.model.Field(i) > 0 { // which settles the lone spins
			state[i] = 1
		}
	}
	for k, group := range p.groups {
		s := p.tori[k]
		if s == nil {
			s, _ = directSolver(restrict(p.model, group))
		}
		part, err := s.solve(ctx, threads)
		if err != nil {
			return nil, err
		}
		for at, i := range group {
			state[i] = part[at]
		}
	}
	return state, nil
}
