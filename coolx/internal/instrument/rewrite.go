package instrument

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"reflect"
	"slices"
	"strings"

	"github.com/coolx-project/cool/coolx/internal/provenance"
)

// An edit wraps a part of a file in two texts.
type edit struct {
	start, end    token.Pos
	before, after string
}

// rewrite passes each function value that the file makes through coolxRegistered, and adds its unit.
func (c *cell) rewrite(file *ast.File, original File, units map[string]provenance.Unit) []byte {
	var edits []edit
	called := map[ast.Expr]bool{}
	ast.PreorderStack(file, nil, func(node ast.Node, around []ast.Node) bool {
		name := fmt.Sprint("value ", len(units))
		register := func(captured ...string) edit {
			return edit{node.Pos(), node.End(), "coolxRegistered(", fmt.Sprintf(", %q, %s)", name, strings.Join(captured, ", "))}
		}
		switch node := node.(type) {
		case *ast.CallExpr:
			called[ast.Unparen(node.Fun)] = true
		case *ast.FuncLit:
			if !called[node] {
				units[name] = c.unit(node)
				edits = append(edits, register(c.captures(node)...))
			}
		case *ast.SelectorExpr:
			if method := c.info.Selections[node]; method != nil && method.Kind() == types.MethodVal && !called[node] {
				slot := fmt.Sprint("coolxReceiver", len(units))
				unit := c.unit(node.Sel)
				unit.Binding = bindingOf(method)
				units[name] = unit
				edits = append(edits, declareSlot(slot, around), register("&"+slot), keepReceiver(node.X, method, slot))
			}
		}
		return true
	})
	return c.apply(edits, original)
}

// captures returns a name and an expression for each thing that a function literal holds.
func (c *cell) captures(literal *ast.FuncLit) (captured []string) {
	seen := map[types.Object]bool{}
	for object := range c.uses(literal) {
		if seen[object] || !c.isLocal(object) || literal.Pos() <= object.Pos() && object.Pos() < literal.End() {
			continue
		}
		seen[object] = true
		if _, isVariable := object.(*types.Var); isVariable {
			captured = append(captured, fmt.Sprintf("%q, &%[1]s", object.Name()))
		} else if _, isParameter := object.Type().(*types.TypeParam); isParameter {
			captured = append(captured, fmt.Sprintf("%q, new(%[1]s)", object.Name()))
		}
	}
	return captured
}

func bindingOf(method *types.Selection) *provenance.Binding {
	path := method.Index()
	binding := &provenance.Binding{Path: path[:len(path)-1]}
	switch method.Obj().(*types.Func).Signature().Recv().Type().Underlying().(type) {
	case *types.Pointer:
		binding.Receiver = reflect.Pointer
	case *types.Interface:
		binding.Receiver = reflect.Interface
	}
	return binding
}

// keepReceiver stores the x of a bound method x.M in a slot, since x must be evaluated only once.
func keepReceiver(x ast.Expr, method *types.Selection, slot string) edit {
	if bindingOf(method).Receiver == reflect.Pointer && !method.Indirect() {
		return edit{x.Pos(), x.End(), "coolxKeptAt(&", ", &" + slot + ")"}
	}
	return edit{x.Pos(), x.End(), "coolxKept(", ", &" + slot + ")"}
}

// declareSlot declares a variable at the top of the innermost function, so that goroutines do not share it.
func declareSlot(slot string, around []ast.Node) edit {
	for _, node := range slices.Backward(around) {
		var body *ast.BlockStmt
		switch function := node.(type) {
		case *ast.FuncDecl:
			body = function.Body
		case *ast.FuncLit:
			body = function.Body
		default:
			continue
		}
		return edit{start: body.Lbrace, end: body.Lbrace + 1, after: "var " + slot + " any;"}
	}
	end := around[0].End()
	return edit{start: end, end: end, before: "; var " + slot + " any"}
}

// apply makes edits, of which the outer come before the inner.
func (c *cell) apply(edits []edit, original File) []byte {
	type insertion struct {
		at   token.Pos
		text string
	}
	var insertions []insertion
	for _, e := range slices.Backward(edits) {
		insertions = append(insertions, insertion{e.end, e.after})
	}
	for _, e := range edits {
		insertions = append(insertions, insertion{e.start, e.before})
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
