package lower

import (
	"cmp"
	"maps"
	"slices"

	"github.com/antiframe/antiframe/internal/cfront/ctype"
	"github.com/antiframe/antiframe/internal/cfront/lex"
	"github.com/antiframe/antiframe/internal/cfront/syntax"
	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/ir/ssa"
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
	kind       symbolKind
	t          *ctype.Type // nil for a lasting one, unless an asm label makes it a second name
	value      *ir.Instr   // of an enumerator, or of a const variable with a constant initialiser
	local      *ir.Instr   // the address of an automatic variable
	entity     *entity
	attributes attributes // of an automatic variable
	saysSigned bool       // of a typedef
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
func (l *lowerer) identifier(e *syntax.Name) operand {
	s := l.scope.lookup(e.Text)
	if s == nil && l.fn != nil && (e.Text == "__func__" || e.Text == "__FUNCTION__" || e.Text == "__PRETTY_FUNCTION__") {
		s = l.functionName()
	}
	switch {
	case s == nil || s.kind == typeName:
		panic(l.invalid(e, "%s is not declared", e.Text))
	case s.kind == enumerator:
		return operand{t: s.t, ir: s.value}
	case s.kind == automatic:
		return operand{t: s.t, ir: s.local, place: true, known: s.value}
	}
	return operand{t: cmp.Or(s.t, s.entity.t), ir: l.addressOf(s.entity), place: true, known: s.value}
}

// functionName returns the meaning of __func__, which is declared when it is first used.
func (l *lowerer) functionName() *symbol {
	const name = "__func__"
	if s := l.fn.outermost.names[name]; s != nil {
		return s
	}
	t, c := l.stringContent(l.types.Char.Qualified(ctype.Const), l.fn.name)
	e := l.private(name, t, l.fn.at)
	e.content = c
	return l.fn.outermost.declare(name, &symbol{kind: lasting, entity: e})
}

// predeclare declares the names that a compiler knows without a header, and returns those that are types.
func (l *lowerer) predeclare(dialect lex.Dialect) []string {
	t := l.types
	types := map[string]*ctype.Type{
		"__builtin_va_list": t.VaList.Named("__builtin_va_list"), "__int128_t": t.Int128, "__uint128_t": t.UInt128,
		"_Float16": t.Float16, "__fp16": t.Float16, "__bf16": t.Float16, "_Float32": t.Float, "_Decimal32": t.Float,
		"_Float32x": t.Double, "_Float64": t.Double, "_Decimal64": t.Double, "_Float64x": t.LongDouble, "__float80": t.LongDouble,
		"_Float128": t.Float128, "__float128": t.Float128, "_Decimal128": t.Float128,
	}
	for name, t := range types {
		l.scope.declare(name, &symbol{kind: typeName, t: t})
	}
	if dialect.C23 {
		null := operand{t: t.VoidPointer, ir: ssa.Zero(l.pointer())}
		for name, x := range map[string]operand{"true": l.intOf(t.Bool, 1), "false": l.intOf(t.Bool, 0), "nullptr": null} {
			l.scope.declare(name, &symbol{kind: enumerator, t: x.t, value: x.ir})
		}
	}
	return slices.Collect(maps.Keys(types))
}
