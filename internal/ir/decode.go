package ir

import (
	"bytes"
	"encoding/binary"
	"errors"
	"math"
)

var errDamaged = errors.New("not a unit in this version of the binary form")

// A decoder mirrors the encoder. Damaged data makes it panic with an index out of range.
type decoder struct {
	data    []byte
	strings []string
	types   []*Type
	filled  int // types whose content has been read
	unit    *Unit
}

// Decode reads what [Unit.Encode] wrote.
func Decode(data []byte) (u *Unit, err error) {
	defer func() {
		if recover() != nil {
			u, err = nil, errDamaged
		}
	}()
	u = new(Unit)
	d := &decoder{data: data, unit: u}
	if d.int() != encodingVersion {
		return nil, errDamaged
	}
	u.Path = d.string()
	bits := decodeList(d, d.int)
	u.Target = &Target{PointerBits: bits[0], LongBits: bits[1], IntBits: bits[2], WcharBits: bits[3]}
	d.flags(&u.Target.UnsignedChar, &u.Target.BigEndian)
	u.Files = decodeList(d, func() File {
		f := File{Path: d.string(), Digest: Digest(d.bytes())}
		d.flags(&f.System)
		return f
	})
	u.Absent = decodeList(d, d.string)
	u.Functions = decodeList(d, d.function)
	u.Globals = decodeList(d, d.global)
	if len(d.data) > 0 {
		return nil, errDamaged
	}
	return u, nil
}

func (d *decoder) int() int { return int(d.int64()) }

func (d *decoder) int64() int64 {
	n, size := binary.Varint(d.data)
	if size <= 0 {
		panic(errDamaged)
	}
	d.data = d.data[size:]
	return n
}

// count reads how many things follow, each of which takes at least a byte.
func (d *decoder) count() int {
	n := d.int()
	return len(d.data[:n:len(d.data)])
}

func (d *decoder) flags(flags ...*bool) {
	bits := d.int()
	for i, flag := range flags {
		*flag = bits>>i&1 != 0
	}
}

func (d *decoder) bytes() (data []byte) {
	n := d.count()
	data, d.data = d.data[:n], d.data[n:]
	return data
}

func (d *decoder) string() string {
	n := d.int()
	if n == len(d.strings) {
		d.strings = append(d.strings, string(d.bytes()))
	}
	return d.strings[n]
}

func decodeList[T any](d *decoder, each func() T) (list []T) {
	if n := d.count(); n > 0 {
		list = make([]T, n)
	}
	for i := range list {
		list[i] = each()
	}
	return list
}

func (d *decoder) span() (pos Pos, length int) { return Pos{d.string(), d.int(), d.int()}, d.int() }

func (d *decoder) scalar() Scalar {
	n := d.int()
	return Scalar{Kind: Kind(n >> 1 & 7), Bits: uint8(n >> 4), Signed: n&1 != 0}
}

func (d *decoder) typeNumber() *Type {
	n := d.int()
	if n == 0 {
		return nil
	} else if n == len(d.types)+1 {
		d.types = append(d.types, new(Type))
	}
	return d.types[n-1]
}

func (d *decoder) pendingTypes() {
	for ; d.filled < len(d.types); d.filled++ {
		t := d.types[d.filled]
		t.Kind, t.Spelling, t.Plain, t.Size, t.Scalar = Kind(d.int()), d.string(), d.string(), d.int64(), d.scalar()
		d.flags(&t.Const)
		t.Elem = d.typeNumber()
		t.Fields = decodeList(d, func() Field {
			f := Field{Name: d.string(), Offset: d.int64(), Type: d.typeNumber()}
			d.flags(&f.BitField)
			return f
		})
	}
}

