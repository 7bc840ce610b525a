package notebook

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/janpfeifer/gonb/gonbui/protocol"

	"github.com/coolx-project/cool/coolx"
	"github.com/coolx-project/cool/coolx/figure"
)

var clusters = Must(coolx.OpenProblem("wsc"))

// shortTraining makes three updates, and notes the episodes after each.
func shortTraining(updates *[]int) coolx.Config {
	config := coolx.CompactConfig(clusters)
	config.Env.Steps, config.Env.Sweeps = 3, 2
	config.PPO.Batch, config.PPO.Group, config.PPO.Minibatches, config.Episodes = 4, 4, 1, 12
	config.Progress = func(history []coolx.Update) { *updates = append(*updates, history[len(history)-1].Episodes) }
	return config
}

func unbrokenAgent(t *testing.T) string {
	return Must(coolx.Train(t.Context(), shortTraining(new([]int)))).Fingerprint()
}

func TestTrainingRunsOncePerConfiguration(t *testing.T) {
	emptyCache(t)
	sent := fakeKernel(t)
	var updates []int
	config := shortTraining(&updates)
	Train(config)
	if curve := (*sent)[len(*sent)-1]; curve.Data[protocol.MIMEImagePNG] == nil || curve.Metadata == nil {
		t.Errorf("the last output is %v, want a transient picture", curve.Data[protocol.MIMETextPlain])
	}

	shown := len(*sent)
	t.Setenv(budgetVariable, "full")
	config.Threads = 1
	if got := Train(config).Fingerprint(); got != unbrokenAgent(t) || len(*sent) != shown+1 {
		t.Errorf("the second call gave agent %s and %d outputs", got, len(*sent)-shown)
	}
	if line := (*sent)[shown].Data[protocol.MIMETextPlain]; !strings.Contains(fmt.Sprint(line), "From the cache: 1 training") {
		t.Errorf("the second call said %q", line)
	}
	Afresh(func() [2]*coolx.Agent { return [2]*coolx.Agent{Train(config), Train(config)} })
	config.PPO.Clip /= 2
	Train(config)
	if want := []int{4, 8, 12, 4, 8, 12, 4, 8, 12}; !slices.Equal(updates, want) {
		t.Errorf("got updates %v, want %v", updates, want)
	}
}

func init() {
	cells["interrupted training"] = func() {
		config := shortTraining(nil)
		config.Progress = func([]coolx.Update) {
			Check(Must(os.FindProcess(os.Getpid())).Signal(os.Interrupt))
			<-Context().Done()
		}
		Train(config)
	}
	cells["training"] = func() { fmt.Print(Train(shortTraining(new([]int))).Fingerprint()) }
}

func TestInterruptedTrainingGoesOnInAnotherProcess(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("a process cannot interrupt itself on Windows")
	}
	emptyCache(t)
	c := newCell(t, "interrupted training")
	if err := c.Run(); err == nil || !strings.HasPrefix(c.stderr.String(), "4 episodes are saved") {
		t.Fatalf("got %v and %q", err, c.stderr.String())
	}
	var updates []int
	if got := Train(shortTraining(&updates)).Fingerprint(); got != unbrokenAgent(t) || !slices.Equal(updates, []int{8, 12}) {
		t.Errorf("got agent %s after updates %v", got, updates)
	}
}

func TestTrainingSurvivesABrokenCache(t *testing.T) {
	damaged := emptyCache(t)
	want := Train(shortTraining(new([]int))).Fingerprint()
	checkpoint := Must(filepath.Glob(filepath.Join(damaged, "checkpoints", "*.checkpoint")))[0]
	Check(os.Truncate(checkpoint, 100))
	unwritable := filepath.Join(t.TempDir(), "file")
	Check(os.WriteFile(unwritable, nil, 0o666))

	for cache, warning := range map[string]string{damaged: "starts afresh", unwritable: "no checkpoint will be kept"} {
		t.Setenv("COOLX_CACHE_DIR", cache)
		c := newCell(t, "training")
		if err := c.Run(); err != nil || !strings.HasSuffix(c.stdout.String(), want) || !strings.Contains(c.stderr.String(), warning) {
			t.Errorf("got %v, output %q and error output %q", err, c.stdout.String(), c.stderr.String())
		}
	}
}

func TestConcurrentProcessesTrainOnce(t *testing.T) {
	emptyCache(t)
	processes := []*cell{newCell(t, "training"), newCell(t, "training")}
	for _, c := range processes {
		Check(c.Start())
	}
	want, printed := unbrokenAgent(t), ""
	for _, c := range processes {
		if err := c.Wait(); err != nil || !strings.HasSuffix(c.stdout.String(), want) {
			t.Errorf("got %v and output %q", err, c.stdout.String())
		}
		printed += c.stdout.String()
	}
	if strings.Count(printed, "12 of 12") != 1 {
		t.Errorf("the processes said %q, want one to train", printed)
	}
}

func TestOutdatedAgentIsNamedAndKept(t *testing.T) {
	folder := filepath.Join(emptyCache(t), "checkpoints")
	Train(shortTraining(new([]int)))
	current := Must(filepath.Glob(filepath.Join(folder, "*.checkpoint")))[0]
	inputs, _, _ := strings.Cut(filepath.Base(current), "-")
	for _, name := range []string{"0123456789abcdef0123456789abcdef", inputs + "-0123456789abcdef"} { // of the first release, and of a later one
		old := filepath.Join(folder, name+".checkpoint")
		Check(os.Rename(current, old))
		c := newCell(t, "training")
		if err := c.Run(); err != nil || !strings.Contains(c.stdout.String(), "12 of 12") || !strings.HasSuffix(c.stderr.String(), "the old agent is "+old+"\n") {
			t.Errorf("got %v, output %q and error output %q", err, c.stdout.String(), c.stderr.String())
		}
		Must(coolx.LoadAgent(old))
	}
}

func TestLearningCurveAveragesNeighbours(t *testing.T) {
	history := make([]coolx.Update, 199)
	for i := range history {
		history[i] = coolx.Update{Episodes: 10 * (i + 1), Residual: float64(i)}
	}
	line := LearningCurve(history).Layers[0].(figure.Line)
	if len(line.X) != 100 || line.X[0] != 15 || line.Y[0] != 0.5 || line.X[99] != 1990 || line.Y[99] != 198 {
		t.Errorf("got x = %v and y = %v", line.X, line.Y)
	}
}
