package coolx

import (
	"cmp"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/coolx-project/cool/coolx/internal/atomicfile"
	"github.com/coolx-project/cool/coolx/internal/engine"
	"github.com/coolx-project/cool/coolx/internal/safetensors"
	"github.com/coolx-project/cool/coolx/network"
)

const agentFormat, agentVersion = "coolx-agent", 2

// formatVersion is 1 wherever that can hold the agent. A reader of version 1 passes over keys that it
// does not know, and would let an agent for another annealer steer Metropolis.
func (r Recipe) formatVersion() int {
	if r.turnsKnobs() || r.PPO.Large > 0 {
		return 2
	}
	return r.Env.formatVersion()
}

func (c EnvConfig) formatVersion() int {
	if !c.Annealer.IsMetropolis() || c.Monotone {
		return 2
	}
	return 1
}

// Save writes the agent as a safetensors file. A failure leaves an existing file as it was.
func (a *Agent) Save(path string) error { return a.save(path, "F32") }

// SaveHalf is Save in half precision, which halves the file and changes actions in their fourth digit.
func (a *Agent) SaveHalf(path string) error { return a.save(path, "F16") }

func (a *Agent) save(path, storedAs string) error {
	if err := a.check(); err != nil {
		return err
	}
	const largestHalf = 65504
	if storedAs == "F16" && slices.ContainsFunc(a.weights, func(w float32) bool { return max(w, -w) > largestHalf }) {
		return fmt.Errorf("cannot write %s: a weight is too large for half precision", path)
	}
	return writeSealed(path, a.encode(storedAs))
}

// storedParts maps keys of the metadata to the values that they hold as JSON.
func (r *Recipe) storedParts() map[string]any {
	return map[string]any{
		"environment": &r.Env, "network": &r.Network, "actions": &r.Actions, "ppo": &r.PPO,
		"planned_episodes": &r.Episodes, "seed": &r.Seed,
	}
}

func (a *Agent) encode(storedAs string) safetensors.File {
	file := safetensors.File{Tensors: encodeHistory(a.history), Metadata: map[string]string{
		"format": agentFormat, "format_version": strconv.Itoa(a.recipe.formatVersion()),
		"problem": a.problem, "origin": a.origin, "custom_graph": "",
		"spins": strconv.Itoa(a.engine.Shape().Spins), "episodes": strconv.Itoa(a.Episodes()),
	}}
	if a.commit != "" {
		file.Metadata["commit"] = a.commit
	}
	if a.engine.Structure != "" {
		file.Metadata["custom_graph"] = structurePrefix + a.engine.Structure
	}
	if a.hooks != nil {
		file.Metadata["hooks"] = strings.Join(a.hooks, " ")
		file.Metadata["own_features"] = strconv.Itoa(a.ownFeatures)
	}
	for key, part := range a.recipe.storedParts() {
		text, _ := json.Marshal(part) // a checked recipe holds no NaN
		file.Metadata[key] = string(text)
	}
	for _, t := range a.engine.Tensors {
		file.Tensors[weightsPrefix+t.Name] = safetensors.New(storedAs, t.In(a.weights), t.Dimensions...)
	}
	return file
}

const weightsPrefix = "network/"

// structurePrefix marks a custom_graph that hashes what the network computes. One without it hashes the graph's text.
const structurePrefix = "structure:"

// LoadAgent reads an agent, or the agent in a checkpoint.
func LoadAgent(path string) (*Agent, error) { return LoadAgentWith(path, Recipe{}) }

// LoadCustomAgent is [LoadAgentWith] for an agent whose only code is its network.
func LoadCustomAgent(path string, custom network.Config) (*Agent, error) {
	return LoadAgentWith(path, Recipe{Network: custom})
}

// LoadAgentWith is LoadAgent for an agent that acts through functions of your own. A file holds no
// code, so it takes Encode, Recur, Backend, the [Hooks] and an annealer that is not built in from the
// given recipe, and all else from the file.
func LoadAgentWith(path string, code Recipe) (*Agent, error) {
	var agent *Agent
	file, err := readSealed(path)
	if err == nil {
		agent, err = decodeAgent(file, code)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot read the agent %s: %w", path, err)
	}
	return agent, nil
}

