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
	// Unsure says that the user's code counts, but not the variables that it reads. Outside a kernel they cannot be seen.
	Unsure bool
	// Foreign says that a value holds a function, or a type whose methods are not the library's,
	// other than inside a value of the library with a fingerprint.
	Foreign bool
}

func (k Key) String() string { return k.Inputs + "-" + k.Library }

// ErrUnknown says that a result depends on something that cannot be compared.
var ErrUnknown = errors.New("cannot be compared")

// CodeIn stands for a function of the user's. Outside a kernel it makes the key unsure, and is no error.
type CodeIn struct{ Value any }

// SourceOf stands for the source of the package with this path.
type SourceOf string

// Except names parts of the library's types that do not count in the values after it, such as
// "Config.Threads" or "Problem.Fingerprint". They still count where the user's code reads them.
type Except []string

// Incidental marks a struct, as its first field, whose state is no input of any result.
type Incidental struct{}

// Of returns the key of a result of these values. An error reads on from a subject, as in "it reads x…".
func Of(values ...any) (Key, error) {
	w := newWalker()
	w.exact = true
	for _, value := range values {
		if err := w.input(value); err != nil {
			return Key{}, err
		}
	}
	foreign := w.foreign
	if err := w.settle(); err != nil {
		return Key{}, err
	}
	if w.unsure && inKernel() {
		return Key{}, errOutOfDate
	}
	own, library, err := sourcesOf(slices.Sorted(maps.Keys(w.packages)))
	if err != nil {
		return Key{}, err
	}
	if own != "" || w.sawCode {
		w.text(fmt.Sprintf("%s %q", own, os.Args[1:]))
	}
	return Key{short(w.encoded), short([]byte(library))[:16], w.unsure, foreign}, nil
}

func (w *walker) input(value any) error {
	switch special := value.(type) {
	case CodeIn:
		return w.function(addressable(reflect.ValueOf(special.Value)), scope{trust: codeAlone})
	case SourceOf:
		w.usePackage(string(special))
	case Except:
		w.except = special
	default:
		if err := w.walk(reflect.ValueOf(&value).Elem(), scope{except: w.except}); err != nil {
			return fmt.Errorf("%T%w", value, err)
		}
	}
	return nil
}

// Equal reports whether two values hold the same, unexported fields too. As for gob, nil and empty
// collections are alike, and so are 0 and −0.
func Equal(a, b any) (bool, error) {
	sumA, err := digest(a)
	if err != nil {
		return false, err
	}
	sumB, err := digest(b)
	return sumA == sumB, err
}

func digest(value any) (sum [sha256.Size]byte, err error) {
	w := newWalker()
	if err := w.input(value); err != nil {
		return sum, err
	}
	return sha256.Sum256(w.encoded), nil
}

func short(content []byte) string { return fmt.Sprintf("%x", sha256.Sum256(content))[:32] }
