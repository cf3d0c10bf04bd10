// Package syntax reads the .asl language, which docs/asl.md describes.
//
// The parser descends recursively, with one token of lookahead. After the first
// fault in a query it sees only the end of the input, so every rule winds up by
// itself and none has to pass errors on. It then resumes at the next query.
package syntax

import (
	"fmt"
	"iter"
	"strings"

	pb "github.com/antiframe/antiframe/internal/presburger"
	"github.com/antiframe/antiframe/internal/symheap"
)

// A Query is one query as it was written.
type Query struct {
	Kind  string // the keyword, in lower case
	Name  string
	Scope *symheap.Scope
	Heaps []symheap.Heap // for compose, each step's precondition and postcondition
	Steps []string       // for compose, the names of the steps
}

// Queries yields the queries of a text, and an [*Error] in place of each faulty one.
func Queries(file, text string) iter.Seq2[Query, error] {
	return func(yield func(Query, error) bool) {
		for p := newParser(file, text); p.token.kind != tokEnd; {
			q, err := p.query(), error(nil)
			if p.err != nil {
				q, err = Query{}, p.err
				p.resume()
			}
			if !yield(q, err) {
				return
			}
		}
	}
}

// Heap reads a text that is one symbolic heap.
func Heap(file, text string) (symheap.Scoped, error) {
	p := newParser(file, text)
	h := p.heap()
	p.expect(tokEnd, "the end of the heap")
	if p.err != nil {
		return symheap.Scoped{}, p.err
	}
	return symheap.Scoped{Scope: p.scope, Heap: h}, nil
}

type parser struct {
	file        string
	lexer       lexer
	token       token    // the next one
	previousEnd position // of the one before it
	err         *Error
	faulty      position // of the token at which err arose
	depth       int
	scope       *symheap.Scope
	free, bound map[string]pb.Var
}

func newParser(file, text string) *parser {
	p := &parser{
		file: file, lexer: lexer{text, position{0, 1, 1}},
		scope: new(symheap.Scope), free: map[string]pb.Var{}, bound: map[string]pb.Var{},
	}
	p.advance()
	return p
}

func (p *parser) advance() {
	if p.err == nil {
		p.previousEnd = p.lexer.position
		p.token = p.lexer.next()
	}
}

func (p *parser) take(k kind) bool {
	if p.token.kind != k {
		return false
	}
	p.advance()
	return true
}

// expect takes a token of kind k, and returns its text.
func (p *parser) expect(k kind, what string) string {
	text := p.token.text
	if !p.take(k) {
		p.expected(what)
	}
	return text
}

func (p *parser) expected(what string) {
	at := p.token.position
	if p.token.kind == tokEnd {
		at = p.previousEnd
	}
	p.fail(at, fmt.Sprintf("expected %s, found %s", what, describe(p.token)))
}

func (p *parser) fail(at position, message string) {
	if p.err == nil {
		p.err, p.faulty = &Error{p.file, p.lexer.text, at, message}, p.token.position
		p.token = token{kind: tokEnd}
	}
}

// resume skips from a fault to the next keyword that a name and a brace follow.
func (p *parser) resume() {
	p.err, p.lexer.position = nil, p.faulty
	for p.advance(); p.token.kind != tokEnd; p.advance() {
		if ahead := p.lexer; p.token.kind == tokQuery && ahead.next().kind == tokName && ahead.next().kind == tokOpenBrace {
			return
		}
	}
}

func (p *parser) query() Query {
	p.scope = new(symheap.Scope)
	clear(p.free)
	q := Query{Scope: p.scope}
	q.Kind = strings.ToLower(p.expect(tokQuery, "sat, entail, biabduce or compose"))
	q.Name = p.expect(tokName, "a name for the query")
	p.expect(tokOpenBrace, `"{"`)
	switch q.Kind {
	case "sat":
		q.Heaps = []symheap.Heap{p.heap()}
	case "compose":
		for more := true; more; more = p.token.kind == tokOpenBrace {
			pre := p.bracedHeap()
			q.Steps = append(q.Steps, p.expect(tokName, "a name for the step"))
			q.Heaps = append(q.Heaps, pre, p.bracedHeap())
		}
	default:
		left := p.heap()
		p.expect(tokEntails, `"|="`)
		q.Heaps = []symheap.Heap{left, p.heap()}
		for q.Kind == "entail" && p.take(tokOr) {
			q.Heaps = append(q.Heaps, p.heap())
		}
	}
	p.expect(tokCloseBrace, `"}"`)
	return q
}

