package provenance

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math"
	"reflect"
	"slices"
	"sync"
	"time"
	"unsafe"
)

// walker encodes values so that different ones never give the same bytes, and the same way in every process.
// Its errors start with the path to the offending field, to be read after the name of the whole.
type walker struct {
	encoded []byte
	exact   bool // nil is not empty, and −0 is not 0
	except  Except
	*findings
}

// findings are what a walk has met.
type findings struct {
	onPath                   map[visit]bool
	types                    map[reflect.Type]bool
	packages                 map[string]bool // whose code counts
	parts                    map[string]bool // of the cell: units and variables, true once they are encoded
	sawCode, unsure, foreign bool
}

func newWalker() walker {
	return walker{findings: &findings{
		onPath: map[visit]bool{}, types: map[reflect.Type]bool{}, packages: map[string]bool{}, parts: map[string]bool{},
	}}
}

// visit identifies the target of a pointer, slice or map, or else a closure.
type visit struct {
	typ     reflect.Type
	address uintptr
	length  int
}

// A scope holds what the values around a value say about it.
type scope struct {
	trust  trust
	except Except
}

// trust says what may pass without being compared.
type trust int

const (
	nothing    trust = iota
	codeAlone        // the variables of a function, outside a kernel
	closures         // a function whose variables cannot be seen
	everything       // that cannot be compared
)

// walk encodes v, which must be addressable.
func (w *walker) walk(v reflect.Value, in scope) error {
	if v.Type().PkgPath() != "" {
		return w.named(v, in)
	}
	return w.content(v, in)
}

func (w *walker) named(v reflect.Value, in scope) error {
	t := v.Type()
	if isIncidental(t) {
		return nil
	}
	w.useType(t)
	switch value := v.Addr().Interface().(type) {
	case *sync.Mutex, *sync.RWMutex, *sync.WaitGroup, *sync.Pool:
		return nil
	case *time.Time:
		w.text(value.Format(time.RFC3339Nano))
		return nil
	case fingerprinter:
		// A method that comes from an embedded field knows nothing of the fields beside it.
		if embedsFingerprinter(t) {
			break
		}
		if !in.excepts(t, "Fingerprint") {
			w.text(value.Fingerprint())
		}
		if !inLibrary(t.PkgPath()) {
			in.trust = everything
			w.vouched(v, in)
			return nil
		}
		defer func(foreign bool) { w.foreign = foreign }(w.foreign)
		in.trust = max(in.trust, closures)
	}
	return w.content(v, in)
}

// vouched encodes what it can of a user's value with a fingerprint. Only a cycle fails here, and
// the field that holds it is left out.
func (w *walker) vouched(v reflect.Value, in scope) {
	try := func(encode func() error) {
		if before := len(w.encoded); encode() != nil {
			w.encoded = w.encoded[:before]
		}
	}
	if v.Kind() != reflect.Struct {
		try(func() error { return w.content(v, in) })
		return
	}
	for field, value := range v.Fields() {
		try(func() error { return w.field(v.Type(), field, value, in) })
	}
}

// isIncidental reports whether values of a type hold no input. An engine follows from a recipe.
func isIncidental(t reflect.Type) bool {
	switch t.PkgPath() {
	case "context", "testing", enginePackage:
		return true
	}
	return t.Kind() == reflect.Struct && t.NumField() > 0 && t.Field(0).Type == reflect.TypeFor[Incidental]()
}

var enginePackage = Module + "/coolx/internal/engine"

func (s scope) excepts(t reflect.Type, part string) bool {
	return s.except != nil && inLibrary(t.PkgPath()) && slices.Contains(s.except, t.Name()+"."+part)
}

// fingerprinter is a value that sums up some of its content.
type fingerprinter interface{ Fingerprint() string }

func embedsFingerprinter(t reflect.Type) bool {
	if t.Kind() != reflect.Struct {
		return false
	}
	method := reflect.TypeFor[fingerprinter]()
	for field := range t.Fields() {
		if field.Anonymous && (field.Type.Implements(method) || reflect.PointerTo(field.Type).Implements(method)) {
			return true
		}
	}
	return false
}

