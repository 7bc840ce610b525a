package provenance

import (
	"encoding/json"
	"sync"
	"unsafe"
)

// A Unit is a function or a type of a cell, with all the code that it can reach.
type Unit struct {
	Code      string   // a hash, without comments and layout
	Variables []string // of the cell and of other packages, whose values count
	Packages  []string
}

// The running cell, as it has announced itself. It is empty in any other program.
var cell struct {
	path      string
	units     map[string]Unit
	variables func() map[string]any // pointers, by name
}

// Announce is called by a cell before its variables are initialised.
func Announce(path, units string, variables interface{ Variables() map[string]any }) bool {
	cell.path, cell.variables = path, sync.OnceValue(variables.Variables)
	return json.Unmarshal([]byte(units), &cell.units) == nil
}

// A closure is a function value of the cell.
type closure struct {
	unit     string
	captured []any // names and pointers in turn
}

// closures holds the latest values of each unit. Holding them keeps their addresses from being used again.
var closures = struct {
	sync.Mutex
	byAddress map[unsafe.Pointer]closure
	byUnit    map[string][]unsafe.Pointer
}{byAddress: map[unsafe.Pointer]closure{}, byUnit: map[string][]unsafe.Pointer{}}

const closuresPerUnit = 1024

// Register is called by a cell whenever it makes a function value.
func Register(address unsafe.Pointer, unit string, captured []any) {
	closures.Lock()
	defer closures.Unlock()
	if _, known := closures.byAddress[address]; !known {
		latest := append(closures.byUnit[unit], address)
		if len(latest) > closuresPerUnit {
			delete(closures.byAddress, latest[0])
			latest = latest[1:]
		}
		closures.byUnit[unit] = latest
	}
	closures.byAddress[address] = closure{unit, captured}
}

func closureAt(address unsafe.Pointer) (closure, bool) {
	closures.Lock()
	defer closures.Unlock()
	c, ok := closures.byAddress[address]
	return c, ok
}
