package formats

import (
	"strings"
	"testing"
)

// graphLayouts all hold a square with one diagonal: the path 0, 1, 2, 3 of weights 1, 2 and 3, closed
// by 4, and 0 to 2 of weight 5. Its largest cut parts 0 and 1 from the rest, or 0 and 2, and is 11.
var graphLayouts = map[string]string{
	"names":             "a b 1\nb c 2\nc d 3\nd a 4\na c 5\n",
	"names like u v":    "u v 1\nv w 2\nw x 3\nx u 4\nu w 5\n",
	"names, attributes": "u v {}\nv c {'weight': 2, 'colour': 'a, b'}\nc x {'weight': np.int64(3)}\nx u {'weight': 4}\nu c {'weight': 5}\n",
	"names with blanks": "Gate 1\tGate 2\t1\nGate 2\tGate 3\t2\nGate 3\tGate 4\t3\nGate 4\tGate 1\t4\nGate 1\tGate 3\t5\n",
	"names, counts":     "4 5\na b 1\nb c 2\nc d 3\nd a 4\na c 5\n",
	"tuples":            "(0, 0) (0, 1) 1\n(0, 1) (1, 1) 2\n(1, 1) (1, 0) 3\n(1, 0) (0, 0) 4\n(0, 0) (1, 1) 5\n",
	"title with number": "Problem number 7\n0 1 1\n1 2 2\n2 3 3\n3 0 4\n0 2 5\n",
	"comments":          "% sym weighted\nc a graph\n0 1 1 # first\n1 2 2\n// more\n2 3 3\n3 0 4\n0 2 5\n",
	"large ids":         "10,20,1\n20,30,2\n30,9000000000,3\n9000000000,10,4\n10,30,5\n",
	"count, from 1":     "4\n1 2 1\n2 3 2\n3 4 3\n4 1 4\n1 3 5\n",
	"counts in CSV":     "4,5\n1,2,1\n2,3,2\n3,4,3\n4,1,4\n1,3,5\n",
	"third word":        "4 5 J\n1 2 1\n2 3 2\n3 4 3\n4 1 4\n1 3 5\n",
	"Gephi":             "Source,Target,Type,Id,Weight\n0,1,Undirected,0,1\n1,2,Undirected,1,2\n2,3,Undirected,2,3\n3,0,Undirected,3,4\n0,2,Undirected,4,5\n",
	"edge ids":          "id,from,to,weight\n1,0,1,1\n2,1,2,2\n3,2,3,3\n4,3,0,4\n5,0,2,5\n",
	"saved twice":       "Unnamed: 0,u,v,w\n0,0,1,1\n1,1,2,2\n2,2,3,3\n3,3,0,4\n4,0,2,5\n",
	"full-width digit":  "０,1,1\n1,2,2\n2,3,3\n3,0,4\n0,2,５\n",
	"code fence":        "```csv\n0,1,1\n1,2,2\n2,3,3\n3,0,4\n0,2,5\n```\n",
	"DIMACS":            "c a graph\np edge 4 5\ne 1 2 1\ne 2 3 2\ne 3 4 3\ne 4 1 4\ne 1 3 5\n",
	"lower half":        "0 0 0 0\n1 0 0 0\n5 2 0 0\n4 0 3 0\n",
	"matrix, title":     "My graph\n4 4\n0 1 5 4\n1 0 2 0\n5 2 0 3\n4 0 3 0\n",
	"matrix, rounding":  "0;1;5;4\n1;0;2;0\n5;2;0;3\n4;0;3,0000000000000004;0\n",
	"labels u v w":      ",u,v,w,x\nu,0,1,5,4\nv,1,0,2,0\nw,5,2,0,3\nx,4,0,3,0\n",
	"labels, remarks":   ",A,B,C,D,note\na,0,1,5,4,fine\nb,1,0,2,0,\nc,5,2,0,3,fine\nd,4,0,3,0,fine\n",
	"labels last":       "d,c,b,a,\n4,5,1,0,a\n0,2,0,1,b\n3,0,2,5,c\n0,3,0,4,d\n",
	"nested lists":      "# a note\nW = np.array([[0, 1, 5, 4],  # first\n [1, 0, 2, 0], [5, 2, 0, 3], [4, 0, 3, 0],])\n",
	"dict":              "My graph\n{('a', 'b'): 1, ('b', \"c\"): 2.0,\n ('c', 'd'): 3, ('d', 'a'): 4e0, ('a', 'c'): 5,}\n",
	"list of tuples":    "edges = [(0, 1, 1), (1, 2, 2.0),\n (2, 3, 3), (3, 0, 4), (0, 2, np.int64(5))]\n",
	"list in JSON":      "[[0, 1, 1], [1, 2, 2], [2, 3, 3], [3, 0, 4], [0, 2, 5]]",
	"edge view":         "EdgeDataView([('a', 'b', {}), ('b', 'c', {'weight': 2}), ('c', 'd', {'weight': 3}), ('d', 'a', {'weight': 4}), ('a', 'c', {'weight': 5})])",
	"items":             "dict_items([((0, 1), 1), ((1, 2), 2), ((2, 3), 3), ((3, 0), 4), ((0, 2), 5)])\n",
	"tuple a line":      "(0, 1, 1)\n(1, 2, 2)\n(2, 3, 3)\n(3, 0, 4)\n(0, 2, 5)\n",
	"key and value":     "Coords\tValues\n  (0, 1)\t1\n(1, 2) 2\n(2, 3): 3,\n(3, 0) 4 # a note\n(0, 2) 5\n",
	"keys in CSV":       "pair,w\n\"(0, 1)\",1\n\"(1, 2)\",2\n\"(2, 3)\",3\n\"(3, 0)\",4\n\"(0, 2)\",5\n,\n",
	"weight first":      "cost,i,j\n1,0,1\n2,1,2\n3,2,3\n4,3,0\n5,0,2\n",
	"weight between":    "from,cost,to\n0,1,1\n1,2,2\n2,3,3\n3,4,0\n0,5,2\n",
	"printed frame":     "   source  target  weight\n0 0 1 1\n1 1 2 2\n2 2 3 3\n3 3 0 4\n4 0 2 5\n",
	"ids":               "1001,1002,1\n1002,1003,2\n1003,1004,3\n1004,1001,4\n1001,1003,5\n",
	"labels of R":       "\"\",\"V1\",\"V2\",\"V3\",\"V4\"\n\"1\",0,1,5,4\n\"2\",1,0,2,0\n\"3\",5,2,0,3\n\"4\",4,0,3,0\n",
	"saved thrice":      ",Unnamed: 0.1,Unnamed: 0,u,v,w\n0,0,0,0,1,1\n1,1,1,1,2,2\n2,2,2,2,3,3\n3,3,3,3,0,4\n4,4,4,0,2,5\n",
	"more attributes":   "source,target,key,weight\n0,1,0,1\n1,2,0,2\n2,3,0,3\n3,0,0,4\n0,2,0,5\n",
	"joined keys":       `{"0,1": 1, "1,2": 2, "2,3": 3, "3,0": 4, "(0, 2)": 5}`,
	"GML": "Creator \"me\"\ngraph\n[ edge [ source 7 target 1 ] edge [ source 1 target 2 weight 2 ] edge [ source 2 target 3 weight 3 ]\n" +
		"edge [ source 3 target 7 weight 4 ] edge [ source 7 target 2 weight 5.0 graphics [ w 1 ] ] # the nodes\n" +
		"node [ id 1 label \"Zo&#235;\" ] node [ id 2 label \"b ]\" ] node [ id 3 label 3 ] node [ id 7 label \"a\" ] ]\n",
	"array": "%%MatrixMarket matrix array real symmetric\n4 4\n0\n1\n5\n4\n0\n2\n0\n0\n3\n0\n",
}

