package lower

import (
	"slices"

	"github.com/antiframe/antiframe/internal/cfront/ctype"
	"github.com/antiframe/antiframe/internal/cfront/preprocess"
	"github.com/antiframe/antiframe/internal/cfront/syntax"
	"github.com/antiframe/antiframe/internal/ir"
)

// An alias is another name for a function or global of the same unit. Within
// the unit it is that entity. Other units, and a definition that overrides a
// weak alias, need a function of its own, so one is made that only calls on.

// aliased returns the entity that e is an alias of, maybe by way of others, or nil.
func (l *lowerer) aliased(e *entity) (target *entity) {
	for range l.declared { // aliases may form a ring
		name := e.attributes.text("alias")
		if e = l.linked[name]; name == "" || e == nil {
			break
		}
		target = e
	}
	return target
}

// canForward reports whether a function could stand for its alias target.
func (e *entity) canForward() bool { return e.t.Kind == ctype.Func && !e.t.Variadic && !e.static }

// applyPragmas gives the names in #pragma weak the attributes that mean the same.
func (l *lowerer) applyPragmas(weak []preprocess.Weak) {
	for _, w := range weak {
		if e := l.linked[w.Name]; e != nil {
			e.attributes = e.attributes.with(attributes{{Name: "weak"}})
			if w.Target != "" {
				e.attributes = e.attributes.with(attributes{{Name: "alias", Args: []syntax.Expr{&syntax.String{Bodies: []string{w.Target}}}}})
			}
		}
	}
}

// defineForwarders gives a body to each alias of a function that the unit defines.
func (l *lowerer) defineForwarders() {
	for _, e := range l.declared {
		target := l.aliased(e)
		if target == nil || target.function == nil || e.hasBody || !e.canForward() || target.t.Variadic {
			continue
		}
		e.t, e.forwards = target.t, true
		e.function = l.build(e, e.at, func() { l.forward(target) })
		l.defined = append(l.defined, e)
	}
}

func (l *lowerer) forward(target *entity) {
	call := &ir.Instr{Op: ir.Call, Type: target.t.Elem.Scalar(), Name: target.key, Site: l.site(nil, false)}
	if call.Args = instrsOf(l.incoming(target.t)); l.fn.result != nil {
		call.Args = slices.Insert(call.Args, 0, l.fn.result)
	}
	l.scope.entry = l.endBlock()
	l.returnValue(l.Emit(call))
}
