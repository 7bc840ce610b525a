package instrument

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"iter"
	"maps"
	"slices"
	"strings"

	"github.com/coolx-project/cool/coolx/internal/provenance"
)

// A cell is a checked package. It tells which code a function can reach, so that an edit elsewhere
// in the notebook keeps the function's results.
type cell struct {
	positions *token.FileSet
	files     []*ast.File
	sources   map[string][]byte
	pkg       *types.Package
	info      *types.Info

	declaring map[types.Object][]ast.Node // a type leads to its methods too
	// touching holds where the cell names a package's variable or calls it for its effect. That may
	// change what the package computes.
	touching  map[*types.Package][]ast.Node
	inits     []ast.Node
	variables map[string]*types.Var // that some unit reads
}

func (c *cell) index() {
	c.declaring, c.touching = map[types.Object][]ast.Node{}, map[*types.Package][]ast.Node{}
	for _, file := range c.files {
		for node := range ast.Preorder(file) {
			switch node := node.(type) {
			case *ast.TypeSpec:
				c.declare(c.info.Defs[node.Name], node)
			case *ast.FuncDecl:
				c.declare(c.info.Defs[node.Name], node)
				if node.Recv != nil {
					for receiver := range c.uses(node.Recv.List[0].Type) {
						c.declare(receiver, node)
					}
				} else if node.Name.Name == "init" {
					c.inits = append(c.inits, node)
				}
			case *ast.SelectorExpr:
				if v, ok := c.info.Uses[node.Sel].(*types.Var); ok && !v.IsField() && isUsers(v.Pkg()) {
					c.touching[v.Pkg()] = append(c.touching[v.Pkg()], node)
				}
			case *ast.ExprStmt:
				if f := c.calledPackageFunction(node.X); f != nil && f.Signature().Results().Len() == 0 && isUsers(f.Pkg()) && !c.changesOnlyArguments(f) {
					c.touching[f.Pkg()] = append(c.touching[f.Pkg()], node)
				}
			}
		}
	}
}

func (c *cell) declare(object types.Object, node ast.Node) {
	c.declaring[object] = append(c.declaring[object], node)
}

func (c *cell) calledPackageFunction(x ast.Expr) *types.Func {
	call, ok := x.(*ast.CallExpr)
	if !ok {
		return nil
	}
	selector, ok := call.Fun.(*ast.SelectorExpr)
	if !ok || c.info.Selections[selector] != nil {
		return nil
	}
	f, _ := c.info.Uses[selector.Sel].(*types.Func)
	return f
}

// isUsers reports whether a package is neither Go's nor the library's.
func isUsers(p *types.Package) bool {
	return !provenance.IsStandard(p.Path()) && !strings.HasPrefix(p.Path(), provenance.Module+"/")
}

// uses yields what each identifier in a node refers to, but for Go's own names.
func (c *cell) uses(node ast.Node) iter.Seq[types.Object] {
	return func(yield func(types.Object) bool) {
		for node := range ast.Preorder(node) {
			name, _ := node.(*ast.Ident)
			if object := c.info.Uses[name]; object != nil && object.Pkg() != nil && !yield(object) {
				return
			}
		}
	}
}

// isLocal reports whether an object is declared inside a function.
func (c *cell) isLocal(object types.Object) bool {
	_, isImport := object.(*types.PkgName)
	return object.Pkg() == c.pkg && object.Parent() != nil && object.Parent() != c.pkg.Scope() && !isImport
}

func (c *cell) declaredUnits() map[string]provenance.Unit {
	units := map[string]provenance.Unit{}
	for _, name := range c.pkg.Scope().Names() {
		switch object := c.pkg.Scope().Lookup(name).(type) {
		case *types.Func:
			units["func "+name] = c.unit(c.declaring[object]...)
		case *types.TypeName:
			units["type "+name] = c.unit(c.declaring[object]...)
		}
	}
	for p, nodes := range c.touching {
		units["package "+p.Path()] = c.unit(nodes...)
	}
	return units
}

// unit follows code to all that it mentions. A variable ends the way, since its value counts and not its history.
func (c *cell) unit(roots ...ast.Node) provenance.Unit {
	code, variables, packages := map[string]bool{}, map[string]bool{}, map[string]bool{}
	seen := map[ast.Node]bool{}
	for pending := slices.Concat(roots, c.inits); len(pending) > 0; pending = pending[1:] {
		if seen[pending[0]] {
			continue
		}
		seen[pending[0]] = true
		code[c.text(pending[0])] = true
		for object := range c.uses(pending[0]) {
			if object.Pkg() != c.pkg {
				packages[object.Pkg().Path()] = true
				pending = append(pending, c.touching[object.Pkg()]...)
			}
			switch object := object.(type) {
			case *types.Const:
				code[fmt.Sprint(object.Name(), object.Val().ExactString(), types.TypeString(object.Type(), (*types.Package).Name))] = true
				pending = append(pending, c.declarationsOf(object.Type())...)
			case *types.Var:
				if object.Parent() == object.Pkg().Scope() && !provenance.IsStandard(object.Pkg().Path()) {
					variables[c.addVariable(object)] = true
				}
			case *types.Func:
				pending = append(pending, c.declaring[object.Origin()]...)
			default:
				pending = append(pending, c.declaring[object]...)
			}
		}
	}
	first := slices.MinFunc(roots, func(a, b ast.Node) int { return cmp.Compare(c.text(a), c.text(b)) })
	sum := sha256.Sum256(fmt.Appendf(nil, "%q %q", c.text(first), slices.Sorted(maps.Keys(code))))
	return provenance.Unit{Code: fmt.Sprintf("%x", sum[:16]), Variables: slices.Sorted(maps.Keys(variables)), Packages: slices.Sorted(maps.Keys(packages))}
}

// declarationsOf returns the code of a named type and of its type arguments.
func (c *cell) declarationsOf(t types.Type) []ast.Node {
	named, ok := types.Unalias(t).(*types.Named)
	if !ok {
		return nil
	}
	nodes := slices.Clone(c.declaring[named.Obj()])
	for argument := range named.TypeArgs().Types() {
		nodes = append(nodes, c.declarationsOf(argument)...)
	}
	return nodes
}

func (c *cell) addVariable(v *types.Var) (name string) {
	name = v.Name()
	if v.Pkg() != c.pkg {
		name = v.Pkg().Path() + "." + name
	}
	c.variables[name] = v
	return name
}

func (c *cell) text(node ast.Node) string {
	file := c.positions.File(node.Pos())
	return string(provenance.Tokens(c.sources[file.Name()][file.Offset(node.Pos()):file.Offset(node.End())]))
}
