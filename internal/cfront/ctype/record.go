package ctype

import "cmp"

// A Record is the content of a struct or union, which all its qualified and
// named versions share.
type Record struct {
	Fields []Field
	// Transparent marks a union that is passed as its first member is.
	Transparent bool
	size, align int64
	name        string // by its tag, or else by its first typedef
}

// A Field is a member. Its Name is empty if it is an anonymous struct or union,
// or a bit-field that only pads.
type Field struct {
	Name   string
	Type   *Type
	Offset int64
	// A bit-field has Width bits and starts Bit bits into the byte at Offset.
	BitField   bool
	Width, Bit int64
	// Packed and Align are what its attributes ask for. Once it is placed, Align is what it got.
	Packed bool
	Align  int64
}

// Span returns the number of bytes that hold some bit of a bit-field.
func (f *Field) Span() int64 { return (f.Bit + f.Width + 7) / 8 }

const noTag = "{...}"

// NewRecord returns an incomplete struct or union. The tag may be empty.
func NewRecord(kind Kind, tag string) *Type {
	if tag == "" {
		tag = noTag
	}
	name := "struct " + tag
	if kind == Union {
		name = "union " + tag
	}
	return &Type{Kind: kind, name: name, Record: &Record{size: -1, align: 1, name: name}}
}

// Path returns the indexes of the fields that lead to a member, through
// anonymous structs and unions, or nil.
func (r *Record) Path(name string) []int {
	for i := range r.Fields {
		f := &r.Fields[i]
		if f.Name == name {
			return []int{i}
		}
		if f.Name == "" && f.Type.Record != nil {
			if rest := f.Type.Record.Path(name); rest != nil {
				return append([]int{i}, rest...)
			}
		}
	}
	return nil
}

// A Layout is what attributes and pragmas ask of a whole struct or union.
type Layout struct {
	Packed bool
	Pack   int64 // a limit on the alignment of members, or 0
	Align  int64
	Rule   BitFieldRule
}

// Complete gives the struct or union t its fields, and places them. It fails if t is too large.
func (s *System) Complete(t *Type, fields []Field, layout Layout) (ok bool) {
	largest := min(s.LargestSize(), 1<<58) // so that places in bits do not overflow
	p := placer{Layout: layout, zeroWidthPack: s.ZeroWidthPack, align: max(layout.Align, 1)}
	var end int64
	for i := range fields {
		if p.place(&fields[i]); fields[i].Type.Size() > largest || p.at/8 > largest {
			return false
		}
		if end = max(end, p.at); t.Kind == Union {
			p.at, p.unit = 0, nil
		} else {
			end = max(end, p.unitEnd)
		}
	}
	t.Record.Fields, t.Record.size, t.Record.align = fields, roundUp(end, 8*p.align)/8, p.align
	return true
}

// A placer lays out fields one after another. Places are in bits.
type placer struct {
	Layout
	zeroWidthPack int64
	at            int64
	align         int64
	unit          *Type // of the run of bit-fields that is open, under the Microsoft rule
	unitEnd       int64
}

func roundUp(n, multiple int64) int64 { return (n + multiple - 1) / multiple * multiple }

// limited returns align, or the limit if there is one and it is less.
func limited(align, limit int64) int64 { return min(align, cmp.Or(limit, align)) }

func (p *placer) place(f *Field) {
	align := f.Type.Align()
	packed := p.Packed || f.Packed
	if packed {
		align = 1
	}
	align = limited(max(align, f.Align), p.Pack)
	switch {
	case !f.BitField:
		p.closeUnit()
		p.at, p.align = roundUp(p.at, 8*align), max(p.align, align)
		f.Offset, f.Align = p.at/8, align
		p.at += 8 * max(f.Type.Size(), 0)
		return
	case p.Rule == Microsoft:
		p.openUnit(f, align)
	default:
		p.alignBitField(f, align, packed)
	}
	f.Offset, f.Bit = p.at/8, p.at%8
	p.at += f.Width
}

// alignBitField moves on if f would lie across more units than its type does.
func (p *placer) alignBitField(f *Field, align int64, packed bool) {
	unit := 8 * f.Type.Align()
	if f.Align > 0 {
		p.at = roundUp(p.at, 8*min(f.Align, align))
	}
	switch {
	case f.Width == 0:
		align = limited(f.Type.Align(), p.zeroWidthPack)
		p.at = roundUp(p.at, 8*align)
	case p.Pack > 0: // it overrides "packed" here
		align = max(align, limited(f.Type.Align(), p.Pack))
	case !packed && p.at%unit+f.Width > 8*f.Type.Size():
		p.at = roundUp(p.at, unit)
	}
	if f.Name != "" || p.Rule == ARM {
		p.align = max(p.align, align)
	}
}

func (p *placer) openUnit(f *Field, align int64) {
	if f.Width == 0 && p.unit == nil {
		return
	}
	if f.Width > 0 && p.unit != nil && p.unit.Size() == f.Type.Size() && p.at+f.Width <= p.unitEnd {
		return
	}
	p.closeUnit()
	p.at, p.align = roundUp(p.at, 8*align), max(p.align, align)
	if f.Width > 0 {
		p.unit, p.unitEnd = f.Type, p.at+8*f.Type.Size()
	} else {
		p.align = max(p.align, limited(f.Type.Align(), p.Pack))
	}
}

func (p *placer) closeUnit() {
	if p.unit != nil {
		p.at, p.unit = p.unitEnd, nil
	}
}
