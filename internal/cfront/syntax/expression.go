package syntax

import (
	"cmp"
	"strings"

	"github.com/antiframe/antiframe/internal/cfront/lex"
)

func (p *Parser) expression() Expr {
	start, first := p.here(), p.assignment()
	if !p.accept(",") {
		return first
	}
	list := []Expr{first}
	p.siblings(func() bool {
		list = append(list, p.assignment())
		return p.accept(",")
	})
	return &Comma{p.since(start), list}
}

// optionalExpression reads an expression or nothing, and then the token that ends it.
func (p *Parser) optionalExpression(end string) (x Expr) {
	if !p.at(end) {
		x = p.expression()
	}
	p.expect(end)
	return x
}

func (p *Parser) assignment() Expr {
	start, x := p.here(), p.conditional()
	switch op := p.peek(0).Text; op {
	case "=", "*=", "/=", "%=", "+=", "-=", "<<=", ">>=", "&=", "^=", "|=":
		p.take()
		p.grow()
		y := p.assignment()
		return &Assign{p.since(start), strings.TrimSuffix(op, "="), x, y}
	}
	return x
}

func (p *Parser) conditional() Expr {
	start, x := p.here(), p.binary(1)
	if !p.accept("?") {
		return x
	}
	p.grow()
	yes, no := p.optionalExpression(":"), p.conditional()
	return &Conditional{p.since(start), x, yes, no}
}

// binary reads operators of at least that precedence.
func (p *Parser) binary(least int) Expr {
	start, x := p.here(), p.unary()
	for {
		precedence := lex.Precedence(p.peek(0).Text)
		if precedence < least {
			return x
		}
		p.grow()
		op, y := p.take().Text, p.binary(precedence+1)
		x = &Binary{p.since(start), op, x, y}
	}
}

// unary reads a unary expression or a cast.
func (p *Parser) unary() Expr {
	start := p.here()
	switch op := p.peek(0).Text; op {
	case "&&":
		p.take()
		label := p.name()
		return &LabelAddress{p.since(start), label}
	case "++", "--", "&", "*", "+", "-", "~", "!", "__real__", "__imag__":
		p.take()
		p.grow()
		x := p.unary()
		return &Unary{p.since(start), op, x}
	case "sizeof", "_Alignof", "__alignof__":
		p.take()
		p.grow()
		x := p.typeOrUnary()
		return &Unary{p.since(start), op, x}
	}
	if !p.atTypeInParentheses() {
		return p.postfix(start, p.primary())
	}
	p.grow()
	x := p.typeOrUnary()
	if t, isCast := x.(*TypeName); isCast {
		x = p.unary()
		return &Cast{p.since(start), t, x}
	}
	return x
}

func (p *Parser) atTypeInParentheses() bool { return p.at("(") && p.startsType(p.peek(1)) }

// typeOrUnary reads a type in parentheses, unless that starts a compound literal, or else a unary expression.
func (p *Parser) typeOrUnary() Expr {
	if !p.atTypeInParentheses() {
		return p.unary()
	}
	start, t := p.take().Span, p.typeName()
	if p.expect(")"); !p.at("{") {
		return t
	}
	p.scoped++
	init := p.initList()
	return p.postfix(start, &CompoundLiteral{p.since(start), t, init})
}

// postfix reads the operators that follow x, which began at start.
func (p *Parser) postfix(start lex.Span, x Expr) Expr {
	for ; ; p.grow() {
		switch op := p.peek(0).Text; op {
		case "[":
			p.take()
			i := p.expression()
			p.expect("]")
			x = &Index{p.since(start), x, i}
		case "(":
			p.take()
			args := p.arguments(x)
			x = &Call{p.since(start), x, args}
		case ".", "->":
			p.take()
			name := p.name()
			x = &Member{p.since(start), x, name, op == "->"}
		case "++", "--":
			p.take()
			x = &Postfix{p.since(start), op, x}
		default:
			return x
		}
	}
}

// arguments reads those of a call. A builtin may take types.
func (p *Parser) arguments(callee Expr) (args []Expr) {
	name, _ := callee.(*Name)
	isBuiltin := name != nil && strings.HasPrefix(name.Text, "__builtin_")
	p.list(")", func() {
		switch {
		case isBuiltin && name.Text == "__builtin_offsetof":
			args = append(args, p.partOfType())
		case isBuiltin && p.startsType(p.peek(0)):
			args = append(args, p.typeName())
		default:
			args = append(args, p.assignment())
		}
	})
	return args
}

// partOfType reads the arguments of offsetof as one.
func (p *Parser) partOfType() Expr {
	start, t := p.here(), p.typeName()
	p.expect(",")
	name := p.name()
	return p.postfix(start, &Member{Span: p.since(start), X: &Origin{start, t}, Name: name})
}

func (p *Parser) primary() Expr {
	switch t := *p.peek(0); {
	case t.Kind == lex.Name:
		name := new(p.name())
		p.mentions = append(p.mentions, name)
		return name
	case t.Kind == lex.Number:
		return &Number{p.take().Span, t.Text}
	case t.Kind == lex.Character:
		return &Character{p.take().Span, t.Text}
	case t.Kind == lex.String:
		return p.stringLiteral()
	case t.Text == "_Generic":
		return p.generic()
	case t.Text == "(" && p.peek(1).Text == "{":
		p.take()
		block := p.block()
		p.expect(")")
		return &StatementExpr{p.since(t.Span), block}
	case p.accept("("):
		x := p.expression()
		p.expect(")")
		return x
	}
	panic(p.unexpected("expression"))
}

func (p *Parser) stringLiteral() *String {
	s := &String{Span: p.here()}
	for p.peek(0).Kind == lex.String {
		prefix, body := lex.Unquote(p.take().Text)
		s.Prefix, s.Bodies = cmp.Or(s.Prefix, prefix), append(s.Bodies, body)
	}
	if s.Bodies == nil {
		panic(p.unexpected("a string"))
	}
	s.Span = p.since(s.Span)
	return s
}

func (p *Parser) generic() *Generic {
	n := &Generic{Span: p.take().Span}
	p.expect("(")
	n.X = p.assignment()
	p.expect(",")
	p.list(")", func() {
		var t *TypeName
		if !p.accept("default") {
			t = p.typeName()
		}
		p.expect(":")
		n.Types, n.Choices = append(n.Types, t), append(n.Choices, p.assignment())
	})
	n.Span = p.since(n.Span)
	return n
}
