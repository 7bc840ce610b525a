package outside

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync/atomic"
	"time"

	"github.com/coolx-project/cool/coolx/anneal"
	"github.com/coolx-project/cool/coolx/ising"
)

// An Annealer is a running program, as an [anneal.Annealer]. It makes one anneal at a time, for any
// number of goroutines. After a failure every further anneal fails too: open it again.
type Annealer struct {
	description anneal.Description
	digest      string
	state       *state `cache:"-"`
}

type state struct {
	turn    chan struct{} // holds a token during an anneal, and guards what follows
	program *program
	timeout time.Duration
	model   *ising.Model // that the program has
	failure error

	anneals atomic.Int64
}

// Open starts the program, and waits for its description. That makes no anneal. The program lives
// until Close, or until this process ends.
func Open(ctx context.Context, command Command) (*Annealer, error) {
	words, err := command.words()
	if err != nil {
		return nil, err
	}
	program, err := start(words, command.Folder)
	if err != nil {
		return nil, fmt.Errorf("cannot start the annealer's program: %w", err)
	}
	var greeting greeting
	if err := program.exchange(ctx, cmp.Or(command.Timeout, time.Minute), nil, longestGreeting, greeting.read); err != nil {
		return nil, fmt.Errorf("the annealer %s did not describe itself: %w", words[0], err)
	}
	timeout := cmp.Or(command.Timeout, time.Duration(greeting.Timeout*float64(time.Second)), time.Minute)
	return &Annealer{greeting.Description, command.digest(), &state{turn: make(chan struct{}, 1), program: program, timeout: timeout}}, nil
}

// Close ends the program, and whatever that has started.
func (a *Annealer) Close() { a.state.program.stop(time.Second) }

// Anneals returns how many anneals the program has been asked for.
func (a *Annealer) Anneals() int { return int(a.state.anneals.Load()) }

// Fingerprint changes with the command, and with the content of the files that it names.
func (a *Annealer) Fingerprint() string { return a.digest }

// Describe implements [anneal.Annealer].
func (a *Annealer) Describe() anneal.Description { return a.description }

// Prepare implements [anneal.Annealer].
func (a *Annealer) Prepare(model *ising.Model, replicas int) (anneal.Run, error) {
	return &run{annealer: a, model: model, request: request{Reads: replicas}}, nil
}

// A run collects legs, and has the program anneal only when it is asked for a look.
type run struct {
	annealer *Annealer
	model    *ising.Model
	request  request
}

func (r *run) Restart(seed uint64) {
	r.request.Seed, r.request.Legs = uint32(seed>>33), nil // samplers commonly take 31 bits
}

func (r *run) Advance(_ context.Context, l anneal.Leg) error {
	knobs := len(r.annealer.description.Knobs)
	r.request.Legs = append(r.request.Legs, leg{slices.Clone(l.From[:knobs]), slices.Clone(l.To[:knobs]), l.Sweeps, l.Time})
	return nil
}

func (r *run) Look(ctx context.Context) (spins anneal.Snapshot, err error) {
	s := r.annealer.state
	select {
	case s.turn <- struct{}{}:
		defer func() { <-s.turn }()
	case <-ctx.Done():
	}
	if ctx.Err() != nil {
		return spins, ctx.Err()
	}
	if s.failure != nil {
		return spins, s.failure
	}
	asked := r.request
	if s.model != r.model {
		asked.Model, s.model = newModel(r.model), r.model
	}
	s.anneals.Add(1)
	err = s.program.exchange(ctx, s.timeout, asked, longestAnswer(asked.Reads, r.model.Spins()), func(line []byte) (err error) {
		spins, err = readSamples(line, asked.Reads, r.model.Spins())
		return err
	})
	if s.failure = err; err != nil && errors.Is(err, ctx.Err()) {
		s.failure = errors.New("its program was ended by an interrupt: open it again")
	}
	return spins, err
}
