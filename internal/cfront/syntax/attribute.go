package syntax

import (
	"strings"

	"github.com/antiframe/antiframe/internal/cfront/lex"
)

// attributes appends those that come next, in any form.
func (p *Parser) attributes(list []Attribute) []Attribute {
	for {
		switch {
		case p.accept("__attribute__"):
			p.expect("(")
			p.expect("(")
			list = p.attributeList(list, ")")
			p.expect(")")
		case p.atStandardAttributes():
			p.take()
			p.take()
			list = p.attributeList(list, "]")
			p.expect("]")
		case p.accept("__declspec"):
			p.skipBrackets()
		default:
			return list
		}
	}
}

// trailingAttributes reads those after the brace that ends a definition. C23's form does not belong to it.
func (p *Parser) trailingAttributes(list []Attribute) []Attribute {
	if p.atStandardAttributes() {
		return list
	}
	return p.attributes(list)
}

func (p *Parser) atStandardAttributes() bool { return p.at("[") && p.peek(1).Text == "[" }

// attributeList reads up to and past a closing bracket. In [[...]], gcc's attributes count only after "gnu::".
func (p *Parser) attributeList(list []Attribute, closing string) []Attribute {
	for !p.accept(closing) {
		if p.accept(",") {
			continue
		}
		a := Attribute{Name: p.attributeName()}
		counts := closing == ")" || a.Name == "noreturn"
		if p.accept(":") {
			p.expect(":")
			counts, a.Name = a.Name == "gnu", p.attributeName()
		}
		if counts && hasExpressions(a.Name) && p.accept("(") {
			p.list(")", func() { a.Args = append(a.Args, p.assignment()) })
		} else if p.at("(") {
			p.skipBrackets()
		}
		if counts {
			list = append(list, a)
		}
	}
	return list
}

func (p *Parser) attributeName() string {
	if kind := p.peek(0).Kind; kind != lex.Name && kind != lex.Keyword {
		panic(p.unexpected("an attribute"))
	}
	return strings.Trim(p.take().Text, "_")
}

// hasExpressions names the attributes whose arguments matter. Those of others may be any tokens.
func hasExpressions(attribute string) bool {
	switch attribute {
	case "access", "alias", "aligned", "alloc_size", "cleanup", "constructor", "destructor", "ext_vector_type", "mode", "nonnull", "section", "vector_size":
		return true
	}
	return false
}
