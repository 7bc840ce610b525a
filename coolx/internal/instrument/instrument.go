// Package instrument rewrites a notebook's cell so that it tells package provenance what its
// functions consist of and which variables they read. The cell computes the same, on the same lines.
package instrument

import (
	"encoding/json"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strings"

	"github.com/coolx-project/cool/coolx/internal/provenance"
)

// A File is Go source with its name.
type File struct {
	Name   string
	Source []byte
}

// Cell returns a file that announces the package, which must be compiled first, and then the rewritten files.
// The importer must note its positions in the given set.
func Cell(path string, files []File, positions *token.FileSet, importer types.Importer) ([]File, error) {
	c, err := check(path, files, positions, importer)
	if err != nil {
		return nil, err
	}
	units := c.declaredUnits()
	var rewritten []File
	for i, file := range c.files {
		rewritten = append(rewritten, File{files[i].Name, c.rewrite(file, files[i], units)})
	}
	return append([]File{c.announcement(units)}, rewritten...), nil
}

func check(path string, files []File, positions *token.FileSet, importer types.Importer) (*cell, error) {
	c := &cell{positions: positions, sources: map[string][]byte{}, variables: map[string]*types.Var{}, info: &types.Info{
		Defs: map[*ast.Ident]types.Object{}, Uses: map[*ast.Ident]types.Object{}, Selections: map[*ast.SelectorExpr]*types.Selection{},
	}}
	for _, file := range files {
		syntax, err := parser.ParseFile(c.positions, file.Name, file.Source, parser.SkipObjectResolution)
		if err != nil {
			return nil, err
		}
		c.files, c.sources[file.Name] = append(c.files, syntax), file.Source
	}
	var err error
	if c.pkg, err = (&types.Config{Importer: importer}).Check(path, c.positions, c.files, c.info); err != nil {
		return nil, err
	}
	c.index()
	return c, nil
}

// announcement reaches package provenance through the linker, as a cell cannot import it. The variables
// hide behind an interface, or Go would initialise them first, and they may need the cache.
func (c *cell) announcement(units map[string]provenance.Unit) File {
	var imports, pointers strings.Builder
	for i, name := range slices.Sorted(maps.Keys(c.variables)) {
		v, qualifier := c.variables[name], ""
		if v.Pkg() != c.pkg {
			fmt.Fprintf(&imports, "import coolxImport%d %q\n", i, v.Pkg().Path())
			qualifier = fmt.Sprintf("coolxImport%d.", i)
		}
		fmt.Fprintf(&pointers, "%q: &%s%s, ", name, qualifier, v.Name())
	}
	table, _ := json.Marshal(units) // it holds only strings and numbers
	return File{"coolx_announcement.go", fmt.Appendf(nil, `package %[1]s

import coolxUnsafe "unsafe"
%[2]s
//go:linkname coolxAnnounce %[3]s.Announce
func coolxAnnounce(string, string, interface{ Variables() map[string]any }) bool

//go:linkname coolxRegister %[3]s.Register
func coolxRegister(coolxUnsafe.Pointer, string, []any)

func coolxRegistered[F any](f F, unit string, captured ...any) F {
	coolxRegister(*(*coolxUnsafe.Pointer)(coolxUnsafe.Pointer(&f)), unit, captured)
	return f
}

func coolxKept[T any](x T, slot *any) T { *slot = &x; return x }

func coolxKeptAt[T any](x *T, slot *any) *T { *slot = x; return x }

type coolxCell struct{}

func (coolxCell) Variables() map[string]any { return map[string]any{%[4]s} }

var _ = coolxAnnounce(%[5]q, %[6]q, coolxCell{})
`, c.pkg.Name(), &imports, provenance.Module+"/coolx/internal/provenance", &pointers, c.pkg.Path(), table)}
}
