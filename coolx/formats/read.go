package formats

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// Errors that a caller can cure with Options, and so may want to add a hint to.
var (
	// ErrAmbiguous means that the file leaves its layout or meaning open. Set Options.Format or As.
	ErrAmbiguous = errors.New("the reading is open")
	// ErrSeveralProblems means that the file holds several. Set Options.Problem, or use ReadAll.
	ErrSeveralProblems = errors.New("a problem must be picked")
)

var errNoProblem = errors.New("the file holds no problem")

// Options adjust how a file is read. The zero value detects the format and takes the file as it is.
// Messages call the fields by their flags: --format, --as, --mirrored and --maximize.
type Options struct {
	// Format is the file's format, or "" to detect it.
	Format Format
	// Maximize maximises the file's objective, where the format would minimise it.
	Maximize bool
	// Problem picks one problem of a file that holds several, counted from 1.
	Problem int
	// Name names a stream in errors, and its extension helps detection. ReadFile uses the path.
	Name string
	// As says what a list or a matrix means, or is "" to leave that to the file and its format.
	As Meaning
	// Mirrored says that a list gives each pair in both orders, to be counted as if given once.
	Mirrored bool
}

// Read reads one problem, which may be gzipped.
func Read(r io.Reader, options Options) (*Problem, error) {
	return only(read(r, options, statedLimits, true))
}

// ReadFile is Read for the file at path.
func ReadFile(path string, options Options) (*Problem, error) {
	return only(readFile(path, options, true))
}

// ReadAll reads every problem of a file. Only the ORLib format holds more than one.
func ReadAll(r io.Reader, options Options) ([]*Problem, error) {
	return read(r, options, statedLimits, false)
}

func only(problems []*Problem, err error) (*Problem, error) {
	if err != nil {
		return nil, err
	}
	return problems[0], nil
}

func readFile(path string, options Options, single bool) ([]*Problem, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	if info, err := file.Stat(); err == nil && info.IsDir() {
		if !isInstanceFolder(path) {
			return nil, fmt.Errorf("%s is a folder, not a problem file", path)
		}
		return readFile(filepath.Join(path, "latfile"), options, single)
	}
	options.Name = path
	return read(file, options, statedLimits, single)
}

func read(r io.Reader, options Options, limits limits, single bool) (problems []*Problem, err error) {
	defer func() {
		if err != nil && options.Name != "" {
			err = fmt.Errorf("%s: %w", options.Name, err)
		}
	}()
	if options.Format, err = ParseFormat(string(options.Format)); err != nil {
		return nil, err
	}
	if options.As, err = ParseMeaning(string(options.As)); err != nil {
		return nil, err
	}
	drafts, err := readDrafts(r, options, limits)
	switch n := len(drafts); {
	case err != nil:
		return nil, err
	case options.Problem < 0 || options.Problem > n:
		return nil, fmt.Errorf("there is no problem %d: the file holds %s, counted from 1", options.Problem, count(n, "problem"))
	case single && options.Problem == 0 && n > 1:
		return nil, fmt.Errorf("%w: the file holds problems 1 to %d", ErrSeveralProblems, n)
	}
	for k, d := range drafts {
		if options.Problem != 0 && options.Problem != k+1 {
			continue
		}
		if options.Name != "" {
			d.name = filepath.Base(options.Name)
		}
		if len(drafts) > 1 {
			d.name += fmt.Sprintf("#%d", k+1)
			d.notef("problem %d of %d", k+1, len(drafts))
		}
		p, err := d.problemFor(options)
		if err != nil {
			return nil, err
		}
		problems = append(problems, p)
	}
	return problems, nil
}

// readDrafts tells binary files from text.
func readDrafts(r io.Reader, options Options, limits limits) ([]*draft, error) {
	magic, r, err := unpack(r, limits.bytes)
	if err != nil {
		return nil, err
	}
	isNPY, isZip := strings.HasPrefix(magic, npyMagic), strings.HasPrefix(magic, zipMagic)
	switch {
	case (isNPY || isZip) && options.Format != "" && options.Format != Matrix:
		return nil, fmt.Errorf("this is a binary file, not %s: NumPy's and SciPy's are read with --format matrix", options.Format)
	case isNPY:
		return one(readNPY(r, limits))
	case isZip:
		return one(readNPZ(r, limits))
	}
	if r, err = decodeText(magic, r); err != nil {
		return nil, err
	}
	head, r, err := peek(r, headBytes)
	if err != nil {
		return nil, err
	}
	drafts, err := readText(r, head, options, limits)
	if err != nil {
		return nil, cmp.Or(refuseForeignText(head, options.Name), err)
	}
	return drafts, nil
}

func readText(r io.Reader, head []byte, options Options, limits limits) ([]*draft, error) {
	if options.Format == Dimod || options.Format == BQPJSON || options.Format == "" && isJSONObject(head) {
		return one(readJSON(r, cmp.Or(options.Format, anyJSON), limits))
	}
	s := newSurvey(head)
	found, err := detect(s, options)
	if err != nil {
		return nil, err
	}
	l := newLines(r, limits)
	l.stated = &statements{}
	drafts, err := readLayout(l, s, found, options)
	if err = l.finish(err); errors.Is(err, ErrAmbiguous) {
		return nil, err
	} else if err != nil {
		return nil, fmt.Errorf("%w (read as %s)", err, found.format)
	}
	if len(drafts) > 1 && (l.stated.offset != nil || l.stated.scale != nil) {
		return nil, errors.New("a comment gives an offset or a scale, but the file holds several problems: give each a file")
	}
	for _, d := range drafts {
		d.stated = *l.stated
		d.guess = cmp.Or(d.guess, found.guess)
		d.notes = slices.Concat(found.notes, d.notes, l.notes)
	}
	return drafts, nil
}

func readLayout(l *lines, s *survey, found finding, options Options) ([]*draft, error) {
	switch format := found.format; {
	case format == Matrix && s.hasBanner:
		return one(readMatrixMarket(l))
	case format == Matrix && s.isPrintedList():
		return one(readNestedLists(newLiteral(l, s.literalLine)))
	case format == Edges && s.isPrintedList():
		return one(readPrintedEdges(newLiteral(l, s.literalLine), options.As))
	case format == Matrix:
		return one(readDense(s.table(l), s))
	case format == Dict:
		return one(readDict(newLiteral(l, s.literalLine)))
	case format == CSV, format == Edges, options.As != "" && (format == Latfile || format == MaxCut):
		return one(readEdges(s.table(l), s, format, options))
	case format == Latfile:
		return one(readLatfile(l))
	case format == ORLib:
		return readORLib(l)
	case format == Qbsolv:
		return one(readQbsolv(l))
	case format == COO:
		return one(readCOO(l))
	case format == SGS:
		return one(readSGS(l))
	case format == DIMACS:
		return one(readDIMACS(l))
	}
	return one(readCounted(l, found.format, options.Maximize))
}

func one(d *draft, err error) ([]*draft, error) { return []*draft{d}, err }
