package interp

import (
	"fmt"

	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/libc"
)

// A Place names an input in a way that other inputs seldom disturb, and that holds for all runs of a machine.
type Place struct {
	Origin *Origin
	// Index is a parameter's, a byte offset in memory, or how often the origin was asked before.
	Index int64
}

// An OriginKind is a sort of input.
type OriginKind uint8

// The sorts of input.
const (
	FromArguments  OriginKind = iota
	FromMemory                // a global, or the block behind a pointer that is an input
	FromCall                  // an ir.Input, or an ir.Produce of outside bytes
	FromAllocation            // 1 if an allocation succeeds
	FromFiller                // the byte that never-written memory holds
)

// An Origin is where a series of inputs comes from.
type Origin struct {
	Kind OriginKind
	ID   int // counts the origins of a machine
	// Name is the function that was called, or the path to the memory.
	Name string
	// Depth is the number of pointers that lead to the memory.
	Depth   int
	Call    Step
	Channel libc.Channel

	decl   *ir.Type // of the memory's first element
	global bool
}

type originKey struct {
	kind    OriginKind
	pointer Place
	global  string
	call    Step
	at      Point
}

func (m *Machine) origin(key originKey, describe func(*Origin)) *Origin {
	o := m.origins[key]
	if o == nil {
		o = &Origin{Kind: key.kind, ID: len(m.origins), Call: key.call}
		if m.origins[key] = o; describe != nil {
			describe(o)
		}
	}
	return o
}

// Parameter returns the place of the parameter with that index.
func (m *Machine) Parameter(index int) Place {
	return Place{m.origin(originKey{kind: FromArguments}, nil), int64(index)}
}

// Global returns the origin of the content of a global.
func (m *Machine) Global(key string) *Origin {
	return m.origin(originKey{kind: FromMemory, global: key}, func(o *Origin) {
		g, _ := m.findGlobal(key)
		o.Name, o.decl, o.global = g.Name, g.Type, true
	})
}

// Behind returns the origin of the memory that the pointer at a place points to.
func (m *Machine) Behind(pointer Place) *Origin {
	return m.origin(originKey{kind: FromMemory, pointer: pointer}, func(o *Origin) {
		var t *ir.Type
		if o.Name, t = m.path(pointer); t != nil {
			o.decl = t.Elem
		}
		o.Depth = pointer.Origin.Depth + 1
	})
}

// path writes the pointer at a place as C would, and returns its type if that is known.
func (m *Machine) path(p Place) (string, *ir.Type) {
	o := p.Origin
	if o.Kind == FromArguments {
		return m.fn.Params[p.Index].Name, m.fn.Params[p.Index].Type
	}
	if t := o.decl; t != nil && t.Size > 0 && p.Index >= 0 {
		member, t := memberAt(t, p.Index%t.Size)
		switch index := p.Index / o.decl.Size; {
		case t == nil || t.Kind != ir.Pointer:
		case o.global:
			return o.Name + member, t
		case index == 0 && member != "" && member[0] == '.':
			return o.Name + "->" + member[1:], t
		default:
			return fmt.Sprintf("%s[%d]%s", o.Name, index, member), t
		}
	}
	return fmt.Sprintf("*(void **)((char *)%s + %d)", o.Name, p.Index), nil
}

// memberAt returns the designator and type of the scalar that starts at an offset in t, or nil.
func memberAt(t *ir.Type, offset int64) (string, *ir.Type) {
	switch {
	case t.Kind >= ir.Int && t.Kind <= ir.Float && offset == 0:
		return "", t
	case t.Kind == ir.Array && t.Elem.Size > 0:
		rest, found := memberAt(t.Elem, offset%t.Elem.Size)
		return fmt.Sprintf("[%d]%s", offset/t.Elem.Size, rest), found
	}
	for _, f := range t.Fields {
		if !f.BitField && offset >= f.Offset && offset < f.Offset+f.Type.Size {
			if rest, found := memberAt(f.Type, offset-f.Offset); found != nil {
				return "." + f.Name + rest, found
			}
		}
	}
	return "", nil
}
