package syntax

import (
	"math/big"
	"strings"

	pb "github.com/antiframe/antiframe/internal/presburger"
)

// These limits keep the stack and the time spent on one token small.
const (
	maxDepth = 1000
	maxBits  = 1 << 18
)

const (
	tooDeep  = "the term is nested deeper than the limit of 1,000 levels"
	tooLarge = "the number is larger than the limit of 262,144 bits"
)

// A starRule says what "*" means outside parentheses.
type starRule bool

const (
	starMultiplies starRule = true
	starSeparates  starRule = false // in the value after "|->"
)

func (p *parser) atTerm() bool {
	k := p.token.kind
	return k == tokName || k == tokNumber || k == tokOpen || k == tokMinus
}

func (p *parser) term(star starRule) pb.Term {
	t := p.product(star)
	// Adding up as we go would be quadratic in a long sum, so its tail is gathered first.
	const short = 8
	var tail []pb.Monomial
	for p.token.kind == tokPlus || p.token.kind == tokMinus {
		sign := pb.N(1)
		if p.token.kind == tokMinus {
			sign = pb.N(-1)
		}
		p.advance()
		u := p.product(star)
		if len(t.Monomials()) < short {
			t = t.AddScaled(sign, u)
			continue
		}
		u = u.Scale(sign)
		t, tail = t.WithConstant(t.Constant().Add(u.Constant())), append(tail, u.Monomials()...)
	}
	if tail != nil {
		t = pb.Sum(append(tail, t.Monomials()...), t.Constant())
	}
	return t
}

func (p *parser) product(star starRule) pb.Term {
	t := p.factor()
	for star == starMultiplies && p.token.kind == tokStar {
		if ahead := p.lexer; startsOnlyAnAtom(ahead.next().kind) {
			break
		}
		at := p.token.position
		p.advance()
		t = p.multiply(t, p.factor(), at)
	}
	return t
}

func startsOnlyAnAtom(k kind) bool { return k == tokArray || k == tokEmp }

func (p *parser) multiply(t, u pb.Term, at position) pb.Term {
	if !t.IsConst() {
		t, u = u, t
	}
	if !t.IsConst() {
		p.fail(at, "a product of variables is non-linear: one side of \"*\" must be a number")
		return t
	}
	u = u.Scale(t.Constant())
	bits := u.Constant().BitLen()
	for _, x := range u.Monomials() {
		bits = max(bits, x.Coef.BitLen())
	}
	if bits > maxBits {
		p.fail(at, tooLarge)
	}
	return u
}

func (p *parser) factor() pb.Term {
	switch first := p.token; first.kind {
	case tokName:
		p.advance()
		return p.variable(first.text)
	case tokNumber:
		n := p.number()
		if p.token.kind == tokName || p.token.kind == tokOpen {
			return p.multiply(n, p.factor(), first.position)
		}
		return n
	case tokMinus, tokOpen:
		return p.nested()
	}
	p.expected("a term")
	return pb.Term{}
}

// nested reads a negation, or a term in parentheses.
func (p *parser) nested() pb.Term {
	p.depth++
	defer func() { p.depth-- }()
	if p.depth > maxDepth {
		p.fail(p.token.position, tooDeep)
		return pb.Term{}
	}
	if p.take(tokMinus) {
		return p.factor().Neg()
	}
	p.advance()
	t := p.term(starMultiplies)
	p.expect(tokClose, `")"`)
	return t
}

func (p *parser) variable(name string) pb.Term {
	v, known := p.bound[name]
	if !known {
		if v, known = p.free[name]; !known {
			v = p.scope.Fresh(name)
			p.free[name] = v
		}
	}
	return pb.Variable(v)
}

func (p *parser) number() pb.Term {
	var n pb.Int
	text := p.token.text
	switch {
	case len(text) > maxBits/3: // not worth converting: each digit has more than three bits
		n = pb.Pow2(maxBits)
	case strings.ContainsAny(text, "xX"):
		hexadecimal, _ := new(big.Int).SetString(text[2:], 16)
		n = pb.FromBig(hexadecimal)
	default:
		n, _ = pb.ParseInt(text)
	}
	if n.BitLen() > maxBits {
		p.fail(p.token.position, tooLarge)
	}
	p.advance()
	return pb.Const(n)
}
