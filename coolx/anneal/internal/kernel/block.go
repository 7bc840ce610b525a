package kernel

import (
	"encoding/binary"
	"math"
	"math/bits"

	"github.com/coolx-project/cool/coolx/ising"
)

// Lanes is the number of replicas in a block.
const Lanes = 64

// Down is the byte of a spin that points down. Up is 0.
const Down = 0xFF

// A Row holds one site's spin in every replica of a block.
type Row [Lanes]uint8

// word returns the spins of replicas 8k to 8k+7.
func (r *Row) word(k int) uint64 { return binary.LittleEndian.Uint64(r[8*k : 8*k+8]) }

func (r *Row) setWord(k int, word uint64) { binary.LittleEndian.PutUint64(r[8*k:8*k+8], word) }

func (r *Row) spin(lane int) float64 { return float64(int8(r[lane]) | 1) }

// Bits returns a word whose bit l is set if the spin of replica l is down.
func (r *Row) Bits() (down uint64) {
	for k := range 8 {
		down |= (r.word(k) & everyByte) * 0x0102040810204080 >> 56 << (8 * k)
	}
	return down
}

// Flip reverses the spin of each replica whose bit is set.
func (r *Row) Flip(lanes uint64) {
	for k := range 8 {
		r.flipWord(k, uint8(lanes>>(8*k)))
	}
}

func (r *Row) flipWord(k int, lanes uint8) { r.setWord(k, r.word(k)^byteMasks[lanes]) }

const everyByte = 0x0101010101010101

// byteMasks spreads eight bits over eight bytes.
var byteMasks = func() (masks [256]uint64) {
	for lanes := range masks {
		for l := range 8 {
			masks[lanes] |= uint64(lanes>>l&1) * Down << (8 * l)
		}
	}
	return masks
}()

// registers is the part of a block that assembly reads and writes. The generator knows its layout.
type registers struct {
	random [2][8]uint64      // eight xoroshiro128+ generators
	draws  [Lanes / 4]uint64 // an int16 for each lane, of the latest visit; see draw
	live   uint64            // the lanes that count
	unsure uint64            // the lanes that the latest visit left to the exact rule
	flips  uint64            // accepted proposals in live lanes
}

// A Block is up to 64 replicas with their random numbers.
type Block struct {
	registers
	// Rows has a row for each site and a last one, always up, to which fields couple.
	Rows []Row
}

// NewBlock returns a block of 1 to 64 replicas with every spin up. Seed it before use.
func NewBlock(spins, replicas int) *Block {
	return &Block{registers: registers{live: math.MaxUint64 >> (Lanes - replicas)}, Rows: make([]Row, spins+1)}
}

// Replicas returns the number of lanes in use.
func (b *Block) Replicas() int { return bits.OnesCount64(b.live) }

// Seed starts the block's generators from the stream.
func (b *Block) Seed(stream *Stream) {
	for g := range b.random[0] {
		b.random[0][g], b.random[1][g] = stream.Uint64(), stream.Uint64()
	}
}

// drawAll gives each lane 16 fresh bits: two outputs of each generator.
func (r *registers) drawAll() {
	for g := range r.random[0] {
		s0, s1 := r.random[0][g], r.random[1][g]
		r.draws[g] = s0 + s1
		s0, s1 = xoroshiro(s0, s1)
		r.draws[8+g] = s0 + s1
		r.random[0][g], r.random[1][g] = xoroshiro(s0, s1)
	}
}

func xoroshiro(s0, s1 uint64) (next0, next1 uint64) {
	s1 ^= s0
	return bits.RotateLeft64(s0, 24) ^ s1 ^ s1<<16, bits.RotateLeft64(s1, 37)
}

// drawsOfWord returns the draws of replicas 8k to 8k+7. The order is that of x86's byte unpacking.
func (r *registers) drawsOfWord(k int) *[2]uint64 {
	first := k&1<<3 | k&6
	return (*[2]uint64)(r.draws[first : first+2])
}

// draw returns the lane's latest draw as a number from 0 to 65535.
func (r *registers) draw(lane int) int {
	return int(int16(r.drawsOfWord(lane >> 3)[lane>>2&1]>>(lane&3*16))) + drawRange/2
}

const drawRange = 1 << 16

// accepts is the Metropolis rule: flip with probability ceiling · min(1, exp(−β ΔE)).
func (b *Block) accepts(model *ising.Model, site, lane int, beta, ceiling float64) bool {
	return b.drewBelow(lane, ceiling*math.Exp(-beta*max(flipCost(model, b.Rows, site, lane), 0)))
}

// flipCost returns ΔE.
func flipCost(model *ising.Model, rows []Row, site, lane int) float64 {
	field := model.Field(site)
	neighbours, couplings := model.Neighbours(site)
	for k, j := range neighbours {
		field += couplings[k] * rows[j].spin(lane)
	}
	return 2 * rows[site].spin(lane) * field
}

// drewBelow compares the lane's latest draw, as a uniform number of 69 bits, with a probability.
func (r *registers) drewBelow(lane int, probability float64) bool {
	// The further 53 bits are hashed from the generator, not drawn, so that asking changes nothing.
	further := Stream(r.random[0][lane/8] + uint64(lane))
	return (float64(r.draw(lane))+further.Float64())/drawRange < probability
}

// leaveUnsure is the kernel that decides nothing. It serves where float32 cannot bracket.
func (b *Block) leaveUnsure([]int32) (visited int) {
	b.drawAll()
	b.unsure = math.MaxUint64
	return 1
}