func TestEachLayoutHoldsTheSameGraph(t *testing.T) {
	for name, text := range graphLayouts {
		t.Run(name, func(t *testing.T) {
			for _, saved := range []string{text, utf16LE(strings.ReplaceAll(text, "\n", "\r\n")), strings.ReplaceAll(text, "\n", "\r")} {
				p := mustRead(t, saved, Options{As: AsCut})
				if got := optimumOf(t, p); got != 11 || p.Variables() != 4 || p.Model().NumBonds() != 5 {
					t.Errorf("%v has the largest cut %v", p, got)
				}
			}
		})
	}
}

func TestAGraphWithoutWeights(t *testing.T) {
	for name, text := range map[string]string{
		"counts":            "4 5\n1 2\n2 3\n3 4\n4 1\n1 3\n",
		"count":             "4\n0 1\n1 2\n2 3\n3 0\n0 2\n",
		"highest first":     "4 1\n1 2\n2 3\n3 4\n1 3\n",
		"title":             "2024 results\n0 1\n1 2\n2 3\n3 0\n0 2\n",
		"SNAP":              "# Nodes: 4 Edges: 5\n# FromNodeId\tToNodeId\n0\t1\n1\t2\n2\t3\n3\t0\n0\t2\n",
		"unknown header":    "left,right\n0,1\n1,2\n2,3\n3,0\n0,2\n,\n",
		"names like u v":    "u v\nv c\nc x\nx u\nu c\n",
		"names with blanks": "Gate 1,Gate 2\nGate 2,Gate 3\nGate 3,Gate 4\nGate 4,Gate 1\nGate 1,Gate 3\n",
		"edge ids":          "id,source,target\n1,0,1\n2,1,2\n3,2,3\n4,3,0\n5,0,2\n",
		"remarks":           "source,target,note\n0,1,fine\n1,2,\n2,3,fine\n3,0,fine\n0,2,fine\n",
		"row numbers last":  "target,source,\n0,1,0\n1,2,1\n2,3,2\n3,0,3\n0,2,4\n",
		"printed frame":     "   source  target\n0 0 1\n1 1 2\n2 2 3\n3 3 0\n4 0 2\n",
		"pretty list":       "[(0, 1),\n (1, 2),\n (2, 3),\n (3, 0),\n (0, 2)]\n",
		"list in JSON":      `[["a", "b"], ["b", "c"], ["c", "d"], ["d", "a"], ["a", "c"]]`,
		"tuple a line":      "(0, 1)\n(1, 2)\n(2, 3)\n(3, 0)\n(0, 2)\n",
		"pandas, no names":  ",0,1\n0,0,1\n1,1,2\n2,2,3\n3,3,0\n4,0,2\n",
	} {
		t.Run(name, func(t *testing.T) {
			p := mustRead(t, text, Options{As: AsCut})
			if got := optimumOf(t, p); got != 4 || p.Variables() != 4 || p.Model().NumBonds() != 5 || isInDoubt(p) {
				t.Errorf("%v has the largest cut %v", p, got)
			}
		})
	}
}

