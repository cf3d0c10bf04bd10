package num

import (
	"math/big"
	"math/bits"
)

// Add returns a + b.
func (a Int) Add(b Int) Int {
	lo, carry := bits.Add64(a.lo, b.lo, 0)
	if hi := a.hi + b.hi + int64(carry); a.big == b.big && fits(hi) {
		return Int{lo: lo, hi: hi}
	}
	return slowly((*big.Int).Add, a, b)
}

// Sub returns a - b.
func (a Int) Sub(b Int) Int {
	lo, borrow := bits.Sub64(a.lo, b.lo, 0)
	if hi := a.hi - b.hi - int64(borrow); a.big == b.big && fits(hi) {
		return Int{lo: lo, hi: hi}
	}
	return slowly((*big.Int).Sub, a, b)
}

//go:noinline
func slowly(op func(z, x, y *big.Int) *big.Int, a, b Int) Int {
	return adopt(op(new(big.Int), a.view(), b.view()))
}

// Neg returns -a.
func (a Int) Neg() Int { return Int{}.Sub(a) }

// Abs returns |a|.
func (a Int) Abs() Int {
	if a.hi < 0 {
		return a.Neg()
	}
	return a
}

// Mul returns a × b.
func (a Int) Mul(b Int) Int {
	x, y := int64(a.lo), int64(b.lo)
	if a.hi == x>>63 && b.hi == y>>63 {
		high, lo := bits.Mul64(a.lo, b.lo)
		if hi := int64(high) - a.hi&y - b.hi&x; fits(hi) {
			return Int{lo: lo, hi: hi}
		}
	}
	return a.mulWide(b)
}

// AddMul returns a + k × b. It is the inner step of all linear algebra, where
// the numbers nearly always fit in one word.
func (a Int) AddMul(k, b Int) Int {
	x, y := int64(k.lo), int64(b.lo)
	if k.hi == x>>63 && b.hi == y>>63 && a.big == nil {
		high, low := bits.Mul64(k.lo, b.lo)
		lo, carry := bits.Add64(a.lo, low, 0)
		if hi := a.hi + int64(high) - k.hi&y - b.hi&x + int64(carry); fits(hi) {
			return Int{lo: lo, hi: hi}
		}
	}
	switch {
	case k.IsOne():
		return a.Add(b)
	case k.IsUnit():
		return a.Sub(b)
	}
	return a.Add(k.Mul(b))
}

func (a Int) mulWide(b Int) Int {
	if a.big == nil && b.big == nil && a.BitLen()+b.BitLen() <= 125 {
		hi, lo := bits.Mul64(a.lo, b.lo)
		return Int{lo: lo, hi: int64(hi) + a.hi*int64(b.lo) + b.hi*int64(a.lo)}
	}
	return slowly((*big.Int).Mul, a, b)
}

// Div returns a / b rounded down. It panics if b is 0.
func (a Int) Div(b Int) Int {
	q, _ := a.DivMod(b)
	return q
}

// Mod returns a - b × a.Div(b), which has the sign of b.
func (a Int) Mod(b Int) Int {
	_, r := a.DivMod(b)
	return r
}

// CeilDiv returns a / b rounded up.
func (a Int) CeilDiv(b Int) Int {
	q, r := a.DivMod(b)
	if r.IsZero() {
		return q
	}
	return q.Add(N(1))
}

// DivMod returns a.Div(b) and a.Mod(b).
func (a Int) DivMod(b Int) (q, r Int) {
	if b.IsOne() {
		return a, Int{}
	}
	if b.IsUnit() {
		return a.Neg(), Int{}
	}
	if x, y := int64(a.lo), int64(b.lo); a.hi == x>>63 && b.hi == 0 && y > 0 {
		quo, rem := x/y, x%y
		return N(quo + rem>>63), N(rem + rem>>63&y)
	}
	q, r = a.truncatedDiv(b)
	if !r.IsZero() && r.IsNeg() != b.IsNeg() {
		return q.Sub(N(1)), r.Add(b)
	}
	return q, r
}

func (a Int) truncatedDiv(b Int) (q, r Int) {
	ah, al := a.magnitude()
	if a.big != nil || b.big != nil || ah == hiLimit {
		quo, rem := new(big.Int).QuoRem(a.view(), b.view(), new(big.Int))
		return adopt(quo), adopt(rem)
	}
	bh, bl := b.magnitude()
	var qh, ql, rh, rl uint64
	if bh == 0 {
		qh = ah / bl
		ql, rl = bits.Div64(ah%bl, al, bl)
	} else {
		// Estimate from the divisor's top 64 bits; the estimate is at most one short.
		n := uint(bits.LeadingZeros64(bh))
		ql, _ = bits.Div64(ah>>1, ah<<63|al>>1, bh<<n|bl>>(64-n))
		if ql >>= 63 - n; ql != 0 {
			ql--
		}
		ph, pl := bits.Mul64(bl, ql)
		var borrow uint64
		rl, borrow = bits.Sub64(al, pl, 0)
		rh = ah - (ph + bh*ql) - borrow
		if rh > bh || rh == bh && rl >= bl {
			ql++
			rl, borrow = bits.Sub64(rl, bl, 0)
			rh -= bh + borrow
		}
	}
	return withSign(qh, ql, a.IsNeg() != b.IsNeg()), withSign(rh, rl, a.IsNeg())
}

// GCD returns the greatest common divisor of |a| and |b|; GCD(0, 0) is 0.
func GCD(a, b Int) Int {
	if a.IsUnit() || b.IsUnit() {
		return N(1)
	}
	if a.big != nil && b.big != nil {
		return adopt(new(big.Int).GCD(nil, nil, a.big, b.big))
	}
	a, b = a.Abs(), b.Abs()
	for a.hi|b.hi != 0 {
		if b.IsZero() {
			return a
		}
		a, b = b, a.Mod(b)
	}
	x, y := a.lo, b.lo
	for y != 0 {
		x, y = y, x%y
	}
	return Unsigned(x)
}

// LCM returns the least common multiple of two positive numbers.
func LCM(a, b Int) Int { return a.Div(GCD(a, b)).Mul(b) }

// Min returns the smaller of a and b.
func Min(a, b Int) Int {
	if b.Less(a) {
		return b
	}
	return a
}

// Max returns the larger of a and b.
func Max(a, b Int) Int {
	if a.Less(b) {
		return b
	}
	return a
}

// SolveCongruence returns the least x >= 0 for which a × x - b is a multiple of
// m > 0, if there is one. The other solutions differ from it by multiples of period.
func SolveCongruence(a, b, m Int) (x, period Int, ok bool) {
	g, u := bezout(a.Mod(m), m)
	times, rest := b.Mod(m).DivMod(g)
	period = m.Div(g)
	return u.Mul(times).Mod(period), period, rest.IsZero()
}

// bezout returns the greatest common divisor g of a >= 0 and m > 0, and a u for which g ≡ a × u modulo m.
func bezout(a, m Int) (g, u Int) {
	if m.big != nil {
		factor := new(big.Int)
		g = adopt(new(big.Int).GCD(factor, nil, a.view(), m.big))
		return g, adopt(factor)
	}
	// Euclid's algorithm keeps g ≡ a × u and r ≡ a × v.
	g, r, v := m, a, N(1)
	for !r.IsZero() {
		q, rest := g.DivMod(r)
		g, u, r, v = r, v, rest, u.Sub(q.Mul(v))
	}
	return g, u
}
