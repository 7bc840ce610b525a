package formats

import (
	"fmt"
	"slices"
	"strings"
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
	Matrix Format = "matrix" // text, CSV, nested lists, MatrixMarket, .npy or .npz
	Edges  Format = "edges"  // an edge list, with or without counts and weights, also as Python prints it
	DIMACS Format = "dimacs" // a graph under "p edge n m"
	Dict   Format = "dict"   // a printed Python dict
)

// Formats lists every format.
func Formats() []Format {
	return []Format{Latfile, MaxCut, BiqMac, MQLib, ORLib, Qbsolv, COO, Dimod, BQPJSON, SGS, CSV, QS, Matrix, Edges, DIMACS, Dict}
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
	return "", fmt.Errorf("unknown format %s: the formats are %s", quote(name), strings.Trim(fmt.Sprint(Formats()), "[]"))
}
