package provenance

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"go/build"
	"go/scanner"
	"go/token"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"

	"github.com/janpfeifer/gonb/gonbui/protocol"

	"github.com/coolx-project/cool/coolx/internal/revision"
)

// Module is the path of the library's module.
var Module = revision.Module

func inLibrary(path string) bool { return strings.HasPrefix(path, Module+"/") }

// IsStandard reports whether a package comes with Go, whose version counts in its place.
func IsStandard(path string) bool {
	info, err := os.Stat(filepath.Join(build.Default.GOROOT, "src", path))
	return err == nil && info.IsDir()
}

// sourcesOf describes packages with all that they import: those of the user, and those of the library.
// Where the source cannot be had, the program that was compiled from it stands in.
func sourcesOf(paths []string) (own, library string, err error) {
	var others []string
	roots := []string{Module + "/coolx"}
	for _, path := range paths {
		if inLibrary(path) {
			roots = append(roots, path)
		} else if !IsStandard(path) {
			others = append(others, path)
		}
	}
	if others != nil {
		var imported []string
		if own, imported, err = userSources(others); err != nil {
			own, err = executable()
		}
		roots = append(roots, imported...)
	}
	if err != nil {
		return "", "", err
	}
	if library, err = librarySources(roots); err != nil {
		library, err = executable()
	}
	return own, library, err
}

func librarySources(roots []string) (string, error) {
	sums := map[string]string{}
	for ; len(roots) > 0; roots = roots[1:] {
		path := roots[0]
		if _, seen := sums[path]; seen || !inLibrary(path) {
			continue
		}
		source, err := readPackage(filepath.Join(revision.Checkout(), strings.TrimPrefix(path, Module)))
		if err != nil {
			return "", err
		}
		sums[path] = source.sum
		for _, imported := range source.imports {
			// Package notebook only shows figures, so an edit to one must not outdate a result.
			if path != Module+"/coolx/notebook" || imported != Module+"/coolx/figure" {
				roots = append(roots, imported)
			}
		}
	}
	versions, err := readCompiled(filepath.Join(revision.Checkout(), "go.mod"))
	return fmt.Sprint(runtime.Version(), short(versions), sums), err
}

// userSources asks the go command where packages lie. It also returns the library's packages that they import.
func userSources(paths []string) (sum string, library []string, err error) {
	if !inKernel() || slices.Contains(paths, "main") {
		return "", nil, errors.New("only the program is at hand")
	}
	listing, err := listPackages(strings.Join(paths, " "))
	sums := map[string]string{}
	for decoder := json.NewDecoder(bytes.NewReader(listing)); err == nil && decoder.More(); {
		var p struct {
			ImportPath, Dir string
			Standard        bool
			Imports         []string
			Module          struct {
				Version string
				Replace *struct{}
			}
		}
		switch err = decoder.Decode(&p); {
		case err != nil || p.Standard || inLibrary(p.ImportPath):
			continue
		case p.Module.Version != "" && p.Module.Replace == nil:
			sums[p.ImportPath] = p.Module.Version
		default:
			var source packageSource
			source, err = readPackage(p.Dir)
			sums[p.ImportPath] = source.sum
		}
		library = append(library, p.Imports...)
	}
	return fmt.Sprint(sums), library, err
}

var listPackages = memoise(func(paths string) ([]byte, error) {
	command := exec.Command("go", append([]string{"list", "-deps", "-json=ImportPath,Dir,Standard,Imports,Module"}, strings.Fields(paths)...)...)
	command.Dir = os.Getenv(protocol.GONB_TMP_DIR_ENV)
	return command.Output()
})

type packageSource struct {
	sum     string
	imports []string
}

// readPackage hashes a package's files, and those that it embeds. Comments and layout of Go do not count.
var readPackage = memoise(func(folder string) (packageSource, error) {
	p, err := build.ImportDir(folder, 0)
	if err != nil {
		return packageSource{}, err
	}
	contents := map[string]string{}
	read := func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		content, err := readCompiled(path)
		if strings.HasSuffix(path, ".go") && len(p.CgoFiles) == 0 {
			content = Tokens(content)
		}
		name := strings.TrimPrefix(path, folder)
		contents[name] = short(content)
		if !strings.HasSuffix(path, ".go") { // an embedded file is found by its name
			contents[name] += name
		}
		return err
	}
	for _, pattern := range slices.Concat(p.GoFiles, p.CgoFiles, p.CFiles, p.CXXFiles, p.HFiles, p.SFiles, p.EmbedPatterns) {
		matches, _ := fs.Glob(os.DirFS(folder), strings.TrimPrefix(pattern, "all:"))
		for _, match := range matches {
			if err := filepath.WalkDir(filepath.Join(folder, match), read); err != nil {
				return packageSource{}, err
			}
		}
	}
	return packageSource{short(fmt.Append(nil, slices.Sorted(maps.Values(contents)))), p.Imports}, nil
})

// Tokens returns Go source without its layout and comments, but with its directives.
func Tokens(source []byte) (tokens []byte) {
	var s scanner.Scanner
	s.Init(token.NewFileSet().AddFile("", -1, len(source)), source, nil, scanner.ScanComments)
	var endOfStatement string
	for {
		switch _, kind, text := s.Scan(); {
		case kind == token.EOF:
			return tokens
		case kind == token.COMMENT && !strings.HasPrefix(text, "//go:"):
		case kind == token.SEMICOLON || kind == token.COMMA:
			endOfStatement += kind.String()
		default:
			if kind == token.RBRACE || kind == token.RPAREN { // a line break comes with one of those
				endOfStatement = ""
			}
			tokens = fmt.Appendf(tokens, "%s%d %s\n", endOfStatement, kind, text)
			endOfStatement = ""
		}
	}
}

// readCompiled reads a source file, unless it has changed since this program was built.
func readCompiled(path string) ([]byte, error) {
	content, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	program, err := os.Executable()
	if err != nil {
		return nil, err
	}
	built, builtErr := os.Stat(program)
	edited, editedErr := os.Stat(path)
	if builtErr != nil || editedErr != nil || edited.ModTime().After(built.ModTime()) {
		return nil, fmt.Errorf("%s is newer than the program", path)
	}
	return content, nil
}

var executable = sync.OnceValues(func() (string, error) {
	path, err := os.Executable()
	if err != nil {
		return "", err
	}
	content, err := os.ReadFile(path)
	return fmt.Sprintf("%x", sha256.Sum256(content)), err
})

// memoise serves code that cannot change while the program runs.
func memoise[T any](f func(string) (T, error)) func(string) (T, error) {
	var results sync.Map
	return func(key string) (T, error) {
		result, _ := results.LoadOrStore(key, sync.OnceValues(func() (T, error) { return f(key) }))
		return result.(func() (T, error))()
	}
}
