package main

import (
	"log"
	"slices"
	"strconv"
	"strings"
)

// A register prints as its number, which it has once its routine has ended.
type register struct {
	isVector    bool
	pinned      bool // to a number of the routine's choice
	number      int
	first, last int // the instructions between which it holds a value
}

func (r *register) String() string { return strconv.Itoa(r.number) }

// constantsBase points to the file's constants.
const constantsBase = "R26"

// generalRegisters leaves out R16 and R17, which are the linker's, R18, which Apple and Windows
// reserve, and R27 to R30, which are Go's scratch register, goroutine, frame pointer and link.
var generalRegisters = []int{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 19, 20, 21, 22, 23, 24, 25}

const vectorRegisters = 32

// allocate numbers the registers of a routine by a linear scan. Nothing is ever spilled.
func allocate(routine string, body []instruction) {
	registers := lifetimes(body)
	for i, r := range registers {
		if r.pinned {
			continue
		}
		free := slices.Clone(generalRegisters)
		if r.isVector {
			free = nil
			for number := range vectorRegisters {
				free = append(free, number)
			}
		}
		for j, other := range registers {
			// A result may take the place of a source that its instruction is the last to read.
			if other.isVector == r.isVector && (other.pinned || j < i && (other.last > r.first || other.first == r.first)) {
				free = slices.DeleteFunc(free, func(number int) bool { return number == other.number })
			}
		}
		if len(free) == 0 {
			log.Fatalf("%s runs out of registers at %q", routine, body[r.first].format)
		}
		r.number = free[0]
	}
}

// lifetimes returns the registers in the order of their first use. One that enters a loop lives to its end.
func lifetimes(body []instruction) (registers []*register) {
	labels := map[string]int{}
	for at, i := range body {
		for _, operand := range i.operands {
			if r, ok := operand.(*register); ok {
				if r.last = at; !slices.Contains(registers, r) {
					r.first, registers = at, append(registers, r)
				}
			}
		}
		if label, ok := strings.CutSuffix(i.format, ":"); ok {
			labels[label] = at
		} else if start, jumpsBack := labels[i.format[strings.LastIndex(i.format, " ")+1:]]; jumpsBack {
			for _, r := range registers {
				if r.first < start && r.last > start {
					r.last = at
				}
			}
		}
	}
	return registers
}
