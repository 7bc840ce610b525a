package coolx

import "testing"

func TestAnAgentBringsItsRecipeMadeGentle(t *testing.T) {
	problem := must(OpenProblem("maxsat:30"))
	for _, name := range []string{"general", "general-large"} {
		agent := must(BuiltinAgent(name))
		config, want := must(ConfigFrom(agent, problem, nil, map[string]string{"clip": "0.1"})), agent.Recipe()
		want.PPO.LearningRate, want.PPO.Clip, want.Episodes = 4e-4, 0.1, 2880
		if config.Init != agent || config.fingerprint() != want.fingerprint() {
			t.Errorf("%s brings\n%s\nwant\n%s", name, config.fingerprint(), want.fingerprint())
		}
		if small := must(ConfigFrom(agent, problem, nil, map[string]string{"batch": "4"})); small.PPO.Group != 4 {
			t.Errorf("a batch of 4 has groups of %d", small.PPO.Group)
		}
		wantError(t, errorOf(ConfigFrom(agent, problem, nil, map[string]string{"network": "compact"})), "has the general network")
		wantError(t, errorOf(ConfigFrom(agent, problem, nil, map[string]string{"preset": "paper"})), "neither network nor preset")
	}
}

// Checkpoints and sweeps of earlier releases hold these recipes.
func TestAnAgentOfTheChosenNetworkGetsTheFullRecipe(t *testing.T) {
	problem := must(OpenProblem("maxsat:30"))
	for name, changes := range map[string]map[string]string{"compact": nil, "general": {"network": "general"}} {
		got, want := must(ConfigFrom(must(BuiltinAgent(name)), problem, nil, changes)), must(NewConfig(problem, changes))
		if got.Init == nil || got.fingerprint() != want.fingerprint() {
			t.Errorf("from %s the recipe is %s", name, got.fingerprint())
		}
	}
}
