package notebook

import (
	"encoding/json"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/janpfeifer/gonb/gonbui/protocol"

	"github.com/coolx-project/cool/coolx"
	"github.com/coolx-project/cool/coolx/anneal"
	"github.com/coolx-project/cool/coolx/ising"
)

// viewed shows an episode, and returns what the viewer's script gets.
func viewed(t *testing.T, instance ising.Instance, policy coolx.Policy, config coolx.EvalConfig) (r *coolx.Recording, e episode, p packedReplicas) {
	sent := fakeKernel(t)
	r, err := showEpisode(t.Context(), instance, policy, config)
	if err != nil {
		t.Fatal(err)
	}
	page := (*sent)[0].Data[protocol.MIMETextHTML].(string)
	if size := len(page) + len((*sent)[0].Data[protocol.MIMEImagePNG].([]byte))*4/3; size > 490_000 {
		t.Errorf("the viewer takes %d bytes", size)
	}
	if strings.Count(page, "</script>") != 2 {
		t.Error("some text ends a script")
	}
	Check(json.Unmarshal([]byte(regexp.MustCompile(`application/json">(.*?)</script>`).FindStringSubmatch(page)[1]), &[]any{&e, &p}))
	for stop, step := range e.Steps {
		for i, spin := range r.Spins[step].State(p.Replicas - 1)[:p.Spins] {
			if bit := ((stop+1)*p.Replicas-1)*p.Spins + i; (p.Down[bit/8]>>(bit%8)&1 == 1) != (spin < 0) {
				t.Fatalf("spin %d is wrong at step %d", i, step)
			}
		}
	}
	return r, e, p
}

func TestViewerShowsAnAgentsEpisode(t *testing.T) {
	glass := Must(Must(coolx.OpenProblem("glass:4")).First(1).Instances())[0]
	r, e, _ := viewed(t, glass, Must(coolx.OpenAgent("general")), coolx.EvalConfig{})
	if len(e.Charts) != 4 || len(e.Steps) != r.Env.Steps+1 {
		t.Fatalf("got %+v", e)
	}
	energy, action, last := e.Charts[1].Curves, e.Charts[3].Curves[0], r.Env.Steps
	for name, pair := range map[string][2]float64{
		"beta": {e.Charts[0].Curves[0].Y[7], r.Beta[7]}, "value": {e.Charts[2].Curves[0].Y[7], r.Value[7]},
		"action": {action.Y[7], r.Thoughts[7].Policy[0].Mean}, "spread": {action.Spread[7], r.Thoughts[7].Policy[0].Deviation},
		"the last energy, beside the ground's": {energy[1].Y[last], energy[2].Y[last]},
	} {
		if math.Abs(pair[0]/pair[1]-1) > 1e-4 {
			t.Errorf("%s: got %v, want %v", name, pair[0], pair[1])
		}
	}
}

func TestViewerOfALargeEpisodeLeavesSomeOut(t *testing.T) {
	env := coolx.DefaultEnv(nil)
	env.Steps, env.Sweeps = 300, 1
	_, e, p := viewed(t, ising.Instance{Model: Must(ising.Glass(40, 0))}, coolx.Linear(0.1, 1), coolx.EvalConfig{Env: env})
	if len(e.Steps) != mostStops || e.Steps[mostStops-1] != 300 || p.Spins >= p.AllSpins || p.Spins < 500 {
		t.Errorf("got %d spins at the steps %v", p.Spins, e.Steps)
	}
}

type namedAnnealer struct{ anneal.Annealer }

func (a namedAnnealer) Describe() anneal.Description {
	d := a.Annealer.Describe()
	d.Name = `</script>$\mine`
	return d
}

func TestViewerShowsAnyAnnealer(t *testing.T) {
	for _, name := range coolx.AnnealerNames() {
		annealer := namedAnnealer{Must(coolx.OpenAnnealer(name))}
		d := annealer.Describe()
		_, e, _ := viewed(t, ising.Instance{Model: Must(ising.Glass(3, 0))}, coolx.Usual(annealer), coolx.EvalConfig{Annealer: annealer})
		var titles []string
		for _, chart := range e.Charts {
			titles = append(titles, chart.Title)
		}
		if want := append(d.KnobNames(), "energy per spin"); !slices.Equal(titles, want) {
			t.Errorf("%s: got the charts %q, want %q", name, titles, want)
		}
	}
}
