package syntax

import (
	"slices"
	"strings"

	"github.com/antiframe/antiframe/internal/cfront/ctype"
	"github.com/antiframe/antiframe/internal/cfront/lex"
)

// declaration reads a declaration or the definition of a function, of which some attributes have been read.
func (p *Parser) declaration(attributes []Attribute) Node {
	if p.at("_Static_assert") {
		return p.staticAssert()
	}
	n := &Declaration{Span: p.here(), Specifiers: Specifiers{Attributes: attributes}}
	if p.specifiers(&n.Specifiers); p.accept(";") {
		return n
	}
	defines := false
	p.siblings(func() bool {
		d := &Declarator{Span: p.here()}
		p.declarator(d, named)
		p.declare(d.Name, n.Typedef)
		n.Declarators = append(n.Declarators, d)
		if defines = len(n.Declarators) == 1 && p.atBodyOf(d); defines {
			return false
		}
		p.labelAndInitializer(d)
		return p.accept(",")
	})
	if defines {
		return p.function(n)
	}
	p.expect(";")
	return n
}

func (p *Parser) labelAndInitializer(d *Declarator) {
	if p.accept("__asm__") {
		p.expect("(")
		d.Label = p.text()
		p.expect(")")
		d.Attributes = p.attributes(d.Attributes)
	}
	if p.accept("=") {
		d.Init = p.initializer()
	}
}

// Parameters returns the step that makes d a function, or nil if there is none.
func (d *Declarator) Parameters() *Step {
	if last := len(d.Steps) - 1; last >= 0 && d.Steps[last].Kind == ctype.Func {
		return &d.Steps[last]
	}
	return nil
}

func (p *Parser) atBodyOf(d *Declarator) bool {
	f := d.Parameters()
	return f != nil && (p.at("{") || !f.Prototype && len(f.Params) > 0 && p.atDeclaration())
}

func (p *Parser) function(head *Declaration) *Function {
	f := &Function{Span: head.Span, Specifiers: head.Specifiers, Declarator: head.Declarators[0]}
	defer p.closeScope(p.openScope())
	p.grow()
	for _, param := range f.Declarator.Parameters().Params {
		p.declare(param.Declarator.Name, false)
	}
	for !p.at("{") {
		old, ok := p.declaration(nil).(*Declaration)
		if !ok {
			panic(p.unexpected("'{'"))
		}
		f.OldStyle = append(f.OldStyle, old)
	}
	first := len(p.mentions)
	f.Body = p.block()
	f.Mentions = slices.Clone(p.mentions[first:])
	return f
}

func (p *Parser) staticAssert() *StaticAssert {
	n := &StaticAssert{Span: p.take().Span}
	p.expect("(")
	if n.X = p.conditional(); p.accept(",") {
		p.text()
	}
	p.expect(")")
	p.expect(";")
	return n
}

// text reads a string, and returns it with its escapes as they are.
func (p *Parser) text() string { return strings.Join(p.stringLiteral().Bodies, "") }

func (p *Parser) typeName() *TypeName { return p.typed(abstract, nil) }

// MayHoldExpression is false for a type that is only words and stars, as most are.
func (n *TypeName) MayHoldExpression() bool {
	_, isName := n.Base.(*Name)
	return n.Base != nil && !isName || slices.ContainsFunc(n.Declarator.Steps, func(s Step) bool { return s.Kind != ctype.Pointer })
}

func (p *Parser) typed(form form, attributes []Attribute) *TypeName {
	n := &TypeName{Span: p.here(), Specifiers: Specifiers{Attributes: attributes}}
	p.specifiers(&n.Specifiers)
	n.Declarator.Span = n.Span
	p.declarator(&n.Declarator, form)
	return n
}

// A form says whether a declarator has a name.
type form uint8

const (
	named form = iota
	abstract
	either
)

