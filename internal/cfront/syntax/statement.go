package syntax

import "github.com/antiframe/antiframe/internal/cfront/lex"

func (p *Parser) block() *Block {
	defer p.closeScope(p.openScope())
	n, outer := new(Block), p.scoped
	p.expect("{")
	p.siblings(func() bool {
		if item := p.statement(); item != nil {
			n.Items = append(n.Items, item)
		}
		return !p.at("}")
	})
	n.Span, p.scoped = p.take().Span, outer
	return n
}

// enclosed reads what since C99 is a block without braces: an if, or the body
// of an if, a switch or a loop. The tree shows that only where something ends with it.
func (p *Parser) enclosed(read func() Node) Node {
	if !p.dialect.C99 {
		return read()
	}
	defer p.closeScope(p.openScope())
	outer := p.scoped
	n := read()
	if p.scoped != outer {
		n, p.scoped = &Block{p.last.Span, []Node{n}}, outer
	}
	return n
}

func (p *Parser) body() Node { return p.enclosed(p.statement) }

// statement reads a statement or a declaration. The end of a block is an empty one.
func (p *Parser) statement() Node {
	p.grow()
	attributes := p.attributes(nil)
	switch p.peek(0).Text {
	case "}":
		return nil
	case "{":
		return p.block()
	case "if":
		return p.enclosed(p.ifStatement)
	case "switch":
		return &Switch{p.take().Span, p.condition(), p.body()}
	case "while":
		return &Loop{Span: p.take().Span, Before: p.condition(), Body: p.body()}
	case "do":
		return p.doStatement()
	case "for":
		return p.forStatement()
	case "break", "continue", "return", "goto":
		return p.jump()
	case "__asm__":
		return p.assembly()
	case "__label__":
		n := &LocalLabels{Span: p.take().Span}
		p.list(";", func() { n.Names = append(n.Names, p.name()) })
		return n
	}
	switch {
	case p.atLabel():
		return p.labeled()
	case p.atDeclaration():
		return p.declaration(attributes)
	}
	return p.optionalExpression(";")
}

func (p *Parser) condition() Expr {
	p.expect("(")
	x := p.expression()
	p.expect(")")
	return x
}

func (p *Parser) ifStatement() Node {
	n := &If{Span: p.take().Span, Test: p.condition(), Then: p.body()}
	if p.accept("else") {
		n.Else = p.body()
	}
	return n
}

func (p *Parser) doStatement() *Loop {
	n := &Loop{Span: p.take().Span, Body: p.body()}
	p.expect("while")
	n.After = p.condition()
	p.expect(";")
	return n
}

func (p *Parser) forStatement() *Loop {
	defer p.closeScope(p.openScope())
	n := &Loop{Span: p.take().Span}
	if p.expect("("); p.atDeclaration() || p.atStandardAttributes() {
		n.Init = p.declaration(nil)
	} else {
		n.Init = p.optionalExpression(";")
	}
	n.Before, n.Step, n.Body = p.optionalExpression(";"), p.optionalExpression(")"), p.body()
	return n
}

func (p *Parser) jump() *Jump {
	n := &Jump{Span: p.here(), Keyword: p.take().Text}
	switch {
	case n.Keyword == "return" && !p.at(";"), n.Keyword == "goto" && p.accept("*"):
		n.X = p.expression()
	case n.Keyword == "goto":
		n.Label = p.name()
	}
	p.expect(";")
	return n
}

func (p *Parser) atLabel() bool {
	return p.at("case") || p.at("default") || p.peek(0).Kind == lex.Name && p.peek(1).Text == ":"
}

func (p *Parser) labeled() *Labeled {
	n := &Labeled{Span: p.here()}
	p.siblings(func() bool {
		label := Label{Name: Name{p.here(), p.take().Text}}
		if label.Text == "case" {
			label.Low, label.High = p.valueRange()
		}
		p.expect(":")
		n.Labels = append(n.Labels, label)
		return p.atLabel()
	})
	n.Body = p.statement()
	return n
}

// assembly reads an asm statement, whose sections are outputs, inputs, clobbers and labels.
func (p *Parser) assembly() *Asm {
	n := &Asm{Span: p.take().Span}
	_, isWrittenOut := keyword(n.Source(), &p.dialect)
	looksLikeCall := !isWrittenOut && p.at("(") && p.here() != n.Span
	for p.accept("volatile") || p.accept("__inline__") || p.accept("goto") {
	}
	p.expect("(")
	n.Template = p.text()
	for _, item := range []func(){
		func() { n.Outputs = append(n.Outputs, p.asmOperand()) },
		func() { n.Inputs = append(n.Inputs, p.asmOperand()) },
		func() { p.text() },
		func() { n.Targets = append(n.Targets, p.name()) },
	} {
		for more := p.accept(":") && !p.at(":") && !p.at(")"); more; more = p.accept(",") {
			item()
		}
	}
	if p.expect(")"); looksLikeCall {
		n.Span = p.since(n.Span)
	}
	p.expect(";")
	return n
}

func (p *Parser) asmOperand() AsmOperand {
	if p.at("[") {
		p.skipBrackets()
	}
	return AsmOperand{p.text(), p.condition()}
}
