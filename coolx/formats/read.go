package formats

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/coolx-project/cool/coolx/internal/lex"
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

// Read reads one problem, which may be packed with gzip or xz.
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
		return nil, fmt.Errorf("there is no problem %d: the file holds %s, counted from 1", options.Problem, lex.Count(n, "problem"))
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
			d.Notef("problem %d of %d", k+1, len(drafts))
		}
		p, err := d.problemFor(options)
		if err != nil {
			return nil, err
		}
		problems = append(problems, p)
	}
	return problems, nil
}

func readDrafts(r io.Reader, options Options, limits limits) ([]*draft, error) {
	s, r, err := surveyFile(r, options, limits)
	if err != nil {
		return nil, err
	}
	in := s.source(r)
	if err := in.readLayout(); err != nil {
		return nil, cmp.Or(refuseForeignText(s.head, options.Name), in.explainHigherOrder(err))
	}
	return in.drafts, nil
}

func (in *source) readLayout() error {
	found, err := in.survey.detect()
	if err != nil {
		return err
	}
	in.format = found.format
	if err := in.Finish(in.survey.layoutOf(found.format).read(in)); errors.Is(err, ErrAmbiguous) {
		return err
	} else if err != nil {
		return fmt.Errorf("%w (read as %s)", err, found.format)
	}
	if len(in.drafts) > 1 && (in.stated.offset != nil || in.stated.scale != nil) {
		return errors.New("a comment gives an offset or a scale, but the file holds several problems: give each a file")
	}
	for _, d := range in.drafts {
		d.stated = in.stated
		d.guess = cmp.Or(d.guess, found.guess)
		d.Notes = slices.Concat(found.Notes, d.Notes, in.Notes)
	}
	return nil
}
