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

	"modernc.org/cc/v4"

	"github.com/antiframe/antiframe/internal/cfront/ctype"
	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/ir/ssa"
)

// Sources are the files that a tree was parsed from.
type Sources interface {
	// Text returns what the parser was given for a file.
	Text(path string) string
	// IsSystem reports whether a file is a system header.
	IsSystem(path string) bool
}

// An Error says where and why a file could not be compiled.
type Error struct {
	Pos     ir.Pos // Line is 0 if the file as a whole is at fault
	Message string
}

func (e *Error) Error() string {
	if e.Pos.Line == 0 {
		return e.Pos.File + ": " + e.Message
	}
	return fmt.Sprintf("%s:%d:%d: %s", e.Pos.File, e.Pos.Line, e.Pos.Column, e.Message)
}

// A lowerer holds the state of one unit.
type lowerer struct {
	*ssa.Builder // outside functions, one whose code is thrown away
	types        *ctype.System
	sources      Sources
	unit         *ir.Unit

	scope    *scope
	fn       *function          // nil at file scope
	linked   map[string]*entity // by name, those with linkage
	entities map[string]*entity // by key
	defined  []*entity          // in the order of their definitions
	static   bool               // within the initialiser of a global
	packs    []pack             // the stack of #pragma pack; the last is in force
}

// Unit lowers a tree. It leaves the unit's Path, Files and Absent to the caller.
func Unit(ast *cc.AST, machine ctype.Machine, sources Sources) (*ir.Unit, error) {
	l := &lowerer{
		Builder: ssa.NewBuilder(), types: ctype.NewSystem(machine), sources: sources,
		unit:  &ir.Unit{Target: new(machine.Target)},
		scope: &scope{}, linked: map[string]*entity{}, entities: map[string]*entity{},
		packs: []pack{{limit: machine.Pack}},
	}
	l.placeholder(declared{specifiers: specifiers{t: l.types.VaList}, name: "__antiframe_va_list"})
	for list := ast.TranslationUnit; list != nil; list = list.TranslationUnit {
		d := list.ExternalDeclaration
		// What a system header declares in a way that we cannot follow stays
		// undeclared, which matters only to code that uses it.
		if f := l.attempt(d, func() { l.external(d) }); f != nil && !sources.IsSystem(f.Pos.File) {
			return nil, &f.Error
		}
	}
	l.collect()
	l.types.FinishDescriptions()
	return l.unit, nil
}

func (l *lowerer) external(d *cc.ExternalDeclaration) {
	switch d.Case {
	case cc.ExternalDeclarationFuncDef:
		l.defineFunction(d.FunctionDefinition)
	case cc.ExternalDeclarationDecl:
		l.declaration(d.Declaration)
	}
}

// A failure unwinds the lowering of a function or declaration.
type failure struct {
	Error
	invalid bool // the code is not C
}

func (l *lowerer) invalid(at cc.Node, format string, args ...any) *failure {
	return &failure{Error{position(at), fmt.Sprintf(format, args...)}, l.fn == nil || !l.fn.guessesTypes}
}

func (l *lowerer) unsupported(at cc.Node, what string) *failure {
	return &failure{Error{position(at), what + " is not supported"}, false}
}

// attempt runs work and returns its failure, if any. A crash is one too.
func (l *lowerer) attempt(at cc.Node, work func()) (f *failure) {
	builder, scope, fn, static := l.Builder, l.scope, l.fn, l.static
	defer func() {
		l.Builder, l.scope, l.fn, l.static = builder, scope, fn, static
		switch cause := recover().(type) {
		case nil:
		case *failure:
			f = cause
		default:
			f = &failure{Error: Error{position(at), fmt.Sprint("internal error in reading C: ", cause)}}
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

// typeOf returns the type of an expression, without evaluating it.
func (l *lowerer) typeOf(e cc.ExpressionNode) (t *ctype.Type) {
	l.unevaluated(func() { t = l.expr(e).t })
	return t
}

// constant evaluates an integer constant expression.
func (l *lowerer) constant(e cc.ExpressionNode) (x operand) {
	l.unevaluated(func() { x = l.value(e) })
	if x.t.Kind != ctype.Int || x.ir.Op != ir.Const {
		panic(l.unsupported(e, "this form of integer constant"))
	}
	return x
}

func (l *lowerer) integer(e cc.ExpressionNode) int64 { return l.constant(e).ir.Int }
