package ctype

import (
	"strconv"
	"strings"

	"github.com/antiframe/antiframe/internal/ir"
)

var irKinds = [...]ir.Kind{
	Void: ir.Void, Int: ir.Int, Float: ir.Float, Pointer: ir.Pointer, Array: ir.Array,
	Struct: ir.Struct, Union: ir.Union, Func: ir.Func, Opaque: ir.Struct,
}

// Describe returns the IR's form of t. Only its Kind and Scalar are set until
// [System.FinishDescriptions], since a struct may still be completed.
func (s *System) Describe(t *Type) *ir.Type {
	d := s.described[t]
	if d == nil {
		d = &ir.Type{Kind: irKinds[t.Kind], Scalar: t.Scalar()}
		s.described[t], s.pending = d, append(s.pending, t)
	}
	return d
}

// FinishDescriptions fills in all that Describe has returned.
func (s *System) FinishDescriptions() {
	fields := map[*Record][]ir.Field{}
	for ; len(s.pending) > 0; s.pending = s.pending[1:] {
		t := s.pending[0]
		d := s.described[t]
		d.Spelling, d.Plain, d.Size, d.Const = t.String(), t.spell("", true), t.Size(), t.AllQualifiers()&Const != 0
		if t.Kind == Pointer || t.Kind == Array {
			d.Elem = s.Describe(t.Elem)
		} else if t.Record != nil {
			if fields[t.Record] == nil {
				fields[t.Record] = s.appendFields(nil, t.Record, 0)
			}
			d.Fields = fields[t.Record]
		}
	}
}

func (s *System) appendFields(fields []ir.Field, r *Record, offset int64) []ir.Field {
	for _, f := range r.Fields {
		if f.Name != "" {
			fields = append(fields, ir.Field{Name: f.Name, Offset: offset + f.Offset, Type: s.Describe(f.Type), BitField: f.BitField})
		} else if f.Type.Record != nil {
			fields = s.appendFields(fields, f.Type.Record, offset+f.Offset)
		}
	}
	return fields
}

// String spells t as a cast would.
func (t *Type) String() string { return t.spell("", false) }

// ownName returns the name by which t is spelled, if any, and the qualifiers that it leaves unsaid.
func (t *Type) ownName(plain bool) (string, Qualifiers) {
	switch {
	case !plain || t.Kind == Opaque:
		return t.name, t.Qualifiers &^ t.named
	case t.Kind == Void:
		return "void", t.Qualifiers
	case t.Record != nil:
		return t.Record.name, t.Qualifiers
	case t.basic != nil:
		return t.basic.name, t.Qualifiers
	}
	return "", t.Qualifiers
}

// spell wraps t around the declarator that is spelled so far. If plain, it sees through typedefs.
func (t *Type) spell(inner string, plain bool) string {
	switch name, qualifiers := t.ownName(plain); {
	case name != "":
		if inner != "" && inner[0] != '[' {
			inner = " " + inner
		}
		return qualifiers.prefix() + name + inner
	case t.Kind == Pointer:
		inner = strings.TrimSpace("*" + t.Qualifiers.prefix() + inner)
		if elem, _ := t.Elem.ownName(plain); elem == "" && t.Elem.Kind != Pointer {
			inner = "(" + inner + ")"
		}
	case t.Kind == Func:
		inner += "(" + t.spellParams(plain) + ")"
	case t.Len >= 0:
		inner += "[" + strconv.FormatInt(t.Len, 10) + "]"
	case t.Count != nil:
		inner += "[*]"
	default:
		inner += "[]"
	}
	return t.Elem.spell(inner, plain)
}

func (t *Type) spellParams(plain bool) string {
	var params []string
	for _, p := range t.Params {
		params = append(params, p.Type.spell("", plain))
	}
	if t.Variadic {
		params = append(params, "...")
	} else if t.Prototype && len(params) == 0 {
		return "void"
	}
	return strings.Join(params, ", ")
}

func (q Qualifiers) prefix() string {
	return [...]string{"", "const ", "volatile ", "const volatile "}[q]
}
