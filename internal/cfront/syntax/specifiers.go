package syntax

import (
	"github.com/antiframe/antiframe/internal/cfront/ctype"
	"github.com/antiframe/antiframe/internal/cfront/lex"
)

// specifiers adds to s all that come next. There may be none, since int is implied.
func (p *Parser) specifiers(s *Specifiers) {
	for {
		if s.Attributes = p.attributes(s.Attributes); !p.baseType(s) && !p.qualifier(&s.Qualifiers) && !p.word(s) {
			return
		}
	}
}

// SaysType reports whether there is a word for the type, other than _Complex.
func (s *Specifiers) SaysType() bool {
	return s.Base != nil || s.Int || s.Longs > 0 || s.Signed || s.Unsigned
}

// DefinesEnum reports whether s declares enumerators.
func (s *Specifiers) DefinesEnum() bool {
	e, ok := s.Base.(*Enum)
	return ok && e.Enumerators != nil
}

func (p *Parser) baseType(s *Specifiers) bool {
	switch t := *p.peek(0); t.Text {
	case "struct", "union":
		s.Base = p.record()
	case "enum":
		s.Base = p.enum()
	case "_Atomic", "_BitInt", "__typeof__", "__typeof_unqual__":
		if t.Text == "_Atomic" && p.peek(1).Text != "(" {
			return false
		}
		p.take()
		s.Base = &Typeof{t.Span, t.Text, p.typeOrExpression()}
	case "void", "char", "short", "float", "double", "_Bool", "__int128":
		s.Base = &Name{p.take().Span, t.Text}
	default:
		if t.Kind != lex.Name || s.SaysType() || !p.types[t.Text] {
			return false
		}
		s.Base = new(p.name())
	}
	return true
}

// typeOrExpression reads either, in parentheses.
func (p *Parser) typeOrExpression() (x Expr) {
	if p.expect("("); p.startsType(p.peek(0)) {
		x = p.typeName()
	} else {
		x = p.expression()
	}
	p.expect(")")
	return x
}

func (p *Parser) qualifier(q *Qualifiers) bool {
	switch p.peek(0).Text {
	case "const":
		q.Plain |= ctype.Const
	case "volatile":
		q.Plain |= ctype.Volatile
	case "_Atomic":
		q.Atomic = true
	default:
		return false
	}
	p.take()
	return true
}

// word reads any other specifier.
func (p *Parser) word(s *Specifiers) bool {
	switch p.peek(0).Text {
	case "int":
		s.Int = true
	case "long":
		s.Longs = min(s.Longs+1, 2)
	case "signed":
		s.Signed = true
	case "unsigned":
		s.Unsigned = true
	case "_Complex":
		s.Complex = true
	case "typedef":
		s.Typedef = true
	case "extern":
		s.Extern = true
	case "static":
		s.Static = true
	case "auto":
		s.Auto = p.dialect.C23
	case "__auto_type":
		s.Auto = true
	case "register":
		s.Register = true
	case "__inline__":
		s.Inline = true
	case "_Noreturn":
		s.Attributes = append(s.Attributes, Attribute{Name: "noreturn"})
	case "_Alignas":
		p.take()
		s.Attributes = append(s.Attributes, Attribute{"_Alignas", []Expr{p.typeOrExpression()}})
		return true
	default:
		return false
	}
	p.take()
	return true
}

// tag reads what follows struct, union or enum, up to any brace.
func (p *Parser) tag() (tag string, attributes []Attribute) {
	if attributes = p.attributes(nil); p.peek(0).Kind == lex.Name {
		tag = p.take().Text
	} else if !p.at("{") && !p.at(":") {
		panic(p.unexpected("a tag or '{'"))
	}
	return tag, attributes
}

func (p *Parser) record() *Record {
	r := &Record{Span: p.here(), Keyword: p.take().Text}
	if r.Tag, r.Attributes = p.tag(); !p.accept("{") {
		return r
	}
	p.scoped++
	p.siblings(func() bool {
		if !p.at("}") && !p.accept(";") {
			r.Members = append(r.Members, p.member())
		}
		return !p.at("}")
	})
	r.Defines, r.Pack = true, int64(p.take().Pack)
	r.Attributes = p.trailingAttributes(r.Attributes)
	return r
}

func (p *Parser) member() Node {
	if p.at("_Static_assert") {
		return p.staticAssert()
	}
	n := &Declaration{Span: p.here()}
	p.specifiers(&n.Specifiers)
	for more := !p.at(";") && !p.at("}"); more; more = p.accept(",") {
		d := &Declarator{Span: p.here()}
		if !p.at(":") {
			p.declarator(d, named)
		}
		if p.accept(":") {
			d.Width = p.conditional()
			d.Attributes = p.attributes(d.Attributes)
		}
		n.Declarators = append(n.Declarators, d)
	}
	if !p.at("}") { // compilers only warn if the last has no semicolon
		p.expect(";")
	}
	return n
}

func (p *Parser) enum() *Enum {
	e := &Enum{Span: p.take().Span}
	if e.Tag, e.Attributes = p.tag(); p.at(":") && p.startsType(p.peek(1)) {
		p.take()
		e.Underlying = &TypeName{Span: p.here()}
		p.specifiers(&e.Underlying.Specifiers)
	}
	if !p.accept("{") {
		return e
	}
	p.scoped++
	p.list("}", func() {
		one := Enumerator{Name: p.name().Text}
		if p.attributes(nil); p.accept("=") {
			one.Value = p.conditional()
		}
		p.declare(one.Name, false)
		e.Enumerators = append(e.Enumerators, one)
	})
	e.Attributes = p.trailingAttributes(e.Attributes)
	return e
}
