package outside

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/coolx-project/cool/coolx/anneal"
	"github.com/coolx-project/cool/coolx/ising"
)

const protocol = 1

// A program that never ends its line must not fill the memory.
const longestGreeting = 1 << 20

func longestAnswer(reads, spins int) int { return 1<<20 + 2*reads*(spins+8) }

type greeting struct {
	Protocol int     `json:"protocol"`
	Timeout  float64 `json:"timeout"`
	anneal.Description
}

func (g *greeting) read(line []byte) error {
	decoder := json.NewDecoder(bytes.NewReader(line))
	decoder.DisallowUnknownFields() // a misspelt key would leave a knob without its bound
	switch err := decoder.Decode(g); {
	case err != nil:
		return fmt.Errorf("its first line is %s, and must describe it in JSON (%w)", excerpt(line), err)
	case g.Protocol != protocol:
		return fmt.Errorf("it speaks protocol %d, and this coolx speaks %d", g.Protocol, protocol)
	case !(g.Timeout >= 0 && g.Timeout <= 1e9):
		return fmt.Errorf("its timeout is %v seconds", g.Timeout)
	case g.Gauges != nil || g.Deterministic:
		return errors.New("it declares gauges or determinism, which only an annealer in Go can have")
	}
	g.Destructive, g.Metered = true, true
	return g.Check()
}

type request struct {
	Model *model `json:"model,omitempty"`
	Legs  []leg  `json:"legs"`
	Reads int    `json:"reads"`
	Seed  uint32 `json:"seed"`
}

type leg struct {
	From   []float64 `json:"from"`
	To     []float64 `json:"to"`
	Sweeps int       `json:"sweeps"`
	Time   float64   `json:"time"`
}

type model struct {
	Fields    []float64 `json:"h"`
	I         []int     `json:"i"`
	J         []int     `json:"j"`
	Couplings []float64 `json:"J"`
}

func newModel(m *ising.Model) *model {
	sent := &model{make([]float64, m.Spins()), []int{}, []int{}, []float64{}}
	for i := range sent.Fields {
		sent.Fields[i] = m.Field(i)
	}
	for bond := range m.Bonds() {
		sent.I, sent.J, sent.Couplings = append(sent.I, bond.I), append(sent.J, bond.J), append(sent.Couplings, bond.Weight)
	}
	return sent
}

func readSamples(line []byte, reads, spins int) (anneal.Snapshot, error) {
	var answer struct {
		Samples []string `json:"samples"`
		Error   string   `json:"error"`
	}
	switch err := json.Unmarshal(line, &answer); {
	case err != nil:
		return anneal.Snapshot{}, fmt.Errorf(`it answered %s, where JSON such as {"samples": ["+-+"]} is due`, excerpt(line))
	case answer.Error != "":
		return anneal.Snapshot{}, fmt.Errorf("it failed: %s", answer.Error)
	case len(answer.Samples) != reads:
		return anneal.Snapshot{}, fmt.Errorf("it returned %d samples for %d reads", len(answer.Samples), reads)
	}
	states := make([]ising.State, reads)
	for read, sample := range answer.Samples {
		if len(sample) != spins {
			return anneal.Snapshot{}, fmt.Errorf("its sample %d has %d spins, and the model has %d", read+1, len(sample), spins)
		}
		states[read] = make(ising.State, spins)
		for i := range spins {
			const between = ',' // '+' and '-' lie on both sides of it
			spin := between - int(sample[i])
			if spin*spin != 1 {
				return anneal.Snapshot{}, fmt.Errorf("its sample %d is %s, and must hold only + and -", read+1, excerpt([]byte(sample)))
			}
			states[read][i] = int8(spin)
		}
	}
	return anneal.NewSnapshot(states)
}

func excerpt(line []byte) string {
	const most = 80
	if line = bytes.TrimSpace(line); len(line) > most {
		return fmt.Sprintf("%q…", line[:most])
	}
	return fmt.Sprintf("%q", line)
}
