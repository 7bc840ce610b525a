package formats

import (
	"bufio"
	"fmt"
	"slices"
	"strings"

	"github.com/coolx-project/cool/coolx/internal/lex"
)

// A Format names a kind of problem file.
type Format string

// The formats that can be read. Latfile, COO, Dimod and CSV can be written too.
const (
	Latfile Format = "latfile" // the paper's instances
	MaxCut  Format = "maxcut"  // Gset, rudy, .mc
	BiqMac  Format = "biqmac"  // Biq Mac's .sparse
	MQLib   Format = "mqlib"   // MQLib's QUBO
	ORLib   Format = "orlib"   // OR-Library's bqp, several problems to a file
	Qbsolv  Format = "qbsolv"  // qbsolv's .qubo
	COO     Format = "coo"     // dimod's coordinate text
	Dimod   Format = "dimod"   // dimod's JSON, schema 3
	BQPJSON Format = "bqpjson" // Los Alamos's bqpjson
	SGS     Format = "sgs"     // the Spin Glass Server's input
	CSV     Format = "csv"     // an edge list, by default of Ising couplings
	QS      Format = "qs"      // QOBLIB's .qs

	// These are bare layouts, which need Options.As unless the file states a vartype.
	Matrix Format = "matrix" // text, CSV, nested lists, MatrixMarket, .npy, .npz or .mat
	Edges  Format = "edges"  // an edge list, with or without counts and weights, also as Python prints it
	DIMACS Format = "dimacs" // a graph under "p edge n m"
	Dict   Format = "dict"   // a printed Python dict
	GML    Format = "gml"    // a graph in the Graph Modelling Language
	Chook  Format = "chook"  // Chook's terms, as text or as JSON, which states its meaning
)

// A layout is one way in which a format is written. Its functions stand in one of the files format_*.go.
type layout struct {
	format     Format
	extensions string
	isMarked   func(*survey) bool // by content that no other layout has; nil if there is none
	read       func(*source) error
	write      func(*bufio.Writer, *Problem) error
}

// Of a format's layouts, the last is the plain one: it is taken unless the file bears the mark of another.
var layouts = []layout{
	{Latfile, ".latfile", nil, readLatfile, writeLatfile},
	{MaxCut, ".mc .rud .rudy", nil, readMaxCut, nil},
	{BiqMac, ".sparse", nil, readCounted, nil},
	{MQLib, "", nil, readCounted, nil},
	{ORLib, "", nil, readORLib, nil},
	{Qbsolv, "", isQbsolv, readQbsolv, nil},
	{COO, ".coo", nil, readCOO, writeCOO},
	{Dimod, "", isDimod, readDimod, writeDimod},
	{BQPJSON, "", isBQPJSON, readBQPJSON, nil},
	{SGS, "", isSGS, readSGS, nil},
	{CSV, ".csv .tsv", nil, readEdges, writeCSV},
	{QS, ".qs", isQS, readCounted, nil},
	{Matrix, "", isArrays, readArrays, nil},
	{Matrix, "", isMatrixMarket, readMatrixMarket, nil},
	{Matrix, "", isNestedLists, readNestedLists, nil},
	{Matrix, "", nil, readDense, nil},
	{Edges, "", isPrintedEdges, readPrintedEdges, nil},
	{Edges, ".edgelist .edges", nil, readEdges, nil},
	{DIMACS, "", isDIMACS, readDIMACS, nil},
	{Dict, "", isDict, readDict, nil},
	{GML, ".gml", isGML, readGML, nil},
	{Chook, "", isChookJSON, readChookJSON, nil},
	{Chook, "", isChookText, readChookText, nil},
}

func plainLayout(format Format) layout {
	for _, l := range slices.Backward(layouts) {
		if l.format == format {
			return l
		}
	}
	return layout{format: format, read: readCounted} // the lookalikes
}

// Formats lists every format.
func Formats() (formats []Format) {
	for _, l := range layouts {
		formats = append(formats, l.format)
	}
	return slices.Compact(formats)
}

// ParseFormat returns the format of a name in any letter case. "gset" and "rudy" are MaxCut, and
// "" stays "", which asks a reader to detect the format.
func ParseFormat(name string) (Format, error) {
	switch format := Format(strings.ToLower(name)); {
	case format == "gset" || format == "rudy":
		return MaxCut, nil
	case format == "" || slices.Contains(Formats(), format):
		return format, nil
	}
	return "", fmt.Errorf("unknown format %s: the formats are %s", lex.Quote(name), strings.Trim(fmt.Sprint(Formats()), "[]"))
}
