package formats

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// viaDimod gives the Python that turns a model into a file that can be read.
func viaDimod(bqm string) string {
	return fmt.Sprintf(`import dimod, json; json.dump(%s.to_serializable(), open("model.json", "w"))`, bqm)
}

var fromLP = viaDimod(`dimod.cqm_to_bqm(dimod.lp.load("model.lp"))[0]`)

const aboutPenalties = "which minimises and turns constraints into penalties"

// refuseForeignBinary names the binary files that people may take for a problem file.
func refuseForeignBinary(magic string) error {
	starts := func(prefixes ...string) bool {
		return slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(magic, prefix) })
	}
	switch {
	case starts("MATLAB 7.3"):
		return errors.New("this is a MAT-file of version 7.3, which is not read: save it in MATLAB with the option -v7")
	case starts("DIMODBQM"):
		return errors.New("this is dimod's binary file, which is not read; convert it in Python: " +
			viaDimod(`dimod.BQM.from_file(open("model.bqm", "rb"))`))
	case starts("DIMODCQM"):
		return fmt.Errorf("this is dimod's binary file of a constrained model, which is not read; convert it in Python, %s: %s",
			aboutPenalties, viaDimod(`dimod.cqm_to_bqm(dimod.CQM.from_file(open("model.cqm", "rb")))[0]`))
	case starts("DIMODQM", "DIMODDQM", "DIMODEXPR"):
		return errors.New("this is dimod's binary file of a model whose variables need not be binary, which is not read: " +
			"state it as a BinaryQuadraticModel, and save its to_serializable() as JSON")
	case starts("\x80\x02", "\x80\x03", "\x80\x04", "\x80\x05"):
		return errors.New("this is a Python pickle, whose loading could run code: print the dict, or write the matrix with numpy.save")
	}
	return nil
}

var (
	lpStart    = regexp.MustCompile(`(?i)\A(?:\s*\\.*\n)*\s*(?:min|max)(?:imi[sz]e|imum)?\b`)
	lpSection  = regexp.MustCompile(`(?im)^\s*(?:subject to|such that|st|s\.t\.|bounds|binary|binaries|bin|end)\s*$|^\s*obj\w*\s*:|\A\s*\w+:.*;`)
	mpsStart   = regexp.MustCompile(`(?ims)^\s*ROWS\s*$\s*[NLGE]\s`)
	buriedJSON = regexp.MustCompile(`(?s)\A\s*[^{\s].*\n\s*\{.*"(variable_type|variable_domain|problem)"\s*:`)
	qplibStart = regexp.MustCompile(`(?im)^\s*[LDCQ][CBMIG][NBLDCQ]\b.*\n\s*(?:min|max)imize\b`)
)

// refuseForeignText names a model in a modelling format. It explains a text that did not read, and
// so cannot turn away one that would.
func refuseForeignText(head []byte, name string) error {
	text := strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(string(head[:min(len(head), 1<<16)]))
	extension := extensionOf(name)
	switch {
	case buriedJSON.MatchString(text):
		return errors.New("a JSON object must stand alone in its file: remove the comments, titles and code fences around it")
	case qplibStart.MatchString(text) || extension == ".qplib":
		return fmt.Errorf("this is a QPLIB file, which is not read; QPLIB offers each instance as an LP file too, "+
			"so convert that in Python, %s: %s", aboutPenalties, fromLP)
	case mpsStart.MatchString(text) || extension == ".mps":
		return fmt.Errorf(`this is an MPS file, which is not read; have your solver write it as an LP file, `+
			`and convert that in Python, %s: %s`, aboutPenalties, fromLP)
	case lpStart.MatchString(text) && lpSection.MatchString(text) || extension == ".lp":
		return fmt.Errorf("this is an LP file, which is not read; convert it in Python, %s: %s", aboutPenalties, fromLP)
	}
	for _, graph := range graphFormats {
		if graph.start.MatchString(text) || extension == "."+graph.extension {
			return fmt.Errorf(`this is a graph in the format %s, which is not read; convert it in Python: `+
				`import networkx as nx; nx.write_edgelist(nx.read_%s("graph.%s"), "graph.edgelist", delimiter="\t")`,
				graph.name, strings.ToLower(graph.name), graph.extension)
		}
	}
	return nil
}

// graphFormats are networkx's other formats, each of which it reads with read_ and the name.
var graphFormats = []struct {
	name, extension string
	start           *regexp.Regexp
}{
	{"GraphML", "graphml", regexp.MustCompile(`<graphml\b`)},
	{"GEXF", "gexf", regexp.MustCompile(`<gexf\b`)},
	{"Pajek", "net", regexp.MustCompile(`(?im)^\*vertices\b`)},
	{"adjlist", "adjlist", regexp.MustCompile(`(?m)\A#.*\n# GMT `)},
}
