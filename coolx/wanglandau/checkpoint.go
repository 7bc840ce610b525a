package wanglandau

import (
	"compress/gzip"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"math"
	"os"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/coolx-project/cool/coolx/internal/atomicfile"
	"github.com/coolx-project/cool/coolx/ising"
)

// A checkpoint is one gzip stream of little-endian values: the header, and then the parts of a
// sampler. The random streams and the weights follow from these.
type checkpoint struct {
	header checkpointHeader
	parts  []any
	// plausible reports whether sampling can go on from the parts that were read.
	plausible func() bool
}

const (
	latticeMagic      = "coolxdos"
	modelMagic        = "coolxlng"
	checkpointVersion = 1
)

type checkpointHeader struct {
	Magic   [8]byte
	Version uint32
	// Subject is the side of the lattice, or a checksum of the model and its bins.
	Subject, Rounds uint32
	Seed            uint64
}

var (
	errNoCheckpoint = errors.New("it is not a density-of-states checkpoint")
	errDamaged      = errors.New("the file is damaged or cut short")
)

func (s *sampler) checkpoint() checkpoint {
	header := checkpointHeader{Magic: [8]byte([]byte(latticeMagic)), Version: checkpointVersion, Subject: uint32(s.side), Seed: s.seed}
	return checkpoint{header, []any{s.lattices, s.tallies}, s.plausible}
}

func (s *modelSampler) checkpoint() checkpoint {
	sum := crc32.NewIEEE()
	fmt.Fprintln(sum, s.binning, s.model.Offset())
	for i := range s.model.Spins() {
		neighbours, couplings := s.model.Neighbours(i)
		fmt.Fprintln(sum, s.model.Field(i), neighbours, couplings)
	}
	header := checkpointHeader{Magic: [8]byte([]byte(modelMagic)), Version: checkpointVersion, Subject: sum.Sum32(), Seed: s.seed}
	return checkpoint{header, []any{s.states, s.visits, s.energySums, s.lnExposure, s.seen}, s.plausible}
}

// save does nothing without a path.
func (c checkpoint) save(path string, rounds int) error {
	if path == "" {
		return nil
	}
	c.header.Rounds = uint32(rounds)
	return atomicfile.Write(path, func(w io.Writer) error {
		zipped, err := gzip.NewWriterLevel(w, gzip.BestSpeed)
		if err != nil {
			return err
		}
		for _, part := range append([]any{c.header}, c.parts...) {
			if err := binary.Write(zipped, binary.LittleEndian, part); err != nil {
				return err
			}
		}
		return zipped.Close()
	})
}

// resume fills the parts of a fresh sampler and its count of rounds from the file, if there is one.
func resume(path string, c checkpoint, rounds *int, wanted int) error {
	if path == "" {
		return nil
	}
	if err := atomicfile.CheckWritable(path); err != nil {
		return err
	}
	if err := c.restore(path, rounds); err != nil {
		return fmt.Errorf("cannot resume from %s: %w", path, err)
	}
	if *rounds > wanted {
		return fmt.Errorf("%s already holds %d rounds, more than the %d asked for", path, *rounds, wanted)
	}
	return nil
}

func (c checkpoint) restore(path string, rounds *int) error {
	file, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return err
	}
	defer func() { _ = file.Close() }()
	zipped, err := gzip.NewReader(file)
	if err != nil {
		return errNoCheckpoint
	}
	unreadable := func(part any) bool { return binary.Read(zipped, binary.LittleEndian, part) != nil }
	var header checkpointHeader
	if unreadable(&header) {
		return errDamaged
	}
	if err := header.checkAgainst(c.header); err != nil {
		return err
	}
	if *rounds = int(header.Rounds); *rounds == 0 || slices.ContainsFunc(c.parts, unreadable) {
		return errDamaged
	}
	// Reading to the end makes gzip verify its checksum.
	if _, err := io.ReadFull(zipped, make([]byte, 1)); !errors.Is(err, io.EOF) || !c.plausible() {
		return errDamaged
	}
	return nil
}

func (h checkpointHeader) checkAgainst(want checkpointHeader) error {
	switch magic := string(h.Magic[:]); {
	case magic != latticeMagic && magic != modelMagic:
		return errNoCheckpoint
	case h.Version != want.Version:
		return fmt.Errorf("it has format version %d, and this program reads version %d", h.Version, want.Version)
	case h == checkpointHeader{want.Magic, want.Version, want.Subject, h.Rounds, want.Seed}:
		return nil
	case h.Magic != want.Magic:
		return errors.New("it is of another kind: g(E, M) of the ferromagnet and g(E) of a model do not share checkpoints")
	case magic == latticeMagic:
		return fmt.Errorf("it is for side %d and seed %d, not side %d and seed %d", h.Subject, h.Seed, want.Subject, want.Seed)
	case h.Seed != want.Seed:
		return fmt.Errorf("it is for seed %d, not %d", h.Seed, want.Seed)
	}
	return errors.New("it is for another model, or another width of the bins")
}

func (s *sampler) plausible() bool {
	visits := 0.0
	for _, t := range s.tallies {
		if slices.ContainsFunc(append(t.Spins[:], t.Visits, t.Time), isNoCount) || (t.Visits > 0) != (t.Time > 0) {
			return false
		}
		visits += t.Visits
	}
	return slices.Max(s.lattices) <= 1 && visits == float64(s.flips())
}

func (s *modelSampler) plausible() bool {
	notFinite := func(x float64) bool { return isNoCount(math.Abs(x)) }
	return ising.State(s.states).Check(len(s.states)) == nil &&
		!slices.ContainsFunc(s.visits, isNoCount) && floats.Sum(s.visits) == float64(s.steps()) &&
		!slices.ContainsFunc(slices.Concat(s.energySums, s.lnExposure), notFinite)
}

func isNoCount(x float64) bool { return !(x >= 0 && x <= math.MaxFloat64) }
