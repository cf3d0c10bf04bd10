package lower

import (
	"cmp"

	"modernc.org/cc/v4"

	"github.com/antiframe/antiframe/internal/cfront/ctype"
	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/ir/ssa"
)

// A function is the state of the one being lowered.
type function struct {
	*entity
	outermost    *scope
	result       *ir.Instr // the hidden parameter, if a struct is returned
	origins      map[*ir.Site]cc.Node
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

func (l *lowerer) defineFunction(n *cc.FunctionDefinition) {
	d := l.declarator(l.specifiers(n.DeclarationSpecifiers), n.Declarator, nil)
	if d.t.Kind != ctype.Func || d.params == nil {
		panic(l.invalid(n.Declarator, "%s has a body but is not a function", d.name))
	}
	e := l.link(d)
	e.at = d.at
	if d.params.IdentifierList != nil {
		l.oldStyleParameters(d.t, d.params.IdentifierList, n.DeclarationList)
		d.t.Prototype = e.t.Prototype
	}
	e.name, e.t, e.definition = d.name, d.t, n
	if d.inline && l.sources.IsSystem(position(d.at).File) {
		// Any other is a version of a library function, and would hide its model.
		e.onDemand = e.static || e.attributes.has("always_inline")
		return
	}
	if e.function == nil {
		l.defined = append(l.defined, e)
	}
	var f *failure
	e.onDemand = false
	if e.function, f = l.body(e, n); f != nil && f.invalid {
		panic(f)
	}
}

// oldStyleParameters gives t the parameters of a K&R definition.
func (l *lowerer) oldStyleParameters(t *ctype.Type, names *cc.IdentifierList, list *cc.DeclarationList) {
	types := map[string]*ctype.Type{}
	l.pushScope()
	for ; list != nil; list = list.DeclarationList {
		s := l.specifiers(list.Declaration.DeclarationSpecifiers)
		for each := list.Declaration.InitDeclaratorList; each != nil; each = each.InitDeclaratorList {
			d := l.declarator(s, each.InitDeclarator.Declarator, nil)
			d.t = l.types.Decay(d.t)
			types[d.name] = d.t
			l.placeholder(d)
		}
	}
	l.popScope()
	for ; names != nil; names = names.IdentifierList {
		name := names.Token2.SrcStr()
		t.Params = append(t.Params, ctype.Param{Name: name, Type: cmp.Or(types[name], l.types.Int)})
	}
}

// body lowers a function. If that fails, it returns the failure and a body that says so.
func (l *lowerer) body(e *entity, n *cc.FunctionDefinition) (f *ir.Function, failed *failure) {
	failed = l.attempt(e.at, func() {
		f = l.build(e, n, func() {
			l.parameters(e.t, n.Declarator)
			l.blockItems(n.CompoundStatement.BlockItemList)
		})
	})
	if failed != nil {
		l.attempt(e.at, func() { f = l.build(e, n, func() { l.giveUp(n, failed.Message) }) })
	}
	return f, failed
}

func (l *lowerer) build(e *entity, n *cc.FunctionDefinition, emit func()) *ir.Function {
	l.Builder, l.fn = ssa.NewBuilder(), &function{entity: e, origins: map[*ir.Site]cc.Node{}}
	l.pushScope()
	l.fn.outermost, l.scope.labels = l.scope, map[string]*label{}
	emit()
	l.returnNothing()
	l.finishComputedGoto()
	l.finishLifetimes()
	f := &ir.Function{Signature: ir.Signature{Key: e.key}, EndLine: position(n.CompoundStatement.Token2).Line}
	l.Finish(f, l.fn.callsSetjmp)
	for _, site := range f.Sites {
		l.describeSite(site, l.fn.origins[site])
	}
	if err := f.Verify(); err != nil {
		panic(err)
	}
	return f
}

// giveUp stands in for a body. It mentions every global that the body names,
// lest the linker conclude that nothing changes or calls it.
func (l *lowerer) giveUp(n *cc.FunctionDefinition, why string) {
	var mentioned []*ir.Instr
	seen := map[*entity]bool{nil: true}
	for _, token := range cc.NodeTokens(n.CompoundStatement) {
		if e := l.linked[token.SrcStr()]; !seen[e] {
			seen[e], mentioned = true, append(mentioned, l.addressOf(e))
		}
	}
	l.markStatement(n.Declarator)
	result := l.unmodelled(n.Declarator, why, l.fn.t.Elem.Scalar(), mentioned...)
	if result.Type.Kind == ir.Void {
		l.Return()
	} else {
		l.Return(result)
	}
}

func (l *lowerer) unmodelled(at cc.Node, what string, t ir.Scalar, mentioned ...*ir.Instr) *ir.Instr {
	return l.Emit(&ir.Instr{Op: ir.Unmodelled, Type: t, Name: what, Args: mentioned, Site: l.site(at, false)})
}

// parameters makes a variable of each parameter.
func (l *lowerer) parameters(t *ctype.Type, n *cc.Declarator) {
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
	l.scope.entry = l.endBlock()
	for i, declaration := range parameterDeclarations(n, len(t.Params)) {
		d := declared{specifiers: specifiers{t: t.Params[i].Type}, name: t.Params[i].Name, at: n}
		if declaration != nil && declaration.Declarator != nil {
			if d.at = declaration.Declarator; isVariablyModified(d.t) {
				d = l.parameter(declaration) // this time with the values of the earlier ones
			}
		}
		if values[i].place {
			l.scope.declare(d.name, &symbol{kind: automatic, t: d.t, local: values[i].ir})
		} else {
			l.assign(l.automatic(d), values[i])
		}
	}
}

// parameterDeclarations returns those of a function with count parameters. They
// are nil in a K&R definition.
func parameterDeclarations(n *cc.Declarator, count int) []*cc.ParameterDeclaration {
	var innermost *cc.ParameterTypeList
	for part := n.DirectDeclarator; part != nil; {
		if part.Case == cc.DirectDeclaratorFuncParam || part.Case == cc.DirectDeclaratorFuncIdent {
			innermost = part.ParameterTypeList
		}
		if part.Declarator != nil {
			part = part.Declarator.DirectDeclarator
		} else {
			part = part.DirectDeclarator
		}
	}
	declarations := make([]*cc.ParameterDeclaration, count)
	if innermost != nil {
		for i, each := 0, innermost.ParameterList; i < count; i, each = i+1, each.ParameterList {
			declarations[i] = each.ParameterDeclaration
		}
	}
	return declarations
}

func isVariablyModified(t *ctype.Type) bool {
	return t.Count != nil || (t.Kind == ctype.Pointer || t.Kind == ctype.Array) && isVariablyModified(t.Elem)
}

func (l *lowerer) returnStatement(e cc.ExpressionNode) {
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
