package main

import (
	"encoding/binary"
	"fmt"
	"log"

	"golang.org/x/arch/arm64/arm64asm"
)

// An operation is a vector instruction on the registers d, n and perhaps m, in that order.
type operation struct {
	format string
	opcode uint32 // only for those that Go's assembler lacks
}

func known(mnemonic, lanes string) operation {
	return operation{format: fmt.Sprintf("%s V%%[3]v.%s, V%%[2]v.%[2]s, V%%[1]v.%[2]s", mnemonic, lanes)}
}

func shift(mnemonic, lanes string, by int) operation {
	return operation{format: fmt.Sprintf("%s $%d, V%%[2]v.%s, V%%[1]v.%[3]s", mnemonic, by, lanes)}
}

// The names are Arm's, with the bits of a lane. Floats have 32 unless the name says 64.
var (
	and, orr, eor = known("VAND", "B16"), known("VORR", "B16"), known("VEOR", "B16")
	bsl           = known("VBSL", "B16")                                           // d = d ? n : m, bit by bit
	tbl           = operation{format: "VTBL V%[3]v.B16, [V%[2]v.B16], V%[1]v.B16"} // n[m], or 0 from m = 16 on

	add8, add16   = known("VADD", "B16"), known("VADD", "H8")
	add32, add64  = known("VADD", "S4"), known("VADD", "D2")
	sub8, addp8   = known("VSUB", "B16"), known("VADDP", "B16")
	umin8         = known("VUMIN", "B16")
	cmtst8        = known("VCMTST", "B16")
	cmeq8, cmeq32 = known("VCMEQ", "B16"), known("VCMEQ", "S4")

	// zip interleaves the low or the high halves of n and m, and uzp takes their even or odd lanes.
	zip8  = [2]operation{known("VZIP1", "B16"), known("VZIP2", "B16")}
	zip16 = [2]operation{known("VZIP1", "H8"), known("VZIP2", "H8")}
	uzp8  = [2]operation{known("VUZP1", "B16"), known("VUZP2", "B16")}
	uzp16 = [2]operation{known("VUZP1", "H8"), known("VUZP2", "H8")}

	fmla, fmls     = known("VFMLA", "S4"), known("VFMLS", "S4")
	fmla64, fmls64 = known("VFMLA", "D2"), known("VFMLS", "D2")

	smax8      = operation{"smax v%v.16b, v%v.16b, v%v.16b", 0x4E206400}
	cmhi8      = operation{"cmhi v%v.16b, v%v.16b, v%v.16b", 0x6E203400}
	isNegative = operation{"cmlt v%v.16b, v%v.16b, #0", 0x4E20A800}
	uminv8     = operation{"uminv b%v, v%v.16b", 0x6E31A800}
	umaxv8     = operation{"umaxv b%v, v%v.16b", 0x6E30A800}
	sqsub16    = operation{"sqsub v%v.8h, v%v.8h, v%v.8h", 0x4E602C00}
	ushl32     = operation{"ushl v%v.4s, v%v.4s, v%v.4s", 0x6EA04400}
	mul32      = operation{"mul v%v.4s, v%v.4s, v%v.4s", 0x4EA09C00}
	smin32     = operation{"smin v%v.4s, v%v.4s, v%v.4s", 0x4EA06C00}
	sminv32    = operation{"sminv s%v, v%v.4s", 0x4EB1A800}

	// These narrow into, or widen from, the low or the high half.
	sqxtn16 = [2]operation{{"sqxtn v%v.8b, v%v.8h", 0x0E214800}, {"sqxtn2 v%v.16b, v%v.8h", 0x4E214800}}
	umull16 = [2]operation{{"umull v%v.4s, v%v.4h, v%v.4h", 0x2E60C000}, {"umull2 v%v.4s, v%v.8h, v%v.8h", 0x6E60C000}}
	smull16 = [2]operation{{"smull v%v.4s, v%v.4h, v%v.4h", 0x0E60C000}, {"smull2 v%v.4s, v%v.8h, v%v.8h", 0x4E60C000}}
	smlal16 = [2]operation{{"smlal v%v.4s, v%v.4h, v%v.4h", 0x0E608000}, {"smlal2 v%v.4s, v%v.8h, v%v.8h", 0x4E608000}}

	fadd      = operation{"fadd v%v.4s, v%v.4s, v%v.4s", 0x4E20D400}
	fsub      = operation{"fsub v%v.4s, v%v.4s, v%v.4s", 0x4EA0D400}
	fmul      = operation{"fmul v%v.4s, v%v.4s, v%v.4s", 0x6E20DC00}
	fdiv      = operation{"fdiv v%v.4s, v%v.4s, v%v.4s", 0x6E20FC00}
	fmax      = operation{"fmax v%v.4s, v%v.4s, v%v.4s", 0x4E20F400}
	fmin      = operation{"fmin v%v.4s, v%v.4s, v%v.4s", 0x4EA0F400}
	fcmge     = operation{"fcmge v%v.4s, v%v.4s, v%v.4s", 0x6E20E400}
	fsqrt     = operation{"fsqrt v%v.4s, v%v.4s", 0x6EA1F800}
	scvtf     = operation{"scvtf v%v.4s, v%v.4s", 0x4E21D800}
	fcvtzu    = operation{"fcvtzu v%v.4s, v%v.4s", 0x6EA1B800}
	fmlaFirst = operation{"fmla v%v.4s, v%v.4s, v%v.s[0]", 0x4F801000}
	fmul64    = operation{"fmul v%v.2d, v%v.2d, v%v.2d", 0x6E60DC00}
	fmin64    = operation{"fmin v%v.2d, v%v.2d, v%v.2d", 0x4EE0F400}
	fminp64   = operation{"fminp d%v, v%v.2d", 0x7EF0F800}
)

// assemble returns the instruction's line. A raw encoding must disassemble to what it is meant to be.
func (i instruction) assemble() string {
	text := fmt.Sprintf(i.format, i.operands...)
	if i.opcode == 0 {
		return text
	}
	word := i.opcode
	for n, operand := range i.operands {
		word |= uint32(operand.(*register).number) << [...]int{0, 5, 16}[n]
	}
	decoded, err := arm64asm.Decode(binary.LittleEndian.AppendUint32(nil, word))
	if err != nil {
		log.Fatalf("%#08x is meant to be %q, but is no instruction: %v", word, text, err)
	}
	if got := arm64asm.GNUSyntax(decoded); got != text {
		log.Fatalf("%#08x is meant to be %q, but is %q", word, text, got)
	}
	return fmt.Sprintf("WORD $0x%08x // %s", word, text)
}
