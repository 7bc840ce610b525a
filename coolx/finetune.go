package coolx

import (
	"fmt"
	"maps"

	"github.com/coolx-project/cool/coolx/anneal"
)

// ConfigFrom is [NewConfigFor] for a training that starts from an agent, unless that is nil.
//
// The agent brings its network and its recipe, made short and gentle so that it keeps what it knows.
// Only a network that the problem and the settings would choose anyway gets their full recipe, as when
// an agent for one size of glass starts that for the next.
func ConfigFrom(agent *Agent, problem *Problem, annealer anneal.Annealer, changes map[string]string) (Config, error) {
	config, err := NewConfigFor(problem, annealer, changes)
	if err != nil || agent == nil {
		return config, err
	}
	if err := agent.check(); err != nil {
		return Config{}, err
	}
	own := agent.recipe
	if changes["preset"] == "" && (config.Network.Kind != own.Network.Kind || own.PPO.Large > 0) {
		settings := own.gentleSettings()
		if changes["batch"] != "" { // they follow it down
			delete(settings, "group")
			delete(settings, "minibatches")
		}
		maps.Copy(settings, changes)
		if config, err = NewConfigFor(problem, annealer, settings); err != nil {
			return config, err
		}
		config.Hooks, config.Network.Encode, config.Network.Recur = own.Hooks, own.Network.Encode, own.Network.Recur
	}
	if config.Network.Kind != own.Network.Kind {
		return Config{}, fmt.Errorf("the agent to start from has the %s network, which shares no layer with the %s network: give neither network nor preset",
			own.Network.Kind, config.Network.Kind)
	}
	config.Init = agent
	return config, nil
}

// gentleSettings lists the recipe with few episodes and small steps.
func (r Recipe) gentleSettings() map[string]string {
	r.PPO.LearningRate, r.PPO.ColderStarts = min(r.PPO.LearningRate, 4e-4), 0
	r.Episodes, r.Seed = min(r.Episodes, 2880), 0
	settings := map[string]string{}
	for _, setting := range r.Settings() {
		settings[setting.Name] = setting.Value
	}
	return settings
}
