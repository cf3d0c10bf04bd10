package ir

import "strings"

// A Kind is a sort of type. Only the first five are kinds of a [Scalar].
type Kind uint8

// The kinds.
const (
	Void Kind = iota
	Bool      // the result of a comparison; never in memory, where _Bool is an 8-bit Int
	Int
	Pointer
	Float
	Array
	Struct
	Union
	Func
)

// A Scalar is the type of a value.
type Scalar struct {
	Kind   Kind
	Bits   uint8 // a multiple of 8, except for Void and Bool
	Signed bool
}

// Size returns the number of bytes that a value takes in memory.
func (s Scalar) Size() int64 { return int64(s.Bits) / 8 }

// A Type is a C type as declared. It gives names and element sizes to reports
// and contracts; what an instruction does never depends on it. Types may be cyclic.
type Type struct {
	Kind     Kind
	Spelling string // as a cast would write it: "const char *", "size_t", "struct buffer"
	Plain    string // the same without typedefs and enums, except the typedef that names a struct with no tag
	Size     int64  // in bytes, or -1 if incomplete or variable
	Scalar   Scalar // of an Int, Pointer or Float
	Const    bool
	Elem     *Type   // of a Pointer or Array
	Fields   []Field // of a Struct or Union, with the members of anonymous ones lifted
}

// IsBool reports whether t is _Bool, which the IR has as an 8-bit integer.
func (t *Type) IsBool() bool { return t.Spelling == "bool" || strings.HasSuffix(t.Plain, "_Bool") }

// A Field is a member of a struct or union.
type Field struct {
	Name     string
	Offset   int64
	Type     *Type
	BitField bool
}
