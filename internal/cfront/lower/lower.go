// Package lower turns the syntax tree of a C file into IR.
//
// One pass over the tree resolves names, works out types and emits code, as a
// one-pass compiler does. Every expression becomes an operand (operand.go):
// a typed value, or a place that is loaded only when its value is wanted.
// Constant expressions go the same way, and come out as constants because the
// builder folds them.
//
// Code that is plainly not C, such as an undeclared name, fails the whole file.
// A function that uses something unsupported, or that trips a fault of ours,
// gets a body of one Unmodelled instruction that says so.
package lower

import (
	"fmt"

	"github.com/antiframe/antiframe/internal/cfront/ctype"
	"github.com/antiframe/antiframe/internal/cfront/lex"
	"github.com/antiframe/antiframe/internal/cfront/preprocess"
	"github.com/antiframe/antiframe/internal/cfront/syntax"
	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/ir/ssa"
)

// A Source is a preprocessed unit.
type Source interface {
	syntax.Source
	// Weak returns what #pragma weak has named in the tokens that were read.
	Weak() []preprocess.Weak
}

// A lowerer holds the state of one unit.
type lowerer struct {
	*ssa.Builder // outside functions, one whose code is thrown away
	types        *ctype.System
	isSystemFile func(path string) bool
	unit         *ir.Unit

	scope    *scope
	fn       *function          // nil at file scope
	linked   map[string]*entity // by name, those with linkage
	entities map[string]*entity // by key
	declared []*entity          // those with linkage, in the order of their first declarations
	defined  []*entity          // in the order of their definitions
	static   bool               // within the initialiser of a global
	privates map[string]int     // how often each name was given to an entity without linkage

	// What initialisers have cost so far: parts made by range designators, and bytes of content.
	repeated, contentSize int64
}

// Unit parses and lowers the tokens of a unit. It leaves the unit's Path, Files and Absent to the caller.
func Unit(tokens Source, dialect lex.Dialect, machine ctype.Machine, isSystem func(path string) bool) (*ir.Unit, error) {
	l := &lowerer{
		Builder: ssa.NewBuilder(), types: ctype.NewSystem(machine), isSystemFile: isSystem,
		unit:  &ir.Unit{Target: new(machine.Target)},
		scope: &scope{}, linked: map[string]*entity{}, entities: map[string]*entity{}, privates: map[string]int{},
	}
	parser := syntax.NewParser(tokens, dialect, l.predeclare(dialect))
	for {
		n, err := parser.Next()
		if err != nil {
			return nil, err
		} else if n == nil {
			break
		}
		// What a system header declares in a way that we cannot follow stays
		// undeclared, which matters only to code that uses it.
		if f := l.attempt(n, func() { l.statement(n) }); f != nil && !isSystem(f.Pos.File) {
			return nil, &f.Error
		}
	}
	l.applyPragmas(tokens.Weak())
	l.defineForwarders()
	l.collect()
	l.types.FinishDescriptions()
	return l.unit, nil
}

func (l *lowerer) isSystem(n syntax.Node) bool { return l.isSystemFile(n.Where().File.Path) }

// A failure unwinds the lowering of a function or declaration.
type failure struct {
	lex.Error
	invalid bool   // the code is not C
	what    string // names the construct that is not supported, if that is the cause
}

func (l *lowerer) invalid(at syntax.Node, format string, args ...any) *failure {
	return &failure{Error: lex.Error{Pos: position(at), Message: fmt.Sprintf(format, args...)}, invalid: l.fn == nil || !l.fn.guessesTypes}
}

func (l *lowerer) unsupported(at syntax.Node, what string) *failure {
	return &failure{Error: lex.Error{Pos: position(at), Message: what + " is not supported"}, what: what}
}

// attempt runs work and returns its failure, if any. A crash is one too.
func (l *lowerer) attempt(at syntax.Node, work func()) (f *failure) {
	builder, scope, fn, static := l.Builder, l.scope, l.fn, l.static
	defer func() {
		l.Builder, l.scope, l.fn, l.static = builder, scope, fn, static
		switch cause := recover().(type) {
		case nil:
		case *failure:
			f = cause
		default:
			f = &failure{Error: lex.Error{Pos: position(at), Message: fmt.Sprint("internal error in reading C: ", cause)}}
		}
	}()
	work()
	return nil
}

// unevaluated runs work in a block that nothing reaches.
func (l *lowerer) unevaluated(work func()) {
	block := l.Block
	l.Block = nil
	work()
	l.Block = block
}

// typeOf returns the type that is named, or that of an expression, which is not evaluated.
func (l *lowerer) typeOf(e syntax.Expr) (t *ctype.Type) {
	if name, ok := e.(*syntax.TypeName); ok {
		return l.typeName(name)
	}
	l.unevaluated(func() { t = l.expr(e).t })
	return t
}

// sizedTypeOf is typeOf for sizeof and typeof, which do evaluate an expression whose type has a variable length in it.
func (l *lowerer) sizedTypeOf(e syntax.Expr, isEvaluated func(*ctype.Type) bool) *ctype.Type {
	if isType(e) {
		return l.typeOf(e)
	}
	before, start := l.Block, new(ir.Block)
	l.Block = start
	t := l.expr(e).t
	end := l.Block
	if l.Block = before; isEvaluated(t) {
		l.Enter(start)
		l.Block = end
	}
	return t
}
