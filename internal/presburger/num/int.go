// Package num provides exact integers as plain values.
//
// An [Int] below 2^125 in magnitude lives in two machine words, so the limits
// of C's types and their small multiples never allocate. Larger values move to
// math/big, and move back as soon as they fit again.
package num

import (
	"math/big"
	"math/bits"
	"strconv"
)

// Int is an immutable integer of any size. The zero value is 0.
type Int struct {
	lo  uint64
	hi  int64    // two's complement with lo; ±bigMark when big is set
	big *big.Int // never changed once stored
}

const (
	hiLimit = 1 << 61 // -hiLimit <= hi < hiLimit, so that a sum cannot overflow
	bigMark = 1 << 62 // orders a big value beyond every two-word one
)

// N returns n as an Int.
func N(n int64) Int { return Int{lo: uint64(n), hi: n >> 63} }

// Unsigned returns n as an Int.
func Unsigned(n uint64) Int { return Int{lo: n} }

// Pow2 returns 2 to the power n, for n >= 0.
func Pow2(n int) Int {
	switch {
	case n < 64:
		return Int{lo: 1 << n}
	case n < 125:
		return Int{hi: 1 << (n - 64)}
	}
	return adopt(new(big.Int).Lsh(big.NewInt(1), uint(n)))
}

// FromBig returns the value of b, which the caller may go on to change.
func FromBig(b *big.Int) Int {
	if b.IsInt64() {
		return N(b.Int64())
	}
	return adopt(new(big.Int).Set(b))
}

// Parse reads a decimal integer with an optional sign.
func Parse(s string) (Int, bool) {
	if n, err := strconv.ParseInt(s, 10, 64); err == nil {
		return N(n), true
	}
	b, ok := new(big.Int).SetString(s, 10)
	if !ok {
		return Int{}, false
	}
	return adopt(b), true
}

// adopt takes ownership of b and gives its one canonical representation.
func adopt(b *big.Int) Int {
	if b.BitLen() <= 126 {
		var words [2]uint64
		for i, w := range b.Bits() {
			words[i*bits.UintSize/64] |= uint64(w) << (i * bits.UintSize % 64)
		}
		if a := withSign(words[1], words[0], b.Sign() < 0); fits(a.hi) {
			return a
		}
	}
	return Int{hi: int64(b.Sign()) * bigMark, big: b}
}

func fits(hi int64) bool { return uint64(hi+hiLimit) < 2*hiLimit }

// withSign turns a magnitude below 2^127 into two's complement.
func withSign(hi, lo uint64, negative bool) Int {
	if negative {
		var borrow uint64
		lo, borrow = bits.Sub64(0, lo, 0)
		hi = -hi - borrow
	}
	return Int{lo: lo, hi: int64(hi)}
}

// magnitude returns |a| for a two-word value.
func (a Int) magnitude() (hi, lo uint64) {
	m := withSign(uint64(a.hi), a.lo, a.hi < 0)
	return uint64(m.hi), m.lo
}

// view returns a as a big.Int that must not be changed.
func (a Int) view() *big.Int {
	if a.big != nil {
		return a.big
	}
	hi, lo := a.magnitude()
	words := make([]big.Word, 128/bits.UintSize)
	for i := range words {
		words[i] = big.Word([2]uint64{lo, hi}[i*bits.UintSize/64] >> (i * bits.UintSize % 64))
	}
	b := new(big.Int).SetBits(words)
	if a.hi < 0 {
		b.Neg(b)
	}
	return b
}

// Big returns a as a new big.Int.
func (a Int) Big() *big.Int {
	if a.big != nil {
		return new(big.Int).Set(a.big)
	}
	return a.view()
}

// Int64 returns a, and whether it fits in an int64.
func (a Int) Int64() (int64, bool) { return int64(a.lo), a.hi == int64(a.lo)>>63 }

// Low64 returns a modulo 2^64.
func (a Int) Low64() uint64 {
	if a.big == nil {
		return a.lo
	}
	return a.Mod(Pow2(64)).lo
}

// BitLen returns the number of bits in |a|.
func (a Int) BitLen() int {
	if a.big != nil {
		return a.big.BitLen()
	}
	hi, lo := a.magnitude()
	if hi != 0 {
		return 64 + bits.Len64(hi)
	}
	return bits.Len64(lo)
}

// Sign returns -1, 0 or 1.
func (a Int) Sign() int {
	if a.hi < 0 {
		return -1
	}
	if a.IsZero() {
		return 0
	}
	return 1
}

// IsZero reports whether a is 0.
func (a Int) IsZero() bool { return a.lo|uint64(a.hi) == 0 }

// IsOne reports whether a is 1.
func (a Int) IsOne() bool { return a.lo == 1 && a.hi == 0 }

// IsUnit reports whether a is 1 or -1.
func (a Int) IsUnit() bool { return int64(a.lo) == a.hi|1 && uint64(a.hi+1) < 2 }

// IsNeg reports whether a is below 0.
func (a Int) IsNeg() bool { return a.hi < 0 }

// Cmp returns -1, 0 or 1 as a is below, equal to or above b.
func (a Int) Cmp(b Int) int {
	switch {
	case a.hi < b.hi:
		return -1
	case a.hi > b.hi:
		return 1
	case a.lo < b.lo:
		return -1
	case a.lo > b.lo:
		return 1
	case a.big != nil:
		return a.big.Cmp(b.big)
	}
	return 0
}

// Less reports whether a < b.
func (a Int) Less(b Int) bool { return a.Cmp(b) < 0 }

// Equal reports whether a = b.
func (a Int) Equal(b Int) bool { return a == b || a.big != nil && a.Cmp(b) == 0 }

// Hash returns a number that equal values share.
func (a Int) Hash() uint64 {
	h := a.lo + uint64(a.hi)*0x9e3779b97f4a7c15
	if a.big != nil {
		for _, w := range a.big.Bits() {
			h = h*0x100000001b3 + uint64(w)
		}
	}
	return h
}

// String returns a in decimal.
func (a Int) String() string {
	if n, ok := a.Int64(); ok {
		return strconv.FormatInt(n, 10)
	}
	return a.view().String()
}
