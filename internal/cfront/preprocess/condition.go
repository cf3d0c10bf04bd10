package preprocess

import (
	"cmp"
	"math"
	"strings"

	"github.com/antiframe/antiframe/internal/cfront/lex"
)

// A value is an intmax_t or a uintmax_t, which are all the types that #if has.
type value struct {
	n        int64
	unsigned bool
}

func truth(holds bool) value {
	if holds {
		return value{n: 1}
	}
	return value{}
}

// An evaluator reads the expression of an #if. Its methods are told whether the
// operand is live: one that is not has a type, but cannot fail.
type evaluator struct {
	*Preprocessor
	token lex.Token
}

func (p *Preprocessor) condition(f *File, d *part) (holds bool) {
	p.inIf = true
	p.within(f, d, func() {
		e := evaluator{p, p.next()}
		holds = e.list(true).n != 0
		if e.token.Kind != lex.End {
			panic(e.unexpected())
		}
	})
	p.inIf = false
	return holds
}

func (e *evaluator) take() lex.Token {
	t := e.token
	e.token = e.next()
	return t
}

func (e *evaluator) expect(text string) {
	if e.token.Text != text {
		panic(e.unexpected())
	}
	e.take()
}

func (e *evaluator) unexpected() *lex.Error {
	if e.token.Kind == lex.End {
		return e.token.Errorf("the expression of #if is not complete")
	}
	return e.token.Errorf("unexpected '%s' in #if", e.token.Text)
}

func (e *evaluator) list(live bool) value {
	x := e.conditional(live)
	for e.token.Text == "," {
		e.take()
		x = e.conditional(live)
	}
	return x
}

func (e *evaluator) conditional(live bool) value {
	x := e.binary(1, live)
	if e.token.Text != "?" {
		return x
	}
	e.descend(e.take().Span)
	yes := e.list(live && x.n != 0)
	e.expect(":")
	no := e.conditional(live && x.n == 0)
	e.nesting--
	if x.n == 0 {
		yes.n = no.n
	}
	return value{yes.n, yes.unsigned || no.unsigned}
}

// binary reads operators of at least that precedence.
func (e *evaluator) binary(least int, live bool) value {
	x := e.unary(live)
	for lex.Precedence(e.token.Text) >= least {
		op := e.take()
		decided := op.Text == "&&" && x.n == 0 || op.Text == "||" && x.n != 0
		y := e.binary(lex.Precedence(op.Text)+1, live && !decided)
		if (op.Text == "/" || op.Text == "%") && y.n == 0 {
			if y.n = 1; live {
				panic(op.Errorf("division by zero in #if"))
			}
		}
		x = operate(op.Text, x, y)
	}
	return x
}

func operate(op string, x, y value) value {
	unsigned := x.unsigned || y.unsigned
	order, quotient := cmp.Compare(x.n, y.n), x.n/cmp.Or(y.n, 1)
	if unsigned {
		order, quotient = cmp.Compare(uint64(x.n), uint64(y.n)), int64(uint64(x.n)/uint64(cmp.Or(y.n, 1)))
	}
	switch op {
	case "&&":
		return truth(x.n != 0 && y.n != 0)
	case "||":
		return truth(x.n != 0 || y.n != 0)
	case "==", "<=", ">=", "<", ">":
		return truth(strings.IndexByte(op, "<=>"[order+1]) >= 0)
	case "!=":
		return truth(order != 0)
	case "<<", ">>":
		return shift(x, y, op == "<<")
	case "|":
		return value{x.n | y.n, unsigned}
	case "^":
		return value{x.n ^ y.n, unsigned}
	case "&":
		return value{x.n & y.n, unsigned}
	case "+":
		return value{x.n + y.n, unsigned}
	case "-":
		return value{x.n - y.n, unsigned}
	case "*":
		return value{x.n * y.n, unsigned}
	case "/":
		return value{quotient, unsigned}
	}
	return value{x.n - quotient*y.n, unsigned}
}

// shift goes the other way for a negative count, as gcc's does.
func shift(x, count value, left bool) value {
	if count.n < 0 && !count.unsigned {
		count.n, left = -count.n, !left
	}
	switch by := uint64(count.n); {
	case left:
		x.n <<= by
	case x.unsigned:
		x.n = int64(uint64(x.n) >> by)
	default:
		x.n >>= by
	}
	return x
}

func (e *evaluator) unary(live bool) (x value) {
	if e.token.Kind != lex.Punctuator {
		x = e.primary(live)
		e.take()
		return x
	}
	e.descend(e.token.Span)
	switch e.token.Text {
	case "(":
		e.take()
		x = e.list(live)
		e.expect(")")
	case "+", "-":
		x = operate(e.take().Text, value{}, e.unary(live))
	case "~":
		e.take()
		x = operate("^", value{n: -1}, e.unary(live))
	case "!":
		e.take()
		x = truth(e.unary(live).n == 0)
	default:
		panic(e.unexpected())
	}
	e.nesting--
	return x
}

// primary evaluates the current token, and reads whatever else belongs to it.
func (e *evaluator) primary(live bool) value {
	switch t := e.token; t.Kind {
	case lex.Number:
		if n, ok := lex.ParseInteger(t.Text); ok {
			return value{int64(n.Value), n.Unsigned || n.Value > math.MaxInt64}
		}
	case lex.Character:
		return e.character(t)
	case lex.Keyword:
		if live {
			return value{n: e.answer(t)}
		}
		return value{}
	case lex.Name:
		return truth(e.name(t, live))
	}
	panic(e.unexpected())
}

func (e *evaluator) name(t lex.Token, live bool) bool {
	switch t.Text {
	case "defined":
		operand := e.unexpanded()
		enclosed := operand.Text == "("
		if enclosed {
			operand = e.unexpanded()
		}
		if operand.Kind != lex.Name || enclosed && e.unexpanded().Text != ")" {
			panic(t.Errorf("defined needs the name of a macro"))
		}
		return e.macros[operand.Text] != nil
	case "__has_include", "__has_include_next", "__has_include__", "__has_include_next__":
		opening, h, closing := e.next(), e.header(), e.next()
		if opening.Text != "(" || closing.Text != ")" {
			panic(t.Errorf("%s needs a header in parentheses", t.Text))
		}
		return live && e.find(e.files[len(e.files)-1], h, strings.Contains(t.Text, "next")).File != nil
	}
	// The use of a macro that is not defined, such as another compiler's operator, is 0 as well.
	for depth := 0; depth > 0 || e.token == t && e.atParenthesis(); depth += parenthesisStep(e.token) {
		if e.token = e.unexpanded(); e.token.Kind == lex.End {
			panic(e.unexpected())
		}
	}
	return t.Text == "true" && e.Dialect.C23
}

func (e *evaluator) character(t lex.Token) value {
	prefix, body := lex.Unquote(t.Text)
	bits, unsigned := e.Machine.Character(prefix)
	units := lex.AppendUnits(nil, body, int64(bits/8))
	if len(units) == 0 {
		panic(t.Errorf("a character constant is empty"))
	}
	n := units[len(units)-1]
	if prefix == "" && len(units) > 1 {
		n, bits, unsigned = lex.Multicharacter(units), e.Machine.IntBits, false
	}
	spare := value{n: int64(64 - bits)}
	return shift(shift(value{n, unsigned}, spare, true), spare, false)
}
