package engine

import (
	"fmt"
	"slices"
)

// maxWeights keeps the weights, their gradient and Adam's moments within 4 GiB.
const maxWeights = 1 << 28

// A Tensor is one named part of the weights.
type Tensor struct {
	Name       string
	Dimensions []int
	from, to   int
	parameter  string // its name in the graph
}

// In returns the tensor's part of a slice that is laid out like the weights.
func (t Tensor) In(flat []float32) []float32 { return flat[t.from:t.to] }

// A Layout lists the weights of a network, in the order in which its graph asks for them.
type Layout struct {
	Tensors []Tensor
	Size    int
}

// Find returns the tensor of a name.
func (l Layout) Find(name string) (Tensor, bool) {
	if i := slices.IndexFunc(l.Tensors, func(t Tensor) bool { return t.Name == name }); i >= 0 {
		return l.Tensors[i], true
	}
	return Tensor{}, false
}

func (l *Layout) add(name, parameter string, dimensions []int) {
	size := 1
	for _, d := range dimensions {
		if d < 1 || d > (maxWeights-l.Size)/size {
			panic(fmt.Errorf("%s has dimensions %v; a network holds at most %d weights, and the compact one serves any size", name, dimensions, maxWeights))
		}
		size *= d
	}
	l.Tensors = append(l.Tensors, Tensor{name, slices.Clone(dimensions), l.Size, l.Size + size, parameter})
	l.Size += size
}
