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
}

// Unit parses and lowers the tokens of a unit. It leaves the unit's Path, Files and Absent to the caller.
func Unit(tokens Source, dialect lex.Dialect, machine ctype.Machine, isSystem func(path string) bool) (*ir.Unit, error) {
	l := &lowerer{
		Builder: ssa.NewBuilder(), types: ctype.NewSystem(machine), isSystemFile: isSystem,
		unit:  &ir.Unit{Target: new(machine.Target)},
		scope: &scope{}, linked: map[string]*entity{}, entities: map[string]*entity{},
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
	invalid bool // the code is not C
}

func (l *lowerer) invalid(at syntax.Node, format string, args ...any) *failure {
	return &failure{lex.Error{Pos: position(at), Message: fmt.Sprintf(format, args...)}, l.fn == nil || !l.fn.guessesTypes}
}

func (l *lowerer) unsupported(at syntax.Node, what string) *failure {
	return &failure{lex.Error{Pos: position(at), Message: what + " is not supported"}, false}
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

// constant evaluates an integer constant expression.
func (l *lowerer) constant(e syntax.Expr) (x operand) {
	l.unevaluated(func() { x = l.value(e) })
	if x.t.Kind != ctype.Int || x.ir.Op != ir.Const {
		panic(l.unsupported(e, "this form of integer constant"))
	}
	return x
}

func (l *lowerer) integer(e syntax.Expr) int64 { return l.constant(e).ir.Int }
