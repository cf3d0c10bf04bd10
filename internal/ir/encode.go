package ir

import (
	"encoding/binary"
	"math"
)

// The binary form is a run of varints. A string or type is a number, and its
// content follows the first time that the number appears; that of a type comes
// after the function or global that mentions it, so cycles need no care.

// encodingVersion changes with the binary form.
const encodingVersion = 4

type encoder struct {
	data      []byte
	strings   map[string]int
	types     map[*Type]int
	pending   []*Type
	placeless bool // leave out all positions
}

func newEncoder() *encoder { return &encoder{strings: map[string]int{}, types: map[*Type]int{}} }

// Encode returns a compact form of u for [Decode].
func (u *Unit) Encode() []byte {
	e := newEncoder()
	digests := typeDigests{}
	e.int(encodingVersion)
	e.string(u.Path)
	e.target(u.Target)
	encodeList(e, u.Files, func(f File) {
		e.string(f.Path)
		e.bytes(f.Digest[:])
		e.flags(f.System)
	})
	encodeList(e, u.Absent, e.string)
	encodeList(e, u.Functions, func(f *Function) {
		e.function(f)
		e.pendingTypes()
		types := digests.ofFunction(f)
		e.bytes(types[:])
	})
	encodeList(e, u.Globals, e.global)
	return e.data
}

func (e *encoder) int(n int)     { e.int64(int64(n)) }
func (e *encoder) int64(n int64) { e.data = binary.AppendVarint(e.data, n) }

func (e *encoder) flags(flags ...bool) {
	bits := 0
	for i, set := range flags {
		if set {
			bits |= 1 << i
		}
	}
	e.int(bits)
}

func (e *encoder) bytes(data []byte) {
	e.int(len(data))
	e.data = append(e.data, data...)
}

func (e *encoder) string(s string) {
	n, known := e.strings[s]
	if !known {
		n = len(e.strings)
		e.strings[s] = n
	}
	if e.int(n); !known {
		e.int(len(s))
		e.data = append(e.data, s...)
	}
}

func encodeList[T any](e *encoder, list []T, each func(T)) {
	e.int(len(list))
	for _, x := range list {
		each(x)
	}
}

func (e *encoder) line(n int) {
	if e.placeless {
		n = min(n, 1)
	}
	e.int(n)
}

func (e *encoder) span(pos Pos, length int) {
	if !e.placeless {
		e.string(pos.File)
		e.int(pos.Line)
		e.int(pos.Column)
		e.int(length)
	}
}

func (e *encoder) target(t *Target) {
	encodeList(e, []int{t.PointerBits, t.LongBits, t.IntBits, t.WcharBits}, e.int)
	e.flags(t.UnsignedChar, t.BigEndian)
}

func (e *encoder) scalar(s Scalar) {
	n := int(s.Bits)<<4 | int(s.Kind)<<1
	if s.Signed {
		n |= 1
	}
	e.int(n)
}

// typeNumber writes 0 for nil.
func (e *encoder) typeNumber(t *Type) {
	if t != nil && e.types[t] == 0 {
		e.types[t], e.pending = len(e.types)+1, append(e.pending, t)
	}
	e.int(e.types[t])
}

func (e *encoder) pendingTypes() {
	for ; len(e.pending) > 0; e.pending = e.pending[1:] {
		e.typeContent(e.pending[0], e.string, e.typeNumber)
	}
}

// typeContent writes t, and leaves its strings and the types that it mentions to the functions given.
func (e *encoder) typeContent(t *Type, text func(string), part func(*Type)) {
	e.int(int(t.Kind))
	text(t.Spelling)
	text(t.Plain)
	e.int64(t.Size)
	e.scalar(t.Scalar)
	e.flags(t.Const)
	part(t.Elem)
	encodeList(e, t.Fields, func(f Field) {
		text(f.Name)
		e.int64(f.Offset)
		part(f.Type)
		e.flags(f.BitField)
	})
}

func (e *encoder) global(g *Global) {
	e.string(g.Key)
	e.string(g.Name)
	e.span(g.Pos, 0)
	e.typeNumber(g.Type)
	e.int64(g.Size)
	e.flags(g.Defined, g.Literal, g.Fixed, g.Const)
	e.hook(g.Hook)
	e.int(int(g.Linkage))
	e.bytes(g.Init)
	encodeList(e, g.Addresses, func(a Address) {
		e.int64(a.Offset)
		e.string(a.Key)
		e.flags(a.Function)
		e.int64(a.Addend)
	})
	e.pendingTypes()
}

func (e *encoder) hook(h Hook) {
	e.flags(h.Before, h.After, h.Backward)
	e.int(h.Priority)
}

func (e *encoder) signature(s *Signature) {
	e.string(s.Key)
	e.string(s.Name)
	encodeList(e, s.Params, func(p Parameter) {
		e.string(p.Name)
		e.typeNumber(p.Type)
		e.flags(p.Hidden)
		e.int64(p.AtLeast)
	})
	e.typeNumber(s.Result)
	e.flags(s.Variadic, s.Static, s.Attrs.NoReturn, s.Attrs.ReturnsTwice, s.Attrs.Pure, s.Attrs.Weak)
	encodeList(e, s.Attrs.NonNull, e.int)
	encodeList(e, s.Attrs.AllocSize, e.int)
	encodeList(e, s.Attrs.Access, func(a AccessAttribute) {
		e.int(a.Pointer)
		e.int(a.Count)
		e.flags(a.Read, a.Write)
	})
}

func (e *encoder) function(f *Function) {
	e.signature(&f.Signature)
	e.span(f.Pos, f.EndLine)
	e.flags(f.AddressTaken, f.System)
	e.hook(f.Hook)
	e.int(int(f.Linkage))
	encodeList(e, f.Sites, func(s *Site) {
		e.span(s.Pos, s.Length)
		e.string(s.Text)
		e.flags(s.Counted)
		encodeList(e, s.Args, func(arg Span) { e.span(arg.Pos, arg.Length) })
	})
	e.int(f.Values)
	blockIndex := func(b *Block) { e.int(b.Index) }
	encodeList(e, f.Blocks, func(b *Block) {
		e.line(b.StatementLine)
		encodeList(e, b.Preds, blockIndex)
		encodeList(e, b.Succs, blockIndex)
		encodeList(e, b.Instrs, e.instr)
	})
	encodeList(e, f.Loops, func(l *Loop) {
		e.int(l.Header.Index)
		e.span(l.Pos, 0)
		e.int(len(l.Blocks))
	})
}

func (e *encoder) instr(v *Instr) {
	e.int(v.ID)
	e.int(int(v.Op))
	e.scalar(v.Type)
	e.flags(v.Volatile, v.Int != 0, math.Float64bits(v.Float) != 0, v.Name != "", v.Decl != nil, v.Site != nil)
	if v.Int != 0 {
		e.int64(v.Int)
	}
	if bits := math.Float64bits(v.Float); bits != 0 {
		e.int64(int64(bits))
	}
	if v.Name != "" {
		e.string(v.Name)
	}
	if v.Decl != nil {
		e.typeNumber(v.Decl)
	}
	if v.Site != nil {
		e.int(v.Site.Index)
	}
	encodeList(e, v.Args, func(arg *Instr) { e.int(v.ID - arg.ID) })
}