func TestATriangleIsNoMatrixWithLabels(t *testing.T) {
	if p := mustRead(t, "1 2\n2 3\n3 1\n", Options{As: AsCut}); optimumOf(t, p) != 2 || p.Variables() != 3 {
		t.Errorf("it is read as %v", p)
	}
}

func TestDamagedLayoutsAreRefused(t *testing.T) {
	const mtx = "%%MatrixMarket matrix coordinate real "
	sparse := func(name, array string) string {
		arrays := map[string]string{
			"format": npyFile("|S3", "", "csr"), "shape": npyFile("|u1", "2,", "\x02\x02"), "data": npyFile("|u1", "1,", "\x07"),
			"indptr": npyFile("|u1", "3,", "\x00\x01\x01"), "indices": npyFile("|u1", "1,", "\x01"),
		}
		arrays[name] = array
		return npzFile(t, arrays)
	}
	for _, c := range []struct{ flags, text, want string }{
		{"--as wrong", "0 1 1\n", "the meanings are qubo, cut"},
		{"--as cut", "4 6\n1 2\n2 3\n3 4\n", "promises 6 terms, but the file has 3"},
		{"--as cut", "3 2\n0 1 1\n1 3 1\n", "variables 0 to 2, but index 3 appears"},
		{"--as qubo", "0 1 1\n1 2\n0 2 1\n0 0 1\n", "line 2: expected 3 cells"},
		{"--as cut", "source,target,weight\n0,1,\n1,2,\n", "line 2: expected 3 cells"},
		{"--as cut", "0,1\n1,2\n2,3\nNaN,0\n", `"NaN" in place of an index`},
		{"--as cut", "0,1,1\n#DIV/0!,2,1\n", "a spreadsheet's error"},
		{"--as cut", "0 1 {'weight': None}\n", `"None" is not a number`},
		{"--as cut", "p edge 2 1\nv 1 5\ne 1 2\n", `line 2: expected "e i j"`},
		{"--as cut", "p edge 3 2\ne 1 2\n", "promises 2 edges, but the file has 1"},
		{"--as cut", "[[0, 1], [2, 0]]", "symmetric or triangular for a pair to count once, but (0, 1) is 1 and (1, 0) is 2"},
		{"--as cut --mirrored", "a b 1\nb a 1\nb c 1\nc d 1\n", `not mirrored, as ("b", "c") is 1 and ("c", "b") is 0`},
		{"--as qubo --mirrored", "0 0 1\n0 1 2\n1 0 2\n0 0 1\n", "gives a linear term once"},
		{"--as qubo", "1 2 3 4 5\n1 2 3 4\n1 2 3 4 5\n", "line 2: the row has 4 cells, but line 1 has 5"},
		{"--as qubo", strings.Repeat("7,2,3,4,5\n", 4), "4 rows and 5 columns"},
		{"--as qubo", strings.Repeat("7,2,3,4,5\n", 6), "6 rows and 5 columns"},
		{"--as qubo", strings.Repeat("7,2,,4,5\n", 5), "a cell is empty"},
		{"--as cut --format matrix", "n/a,3,1\n3,0,2\n1,2,0\n", `"n/a" is not a number`},
		{"--as qubo --format matrix", ",a,b\na,1,2\nc,3,4\n", "different labels"},
		{"--as qubo", "[[1, 2],\n[3]]", "line 2: row 1 has 1 value, but row 0 has 2"},
		{"--as qubo", "[[1 ... 2]]", "NumPy has left out entries"},
		{"--as qubo", "[[1, 2], [3, 4]", "the text ends"},
		{"--as qubo", "{(0, 1): 1, (0, 1): 2}", "Python would keep the last"},
		{"--as qubo", "({(0, 1, 2): 1}, 3)", "a key has 3 variables"},
		{"--as qubo", "{(0, 1): 2 * 3}", `expected "," or "}"`},
		{"--as qubo", "{0: {1: 2}}", "found a list or a dict"},
		{"--as qubo", "{(0, 1): 1, 'offset': 2}", "would be a variable"},
		{"--as qubo", "{" + strings.Repeat("(", 100), "nest more than"},
		{"--as qubo", mtx + "symmetric\n2 2 2\n1 2 1\n2 1 1\n", "both have entries"},
		{"--as qubo", mtx + "general\n2 3 0\n", "must be square"},
		{"--as qubo", "%%MatrixMarket matrix coordinate complex general\n1 1 0\n", "real, integer or pattern"},
		{"--as qubo", npyFile("|O", "", "\x80\x04"), "Python objects"},
		{"--as qubo", npyFile("<c16", "1, 1", strings.Repeat("\x00", 16)), `type "c16" is not read`},
		{"--as qubo", npyFile("|u1", "4,", "1234"), "a matrix has two axes"},
		{"--as qubo", npyFile("|u1", "2, 2", "123"), "cut short"},
		{"--as qubo", npyFile("|u1", "2, 2", "12345"), "more data follows"},
		{"--as qubo", npyFile("<f4", "1, 1", "\x00\x00\xc0\x7f"), "entry (0, 0) of the matrix is NaN"},
		{"--as qubo", npzFile(t, map[string]string{"J": npyFile("|u1", "1, 1", "1"), "b": npyFile("|u1", "1,", "1")}), `holds the arrays "J, b"`},
		{"--as qubo", npzFile(t, map[string]string{"J": npyFile("|u1", "1, 1", "1"), "h": npyFile("|u1", "2,", "12")}), "the matrix has 1 row"},
		{"--as qubo", npzFile(t, map[string]string{"J": "", "h": "", "offset": ""}), `"J.npy": the .npy header is damaged`},
		{"--as qubo", npzFile(t, map[string]string{"J": npyFile("|u1", "1, 1", "1"), "offset": npyFile("|u1", "0,", "")}), "must be one value"},
		{"--as qubo", "i,1,2,3\n0,5,6,7\n1,0,8,9\n2,0,0,4\n", "give every variable a row and a column"},
		{"--as qubo --format matrix", ",-1\n2,3\n", "taken as labels, as they meet in an empty cell"},
		{"--as qubo --format matrix", ",a,b\na,1,2\nb,3,4\nsum,4,6\n", "4 rows and 3 columns"},
		{"--as qubo", "Q = np.triu([[1, 2], [3, 4]])", `the function "np.triu" is not run`},
		{"--as qubo", "p cnf 3 2\n1 2 0\n2 3 0\n", "clauses of a SAT"},
		{"--as qubo", "i,j,value,h\n0,1,2,3\n", "would go unread"},
		{"--as qubo", "[[1, 2, 3], [4, 5, 6]]", "must be square"},
		{"--as qubo", "[(0, 1, 2),\n(1, 2)]", "line 2: an edge has no weight"},
		{"--as cut", "[(0, 1), (1, 2, 3, 4)]", "expected an edge"},
		{"--as cut", "[(0, 1), (1, 2)", "the text ends"},
		{"--as qubo", "(0, 1) 2\n  :\t:\n(8, 9) 1\n", "line 2: expected no more"},
		{"--as qubo", "Q = {(0, 1): 1}\nR = {(0, 1): 2}\n", "line 2: expected no more"},
		{"--as qubo", `{"Q": [[1]]}`, "as nested lists"},
		{"--as cut", "<graphml>\n", "nx.read_graphml"},
		{"--as cut", "graph [ node [ id 0 ] edge [ source 0 target 1 ] ]", `the node "1", which is not declared`},
		{"--as cut", "graph [ node [ id 0 ]\nnode [ id 0 ] ]", `line 2: a second node has the id "0"`},
		{"--as cut", "graph [ node [ id 0 ] edge [ source 0 ] ]", "a source and a target"},
		{"--as cut", "graph [ node [ id 0 ] edge [ source 0 target 0 weight NAN ] ]", "not a finite"},
		{"--as cut", "graph [ node [ id 0 ]", "the text ends"},
		{"--as cut", "graph [ node [ id 0 ] ] graph [ ]", "a second graph"},
		{"--as qubo", "MATLAB 7.3 MAT-file", "the option -v7"},
		{"--as qubo", string(fileCase{file: "dense-q.mat"}.content(t)[:500]), "cut short"},
		{"--as ising", string(fileCase{file: "j-and-h-compressed.mat"}.content(t)[:410]), "cut short"},
		{"", string(fileCase{file: "packed.qs.xz"}.content(t)[:200]), "the xz data is damaged or cut short"},
		{"", `{"problem": {"type": "pubo", "terms": []}}`, "not ising or hobo"},
		{"", `{"problem": {"type": "ising", "terms": [{"w": 1, "ids": [2, 2]}]}}`, "terms[0] joins a variable to itself"},
		{"", `{"problem": {"type": "ising", "terms": [{"ids": [2]}]}}`, "terms[0] needs ids, and a finite number w"},
		{"", "```json\n" + dimodSample + "```\n", "must stand alone"},
		{"--as qubo", `{"problem": {"type": "ising", "terms": [{"w": 1, "ids": [2]}]}}`, "it has spin variables"},
		{"--as qubo", "0\t1\t2\t5\n0\t1\t3\t-1\n0\t2\t3\t2\n1\t2\t3\t7\n", "make_quadratic"},
		{"--as qubo", strings.Repeat("0 1 2\n", 60) + "0 1 2 3\n", "make_quadratic"},
		{"--as qubo", "0\t5\n0\t1\t2\n1\t\t3\n", `line 3: expected "i j value"`},
		{"--as qubo", "i,j,k,w\n0,1,2,3\n", "make_quadratic"},
		{"--as qubo", "[((0, 1, 2), 3), ((0, 1), 2)]", "make_quadratic"},
		{"--as qubo", "3\t2\n1\t2\t5\n2\t3\n", "line 3: expected 3 cells"},
		{"--as qubo", sparse("indices", npyFile("|u1", "1,", "\x02")), "outside the limits"},
		{"--as qubo", sparse("indptr", npyFile("|u1", "3,", "\x00\x01\x00")), "does not fit the other arrays"},
		{"--as qubo", sparse("data", npyFile("|u1", "1,", "\x07"))[:200], "damaged or cut short"},
		{"", "NAME toy\nROWS\n N obj\nCOLUMNS\n x obj 1\nENDATA\n", "an MPS file"},
		{"--as cut", "\\ a note\nMaximize\n obj: x + y\nEnd\n", "an LP file"},
		{"", "\x80\x04\x95", "a Python pickle"},
	} {
		t.Run(c.want, func(t *testing.T) {
			_, err := Read(strings.NewReader(c.text), optionsOf(c.flags))
			wantError(t, err, c.want)
		})
	}
}
