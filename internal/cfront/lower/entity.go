package lower

import (
	"cmp"
	"fmt"

	"github.com/antiframe/antiframe/internal/cfront/ctype"
	"github.com/antiframe/antiframe/internal/cfront/syntax"
	"github.com/antiframe/antiframe/internal/ir"
)

// An entity is a function or a global, with all its declarations together.
type entity struct {
	name, key  string
	t          *ctype.Type
	at         syntax.Node // its definition, or else its first declaration
	static     bool
	attributes attributes

	// Of a function.
	onlyInline bool // every declaration says inline, and none extern
	hasBody    bool
	onDemand   *syntax.Function // an inline function of a system header is lowered only if it is used
	function   *ir.Function
	forwards   bool // it is an alias, whose function only calls another

	// Of a global. It is defined, maybe tentatively, if it has content.
	content   *content
	tentative bool
	literal   bool
}

// link declares a name with linkage, and merges what the declaration says into its entity.
func (l *lowerer) link(d declared) *entity {
	name := cmp.Or(d.label, d.name)
	e := cmp.Or(l.linked[d.name], l.linked[name])
	if e == nil {
		e = &entity{name: name, key: name, t: d.t, at: d.at, static: d.static, onlyInline: true}
		if d.static {
			e.key += "@" + d.at.Where().File.Path
		}
		l.linked[name], l.entities[e.key], l.declared = e, e, append(l.declared, e)
	}
	if (e.t.Kind == ctype.Func) != (d.t.Kind == ctype.Func) {
		panic(l.invalid(d.at, "%s is declared both as a function and as a variable", d.name))
	}
	l.linked[d.name], e.attributes = e, e.attributes.with(d.attributes)
	e.onlyInline = e.onlyInline && d.inline && !d.extern
	s := l.scope.names[d.name]
	if s == nil || s.entity != e {
		s = l.scope.declare(d.name, &symbol{kind: lasting, entity: e})
	}
	if d.name != e.name {
		s.t = d.t
	} else if d.t.Kind == ctype.Array && d.t.Len >= 0 || d.t.Prototype && !e.hasBody {
		e.t = d.t
	}
	return e
}

// private makes an entity without linkage. Its key stays the same when other
// functions are edited.
func (l *lowerer) private(name string, t *ctype.Type, at syntax.Node) *entity {
	base := name
	if l.fn != nil {
		base = l.fn.name + "." + name
	}
	file := at.Where().File.Path
	key := base + "@" + file
	if l.privates[key]++; l.privates[key] > 1 {
		key = fmt.Sprintf("%s.%d@%s", base, l.privates[key], file)
	}
	l.entities[key] = &entity{name: name, key: key, t: t, at: at, static: true}
	return l.entities[key]
}

func (l *lowerer) addressOf(e *entity) *ir.Instr {
	if target := l.aliased(e); target != nil && !(e.canForward() && e.attributes.has("weak")) {
		e = target
	}
	op := ir.GlobalAddr
	if e.t.Kind == ctype.Func {
		op = ir.FuncAddr
	}
	return &ir.Instr{Op: op, Type: l.pointer(), Name: e.key}
}

func (e *entity) linkage() ir.Linkage {
	switch {
	case e.static:
		return ir.Internal
	case e.attributes.has("weak"), e.function != nil && (e.onlyInline || e.attributes.has("gnu_inline")):
		return ir.Weak
	case e.tentative:
		return ir.Tentative
	}
	return ir.External
}

// collect puts in the unit the functions that it defines, the globals that it
// offers to others or to the C runtime, and all that these mention.
func (l *lowerer) collect() {
	var queue []*entity
	seen := map[string]bool{}
	mention := func(key string) {
		if !seen[key] {
			seen[key], queue = true, append(queue, l.entities[key])
		}
	}
	for _, e := range l.defined {
		if e.function != nil || !e.static || e.listHook() != (ir.Hook{}) {
			mention(e.key)
		}
	}
	for i := 0; i < len(queue); i++ {
		if e := queue[i]; e.t.Kind == ctype.Func {
			f := l.finishFunction(e)
			l.unit.Functions = append(l.unit.Functions, f)
			for v := range f.References {
				mention(v.Name)
			}
		} else {
			g := l.finishGlobal(e)
			l.unit.Globals = append(l.unit.Globals, g)
			for _, a := range g.Addresses {
				mention(a.Key)
			}
		}
	}
}

func (l *lowerer) finishFunction(e *entity) *ir.Function {
	if e.onDemand != nil {
		e.function, _ = l.body(e, e.onDemand)
	}
	f := e.function
	if f == nil {
		f = new(ir.Function)
	}
	f.Signature, f.Pos, f.Target, f.Linkage = l.signature(e), position(e.at), l.unit.Target, e.linkage()
	f.Hook = l.functionHook(e)
	f.System = e.forwards || e.onDemand != nil || e.function == nil && l.isSystem(e.at)
	return f
}

func (l *lowerer) finishGlobal(e *entity) *ir.Global {
	if e.tentative && e.t.Kind == ctype.Array && e.t.Len < 0 && e.t.Count == nil {
		e.t = ctype.ArrayOf(e.t.Elem, 1)
	}
	g := &ir.Global{
		Key: e.key, Name: e.name, Pos: position(e.at), Type: l.types.Describe(e.t), Size: e.t.Size(),
		Literal: e.literal, Const: e.literal || e.t.AllQualifiers() == ctype.Const, Linkage: e.linkage(), Hook: e.listHook(),
	}
	if c := e.content; c != nil {
		// What is put in a section of its own, with no value, may be left as it is at startup.
		kept := e.tentative && (e.attributes.has("section") || e.attributes.has("noinit"))
		g.Defined, g.Init, g.Addresses, g.Size = !c.unknown && !kept, c.bytes, c.addresses, max(g.Size, c.size)
		if e.t.IsVariable() {
			g.Defined, g.Init, g.Size = false, nil, -1
		}
	} else if e.t.Record != nil && endsOpen(e.t.Record) {
		g.Size = -1
	}
	return g
}

// endsOpen reports whether a struct has a flexible array member.
func endsOpen(r *ctype.Record) bool {
	return len(r.Fields) > 0 && r.Fields[len(r.Fields)-1].Type.Size() < 0
}
