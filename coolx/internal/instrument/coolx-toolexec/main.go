// Command coolx-toolexec stands between the go command and its tools, as the kernel's -toolexec. It
// instruments a cell that imports package notebook, and runs everything else as it is.
//
// That includes -V=full, by which Go's build cache knows a tool: an answer of its own would have every
// package compiled twice. Instead each kernel keeps to one copy of this program; see scripts/kernel.py.
package main

import (
	"errors"
	"fmt"
	"go/importer"
	"go/token"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/janpfeifer/gonb/gonbui/protocol"

	"github.com/coolx-project/cool/coolx/internal/instrument"
	"github.com/coolx-project/cool/coolx/internal/provenance"
)

func main() {
	if len(os.Args) < 2 {
		fmt.Fprintln(os.Stderr, "usage: go build -toolexec=coolx-toolexec")
		os.Exit(2)
	}
	tool, arguments := os.Args[1], os.Args[2:]
	// After any failure the cell is compiled as written, so that the user gets the compiler's own words.
	if filepath.Base(tool) == "compile" && compileInstrumented(tool, arguments) == nil {
		return
	}
	command := exec.Command(tool, arguments...)
	command.Stdin, command.Stdout, command.Stderr = os.Stdin, os.Stdout, os.Stderr
	err := command.Run()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		os.Exit(max(1, exit.ExitCode()))
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func compileInstrumented(compiler string, arguments []string) error {
	first := slices.IndexFunc(arguments, func(argument string) bool { return strings.HasSuffix(argument, ".go") })
	if first < 0 || !isInCell(arguments[first]) {
		return errors.New("it is no cell")
	}
	flags := slices.Clone(arguments[:first])
	archives, err := readImportConfig(valueOf(flags, "-importcfg"))
	if err != nil {
		return err
	}
	if archives[provenance.Module+"/coolx/notebook"] == "" {
		return errors.New("it uses no cache")
	}
	files, err := readFiles(arguments[first:])
	if err != nil {
		return err
	}
	open := func(path string) (io.ReadCloser, error) { return os.Open(archives[path]) }
	positions := token.NewFileSet()
	if files, err = instrument.Cell(valueOf(flags, "-p"), files, positions, importer.ForCompiler(positions, "gc", open)); err != nil {
		return err
	}
	for i, file := range files {
		path := filepath.Join(filepath.Dir(valueOf(flags, "-o")), fmt.Sprintf("instrumented%03d.go", i))
		if err := os.WriteFile(path, file.Source, 0o666); err != nil {
			return err
		}
		flags = append(flags, path)
	}
	printed, err := exec.Command(compiler, flags...).CombinedOutput()
	if err == nil {
		fmt.Printf("%s", printed) // such as what -gcflags=-m asks for
	}
	return err
}

func isInCell(file string) bool {
	folder, folderErr := os.Stat(filepath.Dir(file))
	cell, cellErr := os.Stat(os.Getenv(protocol.GONB_TMP_DIR_ENV))
	return folderErr == nil && cellErr == nil && os.SameFile(folder, cell)
}

func valueOf(flags []string, name string) string {
	if i := slices.Index(flags, name); i >= 0 && i+1 < len(flags) {
		return flags[i+1]
	}
	return ""
}

// readImportConfig returns the compiled archive of each imported package.
func readImportConfig(path string) (map[string]string, error) {
	content, err := os.ReadFile(path)
	archives := map[string]string{}
	for line := range strings.Lines(string(content)) {
		if entry, ok := strings.CutPrefix(strings.TrimSpace(line), "packagefile "); ok {
			name, archive, _ := strings.Cut(entry, "=")
			archives[name] = archive
		}
	}
	return archives, err
}

func readFiles(paths []string) (files []instrument.File, err error) {
	for _, path := range paths {
		var file instrument.File
		if file.Name, err = filepath.Abs(path); err != nil {
			return nil, err
		}
		if file.Source, err = os.ReadFile(path); err != nil {
			return nil, err
		}
		files = append(files, file)
	}
	return files, nil
}
