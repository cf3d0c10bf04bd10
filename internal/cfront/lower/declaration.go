package lower

import (
	"github.com/antiframe/antiframe/internal/cfront/ctype"
	"github.com/antiframe/antiframe/internal/cfront/syntax"
	"github.com/antiframe/antiframe/internal/ir"
)

func (l *lowerer) declaration(n *syntax.Declaration) {
	if r, ok := n.Base.(*syntax.Record); ok && !r.Defines && n.Declarators == nil && n.Plain == 0 && !n.Static && !n.Extern {
		l.ownTag(r) // standing alone, it hides any outer one
	}
	s := l.specifiers(&n.Specifiers)
	for _, one := range n.Declarators {
		d := l.declarator(s, one)
		// The C library's labels only choose among versions of one function.
		if one.Label != "" && (d.register || !l.isSystem(one)) {
			d.label = one.Label
		}
		l.declare(d, one.Init)
	}
}

// declare declares one name. The initialiser may be nil.
func (l *lowerer) declare(d declared, init syntax.Expr) {
	if d.inferred && init != nil && !isList(init) {
		x := l.value(init)
		if d.t = x.t.Unqualified().Qualified(d.t.Qualifiers); l.fn != nil && !d.static {
			l.markStatement(d.at)
			l.assign(l.automatic(d), x)
			return
		}
	}
	switch {
	case d.typedef:
		l.typedef(d)
	case d.register && d.label != "" && init == nil:
		l.machineRegister(d)
	case d.t.Kind == ctype.Func || d.extern && init == nil:
		l.link(d)
	case l.scope.depth == 0:
		l.defineGlobal(l.link(d), d, init)
	case d.static:
		e := l.private(d.name, d.t, d.at)
		e.attributes = d.attributes
		l.scope.declare(d.name, &symbol{kind: lasting, entity: e})
		l.defineGlobal(e, d, init)
	default:
		x := l.automatic(d)
		if init != nil {
			l.markStatement(d.at)
			s := l.scope.names[d.name]
			s.t, s.value = l.initializeLocal(x, init)
		}
	}
}

// machineRegister declares a variable that names a register, such as the stack pointer. It holds what the machine put there.
func (l *lowerer) machineRegister(d declared) {
	if l.fn != nil {
		l.assign(l.automatic(d), l.anyValue(d.t, d.at))
		return
	}
	d.t, d.label = d.t.Qualified(ctype.Volatile), ""
	l.link(d)
}

func (l *lowerer) typedef(d declared) {
	t := l.realigned(d).Named(d.name)
	makeTransparent(t, d.attributes)
	l.scope.declare(d.name, &symbol{kind: typeName, t: t, saysSigned: d.saysSigned})
}

func (l *lowerer) defineGlobal(e *entity, d declared, init syntax.Expr) {
	if e.name != d.name {
		e.name, e.t, l.scope.names[d.name].t = d.name, d.t, nil
	}
	if e.content == nil {
		e.content, e.tentative, e.at = new(content), true, d.at
		l.defined = append(l.defined, e)
	}
	if init != nil {
		e.tentative, e.at = false, d.at
		if value := l.initializeGlobal(e, init); !e.attributes.has("weak") {
			l.scope.names[d.name].value = value
		}
	}
}

// automatic starts a variable, and returns it as a place.
func (l *lowerer) automatic(d declared) operand {
	x := l.temporary(d.t, d.name, d.at)
	l.scope.declare(d.name, &symbol{kind: automatic, t: d.t, local: x.ir, attributes: d.attributes})
	v := &local{start: x.ir, scope: l.scope, variableSize: d.t.IsVariable()}
	if cleanup := d.attributes.argument("cleanup"); cleanup != nil {
		f := l.expr(cleanup).ir
		if f == nil || f.Op != ir.FuncAddr {
			panic(l.invalid(cleanup, "cleanup needs the name of a function"))
		}
		v.cleanup, l.fn.hasCleanups = f.Name, true
	}
	l.fn.locals = append(l.fn.locals, v)
	return x
}

// temporary starts a block for an object of type t, which lasts until the
// function returns unless it is listed among the function's locals.
func (l *lowerer) temporary(t *ctype.Type, name string, at syntax.Node) operand {
	size := l.sizeConstant(max(t.Size(), 0))
	if t.IsVariable() {
		size = l.variableSize(t, at)
	}
	site := l.site(at, false)
	start := l.Emit(&ir.Instr{Op: ir.Local, Type: l.pointer(), Args: []*ir.Instr{size}, Name: name, Decl: l.types.Describe(t), Site: site})
	return operand{t: t, ir: start, place: true, node: at}
}

// compoundLiteral makes the object of (type){...}.
func (l *lowerer) compoundLiteral(e *syntax.CompoundLiteral) operand {
	const name = "(compound literal)"
	t := l.typeName(e.Type)
	if l.fn == nil || l.static {
		object := l.private(name, t, e)
		value := l.initializeGlobal(object, e.Init)
		return operand{t: object.t, ir: l.addressOf(object), place: true, node: e, known: value}
	}
	x := l.temporary(t, name, e)
	l.fn.locals = append(l.fn.locals, &local{start: x.ir, scope: l.scope, conditional: true})
	x.t, x.known = l.initializeLocal(x, e.Init)
	return x
}

// staticAssert passes over an assertion that it cannot evaluate.
func (l *lowerer) staticAssert(n *syntax.StaticAssert) {
	fails := false
	l.attempt(n, func() { fails = l.integer(n.X) == 0 })
	if fails {
		panic(l.invalid(n, "a static assertion fails"))
	}
}
