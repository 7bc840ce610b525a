package instrument

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// changesOnlyArguments reports whether a call of a function, such as floats.Scale, leaves its package
// as it was. The function must be of a released module, have an argument to write to, and reach none
// of its package's variables.
func (c *cell) changesOnlyArguments(f *types.Func) bool {
	folder := filepath.Dir(c.positions.Position(f.Pos()).Filename)
	if !strings.Contains(folder, "@v") || !slices.ContainsFunc(slices.Collect(f.Signature().Params().Variables()), isWritable) {
		return false
	}
	functions, variables, err := declarationsIn(folder)
	if err != nil || functions[f.Name()] == nil {
		return false
	}
	// Names alone stand for what they may refer to, which errs towards an effect.
	seen := map[string]bool{f.Name(): true}
	for pending := slices.Clone(functions[f.Name()]); len(pending) > 0; pending = pending[1:] {
		for node := range ast.Preorder(pending[0]) {
			identifier, ok := node.(*ast.Ident)
			if !ok || seen[identifier.Name] {
				continue
			}
			if variables[identifier.Name] {
				return false
			}
			seen[identifier.Name] = true
			pending = append(pending, functions[identifier.Name]...)
		}
	}
	return true
}

func isWritable(parameter *types.Var) bool {
	switch parameter.Type().Underlying().(type) {
	case *types.Slice, *types.Pointer, *types.Map, *types.Interface:
		return true
	}
	return false
}

// declarationsIn returns a package's functions and methods by name, and the names of its variables.
func declarationsIn(folder string) (functions map[string][]*ast.FuncDecl, variables map[string]bool, err error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, nil, err
	}
	functions, variables = map[string][]*ast.FuncDecl{}, map[string]bool{}
	for _, entry := range entries {
		if !strings.HasSuffix(entry.Name(), ".go") || strings.HasSuffix(entry.Name(), "_test.go") {
			continue
		}
		file, err := parser.ParseFile(token.NewFileSet(), filepath.Join(folder, entry.Name()), nil, parser.SkipObjectResolution)
		if err != nil {
			return nil, nil, err
		}
		for _, declaration := range file.Decls {
			if function, ok := declaration.(*ast.FuncDecl); ok {
				functions[function.Name.Name] = append(functions[function.Name.Name], function)
			} else if general := declaration.(*ast.GenDecl); general.Tok == token.VAR {
				for _, spec := range general.Specs {
					for _, name := range spec.(*ast.ValueSpec).Names {
						variables[name.Name] = name.Name != "_"
					}
				}
			}
		}
	}
	return functions, variables, nil
}
