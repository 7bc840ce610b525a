package coolx

import "errors"

var errNoPolicy = errors.New("there is no policy")

// A Policy steers episodes: an [Agent], a [Schedule], a [KnobSchedule], a [PolicyFunc] or a type of your own.
type Policy interface {
	// Begin returns the actor of one episode. Several goroutines may call it at once.
	Begin() (Actor, error)
}

// An Actor is asked for each action of one episode in turn, so it may remember earlier steps.
type Actor func(Observation) (Action, error)

// PolicyFunc makes a policy of a function without memory. Several goroutines may call it at once.
type PolicyFunc func(Observation) Action

// Begin implements [Policy].
func (f PolicyFunc) Begin() (Actor, error) {
	if f == nil {
		return nil, errNoPolicy
	}
	return func(o Observation) (Action, error) { return f(o), nil }, nil
}

// A blindPolicy makes no use of the replicas, so an annealer need not be stopped to show them.
type blindPolicy interface{ blind() }

// An EnvChooser is a policy that has its own idea of the environment: a schedule knows its first β,
// and an agent the environment that it was trained in.
type EnvChooser interface {
	Policy
	// ChooseEnv returns the environment to use in place of the usual one.
	ChooseEnv(usual EnvConfig) EnvConfig
}

// EnvFor returns the environment in which [Evaluate] runs the policy, unless it is told otherwise.
func EnvFor(problem *Problem, policy Policy) EnvConfig { return EvalConfig{}.EnvFor(problem, policy) }

func chooseEnv(policy Policy, usual EnvConfig) EnvConfig {
	if chooser, ok := policy.(EnvChooser); ok {
		return chooser.ChooseEnv(usual)
	}
	return usual
}
