package notebook

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/janpfeifer/gonb/gonbui/protocol"

	"github.com/coolx-project/cool/coolx"
	"github.com/coolx-project/cool/coolx/ising"
)

func TestShippedAgentIsFoundByName(t *testing.T) {
	if ShippedAgent("compact").Fingerprint() != Must(coolx.BuiltinAgent("compact")).Fingerprint() {
		t.Error("the shipped agent compact is not the built-in one")
	}
	for _, name := range []string{"", "glass11", "../agents/wsc", "wsc.safetensors"} {
		if _, err := shippedFile("agents", name, ".safetensors"); err == nil || !strings.Contains(err.Error(), "glass12, ") {
			t.Errorf("%q gave the error %v, which does not list the agents", name, err)
		}
	}
}

func shippedName(config coolx.Config) string {
	name, _ := agentMadeBy(config)
	return name
}

// transferToSide4 is the training that made glass4, as a notebook writes it.
func transferToSide4() coolx.Config {
	config := coolx.DefaultConfig(Must(coolx.OpenProblem("glass:4")))
	config.Init, config.Episodes = ShippedAgent("glass10"), 1600
	config.PPO.LearningRate, config.PPO.Passes, config.PPO.ColderStarts = 0.0015, 1, 0
	return config
}

func TestTrainReturnsTheAgentsThatItsSettingsMadeAndSaysSoOnOneLine(t *testing.T) {
	emptyCache(t)
	sent := fakeKernel(t)
	shippedInUse.names = nil
	for range 2 {
		if Train(coolx.DefaultConfig(clusters)) != ShippedAgent("wsc") || Train(transferToSide4()) != ShippedAgent("glass4") {
			t.Fatal("got other agents than the shipped ones")
		}
	}
	if len(*sent) != 2 || (*sent)[0].DisplayID != (*sent)[1].DisplayID {
		t.Fatalf("got %d outputs, want one line that is replaced once", len(*sent))
	}
	if line := fmt.Sprint((*sent)[1].Data[protocol.MIMETextPlain]); !strings.HasSuffix(line, "settings: wsc, glass4.") {
		t.Errorf("the line is %q", line)
	}
}

func TestAnyOtherValueOfAnySettingLeavesTheShippedAgent(t *testing.T) {
	original, changed := transferToSide4(), map[string]bool{}
	for _, setting := range original.Settings() {
		others := append(strings.FieldsFunc(setting.Allowed, func(r rune) bool { return r == ',' || r == ' ' }), "true", "false", "0.5", "2")
		if number, err := strconv.ParseFloat(setting.Value, 64); err == nil {
			others = append(others, fmt.Sprint(number*(1-1e-12)), fmt.Sprint(number-1))
		}
		for _, other := range others {
			if config := original; config.Set(setting.Name, other) == nil && !slices.Equal(config.Settings(), original.Settings()) {
				changed[setting.Name] = true
				if name := shippedName(config); name != "" {
					t.Errorf("%s = %s gave the shipped agent %s", setting.Name, other, name)
				}
			}
		}
	}
	if shippedName(original) != "glass4" || len(changed) < 40 {
		t.Errorf("the original gave %q, and only %d settings were changed", shippedName(original), len(changed))
	}
}

func TestShippedAgentHangsOnWhatDecidesTheWeightsAndNothingElse(t *testing.T) {
	start := ShippedAgent("glass10")
	weights := start.Weights()
	weights[0]++
	impostor := Must(coolx.NewProblem("glass:4", ising.Instance{Model: Must(ising.Glass(4, 0))}))
	for change, c := range map[string]struct {
		edit func(*coolx.Config)
		want string
	}{
		"threads":                     {func(c *coolx.Config) { c.Threads = 1 }, "glass4"},
		"a callback":                  {func(c *coolx.Config) { c.Progress = func([]coolx.Update) {} }, "glass4"},
		"the instances to test on":    {func(c *coolx.Config) { c.Problem = c.Problem.Validation().First(3) }, "glass4"},
		"a size that ships":           {func(c *coolx.Config) { c.Problem = Must(coolx.OpenProblem("glass:6")) }, "glass6"},
		"a size that does not":        {func(c *coolx.Config) { c.Problem = Must(coolx.OpenProblem("glass:5")) }, ""},
		"other instances of its name": {func(c *coolx.Config) { c.Problem = impostor }, ""},
		"a copy of the start":         {func(c *coolx.Config) { c.Init = Must(coolx.LoadAgent(DataPath("agents", "glass10.safetensors"))) }, "glass4"},
		"no start":                    {func(c *coolx.Config) { c.Init = nil }, ""},
		"a start that reads the same": {func(c *coolx.Config) { c.Init = Must(start.WithWeights(weights)) }, ""},
		"a reward":                    {func(c *coolx.Config) { c.Reward = func(coolx.Episode) float64 { return 1 } }, ""},
	} {
		config := transferToSide4()
		if c.edit(&config); shippedName(config) != c.want {
			t.Errorf("%s: got the shipped agent %q, want %q", change, shippedName(config), c.want)
		}
	}
	config := coolx.DefaultConfig(clusters)
	if config.Init = ShippedAgent("wsc"); shippedName(config) != "" {
		t.Error("to train wsc further gave wsc")
	}
}

func TestAfreshSetsShippedAgentsAside(t *testing.T) {
	emptyCache(t)
	config := coolx.DefaultConfig(clusters)
	if shippedInPlaceOf(config) == nil || Afresh(func() *coolx.Agent { return shippedInPlaceOf(config) }) != nil {
		t.Error("want the shipped agent outside Afresh, and none inside")
	}
}
