package lower

import (
	"cmp"
	"fmt"

	"github.com/antiframe/antiframe/internal/cfront/ctype"
	"github.com/antiframe/antiframe/internal/cfront/syntax"
	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/ir/ssa"
)

// A function is the state of the one being lowered.
type function struct {
	*entity
	outermost    *scope
	result       *ir.Instr // the hidden parameter, if a struct is returned
	origins      map[*ir.Site]syntax.Node
	callsSetjmp  bool
	guessesTypes bool // it uses a builtin whose type is not known
	hasCleanups  bool
	locals       []*local
	jumps        []jump
	loopDepth    int
	breakTo      *label
	continueTo   *label
	cases        *cases
	computedGoto computedGoto
}

func (l *lowerer) defineFunction(n *syntax.Function) {
	d := l.declarator(l.specifiers(&n.Specifiers), n.Declarator)
	e := l.link(d)
	if list := n.Declarator.Parameters(); !list.Prototype && list.Params != nil {
		l.oldStyleParameters(d.t, list.Params, n.OldStyle)
		d.t.Prototype = e.t.Prototype
	}
	e.at, e.name, e.t, e.hasBody, e.onDemand = d.at, d.name, d.t, true, nil
	if d.inline && l.isSystem(d.at) {
		// Any other is a version of a library function, and would hide its model.
		if e.static || e.attributes.has("always_inline") {
			e.onDemand = n
		}
		return
	}
	if e.function == nil {
		l.defined = append(l.defined, e)
	}
	var f *failure
	if e.function, f = l.body(e, n); f != nil && f.invalid {
		panic(f)
	}
}

// oldStyleParameters gives t the parameters of a K&R definition.
func (l *lowerer) oldStyleParameters(t *ctype.Type, names []*syntax.TypeName, declarations []*syntax.Declaration) {
	types := map[string]*ctype.Type{}
	l.pushScope()
	for _, n := range declarations {
		s := l.specifiers(&n.Specifiers)
		for _, one := range n.Declarators {
			d := l.declarator(s, one)
			d.t = l.types.Decay(d.t)
			types[d.name] = d.t
			l.placeholder(d)
		}
	}
	l.popScope()
	for _, n := range names {
		name := n.Declarator.Name
		t.Params = append(t.Params, ctype.Param{Name: name, Type: cmp.Or(types[name], l.types.Int)})
	}
}

// body lowers a function. If that fails, it returns the failure and a body that says so.
func (l *lowerer) body(e *entity, n *syntax.Function) (f *ir.Function, failed *failure) {
	failed = l.attempt(e.at, func() {
		f = l.build(e, n.Body, func() {
			l.parameters(e.t, n.Declarator)
			l.statements(n.Body.Items)
		})
	})
	if failed != nil {
		what := cmp.Or(failed.what, fmt.Sprintf("the code at line %d (%s)", failed.Pos.Line, failed.Message))
		l.attempt(e.at, func() { f = l.build(e, n.Body, func() { l.giveUp(n, what) }) })
	}
	return f, failed
}

// build returns the function whose code emit makes, and whose source ends at end.
func (l *lowerer) build(e *entity, end syntax.Node, emit func()) *ir.Function {
	l.Builder, l.fn = ssa.NewBuilder(), &function{entity: e, origins: map[*ir.Site]syntax.Node{}}
	l.pushScope()
	l.fn.outermost, l.scope.labels = l.scope, map[string]*label{}
	emit()
	l.returnNothing()
	l.finishComputedGoto()
	l.finishLifetimes()
	f := &ir.Function{Signature: ir.Signature{Key: e.key}, EndLine: position(end).Line}
	l.Finish(f, l.fn.callsSetjmp)
	for _, site := range f.Sites {
		describeSite(site, l.fn.origins[site])
	}
	if err := f.Verify(); err != nil {
		panic(err)
	}
	return f
}

// giveUp stands in for a body. It mentions every global that the body names,
// lest the linker conclude that nothing changes or calls it.
func (l *lowerer) giveUp(n *syntax.Function, what string) {
	var mentioned []*ir.Instr
	seen := map[*entity]bool{nil: true}
	for _, name := range n.Mentions {
		if e := l.linked[name.Text]; !seen[e] {
			seen[e], mentioned = true, append(mentioned, l.addressOf(e))
		}
	}
	l.markStatement(n.Declarator)
	l.returnValue(l.unmodelled(n.Declarator, what, l.fn.t.Elem.Scalar(), mentioned...))
}

// returnValue returns the value of an instruction, if it has one.
func (l *lowerer) returnValue(result *ir.Instr) {
	if result.Type.Kind == ir.Void {
		l.Return()
	} else {
		l.Return(result)
	}
}

func (l *lowerer) unmodelled(at syntax.Node, what string, t ir.Scalar, mentioned ...*ir.Instr) *ir.Instr {
	return l.Emit(&ir.Instr{Op: ir.Unmodelled, Type: t, Name: what, Args: mentioned, Site: l.site(at, false)})
}

// incoming returns the arguments of a function of type t, and notes where its result goes if that is a struct.
func (l *lowerer) incoming(t *ctype.Type) []operand {
	var index int64
	next := func(name string, t ir.Scalar) *ir.Instr {
		index++
		return l.Emit(&ir.Instr{Op: ir.Param, Type: t, Int: index - 1, Name: name})
	}
	if t.Elem.IsAggregate() {
		l.fn.result = next("result", l.pointer())
	}
	values := make([]operand, len(t.Params))
	for i, p := range t.Params {
		if passed := l.passed(t, p); passed.IsAggregate() {
			values[i] = operand{t: passed, ir: next(p.Name, l.pointer()), place: true}
		} else {
			values[i] = operand{t: passed, ir: next(p.Name, passed.Scalar())}
		}
	}
	return values
}

// parameters makes a variable of each parameter.
func (l *lowerer) parameters(t *ctype.Type, n *syntax.Declarator) {
	values := l.incoming(t)
	l.scope.entry = l.endBlock()
	list := n.Parameters()
	for i, p := range t.Params {
		d := declared{t: p.Type, name: p.Name, at: &list.Params[i].Declarator}
		if list.Prototype && (isVariablyModified(d.t) || list.Params[i].DefinesEnum()) {
			d = l.parameter(list.Params[i]) // this time in the body's scope, with the values of the earlier ones
		}
		if values[i].place {
			l.scope.declare(d.name, &symbol{kind: automatic, t: d.t, local: values[i].ir})
		} else {
			l.assign(l.automatic(d), values[i])
		}
	}
}

func isVariablyModified(t *ctype.Type) bool {
	return t.Count != nil || (t.Kind == ctype.Pointer || t.Kind == ctype.Array) && isVariablyModified(t.Elem)
}

func (l *lowerer) returnStatement(e syntax.Expr) {
	switch t := l.fn.t.Elem; {
	case e == nil:
	case t.Kind == ctype.Void:
		l.discard(e)
	case t.IsAggregate():
		l.assign(operand{t: t, ir: l.fn.result, place: true, node: e}, l.value(e))
	default:
		result := l.convert(l.value(e), t).ir
		l.runCleanups()
		l.Return(result)
		return
	}
	l.returnNothing()
}

// returnNothing leaves the function without saying a result.
func (l *lowerer) returnNothing() {
	l.runCleanups()
	switch t := l.fn.t.Elem.Scalar(); {
	case t.Kind == ir.Void:
		l.Return()
	case l.fn.name == "main":
		l.Return(ssa.Zero(t))
	default:
		l.Return(&ir.Instr{Op: ir.Undef, Type: t, Name: "result"})
	}
}
