// Package instrument rewrites a notebook's cell so that it tells package provenance what its
// functions consist of and which variables they read. The cell computes the same, on the same lines.
package instrument

import (
	"cmp"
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
func Cell(path string, files []File, importer types.Importer) ([]File, error) {
	c, err := check(path, files, importer)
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

func check(path string, files []File, importer types.Importer) (*cell, error) {
	c := &cell{positions: token.NewFileSet(), sources: map[string][]byte{}, variables: map[string]*types.Var{}, info: &types.Info{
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

type insertion struct {
	at   token.Pos
	text string
}

// rewrite passes each function value that the file makes through coolxRegistered, and adds its unit.
func (c *cell) rewrite(file *ast.File, original File, units map[string]provenance.Unit) []byte {
	var insertions []insertion
	called := map[ast.Expr]bool{}
	for node := range ast.Preorder(file) {
		if call, ok := node.(*ast.CallExpr); ok {
			called[ast.Unparen(call.Fun)] = true
		}
		value, ok := node.(ast.Expr)
		if !ok || called[value] {
			continue
		}
		if captured, ok := c.captures(value); ok {
			name := fmt.Sprint("value ", len(units))
			units[name] = c.unit(value)
			insertions = append(insertions,
				insertion{value.Pos(), "coolxRegistered("},
				insertion{value.End(), fmt.Sprintf(", %q, %s)", name, strings.Join(captured, ", "))})
		}
	}
	slices.SortStableFunc(insertions, func(a, b insertion) int { return cmp.Compare(a.at, b.at) })
	source, done := fmt.Appendf(nil, "//line %s:1\n", original.Name), 0
	for _, insert := range insertions {
		offset := c.positions.File(insert.at).Offset(insert.at)
		source = append(append(source, original.Source[done:offset]...), insert.text...)
		done = offset
	}
	return append(source, original.Source[done:]...)
}

// captures returns a name and an expression for each thing that a function value holds. It reports
// false for any other expression.
func (c *cell) captures(value ast.Expr) (captured []string, ok bool) {
	switch value := value.(type) {
	case *ast.FuncLit:
		seen := map[types.Object]bool{}
		for object := range c.uses(value) {
			if seen[object] || !c.isLocal(object) || value.Pos() <= object.Pos() && object.Pos() < value.End() {
				continue
			}
			seen[object] = true
			if _, isVariable := object.(*types.Var); isVariable {
				captured = append(captured, fmt.Sprintf("%q, &%[1]s", object.Name()))
			} else if _, isParameter := object.Type().(*types.TypeParam); isParameter {
				captured = append(captured, fmt.Sprintf("%q, new(%[1]s)", object.Name()))
			}
		}
		return captured, true
	case *ast.SelectorExpr:
		method := c.info.Selections[value]
		if method == nil || method.Kind() != types.MethodVal || !isName(value.X) {
			return nil, false
		}
		receiver := types.ExprString(value.X)
		_, wantsPointer := method.Obj().(*types.Func).Signature().Recv().Type().(*types.Pointer)
		if wantsPointer && !method.Indirect() {
			return []string{fmt.Sprintf("%q, &%[1]s", receiver)}, true
		}
		return []string{fmt.Sprintf("%q, %[1]s", receiver)}, true
	}
	return nil, false
}

// isName reports whether an expression can be evaluated twice.
func isName(x ast.Expr) bool {
	if selector, ok := x.(*ast.SelectorExpr); ok {
		return isName(selector.X)
	}
	_, ok := x.(*ast.Ident)
	return ok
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
	table, _ := json.Marshal(units) // it holds only strings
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

type coolxCell struct{}

func (coolxCell) Variables() map[string]any { return map[string]any{%[4]s} }

var _ = coolxAnnounce(%[5]q, %[6]q, coolxCell{})
`, c.pkg.Name(), &imports, provenance.Module+"/coolx/internal/provenance", &pointers, c.pkg.Path(), table)}
}
