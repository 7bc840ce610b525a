package formats

import (
	"bufio"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/coolx-project/cool/coolx/internal/atomicfile"
)

const fileVariable, meaningVariable = "FORMATS_BENCHMARK_FILE", "FORMATS_BENCHMARK_MEANING"

// BenchmarkChild is the process that readInChild measures.
func BenchmarkChild(b *testing.B) {
	path := os.Getenv(fileVariable)
	if path == "" {
		b.Skip("the other benchmarks start it")
	}
	if _, err := ReadFile(path, Options{As: Meaning(os.Getenv(meaningVariable))}); err != nil {
		b.Fatal(err)
	}
	status, _ := os.ReadFile("/proc/self/status") // getrusage would count the parent's peak too
	fmt.Print(string(status))
}

// readInChild reads in a fresh process, whose processor time and peak memory then belong to the
// reader alone, however busy the machine is.
func readInChild(b *testing.B, path string, as Meaning) {
	for b.Loop() {
		child := exec.CommandContext(b.Context(), os.Args[0], "-test.run=^$", "-test.bench=Child", "-test.benchtime=1x")
		child.Env = append(os.Environ(), fileVariable+"="+path, meaningVariable+"="+string(as))
		output, err := child.Output()
		_, peak, _ := strings.Cut(string(output), "VmHWM:")
		var kibibytes float64
		if _, scanErr := fmt.Sscan(peak, &kibibytes); err != nil || scanErr != nil {
			b.Fatalf("%v: %s", err, output)
		}
		b.ReportMetric((child.ProcessState.UserTime() + child.ProcessState.SystemTime()).Seconds(), "cpu-s")
		b.ReportMetric(kibibytes*1024/1e6, "peak-MB")
	}
}

func BenchmarkReadLattice(b *testing.B) {
	for _, format := range []Format{Latfile, COO, CSV, Dimod} {
		for _, side := range []int{316, 1000} {
			b.Run(fmt.Sprintf("%s/%d", format, side), func(b *testing.B) {
				dir := folderWith(b, map[string]string{"lattice": string(latticeFile(b, side, format))})
				readInChild(b, filepath.Join(dir, "lattice"), "")
			})
		}
	}
}

// A denseLayout writes a matrix: a text before it, and then one for each entry.
type denseLayout struct {
	name    string
	opening func(side int) string
	entry   func(w io.Writer, i, j, side, value int)
}

// eachTerm writes the upper half, counted from 1.
func eachTerm(format, end string) func(w io.Writer, i, j, side, value int) {
	return func(w io.Writer, i, j, side, value int) {
		if i <= j {
			fmt.Fprintf(w, format, i+1, j+1, value)
		}
		if i == side-1 && j == i {
			fmt.Fprint(w, end)
		}
	}
}

// eachCell writes whole rows.
func eachCell(betweenCells, betweenRows, end string) func(w io.Writer, i, j, side, value int) {
	return func(w io.Writer, i, j, side, value int) {
		switch {
		case j < side-1:
			fmt.Fprint(w, value, betweenCells)
		case i < side-1:
			fmt.Fprint(w, value, betweenRows)
		default:
			fmt.Fprint(w, value, end)
		}
	}
}

var denseLayouts = []denseLayout{
	{"q.npy", func(n int) string { return npyFile("<f8", fmt.Sprint(n, ", ", n), "") }, func(w io.Writer, _, _, _, value int) {
		_, _ = w.Write(binary.LittleEndian.AppendUint64(nil, math.Float64bits(float64(value)))) // atomicfile reports it
	}},
	{"matrix.csv", func(int) string { return "" }, eachCell(",", "\n", "\n")},
	{"list.json", func(int) string { return "[[" }, eachCell(", ", "], [", "]]")},
	{"q.sparse", func(n int) string { return fmt.Sprintln(n, n*(n+1)/2) }, eachTerm("%d %d %d\n", "")},
	{"terms.csv", func(int) string { return "i,j,Q\n" }, eachTerm("%d,%d,%d\n", "")},
	{"dict.txt", func(int) string { return "{" }, eachTerm("(%d, %d): %d, ", "}")},
}

func BenchmarkReadDense(b *testing.B) {
	for _, layout := range denseLayouts {
		for _, side := range []int{700, 7000} {
			b.Run(fmt.Sprintf("%s/%d", layout.name, side), func(b *testing.B) {
				path, random := filepath.Join(b.TempDir(), layout.name), rand.New(rand.NewPCG(1, 1))
				err := atomicfile.Write(path, func(w io.Writer) error {
					buffered := bufio.NewWriter(w)
					fmt.Fprint(buffered, layout.opening(side))
					for k := range side * side {
						layout.entry(buffered, k/side, k%side, side, 2*random.IntN(100)-99)
					}
					return buffered.Flush()
				})
				if err != nil {
					b.Fatal(err)
				}
				readInChild(b, path, AsQUBO)
			})
		}
	}
}
