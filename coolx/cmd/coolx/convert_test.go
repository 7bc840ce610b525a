package main

import (
	"context"
	"errors"
	"io"
	"os"
	"testing"

	"github.com/coolx-project/cool/coolx/formats"
)

func TestAnInterruptEndsTheReadingOfAPipeThatStalls(t *testing.T) {
	reader, writer, err := os.Pipe()
	check(t, err)
	stdin := os.Stdin
	os.Stdin = reader
	ctx, interrupt := context.WithCancel(t.Context())
	go func() {
		_, _ = writer.Write(make([]byte, 1<<20)) // it returns once the reading has begun
		interrupt()
	}()
	_, err = new(fileFlags).read(ctx, "-")
	os.Stdin = stdin
	if check(t, writer.Close()); !errors.Is(err, errInterrupted) {
		t.Errorf("the error is %v", err)
	}
}

func TestAnInterruptEndsTheWritingOfAProblem(t *testing.T) {
	problem, err := formats.Ising(formats.Terms{Variables: 2})
	check(t, err)
	ctx, interrupt := context.WithCancel(t.Context())
	interrupt()
	if err := formats.Write(interruptible{ctx, io.Discard}, problem, formats.Dimod); !errors.Is(err, errInterrupted) {
		t.Errorf("the error is %v", err)
	}
}
