// Package syntax parses C, with the GNU extensions and those of C23.
//
// The parser descends recursively and never goes back. It gives one external
// declaration at a time, so the tree of a whole file is never in memory. Of
// meaning it knows only which names are types, without which C cannot be parsed.
package syntax

import (
	"slices"

	"github.com/antiframe/antiframe/internal/cfront/lex"
)

// A Source gives preprocessed tokens.
type Source interface {
	// Read appends tokens until the slice is full, or up to one of kind End or an error.
	Read(tokens []lex.Token) ([]lex.Token, error)
}

// A Parser reads one unit.
type Parser struct {
	source  Source
	dialect lex.Dialect
	buffer  []lex.Token
	ahead   []lex.Token // the end of buffer, from the current token on
	last    lex.Token   // the one before the current

	types    map[string]bool // the names that are types here
	flipped  []string        // the changes to types, which scopes undo
	mentions []*Name
	scoped   int // counts the compound literals and tags of the innermost block, which end with it
	nesting  int // of brackets
	height   int // a bound on that of the tree, above and below the current token
}

// Go cannot recover from a full stack, so trees have limits.
const (
	maxNesting = 1000
	maxHeight  = 30_000
)

// NewParser returns a parser for which some names are types from the start.
func NewParser(source Source, dialect lex.Dialect, types []string) *Parser {
	p := &Parser{source: source, dialect: dialect, buffer: make([]lex.Token, 0, 64), types: map[string]bool{}}
	for _, name := range types {
		p.types[name] = true
	}
	return p
}

// Next returns the next [*Declaration], [*Function] or [*StaticAssert], or nil at the end of the unit.
func (p *Parser) Next() (n Node, err error) {
	defer lex.Catch(&err)
	p.flipped, p.mentions, p.height = p.flipped[:0], p.mentions[:0], 0
	for p.peek(0).Kind != lex.End {
		switch {
		case p.accept(";"):
		case p.at("__asm__"):
			p.assembly()
		default:
			return p.declaration(nil), nil
		}
	}
	return nil, nil
}

// peek returns the token that is n after the current one. It is good until the next is asked for.
func (p *Parser) peek(n int) *lex.Token {
	for n >= len(p.ahead) {
		p.fill()
	}
	return &p.ahead[n]
}

// fill reads on. An error counts only once all the tokens before it are used.
func (p *Parser) fill() {
	kept := len(p.ahead)
	tokens, err := p.source.Read(append(p.buffer[:0], p.ahead...))
	if len(tokens) == kept {
		panic(err)
	}
	p.ahead = tokens[:kept]
	for _, t := range tokens[kept:] {
		if p.respell(&t) {
			p.ahead = append(p.ahead, t)
		}
	}
}

func (p *Parser) at(text string) bool { return p.peek(0).Text == text }

func (p *Parser) here() lex.Span { return p.peek(0).Span }

// since returns the span from start up to the current token.
func (p *Parser) since(start lex.Span) lex.Span { return start.To(p.last.Span) }

// take moves past the current token, and returns it.
func (p *Parser) take() lex.Token {
	p.last = *p.peek(0)
	p.ahead = p.ahead[1:]
	switch p.last.Text {
	case "(", "[", "{":
		if p.nesting++; p.nesting > maxNesting {
			panic(p.last.Errorf("nesting is deeper than the limit of %d levels", maxNesting))
		}
	case ")", "]", "}":
		p.nesting--
	}
	return p.last
}

func (p *Parser) accept(text string) bool {
	found := p.at(text)
	if found {
		p.take()
	}
	return found
}

func (p *Parser) expect(text string) {
	if !p.accept(text) {
		panic(p.unexpected("'" + text + "'"))
	}
}

func (p *Parser) name() Name {
	if p.peek(0).Kind != lex.Name {
		panic(p.unexpected("a name"))
	}
	t := p.take()
	return Name{t.Span, t.Text}
}

func (p *Parser) unexpected(expected string) *lex.Error {
	t, hint := p.peek(0), ""
	switch {
	case t.Kind == lex.End:
		return p.last.Errorf("the file ends in the middle of a declaration")
	case t.Kind == lex.Unclosed:
		return t.Errorf("a quote is not closed")
	case (t.Kind == lex.Name || t.Text == "*") && p.last.Kind == lex.Name: // most often a header or macro is missing
		hint = " (is " + p.last.Text + " a type or macro that is not defined?)"
	}
	return t.Errorf("syntax error: unexpected '%.40s', expected %s%s", t.Text, expected, hint)
}

// grow notes that the tree gains a level.
func (p *Parser) grow() {
	if p.height++; p.height > maxHeight {
		panic(p.here().Errorf("a statement is nested deeper than the limit of %d operators", maxHeight))
	}
}

// siblings calls item until it says that no more follow. Their heights do not add up.
func (p *Parser) siblings(item func() (more bool)) {
	base, highest := p.height, p.height
	for more := true; more; {
		p.height = base
		more = item()
		highest = max(highest, p.height)
	}
	p.height = highest
}

// list reads items with commas between them, and maybe after them, and then the closing bracket.
func (p *Parser) list(closing string, item func()) {
	p.siblings(func() bool {
		if p.at(closing) {
			return false
		}
		item()
		return p.accept(",")
	})
	p.expect(closing)
}

// skipBrackets moves past an opening bracket, its partner, and all between.
func (p *Parser) skipBrackets() {
	outside := p.nesting
	for p.take(); p.nesting > outside; p.take() {
		if p.peek(0).Kind == lex.End {
			panic(p.unexpected("')'"))
		}
	}
}

// declare notes whether a name is a type, until the end of the scope.
func (p *Parser) declare(name string, isType bool) {
	if p.types[name] != isType {
		p.types[name], p.flipped = isType, append(p.flipped, name)
	}
}

// openScope returns what closeScope needs.
func (p *Parser) openScope() int { return len(p.flipped) }

func (p *Parser) closeScope(opened int) {
	for _, name := range slices.Backward(p.flipped[opened:]) {
		p.types[name] = !p.types[name]
	}
	p.flipped = p.flipped[:opened]
}
