package provenance

import (
	"encoding/json"
	"reflect"
	"sync"
	"unsafe"
)

// A Unit is a function or a type of a cell, with all the code that it can reach.
type Unit struct {
	Code      string   // a hash, without comments and layout
	Variables []string // of the cell and of other packages, whose values count
	Packages  []string
	Binding   *Binding `json:",omitempty"` // of a bound method
}

// A Binding says what a bound method x.M keeps of x.
type Binding struct {
	Path     []int        // of embedded fields
	Receiver reflect.Kind // Pointer, Interface, or Invalid for a copy of the value
}

// receiver returns that, given a pointer to x.
func (b Binding) receiver(pointer any) any {
	v := reflect.ValueOf(pointer).Elem()
	for _, i := range b.Path {
		v = readable(reflect.Indirect(v).Field(i))
	}
	switch {
	case b.Receiver == reflect.Invalid:
		v = reflect.Indirect(v)
	case b.Receiver == reflect.Pointer && v.Kind() != reflect.Pointer:
		v = v.Addr()
	}
	return v.Interface()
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

// registry holds the latest values of each unit. Holding them keeps their addresses from being used again.
var registry = struct {
	sync.Mutex
	byAddress map[unsafe.Pointer]closure
	byUnit    map[string][]unsafe.Pointer
}{byAddress: map[unsafe.Pointer]closure{}, byUnit: map[string][]unsafe.Pointer{}}

const closuresPerUnit = 1024

// Register is called by a cell whenever it makes a function value. For a bound method x.M, all that
// is captured is the address of an interface that holds a pointer to x.
func Register(address unsafe.Pointer, unit string, captured []any) {
	if binding := cell.units[unit].Binding; binding != nil {
		captured = []any{"its receiver", binding.receiver(*captured[0].(*any))}
	}
	registry.Lock()
	defer registry.Unlock()
	if _, known := registry.byAddress[address]; !known {
		latest := append(registry.byUnit[unit], address)
		if len(latest) > closuresPerUnit {
			delete(registry.byAddress, latest[0])
			latest = latest[1:]
		}
		registry.byUnit[unit] = latest
	}
	registry.byAddress[address] = closure{unit, captured}
}

func closureAt(address unsafe.Pointer) (closure, bool) {
	registry.Lock()
	defer registry.Unlock()
	c, ok := registry.byAddress[address]
	return c, ok
}