// declarator adds to d. What follows a name binds before what precedes it, and
// both before anything in parentheses, so each suffix goes right after the pointers.
func (p *Parser) declarator(d *Declarator, form form) {
	for d.Attributes = p.attributes(d.Attributes); p.accept("*"); p.grow() {
		step := Step{Kind: ctype.Pointer}
		for more := true; more; more = p.qualifier(&step.Qualifiers) {
			d.Attributes = p.attributes(d.Attributes)
		}
		d.Steps = append(d.Steps, step)
	}
	pointers := len(d.Steps)
	add := func(step Step) {
		p.grow()
		d.Steps = slices.Insert(d.Steps, pointers, step)
	}
	switch {
	case p.accept("("):
		if attributes := p.attributes(nil); form == named || p.atDeclarator(form) {
			isPointer := p.at("*")
			p.declarator(d, form)
			if p.expect(")"); !isPointer || !p.at("(") { // or else they describe the function that is pointed to
				d.Attributes = append(d.Attributes, attributes...)
			}
		} else {
			add(p.parameters(attributes))
		}
	case form == named, form == either && p.peek(0).Kind == lex.Name:
		name := p.name()
		d.Span, d.Name = name.Span, name.Text
	}
	for {
		switch d.Attributes = p.attributes(d.Attributes); {
		case p.accept("["):
			add(p.array())
		case p.accept("("):
			add(p.parameters(nil))
		default:
			return
		}
	}
}

// atDeclarator tells, after a parenthesis, a declarator from a list of parameters.
func (p *Parser) atDeclarator(form form) bool {
	t := p.peek(0)
	return t.Text == "*" || t.Text == "(" || t.Text == "[" || form == either && t.Kind == lex.Name && !p.types[t.Text]
}

func (p *Parser) array() Step {
	step := Step{Kind: ctype.Array}
	for p.qualifier(&step.Qualifiers) || p.at("static") {
		step.Static = p.accept("static") || step.Static
	}
	if p.at("*") && p.peek(1).Text == "]" {
		p.take()
	} else if !p.at("]") {
		step.Length = p.assignment()
	}
	p.expect("]")
	return step
}

// parameters reads a list whose parenthesis, and maybe first attributes, have been read.
func (p *Parser) parameters(attributes []Attribute) Step {
	defer p.closeScope(p.openScope())
	step := Step{Kind: ctype.Func}
	p.list(")", func() {
		if p.accept("...") {
			step.Prototype, step.Variadic = true, true
			return
		}
		step.Prototype = step.Prototype || p.peek(0).Kind != lex.Name || p.atDeclaration()
		if step.Prototype && !p.atDeclaration() && !p.atStandardAttributes() && p.peek(0).Kind != lex.Name {
			panic(p.unexpected("a parameter"))
		}
		param := p.typed(either, attributes)
		if !step.Prototype && len(param.Declarator.Steps) > 0 {
			panic(param.Errorf("syntax error: expected a parameter (is %s a type or macro that is not defined?)", param.Declarator.Name))
		}
		p.declare(param.Declarator.Name, false)
		step.Params, attributes = append(step.Params, param), nil
	})
	return step
}

func (p *Parser) initializer() Expr {
	if p.at("{") {
		return p.initList()
	}
	return p.assignment()
}

func (p *Parser) initList() *InitList {
	n := &InitList{Span: p.take().Span}
	p.list("}", func() { n.Items = append(n.Items, InitItem{p.designators(), p.initializer()}) })
	return n
}

func (p *Parser) designators() (list []Designator) {
	if p.peek(0).Kind == lex.Name && p.peek(1).Text == ":" { // GNU's old form
		list = append(list, Designator{Name: p.name()})
		p.take()
		return list
	}
	for {
		switch {
		case p.accept("."):
			list = append(list, Designator{Name: p.name()})
		case p.at("["):
			d := Designator{Name: Name{Span: p.take().Span}}
			d.Low, d.High = p.valueRange()
			p.expect("]")
			list = append(list, d)
		default:
			if list != nil {
				p.accept("=")
			}
			return list
		}
	}
}

// valueRange reads one constant, or two with ... between.
func (p *Parser) valueRange() (low, high Expr) {
	if low = p.conditional(); p.accept("...") {
		return low, p.conditional()
	}
	return low, low
}
