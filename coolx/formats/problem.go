package formats

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/coolx-project/cool/coolx/internal/doubt"
	"github.com/coolx-project/cool/coolx/internal/lex"
	"github.com/coolx-project/cool/coolx/ising"
)

// A Domain is the pair of values that a variable takes.
type Domain string

// Spin up is 1 in both domains. The two sides of a cut are spins.
const (
	Spin   Domain = "spin"   // −1 or +1
	Binary Domain = "binary" // 0 or 1
)

// A Sense says which way the objective improves.
type Sense string

// The two senses.
const (
	Minimize Sense = "min"
	Maximize Sense = "max"
)

// A Problem is an Ising, QUBO or Max-Cut problem in its author's own terms: labels, domain, sense
// and units. It never changes, so goroutines may share it.
type Problem struct {
	objective
	name   string
	format Format
	notes  doubt.Notes
	first  int     // variables count up from first, unless they have labels
	labels []label // nil for numbered variables
	model  *ising.Model
}

// Name returns the name of the file, with "#3" added for the third problem of several.
func (p *Problem) Name() string { return p.name }

// Format returns the format that was read, or "" for a problem built from terms.
func (p *Problem) Format() Format { return p.format }

// Domain returns the values that the variables take.
func (p *Problem) Domain() Domain { return p.domain }

// Sense says whether the objective is minimised or maximised.
func (p *Problem) Sense() Sense { return p.sense }

// Meaning says what the numbers of the problem stand for.
func (p *Problem) Meaning() Meaning { return p.meaning }

// Offset returns the constant term of the objective.
func (p *Problem) Offset() float64 { return p.scale * p.offset }

// Variables returns the number of variables.
func (p *Problem) Variables() int { return len(p.linear) }

// Labels returns what the file calls each variable. Variable i is spin i of the model.
func (p *Problem) Labels() []string {
	labels := make([]string, p.Variables())
	for i := range labels {
		labels[i] = p.label(i).text
	}
	return labels
}

// Label returns entry i of Labels.
func (p *Problem) Label(i int) string { return p.label(i).text }

func (p *Problem) label(i int) label {
	if p.labels == nil {
		return label{text: strconv.Itoa(p.first + i)}
	}
	return p.labels[i]
}

// Model returns the Ising model whose ground states solve the problem. Up to rounding, its energy
// is the objective if that is minimised, and minus the objective if it is maximised.
func (p *Problem) Model() *ising.Model { return p.model }

// Energy returns the model's energy at a value of the objective, such as a target.
func (p *Problem) Energy(objective float64) float64 { return p.sign() * objective }

// Values returns the value of each variable in a state of the model.
func (p *Problem) Values(s ising.State) ([]int, error) {
	if err := s.Check(p.Variables()); err != nil {
		return nil, err
	}
	values := make([]int, len(s))
	for i, spin := range s {
		values[i] = p.value(spin)
	}
	return values, nil
}

// State is the inverse of Values.
func (p *Problem) State(values []int) (ising.State, error) {
	s := make(ising.State, len(values))
	for i, v := range values {
		switch v {
		case 1:
			s[i] = 1
		case p.value(-1):
			s[i] = -1
		default:
			return nil, fmt.Errorf("entry %d of the state is %d, not %d or 1", i, v, p.value(-1))
		}
	}
	if err := s.Check(p.Variables()); err != nil {
		return nil, err
	}
	return s, nil
}

// Objective evaluates a state with the problem's own coefficients, so it is free of the rounding
// that the conversion to a model brings.
func (p *Problem) Objective(s ising.State) (float64, error) {
	if err := s.Check(p.Variables()); err != nil {
		return 0, err
	}
	return p.evaluate(s), nil
}

// Reading says on one line how the input was understood, with every skipped line. What is in doubt
// follows "guess:" or "warning:". Show it to the user, as files that look alike can differ.
func (p *Problem) Reading() string {
	formula := p.formula
	if p.offset != 0 {
		formula = strings.Replace(fmt.Sprintf("%s + %v", formula, p.offset), "+ -", "− ", 1)
	}
	if p.scale != 1 {
		formula = fmt.Sprintf("%v × (%s)", p.scale, formula)
	}
	reading := fmt.Sprintf("%s %s, %s, %s", p.sense, formula,
		lex.Count(p.Variables(), string(p.domain)+" variable"), lex.Count(p.model.NumBonds(), "coupling"))
	if p.format != "" {
		reading = string(p.format) + ": " + reading
	}
	for _, note := range p.notes {
		reading += "; " + note.String()
	}
	return reading
}

// Doubts returns the guesses and warnings of the reading, which the user should check.
func (p *Problem) Doubts() (doubts []string) {
	for _, note := range p.notes {
		if note.Doubt != "" {
			doubts = append(doubts, note.String())
		}
	}
	return doubts
}

// String returns the name and the reading.
func (p *Problem) String() string {
	if p.name == "" {
		return p.Reading()
	}
	return p.name + ", read as " + p.Reading()
}
