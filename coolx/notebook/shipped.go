package notebook

import (
	"crypto/rand"
	"encoding/csv"
	"fmt"
	"os"
	"path"
	"slices"
	"strings"
	"sync"

	"github.com/coolx-project/cool/coolx"
)

const agentExtension = ".safetensors"

// ShippedAgent returns an agent of the checkout's data/agents by its name, such as "glass10" or
// "compact". To let a reader edit its recipe, pass that to [Train] instead.
func ShippedAgent(name string) *coolx.Agent { return Must(shippedAgent(name)) }

// loadedAgents holds agents by their path, as a cell asks for the same ones many times.
var loadedAgents sync.Map

func shippedAgent(name string) (*coolx.Agent, error) {
	file, err := shippedFile("agents", name, agentExtension)
	if err != nil {
		return nil, err
	}
	load, _ := loadedAgents.LoadOrStore(file, sync.OnceValues(func() (*coolx.Agent, error) { return coolx.LoadAgent(file) }))
	return load.(func() (*coolx.Agent, error))()
}

// agentMadeBy returns the shipped agent that this very training made, or nil. An agent's file keeps its
// recipe, but only describes the problem and the agent that it started from. The manifest names those.
func agentMadeBy(config coolx.Config) (name string, agent *coolx.Agent) {
	start := config.Init
	config.Init = nil
	key, err := trainingKey(config)
	if err != nil {
		return "", nil
	}
	onlyProblem := func(p *coolx.Problem) string { return coolx.Config{Problem: p}.Fingerprint() }
	wanted := onlyProblem(config.Problem)
	for _, made := range madeBy("train") {
		problem, err := coolx.OpenProblem(made.flag("problem"))
		if err != nil || onlyProblem(problem) != wanted || !made.startsFrom(start) {
			continue
		}
		name = agentName(made.file)
		if agent, err = shippedAgent(name); err != nil || agent.Episodes() < config.Episodes {
			continue
		}
		if theirs, err := trainingKey(coolx.Config{Problem: problem, Recipe: agent.Recipe()}); err == nil && theirs == key {
			return name, agent
		}
	}
	return "", nil
}

func agentName(file string) string { return strings.TrimSuffix(path.Base(file), agentExtension) }

// A manifestRow is a file of the data folder, and the words of the command that made it.
type manifestRow struct {
	file    string
	command []string
}

// flag returns the value that follows --name, or "".
func (r manifestRow) flag(name string) string {
	if i := slices.Index(r.command, "--"+name); 0 <= i && i+1 < len(r.command) {
		return r.command[i+1]
	}
	return ""
}

func (r manifestRow) startsFrom(start *coolx.Agent) bool {
	file := r.flag("init")
	if file == "" || start == nil {
		return file == "" && start == nil
	}
	theirs, err := shippedAgent(agentName(file))
	return err == nil && (theirs == start || theirs.Fingerprint() == start.Fingerprint())
}

// madeBy lists the files that a command of coolx made. Without a checkout there are none.
func madeBy(command string) (made []manifestRow) {
	content, _ := os.ReadFile(DataPath("manifest.csv"))
	rows, _ := csv.NewReader(strings.NewReader(string(content))).ReadAll()
	for _, row := range rows {
		if len(row) == 2 && strings.HasPrefix(row[1], "coolx "+command+" ") {
			made = append(made, manifestRow{row[0], strings.Fields(row[1])})
		}
	}
	return made
}

// shippedInUse is the one line by which a cell says which shipped files stand in for its work.
var shippedInUse = struct {
	sync.Mutex
	id    string
	names []string
}{id: rand.Text()}

func reportShipped(name string) {
	shippedInUse.Lock()
	defer shippedInUse.Unlock()
	if slices.Contains(shippedInUse.names, name) {
		return
	}
	shippedInUse.names = append(shippedInUse.names, name)
	if inKernel { // a log cannot be rewritten, so there each line stands for itself
		name = strings.Join(shippedInUse.names, ", ")
	}
	quietly(shippedInUse.id, "Shipped, and made by these very settings: "+name+".")
}

// shippedFile returns the path of a file in a folder of data, or an error that lists the names there.
func shippedFile(folder, name, extension string) (string, error) {
	entries, err := os.ReadDir(DataPath(folder))
	if err != nil {
		return "", fmt.Errorf("cannot find %q: %w; COOLX_ROOT must name the checkout", name, err)
	}
	var names []string
	for _, entry := range entries {
		if stem, found := strings.CutSuffix(entry.Name(), extension); found {
			names = append(names, stem)
		}
	}
	if !slices.Contains(names, name) {
		return "", fmt.Errorf("data/%s has no %q, only %s", folder, name, strings.Join(names, ", "))
	}
	return DataPath(folder, name+extension), nil
}
