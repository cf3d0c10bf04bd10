// Package presburger is linear integer arithmetic: terms, formulas, deciding
// them and projecting variables away.
//
// An [Int], a [Term] and a [Formula] are immutable and safe to share between
// goroutines. Constructors fold constants and divide by common factors, so
// many questions are answered before a [Solver] sees them. Formulas share
// their parts, and every operation costs time in proportion to the number of
// distinct parts.
//
// [NewSolver] gives the built-in engine. It translates formulas into clauses
// over bounds on linear sums; package sat searches the clauses and package
// arith decides the bounds. Package smtlib puts z3 and cvc5 behind the same
// interface. [Implicant] and [Project] generalise from one model.
package presburger

import (
	"math/big"

	"github.com/antiframe/antiframe/internal/presburger/linear"
	"github.com/antiframe/antiframe/internal/presburger/num"
)

type (
	// Int is an immutable integer of any size. The zero value is 0.
	Int = num.Int
	// Var is a variable that ranges over all integers. Callers number their own, from 0.
	Var = linear.Var
	// Monomial is a variable times a coefficient.
	Monomial = linear.Monomial
	// Term is an immutable linear term. The zero value is 0.
	Term = linear.Term
)

// N returns n as an Int.
func N(n int64) Int { return num.N(n) }

// Unsigned returns n as an Int.
func Unsigned(n uint64) Int { return num.Unsigned(n) }

// Pow2 returns 2 to the power n, for n >= 0.
func Pow2(n int) Int { return num.Pow2(n) }

// FromBig returns the value of b.
func FromBig(b *big.Int) Int { return num.FromBig(b) }

// ParseInt reads a decimal integer with an optional sign.
func ParseInt(s string) (Int, bool) { return num.Parse(s) }

// GCD returns the greatest common divisor of |a| and |b|.
func GCD(a, b Int) Int { return num.GCD(a, b) }

// Const returns the term c.
func Const(c Int) Term { return linear.Const(c) }

// Num returns the term n.
func Num(n int64) Term { return linear.Const(num.N(n)) }

// Variable returns the term v.
func Variable(v Var) Term { return linear.Variable(v) }

// Sum returns the sum of c and the monomials, which may come in any order and
// repeat a variable. It takes ownership of the slice.
func Sum(monomials []Monomial, c Int) Term { return linear.Sum(monomials, c) }
