package soundness

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"math/big"
	"regexp"
	"strings"

	"github.com/antiframe/antiframe/analyzer"
)

// This file reads the expressions of contracts as a user's tool would: from
// their text, and without the code that printed them.

// A valuation gives the values of names, in which p->f reads as p_f and
// strlen(s) as strlen_s. It returns false for a name that it does not know.
type valuation func(name string) (int64, bool)

var (
	strlenCall = regexp.MustCompile(`strlen\((\w+)\)`)
	identifier = regexp.MustCompile(`\b[A-Za-z_]\w*`)
)

// evaluate returns the value of an expression. Truth is 1 and falsehood 0.
func (v valuation) evaluate(text string) (int64, error) {
	flat := strlenCall.ReplaceAllString(strings.ReplaceAll(text, "->", "_"), "strlen_$1")
	// Go's grammar serves, once no name can be one of its keywords.
	tree, err := parser.ParseExpr(identifier.ReplaceAllString(flat, "_$0"))
	if err != nil {
		return 0, fmt.Errorf("%s: %w", text, err)
	}
	value := v.node(tree)
	if value == nil || !value.IsInt64() {
		return 0, fmt.Errorf("%s has no value here", text)
	}
	return value.Int64(), nil
}

// node returns nil for what it cannot evaluate.
func (v valuation) node(tree ast.Expr) *big.Int {
	switch e := tree.(type) {
	case *ast.ParenExpr:
		return v.node(e.X)
	case *ast.BasicLit:
		value, _ := new(big.Int).SetString(e.Value, 10)
		return value
	case *ast.Ident:
		if e.Name == "_true" || e.Name == "_false" {
			return truth(e.Name == "_true")
		}
		if value, known := v(e.Name[1:]); known {
			return big.NewInt(value)
		}
	case *ast.UnaryExpr:
		if e.Op == token.NOT {
			return operate(token.EQL, v.node(e.X), new(big.Int))
		}
		return operate(e.Op, new(big.Int), v.node(e.X))
	case *ast.BinaryExpr:
		return operate(e.Op, v.node(e.X), v.node(e.Y))
	case *ast.CallExpr:
		if name, ok := e.Fun.(*ast.Ident); ok && (name.Name == "_min" || name.Name == "_max") {
			return v.extreme(e.Args, name.Name == "_max")
		}
	}
	return nil
}

func (v valuation) extreme(args []ast.Expr, greatest bool) (best *big.Int) {
	for _, arg := range args {
		value := v.node(arg)
		if value == nil {
			return nil
		}
		if best == nil || value.Cmp(best) > 0 == greatest {
			best = value
		}
	}
	return best
}

func operate(op token.Token, a, b *big.Int) *big.Int {
	if a == nil || b == nil {
		return nil
	}
	switch order := a.Cmp(b); op {
	case token.ADD:
		return new(big.Int).Add(a, b)
	case token.SUB:
		return new(big.Int).Sub(a, b)
	case token.MUL:
		return new(big.Int).Mul(a, b)
	case token.QUO: // rounding down
		if b.Sign() == 0 {
			return nil
		}
		return new(big.Int).Div(new(big.Int).Mul(a, big.NewInt(int64(b.Sign()))), new(big.Int).Abs(b))
	case token.REM:
		return operate(token.SUB, a, operate(token.MUL, b, operate(token.QUO, a, b)))
	case token.LAND:
		return truth(a.Sign() != 0 && b.Sign() != 0)
	case token.LOR:
		return truth(a.Sign() != 0 || b.Sign() != 0)
	case token.EQL, token.NEQ:
		return truth(order == 0 == (op == token.EQL))
	case token.LSS, token.GEQ:
		return truth(order < 0 == (op == token.LSS))
	case token.GTR, token.LEQ:
		return truth(order > 0 == (op == token.GTR))
	}
	return nil
}

func truth(holds bool) *big.Int {
	if holds {
		return big.NewInt(1)
	}
	return new(big.Int)
}

// holds reports whether all the conditions do.
func (v valuation) holds(conditions ...string) (bool, error) {
	for _, condition := range conditions {
		if value, err := v.evaluate(condition); err != nil || value == 0 {
			return false, err
		}
	}
	return true, nil
}

// A span is the bytes from from up to but not including to. The zero span is the only empty one.
type span struct{ from, to int64 }

// span returns the bytes that a range needs.
func (v valuation) span(r analyzer.Range) (span, error) {
	if r.When != "" {
		if needed, err := v.holds(r.When); !needed {
			return span{}, err
		}
	}
	from, err := v.evaluate(r.From)
	if err != nil {
		return span{}, err
	}
	to, err := v.evaluate(r.To)
	if err != nil || to <= from {
		return span{}, err
	}
	return span{from, to}, nil
}

// hull returns the least span that holds both.
func (s span) hull(other span) span {
	switch (span{}) {
	case s:
		return other
	case other:
		return s
	}
	return span{min(s.from, other.from), max(s.to, other.to)}
}
