// Command once runs each job between two calls of mark, which scripts/bench/arm64.py looks for in
// an emulator's trace. It prints the name, unit and count of each.
package main

import (
	"fmt"
	"log"
	"runtime"
	"runtime/debug"

	"github.com/coolx-project/cool/coolx/internal/workload"
)

//go:noinline
func mark() {}

func main() {
	runtime.LockOSThread()
	debug.SetGCPercent(-1)
	_, jobs, err := workload.All()
	if err != nil {
		log.Fatal(err)
	}
	for _, job := range jobs {
		job.Run() // builds what is built on first use
		mark()
		job.Run()
		mark()
		fmt.Printf("%s\t%s\t%d\n", job.Name, job.Unit, job.Count)
	}
}
