package lower

import (
	"cmp"

	"modernc.org/cc/v4"

	"github.com/antiframe/antiframe/internal/cfront/ctype"
	"github.com/antiframe/antiframe/internal/ir"
)

// A scope is the file, a block or a parameter list.
type scope struct {
	parent *scope
	depth  int
	names  map[string]*symbol // tags too, as "struct x"
	labels map[string]*label  // those of a function, or declared with __label__

	// The rest say when the variables of a block start and end (lifetime.go).
	entry    *ir.Block // ends where the scope starts
	hasJumps bool      // a goto or switch may bypass or repeat a declaration
	entered  bool      // one may bypass entry itself
	locals   []*local
}

type symbolKind uint8

const (
	typeName symbolKind = iota
	enumerator
	automatic
	lasting // a function, or a variable with static storage
)

// A symbol is what a name means.
type symbol struct {
	kind   symbolKind
	t      *ctype.Type // nil for a lasting one, unless an asm label makes it a second name
	value  *ir.Instr   // of an enumerator, or of a const variable with a constant initialiser
	local  *ir.Instr   // the address of an automatic variable
	entity *entity
}

func (s *scope) declare(name string, meaning *symbol) *symbol {
	if s.names == nil {
		s.names = map[string]*symbol{}
	}
	s.names[name] = meaning
	return meaning
}

func (s *scope) lookup(name string) *symbol {
	for ; s != nil; s = s.parent {
		if meaning := s.names[name]; meaning != nil {
			return meaning
		}
	}
	return nil
}

func (l *lowerer) pushScope() { l.scope = &scope{parent: l.scope, depth: l.scope.depth + 1} }

func (l *lowerer) popScope() { l.scope = l.scope.parent }

// identifier returns what a name stands for in an expression.
func (l *lowerer) identifier(e *cc.PrimaryExpression) operand {
	s := l.scope.lookup(e.Token.SrcStr())
	if s == nil || s.kind == typeName {
		panic(l.invalid(e, "%s is not declared", e.Token.Src()))
	}
	x := l.named(s)
	x.node = e
	return x
}

func (l *lowerer) named(s *symbol) operand {
	switch s.kind {
	case enumerator:
		return operand{t: s.t, ir: s.value}
	case automatic:
		return operand{t: s.t, ir: s.local, place: true, known: s.value}
	}
	return operand{t: cmp.Or(s.t, s.entity.t), ir: l.addressOf(s.entity), place: true, known: s.value}
}
