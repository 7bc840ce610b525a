// Package provenance names a result by all that it depends on: values, the user's code, and the
// source of the library.
//
// Go cannot look into a function value. So the kernel compiles each cell through package instrument,
// which makes it tell this package what its functions consist of and which variables they read.
package provenance

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"maps"
	"os"
	"reflect"
	"slices"
)

// A Key names a result. It has two parts, so that a result can be found again after an update of the library.
type Key struct {
	Inputs  string // the values and the user's code
	Library string
	// Unsure says that a function counts by its code only, as the variables that it reads cannot be seen.
	Unsure bool
	// Foreign says that a value holds a function, or a type whose methods are not the library's, other than in fields tagged as code.
	Foreign bool
}

func (k Key) String() string { return k.Inputs + "-" + k.Library }

// ErrUnknown says that a result depends on something that cannot be compared.
var ErrUnknown = errors.New("cannot be compared")

// CodeIn stands for the user's functions in a value: the value itself, or its fields with the tag code:"user".
type CodeIn struct{ Value any }

// SourceOf stands for the source of the package with this path.
type SourceOf string

// Incidental marks a struct, as its first field, whose state is no input of any result.
type Incidental struct{}

// Of returns the key of a result of these values.
func Of(values ...any) (Key, error) {
	w := newWalker()
	for _, value := range values {
		var err error
		switch special := value.(type) {
		case CodeIn:
			err = w.code(reflect.ValueOf(&special.Value).Elem())
		case SourceOf:
			w.packages[string(special)] = true
		default:
			if err = w.walk(reflect.ValueOf(&value).Elem()); err != nil {
				err = fmt.Errorf("%T%w", value, err)
			}
		}
		if err != nil {
			return Key{}, err
		}
	}
	own, library, err := sourcesOf(slices.Sorted(maps.Keys(w.packages)))
	if err != nil {
		return Key{}, err
	}
	if own != "" || w.sawCode {
		w.text(fmt.Sprintf("%s %q", own, os.Args[1:]))
	}
	return Key{short(w.encoded), short([]byte(library))[:16], w.unsure, w.foreign}, nil
}

// Equal reports whether two values hold the same, unexported fields too.
func Equal(a, b any) (bool, error) {
	sumA, err := digest(a)
	if err != nil {
		return false, err
	}
	sumB, err := digest(b)
	return sumA == sumB, err
}

func short(content []byte) string { return fmt.Sprintf("%x", sha256.Sum256(content))[:32] }
