package coolx

import (
	"crypto/sha256"
	"fmt"
	"strings"

	"github.com/coolx-project/cool/coolx/internal/safetensors"
	"github.com/coolx-project/cool/coolx/internal/settings"
)

// Fingerprint is equal for two configurations that train the same agent. It judges [Hooks], and a
// family or an annealer of your own, by what they do in a few trials.
func (c Config) Fingerprint() string {
	var code string
	if c.Network.Custom() || c.needsTrial() {
		if t, err := NewTrainer(Config{Problem: c.Problem, Recipe: c.Recipe}); err != nil {
			code = err.Error()
		} else {
			code = t.agent.customGraph() + t.trial.digest
		}
	}
	return shortHash(fmt.Appendln(nil, c.Problem.trainingFingerprint(), c.fingerprint(), code, c.Init.weightsFingerprint()))
}

// fingerprint holds every setting in use. Sweeps name their files by it, so it must not change with
// the wording of a help text, or with a new setting.
func (r Recipe) fingerprint() string {
	var text strings.Builder
	for _, s := range settings.Of(&r) {
		if !s.Unused() {
			fmt.Fprintf(&text, "%s=%q ", s.Name, s.String())
		}
	}
	if !r.Env.Annealer.IsMetropolis() {
		text.WriteString(r.Env.Annealer.fingerprint())
	}
	return text.String()
}

// Fingerprint is equal for two agents if their recipes, graphs and weights are. It does not
// cover what their [Hooks] compute.
func (a *Agent) Fingerprint() string {
	if a.check() != nil {
		return ""
	}
	return shortHash(fmt.Appendln(nil, a.recipe.fingerprint(), a.customGraph(), a.weightsFingerprint()))
}

// weightsFingerprint is stored in checkpoints, so it must stay the same in every release.
func (a *Agent) weightsFingerprint() string {
	if a.check() != nil {
		return ""
	}
	return shortHash(safetensors.New("F32", a.weights).Bytes)
}

func shortHash(content []byte) string {
	sum := sha256.Sum256(content)
	return fmt.Sprintf("%x", sum[:16])
}

// customGraph says what a custom network computes, and is empty for a built-in one.
func (a *Agent) customGraph() string {
	if !a.recipe.Network.Custom() {
		return ""
	}
	behaviour, err := a.engine.Behaviour()
	return fmt.Sprint(a.engine.Structure, behaviour, err)
}
