// Command dense writes the AVX2 kernels of package dense. Run go generate ./coolx/internal/dense
package main

import (
	"fmt"
	"log"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// width is dense.Width, the entries that one turn of a loop takes.
const width = 16

// A kind is a pair of number types, with the instructions for its fields.
type kind struct {
	name, coupling, field string
	fieldBytes            int
	broadcast, minimum    func(...Op)
	timesSpin, equal      func(a, b, result Op)
	signs                 func(vector, mask Op)
}

var (
	narrow = kind{
		name: "Narrow", coupling: "int16", field: "int32", fieldBytes: 4,
		broadcast: VPBROADCASTD, minimum: VPMINSD, timesSpin: VPSIGND, signs: VMOVMSKPS,
		equal: func(a, b, result Op) { VPCMPEQD(a, b, result) },
	}
	wide = kind{
		name: "Wide", coupling: "float64", field: "float64", fieldBytes: 8,
		broadcast: VBROADCASTSD, minimum: VMINPD, signs: VMOVMSKPD,
		timesSpin: func(a, b, result Op) { VMULPD(a, b, result) },
		equal:     func(a, b, result Op) { VCMPPD(U8(0), a, b, result) },
	}
)

func main() {
	for _, k := range []kind{narrow, wide} {
		k.add()
		k.lowest()
		k.find()
	}
	Generate()
}

func (k kind) isNarrow() bool { return k.fieldBytes == 4 }
func (k kind) lanes() int     { return 32 / k.fieldBytes }
func (k kind) vectors() int   { return width / k.lanes() }

func (k kind) function(name, signature string) {
	TEXT(name+k.name+"AVX2", NOSPLIT, fmt.Sprintf(signature, k.field, k.coupling))
	Doc(fmt.Sprintf("%s%sAVX2 equals %[1]sGo.", name, k.name))
}

func address(parameter string) Mem {
	resolved, err := Param(parameter).Resolve()
	if err != nil {
		log.Fatal(err)
	}
	return resolved.Addr
}

// A loop runs over slices, width entries at a time.
type loop struct{ index, count reg.Register }

func newLoop(slice string) loop {
	l := loop{GP64(), Load(Param(slice).Len(), GP64())}
	XORQ(l.index, l.index)
	return l
}

// current addresses the entry of a slice at which the loop stands.
func (l loop) current(slice string, bytes int) Mem {
	return Mem{Base: Load(Param(slice).Base(), GP64()), Index: l.index, Scale: uint8(bytes)}
}

func (l loop) repeat(body func()) {
	Label("next")
	body()
	ADDQ(U8(width), l.index)
	CMPQ(l.index, l.count)
	JLT(LabelRef("next"))
}

func leave() {
	VZEROUPPER()
	RET()
}

func (k kind) add() {
	k.function("add", "func(to, from []%[1]s, row []%[2]s, factor %[2]s)")
	l, factor := newLoop("to"), YMM()
	to, from := l.current("to", k.fieldBytes), l.current("from", k.fieldBytes)
	var row Mem
	if k.isNarrow() {
		row = l.current("row", 2)
		word := Load(Param("factor"), GP32())
		VMOVD(word, factor.AsX())
		VPBROADCASTD(factor.AsX(), factor)
	} else {
		row = l.current("row", 8)
		VBROADCASTSD(address("factor"), factor)
	}
	l.repeat(func() {
		for v := range k.vectors() {
			sum := YMM()
			if k.isNarrow() {
				// With zeros in the upper halves, a multiply-add of pairs is a signed widening product.
				VPMOVZXWD(row.Offset(16*v), sum)
				VPMADDWD(factor, sum, sum)
				VPADDD(from.Offset(32*v), sum, sum)
			} else {
				VMOVUPD(row.Offset(32*v), sum)
				VFMADD213PD(from.Offset(32*v), factor, sum)
			}
			VMOVDQU(sum, to.Offset(32*v))
		}
	})
	leave()
}

// products returns a function that multiplies vector v of the current fields by their spins.
func (k kind) products(l loop) func(v int) reg.VecVirtual {
	fields, spins := l.current("fields", k.fieldBytes), l.current("spins", k.fieldBytes)
	return func(v int) reg.VecVirtual {
		product := YMM()
		VMOVDQU(fields.Offset(32*v), product)
		k.timesSpin(spins.Offset(32*v), product, product)
		return product
	}
}

func (k kind) lowest() {
	k.function("lowest", "func(fields, spins []%[1]s) %[1]s")
	l := newLoop("fields")
	product := k.products(l)
	var minima []reg.VecVirtual // several, so that no comparison waits for the one before
	for v := range k.vectors() {
		minima = append(minima, product(v))
	}
	l.repeat(func() {
		for v, least := range minima {
			k.minimum(product(v), least, least)
		}
	})
	for _, other := range minima[1:] {
		k.minimum(other, minima[0], minima[0])
	}
	least, other := minima[0].AsX(), XMM()
	VEXTRACTI128(U8(1), minima[0], other)
	k.minimum(other, least, least)
	for bytes := 8; bytes >= k.fieldBytes; bytes /= 2 {
		VPSRLDQ(U8(bytes), least, other)
		k.minimum(other, least, least)
	}
	VZEROUPPER()
	if k.isNarrow() {
		result := GP32()
		VMOVD(least, result)
		Store(result, ReturnIndex(0))
	} else {
		Store(least, ReturnIndex(0))
	}
	RET()
}

func (k kind) find() {
	k.function("find", "func(fields, spins []%[1]s, product %[1]s) int")
	l, wanted, matches := newLoop("fields"), YMM(), GP32()
	product := k.products(l)
	if k.isNarrow() {
		VMOVD(Load(Param("product"), GP32()), wanted.AsX())
		k.broadcast(wanted.AsX(), wanted)
	} else {
		k.broadcast(address("product"), wanted)
	}
	var equal []reg.VecVirtual
	l.repeat(func() {
		for v := range k.vectors() {
			equal = append(equal, product(v))
			k.equal(wanted, equal[v], equal[v])
		}
		some := YMM()
		VPOR(equal[0], equal[1], some)
		for _, more := range equal[2:] {
			VPOR(more, some, some)
		}
		k.signs(some, matches)
		TESTL(matches, matches)
		JNZ(LabelRef("found"))
	})
	MOVQ(I32(-1), l.index)
	Store(l.index, ReturnIndex(0))
	leave()

	Label("found")
	k.signs(equal[0], matches)
	for v := 1; v < len(equal); v++ {
		more := GP32()
		k.signs(equal[v], more)
		SHLL(U8(v*k.lanes()), more)
		ORL(more, matches)
	}
	BSFL(matches, matches)
	ADDQ(matches.As64(), l.index)
	Store(l.index, ReturnIndex(0))
	leave()
}
