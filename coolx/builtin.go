package coolx

import (
	"errors"
	"fmt"
	"io/fs"
	"strings"

	"github.com/coolx-project/cool/data"
)

// BuiltinAgent returns one of the shipped agents that serve every size and graph, which are part of
// the library: "general", "compact", "population" or "chosen", or "general-large" for 500 variables and more.
// The agents "quantum" and "path-integral" steer those annealers.
func BuiltinAgent(name string) (*Agent, error) {
	content, err := data.Agents.ReadFile("agents/" + name + ".safetensors")
	if err != nil {
		return nil, fmt.Errorf("there is no built-in agent %q, only general, compact, population, chosen, general-large, quantum and path-integral", name)
	}
	file, err := parseSealed(content)
	if err != nil {
		return nil, err
	}
	return decodeAgent(file, Recipe{})
}

// OpenAgent returns the agent in a file or, if there is no such file, the built-in one of that name.
func OpenAgent(name string) (*Agent, error) {
	agent, err := LoadAgent(name)
	if !errors.Is(err, fs.ErrNotExist) || strings.ContainsAny(name, `./\`) {
		return agent, err
	}
	if agent, err = BuiltinAgent(name); err != nil {
		return nil, fmt.Errorf("there is no file %q, and %w", name, err)
	}
	return agent, nil
}
