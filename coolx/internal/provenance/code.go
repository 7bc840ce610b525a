package provenance

import (
	"fmt"
	"maps"
	"os"
	"reflect"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"unsafe"

	"github.com/janpfeifer/gonb/gonbui/protocol"
)

// inKernel reports whether this program is a cell.
func inKernel() bool { return os.Getenv(protocol.GONB_PIPE_ENV) != "" }

var errOutOfDate = fmt.Errorf(" is code of a kernel that is out of date, and %w; run scripts/setup, and restart JupyterLab", ErrUnknown)

// function encodes a function's code and the values that it reads.
func (w *walker) function(v reflect.Value, in scope) error {
	address := *(*unsafe.Pointer)(v.Addr().UnsafePointer())
	function := runtime.FuncForPC(v.Pointer())
	path, name := splitName(function.Name())
	c, registered := closureAt(address)
	_, inCell := cell.units["func "+name]
	declared := !strings.ContainsAny(name, ".[-") // and so it has captured nothing
	switch {
	case registered:
		if err := w.closure(address, c, in); err != nil {
			return err
		}
	case inCell && path == cell.path:
		w.unit("func " + name)
	case declared && inKernel() && path != "main":
		w.usePackage(path)
		w.text(function.Name())
	case in.trust >= closures:
		return nil
	case path == "main" && inKernel() && cell.path == "":
		return errOutOfDate
	case inKernel():
		return fmt.Errorf(" is a func whose variables %w; make and call it inside a func literal of a cell", ErrUnknown)
	case in.trust == codeAlone:
		w.position(function)
	default:
		return fmt.Errorf(" is a func whose variables %w", ErrUnknown)
	}
	w.sawCode, w.foreign = true, true
	return nil
}

// position tells the functions of one program apart.
func (w *walker) position(function *runtime.Func) {
	path, name := splitName(function.Name())
	w.unsure = true
	w.usePackage(path)
	w.usePackage("main") // which may be a test of the library
	// Inlining gives one closure several names, so where its line identifies it, drop the name.
	file, line := function.FileLine(function.Entry())
	if !strings.HasSuffix(name, "-fm") && aloneOnLine(file, line) {
		name = ""
	}
	w.text(fmt.Sprint(name, file, line))
}

func (w *walker) closure(address unsafe.Pointer, c closure, in scope) error {
	w.unit(c.unit)
	self := visit{address: uintptr(address)}
	if w.onPath[self] { // it calls itself
		return nil
	}
	w.onPath[self] = true
	defer delete(w.onPath, self)
	var inner scope
	if in.trust == everything {
		inner.trust = everything
	}
	for i := 0; i < len(c.captured); i += 2 {
		variable := reflect.ValueOf(c.captured[i+1])
		if variable.Kind() == reflect.Pointer && w.onPath[visit{typ: variable.Type(), address: variable.Pointer()}] {
			continue // as when two hooks read the configuration that holds them
		}
		if err := w.walk(addressable(reflect.ValueOf(&c.captured[i+1]).Elem()), inner); err != nil {
			return fmt.Errorf(" reads %s%w", c.captured[i], err)
		}
	}
	return nil
}

// unit encodes some code of the cell, and notes the variables that it reads.
func (w *walker) unit(name string) {
	unit := cell.units[name]
	w.sawCode = true
	w.text(unit.Code)
	for _, path := range unit.Packages {
		w.usePackage(path)
	}
	for _, variable := range unit.Variables {
		w.usePart("var " + variable)
	}
}

func (w *walker) usePackage(path string) {
	w.packages[path] = true
	if _, touched := cell.units["package "+path]; touched {
		w.usePart("package " + path)
	}
}

func (w *walker) usePart(name string) {
	if _, known := w.parts[name]; !known {
		w.parts[name] = false
	}
}

// settle encodes each part of the cell that has been met, once, and those that it leads to.
func (w *walker) settle() error {
	for {
		names := slices.DeleteFunc(slices.Sorted(maps.Keys(w.parts)), func(name string) bool { return w.parts[name] })
		if len(names) == 0 {
			return nil
		}
		for _, name := range names {
			w.parts[name] = true
			w.text(name)
			variable, isVariable := strings.CutPrefix(name, "var ")
			if !isVariable {
				w.unit(name)
				continue
			}
			value := reflect.ValueOf(cell.variables()[variable]).Elem()
			w.typ(value.Type(), map[reflect.Type]bool{})
			if err := w.walk(value, scope{}); err != nil {
				return fmt.Errorf(" reads %s%w", variable, err)
			}
		}
	}
}

// splitName splits "example.com/p.f.func1" into its package and the rest.
func splitName(full string) (path, name string) {
	plain, _, _ := strings.Cut(full, "[")
	folder := strings.LastIndex(plain, "/") + 1
	last, name, _ := strings.Cut(full[folder:], ".")
	return strings.ReplaceAll(full[:folder]+last, "%2e", "."), name
}

// aloneOnLine reports whether at most one function literal starts on a line of a source file.
func aloneOnLine(file string, line int) bool {
	source, err := os.ReadFile(file)
	lines := strings.Split(string(source), "\n")
	return err == nil && 0 < line && line <= len(lines) && len(functionLiteral.FindAllString(lines[line-1], 2)) < 2
}

var functionLiteral = regexp.MustCompile(`\bfunc\s*\(`)
