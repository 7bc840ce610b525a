package coolx

import (
	"encoding/csv"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// The command in the manifest must give the recipe that the shipped agent holds.
func TestManifestDescribesEveryShippedAgent(t *testing.T) {
	commands := map[string][]string{}
	for _, row := range must(csv.NewReader(strings.NewReader(string(must(os.ReadFile("../data/manifest.csv"))))).ReadAll()) {
		commands[row[0]] = strings.Fields(strings.NewReplacer(" --half", "", " --absolute", " --absolute true", " --exact-reward", " --exact-reward true", " --monotone", " --monotone true").Replace(row[1]))
	}
	paths, size := must(filepath.Glob("../data/agents/*.safetensors")), int64(0)
	for _, path := range paths {
		agent, words, flags := must(LoadAgent(path)), commands["agents/"+filepath.Base(path)], map[string]string{}
		for i := 2; i+1 < len(words); i += 2 {
			flags[strings.TrimPrefix(words[i], "--")] = words[i+1]
		}
		problem, origin := flags["problem"], ""
		if flags["init"] != "" {
			origin = must(LoadAgent("../" + flags["init"])).String()
		}
		for _, name := range []string{"problem", "init", "out"} {
			delete(flags, name)
		}
		want := must(NewConfig(must(OpenProblem(problem)), flags))
		if agent.recipe.fingerprint() != want.fingerprint() || agent.problem != problem || agent.origin != origin || agent.Episodes() < want.Episodes {
			t.Errorf("%s is a %v\nwith %s\nand the manifest gives %s", path, agent, agent.recipe.fingerprint(), want.fingerprint())
		}
		size += must(os.Stat(path)).Size()
	}
	if len(paths) < 25 || size > 37e6 {
		t.Errorf("%d agents take %d bytes; want 25 or more, within 37 MB", len(paths), size)
	}
}
