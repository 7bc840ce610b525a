package instrument

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/coolx-project/cool/coolx/internal/provenance"
)

const library = `package lib
var Mode int
var table []float64
func Scale(by float64, xs []float64) { for i := range xs { xs[i] *= by } }
func Keep(xs []float64) { store(xs) }
func store(xs []float64) { table = xs }
func Reset() {}
func Sum(xs []float64) float64 { return xs[0] }`

// modules serves one library twice: as a released module, and as a folder of the user's.
type modules struct {
	folder    string
	positions *token.FileSet
}

func (m modules) Import(path string) (*types.Package, error) {
	if path == "unsafe" {
		return types.Unsafe, nil
	}
	name := filepath.Join(m.folder, map[string]string{"example.com/released": "lib@v1.0.0", "example.com/own": "lib"}[path], "lib.go")
	if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
		return nil, err
	}
	if err := os.WriteFile(name, []byte(library), 0o666); err != nil {
		return nil, err
	}
	file, err := parser.ParseFile(m.positions, name, nil, 0)
	if err != nil {
		return nil, err
	}
	return new(types.Config).Check(path, m.positions, []*ast.File{file}, nil)
}

func checked(t *testing.T, files ...File) *cell {
	t.Helper()
	positions := token.NewFileSet()
	c, err := check("main", files, positions, modules{t.TempDir(), positions})
	if err != nil {
		t.Fatalf("%v in\n%s", err, files[len(files)-1].Source)
	}
	return c
}

func mainFile(source string) File { return File{"main.go", []byte(source)} }

const notebook = `package main
import (released "example.com/released"; own "example.com/own")
const rate = 1
const title = "a"
type Level[T any] int
type Fast struct{}
func (Fast) Speed() int { return 10 }
const level Level[Fast] = 0
type box struct{ n int8 }
func (b box) size() int { return 20 }
var xs, unread = []float64{30}, 40
func helper() float64 { return rate + released.Sum(xs) + own.Sum(xs) }
func train() { _, _, _ = helper(), box{}, level /* remark */ }
func draw() { _ = title; /* figure */ }`

func TestWhichEditsChangeAFunction(t *testing.T) {
	unitOf := func(source string) provenance.Unit {
		return checked(t, mainFile(source)).declaredUnits()["func train"]
	}
	before := unitOf(notebook)
	if !slices.Equal(before.Variables, []string{"xs"}) || !slices.Equal(before.Packages, []string{"example.com/own", "example.com/released"}) {
		t.Errorf("got %+v", before)
	}
	for _, edit := range []struct {
		old, new string
		changes  bool
	}{
		{"rate = 1", "rate = 2", true},
		{"rate = 1", "rate float64 = 1", true},
		{"rate + ", "rate - ", true},
		{"n int8", "n int16", true},
		{"return 20", "return 21", true}, // a method of a type that it names
		{"return 10", "return 11", true}, // and of a type argument
		{"func draw()", "func init()", true},
		{"/* figure */", "released.Mode = 1", true},
		{"/* figure */", "released.Keep(xs)", true},
		{"/* figure */", "released.Reset()", true},
		{"/* figure */", "own.Scale(2, xs)", true},
		{"/* figure */", "released.Scale(2, xs)", false},
		{"/* remark */", "\n\n// another\n", false},
		{`title = "a"`, `title = "b"`, false},
		{"{30}, 40", "{31}, 41", false}, // a variable counts by its value, when the cell runs
	} {
		if changes := !reflect.DeepEqual(unitOf(strings.Replace(notebook, edit.old, edit.new, 1)), before); changes != edit.changes {
			t.Errorf("from %q to %q: the function changes: %v", edit.old, edit.new, changes)
		}
	}
}

const functionValues = `package main
type inner struct{ n int }
func (i inner) get() int { return i.n }
func (i *inner) set(int) {}
type outer struct{ a int; *inner }
func pick(func() int) inner { return inner{} }
var global = inner{1}.get
func generic[T interface{ get() int }](x T) (func() int, func() T) { return x.get, func() (zero T) { return } }
func main() {list, k := []inner{{}}, 0
	_, _ = list[k].set, (&list[k]).get
	_ = outer{}.set
	_ = pick(pick(func() int { return k }).get).get
	func() { _ = pick(nil).get() }()
}
var last = func() func() int {return inner{}.get}`

func TestRewrittenCellCompilesOnTheSameLines(t *testing.T) {
	positions := token.NewFileSet()
	files, err := Cell("main", []File{mainFile(functionValues)}, positions, modules{t.TempDir(), positions})
	if err != nil {
		t.Fatal(err)
	}
	c, rewritten := checked(t, files...), string(files[1].Source)
	if got := c.positions.Position(c.pkg.Scope().Lookup("last").Pos()).Line; got != strings.Count(functionValues, "\n")+1 {
		t.Errorf("the last line is now line %d", got)
	}
	for text, want := range map[string]int{
		"coolxRegistered(": 11, // all but the calls
		"list[k]":          2,  // a receiver is evaluated once
		`"k", &k`:          1,
		`"T", new(T)`:      1,
	} {
		if got := strings.Count(rewritten, text); got != want {
			t.Errorf("%s occurs %d times, not %d, in\n%s", text, got, want, rewritten)
		}
	}
	if want := fmt.Sprintf(`\"Path\":[1],\"Receiver\":%d`, reflect.Pointer); !strings.Contains(string(files[0].Source), want) {
		t.Errorf("the announcement lacks the way to the embedded receiver:\n%s", files[0].Source)
	}
}
