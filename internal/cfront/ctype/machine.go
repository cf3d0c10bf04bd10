package ctype

import (
	"math"

	"github.com/antiframe/antiframe/internal/ir"
)

// A Machine is what types depend on: the target and the flags that change it.
// Sizes are in bytes.
type Machine struct {
	ir.Target
	DoubleSize, LongDoubleSize int64
	UnsignedWchar              bool
	// ScalarAlign is the largest alignment of a member of a standard type, and
	// BiggestAlign is what a bare "aligned" attribute asks for.
	ScalarAlign, BiggestAlign int64
	ShortEnums                bool
	// Pack is the limit on the alignment of members that -fpack-struct sets, or 0.
	// ZeroWidthPack is that on a bit-field of no width, which #pragma pack does not change.
	Pack, ZeroWidthPack int64
	// Packed says that every struct is, whatever #pragma pack says, as gcc has it for -fpack-struct with no number.
	Packed bool
	// UnsignedBitFields says that a bit-field is signed only if its declaration says so.
	UnsignedBitFields bool
	// SingleConstants says that a floating constant with no suffix is a float.
	SingleConstants bool
	BitFields       BitFieldRule
	// TaggedAnonymous says that a member with no name may have a tag or a typedef, as -fms-extensions allows.
	TaggedAnonymous bool
	// VaListSize is the size of a va_list that is a struct, or 0 if it is a pointer.
	VaListSize  int64
	VaListArray bool // it is an array of one such struct
	// ArgumentsBackwards says that the compiler evaluates a call's last argument first.
	ArgumentsBackwards bool
	// NarrowArithmetic says that it computes on a bit-field wider than int in
	// the field's width, as gcc does, and not in its declared type.
	NarrowArithmetic bool
}

// A BitFieldRule is a family of layouts.
type BitFieldRule uint8

// The rules.
const (
	SystemV   BitFieldRule = iota
	ARM                    // as SystemV, but a bit-field with no name aligns the struct too
	Microsoft              // bit-fields share a unit only if their types have one size
)

// The ranks of the integer types (C17 6.3.1.1).
const (
	rankBool = iota
	rankChar
	rankShort
	rankInt
	rankLong
	rankLongLong
	rankInt128
)

// A System is the basic types of a machine. Types remember what was derived
// from them, so a System serves one goroutine.
type System struct {
	Machine
	Void, Bool, Char, SChar, UChar, Short, UShort, Int, UInt *Type
	Long, ULong, LongLong, ULongLong, Int128, UInt128        *Type
	Float16, Float, Double, LongDouble, Float128             *Type
	Size, PtrDiff, Wchar, VaList, VoidPointer                *Type

	integers  []*Type // by rank, each signed before its unsigned
	described map[*Type]*ir.Type
	pending   []*Type
}

// NewSystem returns the types of m.
func NewSystem(m Machine) *System {
	s := &System{Machine: m, Void: &Type{name: "void"}, described: map[*Type]*ir.Type{}}
	s.Bool = s.basic(Int, "_Bool", rankBool, 1)
	s.Char = s.basic(Int, "char", rankChar, 1)
	s.Char.Signed = !m.UnsignedChar
	s.SChar, s.UChar = s.pair("char", rankChar, 8)
	s.SChar.name = "signed char"
	s.Short, s.UShort = s.pair("short", rankShort, 16)
	s.Int, s.UInt = s.pair("int", rankInt, m.IntBits)
	s.Long, s.ULong = s.pair("long", rankLong, m.LongBits)
	s.LongLong, s.ULongLong = s.pair("long long", rankLongLong, 64)
	s.Int128, s.UInt128 = s.pair("__int128", rankInt128, 128)
	s.Float16 = s.basic(Float, "_Float16", 0, 2)
	s.Float = s.basic(Float, "float", 1, 4)
	s.Double = s.basic(Float, "double", 2, m.DoubleSize)
	s.LongDouble = s.basic(Float, "long double", 3, m.LongDoubleSize)
	s.Float128 = s.basic(Float, "_Float128", 4, 16)
	s.Float128.align = min(16, m.BiggestAlign)
	s.Size = s.Integer(m.PointerBits, false).Named("size_t")
	s.PtrDiff = s.Integer(m.PointerBits, true).Named("ptrdiff_t")
	s.Wchar = s.Integer(m.WcharBits, !m.UnsignedWchar).Named("wchar_t")
	s.VoidPointer = s.PointerTo(s.Void)
	s.VaList = s.vaList()
	return s
}

