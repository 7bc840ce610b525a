package notebook

import (
	"bytes"
	"cmp"
	"math"
	"os"
	"reflect"
	"strconv"
	"time"

	"github.com/coolx-project/cool/coolx/internal/provenance"
	"github.com/coolx-project/cool/coolx/wanglandau"
)

// Density is [wanglandau.Run] with a progress bar, the cache and a checkpoint in it. If these
// settings made a shipped density, it returns that, and says so. A long run says how long it will take.
func Density(config wanglandau.Config) *wanglandau.Density { return Must(density(config)) }

func density(config wanglandau.Config) (*wanglandau.Density, error) {
	config.Rounds = cmp.Or(config.Rounds, wanglandau.DefaultRounds)
	settings := config
	settings.Threads, settings.Checkpoint, settings.Progress = 0, "", nil
	if file := densityMadeBy(settings); file != "" && !isAfresh() {
		reportShipped(file)
		return wanglandau.Load(DataPath(file))
	}
	key, err := keyOf([]any{provenance.SourceOf(provenance.Module + "/coolx/wanglandau"), settings})
	if err != nil {
		return nil, err
	}
	table, err := loadOrCompute(key, "result", func() ([]byte, error) {
		if config.Checkpoint == "" && !isAfresh() {
			config.Checkpoint = writableCheckpoint(checkpointFile(key.String()))
		}
		return densityTable(config)
	})
	if err != nil {
		return nil, err
	}
	return wanglandau.ReadCSV(bytes.NewReader(table))
}

// densityMadeBy returns the file of the data folder that these settings made, or "".
func densityMadeBy(settings wanglandau.Config) string {
	for _, made := range madeBy("dos") {
		number := func(flag string) int {
			n, _ := strconv.Atoi(made.flag(flag)) // 0 if the flag is left out
			return n
		}
		theirs := wanglandau.Config{Side: number("size"), Seed: uint64(number("seed")), Rounds: cmp.Or(number("rounds"), wanglandau.DefaultRounds)}
		if reflect.DeepEqual(settings, theirs) {
			return made.file
		}
	}
	return ""
}

func densityTable(config wanglandau.Config) ([]byte, error) {
	if _, err := os.Stat(config.Checkpoint); err != nil { // a resumed run has only its bar
		announce("The density of states", densityTime(config), "lower Side or Rounds")
	}
	bar, next := NewProgress("rounds", config.Rounds), config.Progress
	config.Progress = func(p wanglandau.Progress) {
		if bar.Set(p.Round); next != nil {
			next(p)
		}
	}
	g, err := wanglandau.Run(Context(), config)
	if err != nil {
		return nil, err
	}
	var table bytes.Buffer
	err = g.WriteCSV(&table)
	return table.Bytes(), err
}

// densityTime scales up one round on a small lattice, as a round on a large one is itself long work.
func densityTime(config wanglandau.Config) time.Duration {
	const trialSide = 6
	if config.Side < trialSide || config.Side > wanglandau.MaxSide {
		return 0
	}
	start := time.Now()
	_, _ = wanglandau.Run(Context(), wanglandau.Config{Side: trialSide, Rounds: 1, Threads: config.Threads}) // the real run names any fault
	return scaled(time.Since(start), float64(config.Rounds)*math.Pow(float64(config.Side)/trialSide, 4))
}
