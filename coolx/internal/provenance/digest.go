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
)

// fingerprinter is a value that sums up its own content.
type fingerprinter interface{ Fingerprint() string }

var fingerprinterType = reflect.TypeFor[fingerprinter]()

// digest hashes all that a value holds, unexported fields too, and the same way in every process.
// Nil and empty collections are alike, as are 0 and −0, and all NaNs.
func digest(value any) (sum [sha256.Size]byte, err error) {
	w := newWalker()
	if err := w.walk(reflect.ValueOf(&value).Elem()); err != nil {
		return sum, fmt.Errorf("%T%w", value, err)
	}
	return sha256.Sum256(w.encoded), nil
}

// walker encodes values so that different ones never give the same bytes.
// Its errors start with the path to the offending field, to be read after the name of the whole.
type walker struct {
	encoded []byte
	*findings
}

// findings are what a walk has met.
type findings struct {
	onPath                   map[visit]bool
	packages                 map[string]bool // whose code counts
	sawCode, unsure, foreign bool
}

func newWalker() walker {
	return walker{findings: &findings{onPath: map[visit]bool{}, packages: map[string]bool{}}}
}

// visit identifies the target of a pointer, slice or map, or else a closure or a variable.
type visit struct {
	typ      reflect.Type
	address  uintptr
	length   int
	variable string
}

// walk encodes v, which must be addressable.
func (w *walker) walk(v reflect.Value) error {
	if v.Type().PkgPath() != "" {
		if whole, err := w.summarise(v); whole || err != nil {
			return err
		}
	}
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
		return w.fields(v)
	case kind == reflect.Array:
		return w.elements(v)
	case kind == reflect.Slice, kind == reflect.Map, kind == reflect.Pointer:
		return w.follow(v)
	case v.IsNil():
		w.flag(false)
	case kind == reflect.Interface:
		w.flag(true)
		w.dynamicType(v.Elem().Type())
		return w.walk(addressable(v.Elem()))
	case kind == reflect.Func:
		w.flag(true)
		return w.function(v, false)
	default:
		return fmt.Errorf(" is a %v, which %w", kind, ErrUnknown)
	}
	return nil
}

func (w *walker) dynamicType(t reflect.Type) {
	w.text(t.String())
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	if t.PkgPath() != cell.path { // a test cell's path differs from kernel to kernel
		w.text(t.PkgPath())
	}
	if !inLibrary(t.PkgPath()) {
		w.foreign = true
	}
}

// summarise handles what is special about a named type, and reports whether that covers all of v.
func (w *walker) summarise(v reflect.Value) (whole bool, err error) {
	t := v.Type()
	if t.PkgPath() == "context" || t.PkgPath() == "testing" || t.Kind() == reflect.Struct && t.NumField() > 0 && t.Field(0).Type == reflect.TypeFor[Incidental]() {
		return true, nil
	}
	if err := w.methods(t); err != nil {
		return false, err
	}
	switch value := v.Addr().Interface().(type) {
	case *sync.Mutex, *sync.RWMutex, *sync.WaitGroup:
		return true, nil
	case *time.Time:
		w.text(value.Format(time.RFC3339Nano))
		return true, nil
	case fingerprinter:
		// A method that comes from an embedded field knows nothing of the fields beside it.
		if !embedsFingerprinter(t) {
			w.text(value.Fingerprint())
			return true, w.code(v)
		}
	}
	return false, nil
}

func embedsFingerprinter(t reflect.Type) bool {
	if t.Kind() != reflect.Struct {
		return false
	}
	for field := range t.Fields() {
		if field.Anonymous && (field.Type.Implements(fingerprinterType) ||
			reflect.PointerTo(field.Type).Implements(fingerprinterType)) {
			return true
		}
	}
	return false
}

func (w *walker) fields(v reflect.Value) error {
	for field, value := range v.Fields() {
		w.text(field.Name)
		if err := w.walk(readable(value)); err != nil {
			return fmt.Errorf(".%s%w", field.Name, err)
		}
	}
	return nil
}

func (w *walker) follow(v reflect.Value) error {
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
	switch v.Kind() {
	case reflect.Slice:
		return w.elements(v)
	case reflect.Map:
		return w.entries(v)
	}
	if w.flag(!v.IsNil()); v.IsNil() {
		return nil
	}
	return w.walk(v.Elem())
}

func (w *walker) elements(v reflect.Value) error {
	w.number(uint64(v.Len()))
	for i := range v.Len() {
		if err := w.walk(v.Index(i)); err != nil {
			return fmt.Errorf("[%d]%w", i, err)
		}
	}
	return nil
}

func (w *walker) entries(v reflect.Value) error {
	var entries [][]byte
	for key, value := range v.Seq2() {
		entry := *w
		entry.encoded = nil
		for _, part := range []reflect.Value{key, value} {
			if err := entry.walk(addressable(part)); err != nil {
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
	case x == 0:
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