func (s *System) basic(kind Kind, name string, rank int, size int64) *Type {
	t := &Type{Kind: kind, name: name, rank: rank, size: size, align: min(size&-size, s.ScalarAlign)}
	t.basic = t
	return t
}

func (s *System) pair(name string, rank, bits int) (signed, unsigned *Type) {
	signed, unsigned = s.basic(Int, name, rank, int64(bits/8)), s.basic(Int, "unsigned "+name, rank, int64(bits/8))
	signed.Signed = true
	s.integers = append(s.integers, signed, unsigned)
	return signed, unsigned
}

func (s *System) vaList() *Type {
	if s.VaListSize == 0 {
		return s.PointerTo(s.Char)
	}
	t := NewRecord(Struct, "__va_list_tag")
	t.Record.size, t.Record.align = s.VaListSize, limited(s.VoidPointer.align, s.Pack)
	if s.VaListArray {
		return ArrayOf(t, 1)
	}
	return t
}

// Integer returns int, or else the lowest-ranked type, that has at least so many bits.
func (s *System) Integer(bits int, signed bool) *Type {
	for _, t := range s.integers {
		if t.Signed == signed && 8*int(t.size) >= bits && (t.rank >= rankInt || t.size < s.Int.size) {
			return t
		}
	}
	return s.Int128
}

// LargestSize returns that of any object.
func (s *System) LargestSize() int64 { return math.MaxInt64 >> (64 - s.PointerBits) }

// PreferredAlign returns the alignment of a variable of type t. On 32-bit x86 it is more than that of a member.
func (s *System) PreferredAlign(t *Type) int64 {
	for t.align == 0 && t.Elem != nil && t.Kind != Func {
		t = t.Elem
	}
	if t.basic != nil && t.size == 8 && t.align == t.basic.align {
		return min(8, s.BiggestAlign)
	}
	return t.Align()
}

// Unsigned returns the unsigned type of the same rank as the integer t.
func (s *System) Unsigned(t *Type) *Type { return s.integers[2*(t.rank-rankChar)+1] }

// PointerTo returns the pointer to t.
func (s *System) PointerTo(t *Type) *Type {
	if t.pointer == nil {
		size := int64(s.PointerBits / 8)
		t.pointer = &Type{Kind: Pointer, Elem: t, size: size, align: min(size, s.ScalarAlign)}
	}
	return t.pointer
}

// Decay returns the pointer that an array or function stands for, or else t.
func (s *System) Decay(t *Type) *Type {
	switch t.Kind {
	case Array:
		return s.PointerTo(t.Elem)
	case Func:
		return s.PointerTo(t)
	}
	return t
}

// Promote applies the integer promotions.
func (s *System) Promote(t *Type) *Type {
	switch {
	case t.enum != nil:
		return s.Promote(t.basic)
	case t.Kind != Int || t.rank >= rankInt:
		return t
	case t.size == s.Int.size && !t.Signed:
		return s.UInt
	}
	return s.Int
}

// PromoteArgument applies the default argument promotions.
func (s *System) PromoteArgument(t *Type) *Type {
	if t.basic == s.Float {
		return s.Double
	}
	return s.Promote(t)
}

// Common returns the type that the usual arithmetic conversions give.
func (s *System) Common(a, b *Type) *Type {
	a, b = s.Promote(a), s.Promote(b)
	if a.Kind == b.Kind && a.rank < b.rank || a.Kind == Int && b.Kind == Float {
		a, b = b, a
	}
	if a.Kind == Int && a.Signed && !b.Signed && a.size == b.size {
		return s.Unsigned(a)
	}
	return a
}

// Character describes the elements of a literal with the prefix L, u, U, u8 or none.
func (m *Machine) Character(prefix string) (bits int, unsigned bool) {
	switch prefix {
	case "L":
		return m.WcharBits, m.UnsignedWchar
	case "u":
		return 16, true
	case "U":
		return 32, true
	}
	return 8, m.UnsignedChar || prefix == "u8"
}
