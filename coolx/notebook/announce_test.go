package notebook

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/janpfeifer/gonb/gonbui/protocol"

	"github.com/coolx-project/cool/coolx"
	"github.com/coolx-project/cool/coolx/baseline"
	"github.com/coolx-project/cool/coolx/wanglandau"
)

func linesWith(part string, sent []*protocol.DisplayData) (lines []string) {
	for _, data := range sent {
		if line := fmt.Sprint(data.Data[protocol.MIMETextPlain]); strings.Contains(line, part) {
			lines = append(lines, line)
		}
	}
	return lines
}

func TestBarAnnouncesLongWorkOnce(t *testing.T) {
	for total, want := range map[int][]string{
		12:    nil,
		40:    {"40 rounds will take about 30 seconds. To shorten that, do less."},
		610:   {"610 rounds will take about 10 minutes. To shorten that, do less."},
		10810: {"10810 rounds will take about 3 hours. To shorten that, do less."},
	} {
		sent := fakeKernel(t)
		bar := NewProgress("rounds", total).Announce("do less")
		bar.Set(0)
		bar.started = time.Now().Add(-10 * time.Second)
		bar.Set(10)
		bar.Set(11)
		if got := linesWith("will take", *sent); !slices.Equal(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestTrainAllAnnouncesOnlyWhatIsNewBeforeItTrains(t *testing.T) {
	emptyCache(t)
	sent := fakeKernel(t)
	defer func(usual time.Duration) { longWork = usual }(longWork)
	longWork = 1
	var updates []int
	var last *coolx.Agent
	chain := func() {
		Train(coolx.DefaultConfig(clusters))
		for range 2 {
			second := shortTraining(&updates)
			second.Init = Train(shortTraining(&updates))
			last = Train(second)
		}
	}
	TrainAll("do less", chain)
	if got := linesWith("will take", *sent); len(got) != 1 || !slices.Equal(linesWith("2 new trainings", (*sent)[:1]), got) {
		t.Errorf("got the announcements %q, want one of 2 trainings before all else", got)
	}
	planned := last.Fingerprint()
	TrainAll("do less", chain)
	if got := linesWith("will take", *sent); len(got) != 1 || len(updates) != 6 {
		t.Errorf("after a second call there are the announcements %q and the updates %v", got, updates)
	}
	emptyCache(t)
	if chain(); last.Fingerprint() != planned {
		t.Error("the agent differs from one trained without TrainAll")
	}
}

func TestDensityIsShippedOnlyForTheSettingsThatMadeIt(t *testing.T) {
	emptyCache(t)
	sent := fakeKernel(t)
	shippedInUse.names = nil
	if g := Density(wanglandau.Config{Side: 16, Seed: 1, Threads: 1}); g.Side() != 16 || len(linesWith("dos/ising16.csv", *sent)) != 1 {
		t.Errorf("got side %d and the lines %q", g.Side(), linesWith("", *sent))
	}
	for _, other := range []wanglandau.Config{{Side: 16, Seed: 2, Rounds: 16}, {Side: 16, Seed: 1, Rounds: 17}, {Side: 8, Seed: 1, Rounds: 16}} {
		if file := densityMadeBy(other); file != "" {
			t.Errorf("%+v gave %s", other, file)
		}
	}
	rounds := 0
	config := wanglandau.Config{Side: 4, Rounds: 2, Progress: func(wanglandau.Progress) { rounds++ }}
	if first, again := Density(config).LnG(0, 0), Density(config).LnG(0, 0); first != again || rounds != 2 {
		t.Errorf("got ln g = %v and then %v, in %d rounds", first, again, rounds)
	}
}

func TestTuningIsShippedOrCached(t *testing.T) {
	emptyCache(t)
	sent := fakeKernel(t)
	glass := Must(coolx.OpenProblem("glass:4")).First(2)
	if got, want := Must(Tuned(baseline.Linear, glass).Policy()), Must(baseline.Tuned(baseline.Linear, glass)); fmt.Sprint(got) != fmt.Sprint(want) {
		t.Errorf("got %v, want %v", got, want)
	}
	config := baseline.TuneConfig{Episodes: 100, Env: shortTraining(nil).Env}
	want := fmt.Sprint(Must(baseline.Tune(t.Context(), baseline.Linear, glass, config)))
	for cached := range 2 {
		if got := fmt.Sprint(Tune(baseline.Linear, glass, config)); got != want || len(linesWith("1 tuning", *sent)) != cached {
			t.Errorf("got %s and the lines %q, want %s", got, linesWith("", *sent), want)
		}
	}
}
