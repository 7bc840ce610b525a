package provenance

import (
	"reflect"
	"regexp"
	"strings"
)

// dynamicType encodes the type of the value in an interface.
func (w *walker) dynamicType(t reflect.Type) {
	w.typ(t, map[reflect.Type]bool{})
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	if !inLibrary(t.PkgPath()) {
		w.foreign = true
	}
}

// typ encodes a type, and notes the code that comes with it. A package's source stands for the
// definitions of its types, but a cell's are spelt out, as they may be local to a function.
func (w *walker) typ(t reflect.Type, seen map[reflect.Type]bool) {
	w.text(t.String())
	if path := t.PkgPath(); path != "" {
		if !isIncidental(t) {
			w.useType(t)
		}
		if path != cell.path { // a test cell's path differs from kernel to kernel
			w.text(path)
			return
		}
	}
	if seen[t] {
		return
	}
	seen[t] = true
	w.number(uint64(t.Kind()))
	switch t.Kind() {
	case reflect.Map:
		w.typ(t.Key(), seen)
		w.typ(t.Elem(), seen)
	case reflect.Pointer, reflect.Slice, reflect.Array, reflect.Chan:
		w.typ(t.Elem(), seen)
	case reflect.Struct:
		for field := range t.Fields() {
			w.text(field.Name + " " + string(field.Tag))
			w.typ(field.Type, seen)
		}
	default:
	}
}

var qualifiedName = regexp.MustCompile(`([\w./%~-]+)\.([\pL\pN_]+)`)

// useType notes the code of a named type, and of its type arguments, which reflect shows only in its name.
func (w *walker) useType(t reflect.Type) {
	if w.types[t] {
		return
	}
	w.types[t] = true
	name, arguments, _ := strings.Cut(t.Name(), "[")
	w.useName(t.PkgPath(), name)
	for _, match := range qualifiedName.FindAllStringSubmatch(arguments, -1) {
		w.useName(strings.ReplaceAll(match[1], "%2e", "."), match[2])
	}
	path := t.PkgPath()
	unseen := path != cell.path && (path == "main" || !inKernel() && !inLibrary(path) && !IsStandard(path))
	if unseen && reflect.PointerTo(t).NumMethod() > 0 {
		w.unsure = true
	}
}

func (w *walker) useName(path, name string) {
	if path == cell.path {
		w.usePart("type " + name)
	} else {
		w.usePackage(path)
	}
}