func decodeAgent(file safetensors.File, code Recipe) (a *Agent, err error) {
	version, _ := strconv.Atoi(file.Metadata["format_version"])
	if err := checkFormat(file.Metadata["format"], agentFormat, version, agentVersion); err != nil {
		return nil, err
	}
	a = &Agent{problem: file.Metadata["problem"], origin: file.Metadata["origin"], commit: file.Metadata["commit"]}
	var recipe Recipe
	var spins, ownFeatures int
	parts := recipe.storedParts()
	parts["spins"] = &spins
	if hooks := file.Metadata["hooks"]; hooks != "" {
		a.hooks = strings.Fields(hooks)
		parts["own_features"] = &ownFeatures
	}
	for _, key := range slices.Sorted(maps.Keys(parts)) {
		if err := json.Unmarshal([]byte(file.Metadata[key]), parts[key]); err != nil {
			return nil, fmt.Errorf("its %s is damaged: %w", key, err)
		}
	}
	if err := checkCode(a.hooks, file.Metadata["custom_graph"] != "", code); err != nil {
		return nil, err
	}
	recipe.Hooks, recipe.Network.Encode, recipe.Network.Recur = code.Hooks, code.Network.Encode, code.Network.Recur
	if _, absent := recipe.Env.Annealer.annealer.(absentAnnealer); absent && !code.Env.Annealer.IsMetropolis() {
		if err := sameKnobs(recipe.Env.Annealer.Describe(), code.Env.Annealer.Describe()); err != nil {
			return nil, err
		}
		recipe.Env.Annealer = code.Env.Annealer
	}
	if err := recipe.Check(); err != nil {
		return nil, err
	}
	if ownFeatures < 0 || ownFeatures > 1<<20 {
		return nil, errors.New("its own_features is damaged")
	}
	a.steering = newSteering(recipe, ownFeatures)
	running := recipe.Network
	running.Backend = code.Network.Backend // the backend that trained it may not be here
	if a.engine, err = engine.New(running, a.shape(spins)); err != nil {
		return nil, err
	}
	if structure, ok := strings.CutPrefix(file.Metadata["custom_graph"], structurePrefix); ok && structure != a.engine.Structure {
		return nil, errOtherNetwork
	}
	if a.history, err = decodeHistory(file.Tensors); err != nil {
		return nil, err
	}
	a.weights, err = decodeWeights(file, weightsPrefix, a.engine)
	return a, err
}

var errOtherNetwork = errors.New("it was trained with another Encode or Recur, which computes something else")

// checkCode requires the functions that an agent acts through, and no others. It can act without its reward.
func checkCode(hooks []string, customNetwork bool, code Recipe) error {
	var missing, surplus []string
	for _, part := range []struct {
		name          string
		needed, given bool
	}{
		{"Network.Encode or Network.Recur", customNetwork, code.Network.Custom()},
		{featuresHook, slices.Contains(hooks, featuresHook), code.Features != nil},
		{moveHook, slices.Contains(hooks, moveHook), code.Move != nil},
	} {
		if part.needed && !part.given {
			missing = append(missing, part.name)
		} else if part.given && !part.needed {
			surplus = append(surplus, part.name)
		}
	}
	switch {
	case missing != nil:
		advice := "coolx.LoadAgentWith(path, config.Recipe)"
		if len(missing) == 1 && customNetwork && code.inUse() == nil && !code.Network.Custom() {
			advice += ", or their network to LoadCustomAgent"
		}
		return fmt.Errorf("it acts through its own %s, and a file holds no code: in Go, pass the recipe with those functions to %s", strings.Join(missing, " and "), advice)
	case surplus != nil:
		return fmt.Errorf("it was trained without %s", strings.Join(surplus, " and "))
	}
	return nil
}

// decodeWeights joins the tensors whose names start with the prefix, in the network's order.
func decodeWeights(file safetensors.File, prefix string, e *engine.Engine) ([]float32, error) {
	var weights []float32
	for _, t := range e.Tensors {
		stored, ok := file.Tensors[prefix+t.Name]
		if !ok || !slices.Equal(stored.Shape, t.Dimensions) {
			return nil, fmt.Errorf("the network needs %s%s of shape %v, and the file has %v", prefix, t.Name, t.Dimensions, stored.Shape)
		}
		values := safetensors.Values[float32](stored)
		if slices.ContainsFunc(values, func(w float32) bool { return !(max(w, -w) <= math.MaxFloat32) }) {
			return nil, fmt.Errorf("%s%s holds a number that is not finite", prefix, t.Name)
		}
		weights = append(weights, values...)
	}
	return weights, nil
}

const checksumKey = "checksum"

func checksum(file safetensors.File) string {
	hash := sha256.New()
	for _, key := range slices.Sorted(maps.Keys(file.Metadata)) {
		if key != checksumKey {
			fmt.Fprintf(hash, "%s\x00%s\x00", key, file.Metadata[key])
		}
	}
	for _, name := range slices.Sorted(maps.Keys(file.Tensors)) {
		fmt.Fprintf(hash, "%s\x00", name)
		hash.Write(file.Tensors[name].Bytes)
	}
	return fmt.Sprintf("%x", hash.Sum(nil))
}

func writeSealed(path string, file safetensors.File) error {
	file.Metadata[checksumKey] = checksum(file)
	return atomicfile.WriteBytes(path, file.Bytes())
}

func readSealed(path string) (safetensors.File, error) {
	content, err := readRegularFile(path)
	if err != nil {
		return safetensors.File{}, err
	}
	return parseSealed(content)
}

func parseSealed(content []byte) (safetensors.File, error) {
	file, err := safetensors.Parse(content)
	if sum := checksum(file); err == nil && cmp.Or(file.Metadata[checksumKey], sum) != sum {
		err = errors.New("it is damaged: the checksum is wrong (after changing it on purpose, drop the checksum from its metadata)")
	}
	return file, err
}
