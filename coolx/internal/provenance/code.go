package provenance

import (
	"fmt"
	"os"
	"reflect"
	"regexp"
	"runtime"
	"strings"
	"unsafe"

	"github.com/janpfeifer/gonb/gonbui/protocol"
)

// inKernel reports whether this program is a cell.
func inKernel() bool { return os.Getenv(protocol.GONB_PIPE_ENV) != "" }

// code encodes only the user's functions in v, which must be addressable.
func (w *walker) code(v reflect.Value) error {
	defer func(foreign bool) { w.foreign = foreign }(w.foreign)
	switch kind := v.Kind(); {
	case kind == reflect.Func && !v.IsNil():
		return w.function(v, true)
	case kind == reflect.Interface && !v.IsNil():
		return w.code(addressable(v.Elem()))
	case kind == reflect.Pointer && !v.IsNil():
		return w.code(v.Elem())
	case kind == reflect.Slice:
		for i := range v.Len() {
			if err := w.code(v.Index(i)); err != nil {
				return err
			}
		}
	case kind == reflect.Struct:
		for field, value := range v.Fields() {
			if field.Tag.Get("code") != "user" {
				continue
			}
			if err := w.code(readable(value)); err != nil {
				return err
			}
		}
	}
	return nil
}

// function encodes a function's code and the values that it reads. Where those cannot be seen, a
// lenient walk is unsure, and any other fails.
func (w *walker) function(v reflect.Value, lenient bool) error {
	w.sawCode, w.foreign = true, true
	address := *(*unsafe.Pointer)(v.Addr().UnsafePointer())
	if c, ok := closureAt(address); ok {
		return w.closure(address, c)
	}
	function := runtime.FuncForPC(v.Pointer())
	path, name := splitName(function.Name())
	if _, ok := cell.units["func "+name]; ok && path == cell.path {
		return w.unit("func " + name)
	}
	declared := !strings.ContainsAny(name, ".[-") // and so it has captured nothing
	switch {
	case path == "main" && inKernel() && cell.path == "":
		return fmt.Errorf(" is a function of a kernel that is out of date, and %w; run scripts/setup, and restart JupyterLab", ErrUnknown)
	case (!declared || !inKernel()) && (!lenient || path == cell.path):
		return fmt.Errorf(" is a func whose variables %w", ErrUnknown)
	}
	w.unsure = w.unsure || !declared || !inKernel()
	w.packages[path] = true
	if !inKernel() {
		w.packages["main"] = true // which may be a test of the library
	}
	// Inlining gives one closure several names, so where its line identifies it, drop the name.
	file, line := function.FileLine(function.Entry())
	if !strings.HasSuffix(name, "-fm") && aloneOnLine(file, line) {
		name = ""
	}
	w.text(fmt.Sprint(name, file, line))
	return nil
}

func (w *walker) closure(address unsafe.Pointer, c closure) error {
	self := visit{address: uintptr(address)}
	if w.onPath[self] { // it calls itself
		w.text(cell.units[c.unit].Code)
		return nil
	}
	w.onPath[self] = true
	defer delete(w.onPath, self)
	for i := 0; i < len(c.captured); i += 2 {
		if err := w.walk(addressable(reflect.ValueOf(&c.captured[i+1]).Elem())); err != nil {
			return fmt.Errorf(" reads %s%w", c.captured[i], err)
		}
	}
	return w.unit(c.unit)
}

// unit encodes a function or a type of the cell, and the values of the variables that it reads.
func (w *walker) unit(name string) error {
	unit := cell.units[name]
	w.sawCode = true
	w.text(unit.Code)
	for _, path := range unit.Packages {
		w.packages[path] = true
	}
	for _, variable := range unit.Variables {
		self := visit{variable: variable}
		if w.onPath[self] {
			continue
		}
		w.onPath[self] = true
		err := w.walk(reflect.ValueOf(cell.variables()[variable]).Elem())
		delete(w.onPath, self)
		if err != nil {
			return fmt.Errorf(" reads %s%w", variable, err)
		}
	}
	return nil
}

// methods notes the code that comes with a named type.
func (w *walker) methods(t reflect.Type) error {
	path := t.PkgPath()
	if path != cell.path {
		w.packages[path] = true
		return nil
	}
	name, _, _ := strings.Cut(t.Name(), "[")
	self := visit{typ: t, variable: "methods"}
	if w.onPath[self] {
		return nil
	}
	w.onPath[self] = true
	defer delete(w.onPath, self)
	return w.unit("type " + name)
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
