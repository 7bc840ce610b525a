// Package variables hands the GoMLX context of a graph from the engine, which builds the graph, to
// a user's layers inside it.
package variables

import (
	"sync"

	"github.com/gomlx/gomlx/pkg/core/graph"
	"github.com/gomlx/gomlx/pkg/ml/context"
)

var contexts sync.Map

// Offer makes ctx the context of a graph, until withdraw is called.
func Offer(g *graph.Graph, ctx *context.Context) (withdraw func()) {
	contexts.Store(g, ctx)
	return func() { contexts.Delete(g) }
}

// Of returns the context of a graph, or nil.
func Of(g *graph.Graph) *context.Context {
	offered, _ := contexts.Load(g)
	ctx, _ := offered.(*context.Context)
	return ctx
}
