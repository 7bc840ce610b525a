// Package memory tells in advance whether an allocation can succeed, as Go cannot recover from one
// that fails.
package memory

import (
	"fmt"
	"runtime"
)

// negligible is the size below which nothing is looked up.
const negligible = 16 << 20

// A bound is one limit on the memory of the process.
type bound struct {
	name string
	room int // the bytes that it still allows
}

// Check refuses to let something, such as "the problem", take more bytes than are left beside what
// is in use. It knows the limits of Linux: ulimit -v, the control group and the machine.
func Check(bytes int, what string) error {
	if bytes < negligible || check(bytes, what) == nil {
		return nil
	}
	runtime.GC()
	return check(bytes, what)
}

func check(bytes int, what string) error {
	for _, b := range bounds() {
		if bytes > b.room {
			return fmt.Errorf("%s needs at least %d MB more memory, and the limit of %s leaves %d MB", what, bytes/1e6, b.name, max(0, b.room)/1e6)
		}
	}
	return nil
}

// A Meter watches something that grows in small steps. The zero value is ready to use.
type Meter struct{ used, checked int }

// Add counts more bytes. Whenever their sum has grown by a quarter, as much again must be left.
func (m *Meter) Add(bytes int, what string) error {
	if m.used += bytes; m.used <= m.checked+m.checked/4 {
		return nil
	}
	m.checked = m.used
	return Check(m.used, what)
}
