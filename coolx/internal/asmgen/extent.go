package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

// An extent says what a visit to a node of a graph flips. Its value is the name of the routine.
type extent string

const (
	oneRow    extent = "visitGraph"
	wholeLine extent = "visitLines" // the site's row in each of the slices, which lie stride bytes apart
)

func (e extent) declare(t *target) {
	parameters := "r *byte, rows, nodes, groups []byte, b *byte, sites []byte"
	if e == wholeLine {
		parameters += ", stride, slices int"
	}
	t.function(string(e), "func("+parameters+") (visited int)")
}

// eachRow emits the body for each slice. The addresses move on with it, and come back at the end.
func (e extent) eachRow(label string, body func(), addresses ...Mem) {
	if e == oneRow {
		body()
		return
	}
	left := AllocLocal(8) // no register is free
	MOVQ(Load(Param("slices"), GP64()), left)
	Label(label)
	body()
	stride := Load(Param("stride"), GP64())
	for _, address := range addresses {
		ADDQ(stride, address.Base)
	}
	DECQ(left)
	JNZ(LabelRef(label))
	IMULQ(Load(Param("slices"), GP64()), stride)
	for _, address := range addresses {
		SUBQ(stride, address.Base)
	}
}

func (e extent) declareNEON(a *neon, body func()) {
	parameters := "r pointer, rows slice, nodes slice, groups slice, b pointer, sites slice"
	if e == wholeLine {
		parameters += ", stride int, slices int"
	}
	a.function(string(e), parameters+", visited int", body)
}

func (e extent) eachRowNEON(a *neon, label string, body func(), addresses ...*register) {
	if e == oneRow {
		body()
		return
	}
	stride := a.word("stride")
	a.repeat(label, a.word("slices"), 1, func() {
		body()
		for _, address := range addresses {
			a.emit("ADD R%v, R%v", stride, address)
		}
	})
	length := a.scalar("MUL R%v, R%v,", stride, a.word("slices"))
	for _, address := range addresses {
		a.emit("SUB R%v, R%v", length, address)
	}
}
