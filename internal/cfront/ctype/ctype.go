// Package ctype is C's type system: the types of a machine, the conversions
// between them, the layout of structs as gcc makes it, and their spellings. It
// knows nothing of syntax.
package ctype

import (
	"strings"

	"github.com/antiframe/antiframe/internal/ir"
)

// A Kind is a sort of type.
type Kind uint8

// The kinds. An enumeration is an Int.
const (
	Void Kind = iota
	Int
	Float
	Pointer
	Array
	Struct
	Union
	Func
	// Opaque is a complex or vector type: it has a size and elements, but no arithmetic.
	Opaque
)

// Qualifiers are a set of Const and Volatile, which stands for _Atomic too.
type Qualifiers uint8

// The qualifiers. Those of an array are on its elements.
const (
	Const Qualifiers = 1 << iota
	Volatile
)

// A Type is a C type. It changes only when a struct, union or enumeration is completed.
type Type struct {
	Kind       Kind
	Qualifiers Qualifiers
	Signed     bool

	// Elem is what a Pointer points to, the element of an Array or Opaque, or the result of a Func.
	Elem *Type
	// Len is the length of an Array or Opaque, or -1 if it is variable or not given.
	Len int64
	// Count is the length of a variable-length array.
	Count *ir.Instr
	// Record is the content of a Struct or Union.
	Record *Record

	Params              []Param
	Variadic, Prototype bool

	name        string       // of a basic or tagged type, or a typedef
	named       Qualifiers   // those that name implies
	basic       *Type        // of an Int, Float or complex type, without qualifiers or typedef
	enum        *enumeration // of an Int that is one
	rank        int          // for conversions
	size, align int64        // 0 where Elem or Record gives them
	pointer     *Type        // to this type, once it is made
	variants    [4]*Type     // by qualifiers, once they are made
}

// A Param is a parameter of a function type.
type Param struct {
	Name    string
	Type    *Type // with an array or function decayed
	AtLeast int64 // n for [static n]
}

// copy returns a type like t that shares none of the types made from it.
func (t *Type) copy() *Type {
	u := *t
	u.pointer, u.variants = nil, [4]*Type{}
	if t.IsOpenEnum() {
		t.enum.waiting = append(t.enum.waiting, &u)
	}
	return &u
}

// Qualified returns t with more qualifiers.
func (t *Type) Qualified(q Qualifiers) *Type {
	switch {
	case t.AllQualifiers()&q == q || t.Kind == Func:
		return t
	case t.Kind == Array:
		u := t.copy()
		u.Elem, u.name = t.Elem.Qualified(q), ""
		return u
	}
	return t.variant(t.Qualifiers | q)
}

// Unqualified returns t without its qualifiers.
func (t *Type) Unqualified() *Type { return t.variant(0) }

func (t *Type) variant(q Qualifiers) *Type {
	if q == t.Qualifiers {
		return t
	}
	if t.variants[q] == nil {
		t.variants[q] = t.copy()
		t.variants[q].Qualifiers = q
		t.variants[q].variants[t.Qualifiers] = t
	}
	return t.variants[q]
}

// AllQualifiers returns the qualifiers of t or, for an array, of its elements.
func (t *Type) AllQualifiers() Qualifiers {
	for t.Kind == Array {
		t = t.Elem
	}
	return t.Qualifiers
}

// Named returns t under another name, as a typedef gives it.
func (t *Type) Named(name string) *Type {
	u := t.copy()
	u.name, u.named = name, t.Qualifiers
	if t.Record != nil && strings.HasSuffix(t.Record.name, noTag) {
		t.Record.name = name
	}
	return u
}

// Aligned returns t with another alignment.
func (t *Type) Aligned(align int64) *Type {
	u := t.copy()
	u.align = align
	return u
}

// ArrayOf returns an array of n elements, or of unknown length if n is -1.
func ArrayOf(elem *Type, n int64) *Type { return &Type{Kind: Array, Elem: elem, Len: n} }

// ComplexOf returns the complex type with parts of type t.
func ComplexOf(t *Type) *Type {
	return &Type{Kind: Opaque, Elem: t, Len: 2, name: "_Complex " + t.name, basic: t.basic}
}