func (p *parser) bracedHeap() symheap.Heap {
	p.expect(tokOpenBrace, `"{"`)
	h := p.heap()
	p.expect(tokCloseBrace, `"}"`)
	return h
}

func (p *parser) heap() symheap.Heap {
	var h symheap.Heap
	clear(p.bound)
	if p.take(tokExists) {
		h.Bound = p.binders()
	}
	if p.pureOrFirstAtom(&h) {
		if p.token.kind == tokStar {
			p.expected(`"&" or ":"`)
		}
		if !p.take(tokColon) {
			return h
		}
		p.atom(&h)
	}
	for p.take(tokStar) {
		p.atom(&h)
	}
	return h
}

func (p *parser) binders() []pb.Var {
	var vars []pb.Var
	for more := true; more; more = p.take(tokComma) || p.token.kind == tokName {
		name := p.expect(tokName, "a variable")
		if _, repeated := p.bound[name]; !repeated {
			vars = append(vars, p.scope.Fresh(name))
			p.bound[name] = vars[len(vars)-1]
		}
	}
	p.expect(tokDot, `"." after the bound variables`)
	return vars
}

// pureOrFirstAtom reads whichever comes, and reports whether it was a pure
// part. Both may begin with a term.
func (p *parser) pureOrFirstAtom(h *symheap.Heap) bool {
	switch {
	case p.take(tokTrue):
		return true
	case !p.atTerm():
		p.atom(h)
		return false
	}
	left := p.term(starMultiplies)
	if p.token.kind != tokRelation {
		p.pointer(h, left, `a comparison or "|->"`)
		return false
	}
	for p.chain(h, left); p.take(tokAnd); {
		p.chain(h, p.term(starMultiplies))
	}
	return true
}

func (p *parser) chain(h *symheap.Heap, left pb.Term) {
	for more := true; more; more = p.token.kind == tokRelation {
		relation := p.token.relation
		p.expect(tokRelation, "a comparison")
		right := p.term(starMultiplies)
		h.Pure = append(h.Pure, symheap.Fact{Left: left, Relation: relation, Right: right})
		left = right
	}
}

func (p *parser) atom(h *symheap.Heap) {
	switch {
	case p.take(tokEmp):
	case p.take(tokArray):
		h.Atoms = append(h.Atoms, p.array())
	case p.atTerm():
		p.pointer(h, p.term(starMultiplies), `"|->"`)
	default:
		p.expected("emp, an array or a pointer")
	}
}

func (p *parser) array() symheap.Atom {
	p.expect(tokOpen, `"("`)
	first := p.term(starMultiplies)
	p.expect(tokComma, `","`)
	second := p.term(starMultiplies)
	if !p.take(tokComma) {
		p.expect(tokClose, `"," or ")"`)
		return symheap.Array(first, second)
	}
	a := symheap.Array(first.Add(second), first.Add(p.term(starMultiplies)))
	a.Base = new(first)
	p.expect(tokClose, `")"`)
	return a
}

// pointer reads what follows the address.
func (p *parser) pointer(h *symheap.Heap, address pb.Term, wanted string) {
	if n := len(h.Atoms); p.token.kind != tokPointsTo && n > 0 && h.Atoms[n-1].IsPointer() {
		wanted += ` (after a stored value "*" separates atoms: write 2x for a multiple; x * y is non-linear)`
	}
	p.expect(tokPointsTo, wanted)
	if p.take(tokBlank) {
		h.Atoms = append(h.Atoms, symheap.Array(address, address))
	} else {
		h.Atoms = append(h.Atoms, symheap.Pointer(address, p.term(starSeparates)))
	}
}
