package solver

import (
	"context"
	"errors"
	"time"

	"github.com/coolx-project/cool/coolx/ising"
)

// A watch looks at a context only after some work, counted in terms.
type watch struct {
	ctx   context.Context
	work  int
	ended bool
}

// watchAfter returns a watch that lets so much work pass even if the context has ended.
func watchAfter(ctx context.Context, work int) *watch { return &watch{ctx: ctx, work: -work} }

func (w *watch) endedAfter(work int) bool {
	const between = 1 << 14
	if w.work += work; w.work >= between {
		w.work, w.ended = 0, w.ctx.Err() != nil
	}
	return w.ended
}

// Outlive returns a context that ends some time after ctx does.
func Outlive(ctx context.Context, by time.Duration) (context.Context, context.CancelFunc) {
	later, cancel := context.WithCancel(context.WithoutCancel(ctx))
	stop := context.AfterFunc(ctx, func() { time.AfterFunc(by, cancel) })
	return later, func() {
		stop()
		cancel()
	}
}

// unlessEnded drops the error that says that the context has ended, which is no failure here.
func unlessEnded(ctx context.Context, err error) error {
	if errors.Is(err, ctx.Err()) {
		return nil
	}
	return err
}

// unlessCancelled returns what build makes of the model. Building cannot be interrupted, so if the
// model is large and the context ends, it is left to finish unheard.
func unlessCancelled[T any](ctx context.Context, model *ising.Model, build func() (*T, error)) (*T, error) {
	const large = 100_000
	if size(model) < large {
		return build()
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	var built *T
	done := make(chan error, 1)
	go func() {
		var err error
		built, err = build()
		done <- err
	}()
	select {
	case err := <-done:
		return built, err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}