// VectorOf returns a vector of n elements.
func VectorOf(t *Type, n int64) *Type {
	return &Type{Kind: Opaque, Elem: t, Len: n, align: n * t.Size(), name: "vector of " + t.name}
}

// Size returns the size in bytes, or -1 if t is incomplete or of variable size.
func (t *Type) Size() int64 {
	switch t.Kind {
	case Void, Func:
		return -1
	case Struct, Union:
		return t.Record.size
	case Array, Opaque:
		if elem := t.Elem.Size(); elem >= 0 && t.Len >= 0 {
			return elem * t.Len
		}
		return -1
	}
	return t.size
}

// Align returns the alignment that t has as a member.
func (t *Type) Align() int64 {
	switch {
	case t.align != 0:
		return t.align
	case t.Record != nil:
		return t.Record.align
	case t.Kind == Array || t.Kind == Opaque:
		return t.Elem.Align()
	}
	return 1
}

// IsScalar reports whether t is an integer, floating or pointer type.
func (t *Type) IsScalar() bool { return t.IsArithmetic() || t.Kind == Pointer }

// IsArithmetic reports whether t is an integer or real floating type.
func (t *Type) IsArithmetic() bool { return t.Kind == Int || t.Kind == Float }

// IsAggregate reports whether values of t are passed and returned through memory.
func (t *Type) IsAggregate() bool { return t.Record != nil || t.Kind == Opaque }

// IsBool reports whether t is _Bool.
func (t *Type) IsBool() bool { return t.Kind == Int && t.rank == rankBool }

// IsComplex reports whether t is a complex type, as opposed to a vector.
func (t *Type) IsComplex() bool { return t.Kind == Opaque && t.basic != nil }

// IsVariable reports whether t is an array whose size is known only at run time.
func (t *Type) IsVariable() bool {
	return t.Kind == Array && (t.Count != nil || t.Elem.IsVariable())
}

// Scalar returns the IR type of a value of t, which is void unless t is a scalar.
func (t *Type) Scalar() ir.Scalar {
	bits := uint8(8 * t.size)
	switch t.Kind {
	case Int:
		return ir.Scalar{Kind: ir.Int, Bits: bits, Signed: t.Signed}
	case Float:
		return ir.Scalar{Kind: ir.Float, Bits: bits}
	case Pointer:
		return ir.Scalar{Kind: ir.Pointer, Bits: bits}
	}
	return ir.Scalar{}
}

// Types are spelled and compared as trees, which typedefs could make of any size.
const (
	MaxDepth = 100
	MaxParts = 20_000
)

// IsTooComplex reports whether t passes MaxDepth or MaxParts. A struct is one part.
func (t *Type) IsTooComplex() bool { return t.partsLeft(MaxParts, MaxDepth) < 0 }

func (t *Type) partsLeft(parts, depth int) int {
	for ; t != nil && parts >= 0; t, parts, depth = t.Elem, parts-1, depth-1 {
		if depth < 0 {
			return -1
		}
		for _, p := range t.Params {
			parts = p.Type.partsLeft(parts, depth-1)
		}
	}
	return parts
}

// Compatible reports whether two types are compatible (C17 6.2.7).
func Compatible(a, b *Type) bool {
	if a.Kind != b.Kind || a.Qualifiers != b.Qualifiers {
		return false
	}
	switch a.Kind {
	case Pointer:
		return Compatible(a.Elem, b.Elem)
	case Array, Opaque:
		return Compatible(a.Elem, b.Elem) && (a.Len == b.Len || a.Len < 0 || b.Len < 0)
	case Func:
		return Compatible(a.Elem, b.Elem) && (!a.Prototype || !b.Prototype || compatibleParams(a, b))
	}
	return a.basic == b.basic && a.Record == b.Record && (a.enum == b.enum || a.enum == nil || b.enum == nil)
}

func compatibleParams(a, b *Type) bool {
	if len(a.Params) != len(b.Params) || a.Variadic != b.Variadic {
		return false
	}
	for i, p := range a.Params {
		if !Compatible(p.Type.Unqualified(), b.Params[i].Type.Unqualified()) {
			return false
		}
	}
	return true
}
