package contract

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/antiframe/antiframe/internal/ir"
)

// A mistake is what is wrong with a contract that is being read. The parser and
// the resolver panic with one, and [catch] turns it into an error.
type mistake struct{ error }

func reject(format string, args ...any) { panic(mistake{fmt.Errorf(format, args...)}) }

func catch(work func()) (err error) {
	defer func() {
		switch caught := recover().(type) {
		case nil:
		case mistake:
			err = caught.error
		default:
			panic(caught)
		}
	}()
	work()
	return nil
}

// Limits on one expression.
const (
	deepestNesting = 1000
	mostTokens     = 100_000
)

func isWordRune(c rune) bool {
	return c == '_' || c == '$' || unicode.IsLetter(c) || unicode.IsDigit(c) || unicode.IsMark(c)
}

func isIdentifier(s string) bool {
	return s != "" && !isNumber(s) && !strings.ContainsFunc(s, func(c rune) bool { return !isWordRune(c) })
}

func isNumber(token string) bool { return token != "" && '0' <= token[0] && token[0] <= '9' }

// A parser reads one expression or type. The token at the end is empty.
type parser struct {
	token, rest   string
	depth, tokens int
}

func newParser(text string) *parser {
	p := &parser{rest: text}
	p.next()
	return p
}

// next returns the current token, and moves on.
func (p *parser) next() string {
	if p.tokens++; p.tokens > mostTokens {
		reject("it is longer than the limit of %d tokens", mostTokens)
	}
	current, text := p.token, strings.TrimLeftFunc(p.rest, unicode.IsSpace)
	length := len(text) - len(strings.TrimLeftFunc(text, isWordRune))
	if length == 0 {
		_, length = utf8.DecodeRuneInString(text)
		if len(text) >= 2 && (text[:2] == "->" || infixBinding(text[:2]) != bindsNothing) {
			length = 2
		}
	}
	p.token, p.rest = text[:length], text[length:]
	return current
}

func (p *parser) accept(token string) bool {
	found := p.token == token
	if found {
		p.next()
	}
	return found
}

func (p *parser) unexpected(wanted string) {
	if p.token == "" {
		reject("expected %s at the end", wanted)
	}
	reject("expected %s, not %q", wanted, p.token)
}

func (p *parser) expect(token string) {
	if !p.accept(token) {
		p.unexpected(strconv.Quote(token))
	}
}

func (p *parser) identifier(wanted string) string {
	if !isIdentifier(p.token) {
		p.unexpected(wanted)
	}
	return p.next()
}

// nest counts a level of nesting, until the function that it returns is called.
func (p *parser) nest() func() {
	if p.depth++; p.depth > deepestNesting {
		reject("it is nested deeper than the limit of %d levels", deepestNesting)
	}
	return func() { p.depth-- }
}

func parseExpr(text string) *Expr {
	p := newParser(text)
	e := p.binary(bindsOr)
	if p.token != "" {
		p.unexpected("an operator")
	}
	return e
}

// binary reads an expression whose operators bind at least as tightly as least.
func (p *parser) binary(least int) *Expr {
	e := p.unary()
	for chained := false; infixBinding(p.token) >= least; {
		op := p.next()
		binding := infixBinding(op)
		if binding == bindsComparison && e.binding() == bindsComparison && !chained {
			reject("a comparison in parentheses is compared again")
		}
		e, chained = infix(e, op, p.binary(binding+1)), binding == bindsComparison
	}
	return e
}

func (p *parser) unary() *Expr {
	defer p.nest()()
	switch p.token {
	case "-", "!", "*", "&":
		return NewExpr(Prefix, p.next(), p.unary())
	case "sizeof":
		if p.next(); p.atCast() {
			return NewExpr(Call, "sizeof", NewExpr(Cast, p.parenthesised()))
		}
		return NewExpr(Call, "sizeof", p.unary())
	}
	if p.atCast() {
		return NewExpr(Cast, p.parenthesised(), p.unary())
	}
	for e := p.primary(); ; {
		switch p.token {
		case "[":
			p.next()
			e = NewExpr(Index, "", e, p.binary(bindsOr))
			p.expect("]")
		case ".", "->":
			e = NewExpr(Member, p.next()+p.identifier("the name of a member"), e)
		default:
			return e
		}
	}
}

func (p *parser) atCast() bool { return p.token == "(" && startsType(newParser(p.rest).token) }

// parenthesised returns the text between a parenthesis and its match.
func (p *parser) parenthesised() string {
	text := p.rest
	for open := 0; ; p.next() {
		switch p.token {
		case "":
			p.unexpected(`")"`)
		case "(":
			open++
		case ")":
			if open--; open == 0 {
				text = text[:len(text)-len(p.rest)-1]
				p.next()
				return text
			}
		}
	}
}

func (p *parser) primary() *Expr {
	if p.accept("(") {
		e := p.binary(bindsOr)
		p.expect(")")
		return e
	}
	if isNumber(p.token) {
		return leaf(p.next())
	}
	name := p.identifier("a name or a number")
	if !p.accept("(") {
		return leaf(name)
	}
	args := []*Expr{p.binary(bindsOr)}
	for p.accept(",") {
		args = append(args, p.binary(bindsOr))
	}
	p.expect(")")
	return NewExpr(Call, name, args...)
}

// parseType reads a type as a cast writes it. The records are those with a name.
func parseType(text string, records map[string]*ir.Type, target *ir.Target) *ir.Type {
	p := newParser(text)
	var words []string
	for len(words) == 0 || isIdentifier(p.token) {
		if word := p.identifier("the name of a type"); !isQualifier(word) {
			words = append(words, word)
		}
	}
	t := records[strings.Join(words, " ")]
	if t == nil {
		t = basicType(words, target)
	}
	if t == nil {
		reject("the type %s is not known", strings.Join(words, " "))
	}
	if t = p.declarator(t, target); p.token != "" {
		p.unexpected("the end of the type")
	}
	return t
}

// declarator reads the stars and brackets that derive a type from t.
func (p *parser) declarator(t *ir.Type, target *ir.Target) *ir.Type {
	defer p.nest()()
	switch {
	case p.accept("*"):
		return p.declarator(pointerType(t, target), target)
	case isQualifier(p.token):
		p.next()
		return p.declarator(t, target)
	case p.token == "(":
		inner := newParser(p.parenthesised())
		inner.depth = p.depth
		if t = inner.declarator(p.dimensions(t), target); inner.token != "" {
			inner.unexpected(`")"`)
		}
		return t
	}
	return p.dimensions(t)
}

func (p *parser) dimensions(elem *ir.Type) *ir.Type {
	defer p.nest()()
	if !p.accept("[") {
		return elem
	}
	length := int64(-1)
	if p.token != "]" {
		var err error
		if length, err = strconv.ParseInt(p.token, 10, 64); err != nil {
			p.unexpected("the length of an array")
		}
		p.next()
	}
	p.expect("]")
	array := &ir.Type{Kind: ir.Array, Spelling: "an array", Size: -1, Elem: p.dimensions(elem)}
	if size := stride(array.Elem); length >= 0 && size > 0 && length < 1<<62/size {
		array.Size = length * size
	}
	return array
}
