package quantumgain

import "github.com/coolx-project/cool/coolx"

// A Set is a fixed list of test instances, for which the chances of the rivals are stored.
type Set string

// The sets. The families of SetAside were named before any training, and decided nothing.
const (
	Trained  Set = "families of the training"
	SetAside Set = "families set aside"
	Large    Set = "16 qubits"
	Clusters Set = "weak-strong clusters"
)

// Sets lists every set.
func Sets() []Set { return []Set{Trained, SetAside, Large, Clusters} }

// Times lists the anneal times for which the rivals are stored.
func Times() []float64 { return []float64{5, 10, 20} }

// Mixture is the problem that the built-in agent trains on, at 8 to 12 qubits.
const Mixture = "sk:8+sk:12+glass:3+maxcut:9-12+independent:9-12+qubo:9-12+wishart:9-12+bisection:9-12+salesman:9-12"

var problems = map[Set]struct {
	name      string
	instances int // of each family
}{
	Trained:  {Mixture, 20},
	SetAside: {"regular:9-12+heavy:9-12+maxsat:9-12+colouring:9-12+assignment:9-12", 20},
	Large:    {"sk:16+glass:4+maxcut:16+independent:16+qubo:16+wishart:16+bisection:16+salesman:16", 3},
	Clusters: {"wsc", 1},
}

// Problem returns the instances of the set.
func (s Set) Problem() (*coolx.Problem, error) {
	problem, err := coolx.OpenProblem(problems[s].name)
	return problem.First(problems[s].instances), err
}
