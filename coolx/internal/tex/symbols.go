package tex

import (
	"strings"
	"unicode/utf8"
)

// A Role decides the space around a symbol.
type Role int

// The roles.
const (
	Ordinary Role = iota
	Operator      // binary, or a sign
	Relation
	Closing
)

// A Symbol is what a command stands for.
type Symbol struct {
	Char rune
	Role Role
}

// Each entry is a character and its commands, of which the first is in plain LaTeX.
var tables = map[Role]string{
	Ordinary: `αalpha βbeta γgamma δdelta ϵepsilon εvarepsilon ζzeta ηeta θtheta ϑvartheta ιiota κkappa λlambda μmu νnu ξxi
		πpi ϖvarpi ρrho ϱvarrho σsigma ςvarsigma τtau υupsilon ϕphi φvarphi χchi ψpsi ωomega
		ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega
		∞infty ∂partial ∇nabla ℏhbar ℓell ∑sum ∏prod ∫int ∀forall ∃exists ∅emptyset ¬neg †dagger ′prime ∘circ √surd
		…ldots,dots ⋯cdots ↑uparrow ↓downarrow ⊤top ⟨langle ⌊lfloor ⌈lceil |vert,lvert ‖Vert,lVert`,
	Operator: `×times ±pm ∓mp ⋅cdot ÷div ∗ast ⋆star ∙bullet ⊗otimes ⊕oplus ∩cap ∪cup ∧wedge ∨vee`,
	Relation: `≤leq,le,leqslant ≥geq,ge,geqslant ≠neq,ne ≈approx ∼sim ≃simeq ≡equiv ∝propto ≪ll ≫gg ∈in ∉notin ⊂subset ⊆subseteq
		→rightarrow,to ←leftarrow ↔leftrightarrow ⇒Rightarrow ↦mapsto ⊥perp ∥parallel ∣mid`,
	Closing: `⟩rangle ⌋rfloor ⌉rceil`,
}

var symbols, commands = func() (map[string]Symbol, map[rune]string) {
	// These need a package, and so are read but never written.
	symbols := map[string]Symbol{"lesssim": {'≲', Relation}, "gtrsim": {'≳', Relation}, "rvert": {'|', Closing}, "rVert": {'‖', Closing}}
	commands := map[rune]string{}
	for role, table := range tables {
		for entry := range strings.FieldsSeq(table) {
			char, size := utf8.DecodeRuneInString(entry)
			names := strings.Split(entry[size:], ",")
			commands[char] = names[0]
			for _, name := range names {
				symbols[name] = Symbol{char, role}
			}
		}
	}
	return symbols, commands
}()

// SymbolOf looks up a command such as "beta".
func SymbolOf(command string) (Symbol, bool) {
	symbol, known := symbols[command]
	return symbol, known
}