func (w *walker) content(v reflect.Value, in scope) error {
	switch kind := v.Kind(); {
	case v.CanInt():
		w.number(uint64(v.Int()))
	case v.CanUint():
		w.number(v.Uint())
	case v.CanFloat():
		w.float(v.Float())
	case v.CanComplex():
		w.float(real(v.Complex()))
		w.float(imag(v.Complex()))
	case kind == reflect.Bool:
		w.flag(v.Bool())
	case kind == reflect.String:
		w.text(v.String())
	case kind == reflect.Struct:
		return w.fields(v, in)
	case kind == reflect.Array:
		return w.elements(v, in)
	case kind == reflect.Slice, kind == reflect.Map, kind == reflect.Pointer:
		return w.follow(v, in)
	case v.IsNil():
		w.flag(false)
	case kind == reflect.Interface:
		w.flag(true)
		w.dynamicType(v.Elem().Type())
		if in.trust != everything {
			in.trust = nothing
		}
		return w.walk(addressable(v.Elem()), in)
	case kind == reflect.Func:
		w.flag(true)
		return w.function(v, in)
	case in.trust != everything:
		return fmt.Errorf(" is a %v, which %w", kind, ErrUnknown)
	}
	return nil
}

func (w *walker) fields(v reflect.Value, in scope) error {
	for field, value := range v.Fields() {
		if err := w.field(v.Type(), field, value, in); err != nil {
			return fmt.Errorf(".%s%w", field.Name, err)
		}
	}
	return nil
}

func (w *walker) field(of reflect.Type, field reflect.StructField, value reflect.Value, in scope) error {
	if field.Tag.Get("cache") == "-" || in.excepts(of, field.Name) || field.Name == "Progress" && inLibrary(of.PkgPath()) {
		return nil
	}
	if field.Tag.Get("code") == "user" && value.Kind() == reflect.Func && in.trust != everything {
		in.trust = codeAlone
	}
	w.text(field.Name)
	return w.walk(readable(value), in)
}

func (w *walker) follow(v reflect.Value, in scope) error {
	target := visit{typ: v.Type(), address: v.Pointer()}
	if v.Kind() == reflect.Slice {
		target.length = v.Len()
	}
	if w.onPath[target] {
		return fmt.Errorf(" leads back to itself, and %w", ErrUnknown)
	}
	if !v.IsNil() {
		w.onPath[target] = true
		defer delete(w.onPath, target)
	}
	if w.exact || v.Kind() == reflect.Pointer {
		w.flag(!v.IsNil())
	}
	switch {
	case v.Kind() == reflect.Slice:
		return w.elements(v, in)
	case v.Kind() == reflect.Map:
		return w.entries(v, in)
	case v.IsNil():
		return nil
	}
	return w.walk(v.Elem(), in)
}

func (w *walker) elements(v reflect.Value, in scope) error {
	w.number(uint64(v.Len()))
	// Couplings and weights come in millions.
	if element := v.Type().Elem(); w.exact && v.Len() > 64 && element.PkgPath() == "" && element.Kind() <= reflect.Complex128 {
		sum := sha256.Sum256(unsafe.Slice((*byte)(v.Index(0).Addr().UnsafePointer()), uintptr(v.Len())*element.Size()))
		w.encoded = append(w.encoded, sum[:]...)
		return nil
	}
	for i := range v.Len() {
		if err := w.walk(v.Index(i), in); err != nil {
			return fmt.Errorf("[%d]%w", i, err)
		}
	}
	return nil
}

func (w *walker) entries(v reflect.Value, in scope) error {
	var entries [][]byte
	for key, value := range v.Seq2() {
		entry := *w
		entry.encoded = nil
		for _, part := range []reflect.Value{key, value} {
			if err := entry.walk(addressable(part), in); err != nil {
				return fmt.Errorf("[%v]%w", key, err)
			}
		}
		entries = append(entries, entry.encoded)
	}
	slices.SortFunc(entries, bytes.Compare)
	w.number(uint64(len(entries)))
	w.encoded = append(w.encoded, bytes.Join(entries, nil)...)
	return nil
}

// readable lifts reflect's ban on using an unexported field.
func readable(field reflect.Value) reflect.Value {
	return reflect.NewAt(field.Type(), field.Addr().UnsafePointer()).Elem()
}

func addressable(v reflect.Value) reflect.Value {
	duplicate := reflect.New(v.Type()).Elem()
	duplicate.Set(v)
	return duplicate
}

func (w *walker) number(n uint64) { w.encoded = binary.AppendUvarint(w.encoded, n) }

func (w *walker) flag(set bool) {
	if set {
		w.number(1)
	} else {
		w.number(0)
	}
}

func (w *walker) float(x float64) {
	switch {
	case x == 0 && !w.exact:
		x = 0
	case math.IsNaN(x):
		x = math.NaN()
	}
	w.number(math.Float64bits(x))
}

func (w *walker) text(s string) {
	w.number(uint64(len(s)))
	w.encoded = append(w.encoded, s...)
}