func (d *decoder) global() *Global {
	g := &Global{Key: d.string(), Name: d.string()}
	g.Pos, _ = d.span()
	g.Type, g.Size = d.typeNumber(), d.int64()
	d.flags(&g.Defined, &g.Literal, &g.Fixed, &g.Const)
	g.Hook, g.Linkage, g.Init = d.hook(), Linkage(d.int()), bytes.Clone(d.bytes())
	g.Addresses = decodeList(d, func() Address {
		a := Address{Offset: d.int64(), Key: d.string()}
		d.flags(&a.Function)
		a.Addend = d.int64()
		return a
	})
	d.pendingTypes()
	return g
}

func (d *decoder) hook() (h Hook) {
	d.flags(&h.Before, &h.After, &h.Backward)
	h.Priority = d.int()
	return h
}

func (d *decoder) signature(s *Signature) {
	s.Key, s.Name = d.string(), d.string()
	s.Params = decodeList(d, func() Parameter {
		p := Parameter{Name: d.string(), Type: d.typeNumber()}
		d.flags(&p.Hidden)
		p.AtLeast = d.int64()
		return p
	})
	s.Result = d.typeNumber()
	d.flags(&s.Variadic, &s.Static, &s.Attrs.NoReturn, &s.Attrs.ReturnsTwice, &s.Attrs.Pure, &s.Attrs.Weak)
	s.Attrs.NonNull, s.Attrs.AllocSize = decodeList(d, d.int), decodeList(d, d.int)
	s.Attrs.Access = decodeList(d, func() AccessAttribute {
		a := AccessAttribute{Pointer: d.int(), Count: d.int()}
		d.flags(&a.Read, &a.Write)
		return a
	})
}

func (d *decoder) function() *Function {
	f := &Function{Target: d.unit.Target}
	d.signature(&f.Signature)
	f.Pos, f.EndLine = d.span()
	d.flags(&f.AddressTaken, &f.System)
	f.Hook, f.Linkage = d.hook(), Linkage(d.int())
	f.Sites = decodeList(d, d.site)
	for i, s := range f.Sites {
		s.Index = i
	}
	d.blocks(f)
	f.Loops = decodeList(d, func() *Loop {
		l := &Loop{Header: f.Blocks[d.int()]}
		l.Pos, _ = d.span()
		l.Blocks, l.Parent = f.Blocks[l.Header.Index:][:d.int()], l.Header.Loop
		for _, b := range l.Blocks {
			b.Loop = l
		}
		return l
	})
	d.pendingTypes()
	f.types = Digest(d.bytes())
	return f
}

func (d *decoder) site() *Site {
	s := new(Site)
	s.Pos, s.Length = d.span()
	s.Text = d.string()
	d.flags(&s.Counted)
	s.Args = decodeList(d, func() (arg Span) {
		arg.Pos, arg.Length = d.span()
		return arg
	})
	return s
}

func (d *decoder) blocks(f *Function) {
	f.Values = d.count()
	values, blocks := make([]Instr, f.Values), make([]Block, d.count())
	block := func() *Block { return &blocks[d.int()] }
	for i := range blocks {
		b := &blocks[i]
		b.Index, b.StatementLine, b.Preds, b.Succs = i, d.int(), decodeList(d, block), decodeList(d, block)
		b.Instrs = decodeList(d, func() *Instr { return d.instr(f, b, values) })
		f.Blocks = append(f.Blocks, b)
	}
}

func (d *decoder) instr(f *Function, b *Block, values []Instr) *Instr {
	id := d.int()
	v := &values[id]
	v.ID, v.Block, v.Op, v.Type = id, b, Op(d.int()), d.scalar()
	var hasInt, hasFloat, hasName, hasDecl, hasSite bool
	d.flags(&v.Volatile, &hasInt, &hasFloat, &hasName, &hasDecl, &hasSite)
	if hasInt {
		v.Int = d.int64()
	}
	if hasFloat {
		v.Float = math.Float64frombits(uint64(d.int64()))
	}
	if hasName {
		v.Name = d.string()
	}
	if hasDecl {
		v.Decl = d.typeNumber()
	}
	if hasSite {
		v.Site = f.Sites[d.int()]
	}
	v.Args = decodeList(d, func() *Instr { return &values[id-d.int()] })
	return v
}
