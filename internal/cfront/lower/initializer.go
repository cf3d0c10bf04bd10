package lower

import (
	"github.com/antiframe/antiframe/internal/cfront/ctype"
	"github.com/antiframe/antiframe/internal/cfront/syntax"
)

// maxParts limits what range designators may expand to.
const maxParts = 1 << 21

// A part is one value of an initialiser, and where in the object it goes.
type part struct {
	slot
	value operand // of the slot's type, or a string literal; none to clear the slot
}

// A slot is a subobject.
type slot struct {
	t        *ctype.Type
	offset   int64
	bitField *ctype.Field
}

// size returns the number of bytes that p writes.
func (p part) size() int64 {
	switch {
	case p.bitField != nil:
		return p.bitField.Span()
	case p.t.Kind == ctype.Array && p.value.t != nil && (p.t.Len < 0 || p.value.t.Len < p.t.Len):
		return p.value.t.Size()
	}
	return p.t.Size()
}

// A flattener takes an initialiser apart (C17 6.7.9). Later parts override earlier ones.
type flattener struct {
	*lowerer
	parts []part
	end   int64 // past the last byte that a part writes
}

// flatten evaluates an initialiser for t. It returns t with its length, if that was left open.
func (l *lowerer) flatten(t *ctype.Type, n syntax.Expr) (*ctype.Type, *flattener) {
	f := &flattener{lowerer: l}
	var length int64
	if list, ok := n.(*syntax.InitList); ok {
		length = f.braced(slot{t: t}, list)
	} else {
		x := l.expr(n)
		if t.Kind == ctype.Array && x.t.Kind != ctype.Array {
			panic(l.invalid(n, "an array cannot be initialised with %s", x.t))
		}
		f.add(slot{t: t}, x)
		length = x.t.Len
	}
	if t.Kind == ctype.Array && t.Len < 0 && t.Count == nil {
		t = ctype.ArrayOf(t.Elem, length)
	}
	return t, f
}

func (f *flattener) add(s slot, x operand) {
	if s.t.Kind != ctype.Array {
		x = f.convert(f.load(x), s.t)
	}
	f.append(part{s, x})
}

func (f *flattener) append(p part) {
	f.parts, f.end = append(f.parts, p), max(f.end, p.offset+p.size())
}

// takesWhole reports whether x initialises all of t, as opposed to its first scalar.
func takesWhole(t *ctype.Type, x operand) bool {
	switch t.Kind {
	case ctype.Array:
		return t.Elem.Kind == ctype.Int && isString(x.node)
	case ctype.Struct, ctype.Union:
		return t.Record == x.t.Record
	}
	return true
}

func isString(n syntax.Node) bool {
	_, ok := n.(*syntax.String)
	return ok
}

func isList(n syntax.Node) bool {
	_, ok := n.(*syntax.InitList)
	return ok
}

// braced handles a list in braces. For an array it returns the length that the list implies.
func (f *flattener) braced(object slot, list *syntax.InitList) (length int64) {
	if object.offset < f.end && object.bitField == nil && object.t.Size() > 0 {
		f.append(part{slot: object})
	}
	if list.Items == nil {
		return 0
	}
	first := list.Items[0]
	if inner, ok := first.Value.(*syntax.InitList); ok && object.t.IsScalar() {
		return f.braced(object, inner)
	}
	if object.t.IsScalar() || object.t.Kind == ctype.Array && first.Designators == nil && takesWhole(object.t, operand{node: first.Value}) {
		x := f.expr(first.Value)
		f.add(object, x)
		return x.t.Len
	}
	c := cursor{{slot: object}}
	for _, item := range list.Items {
		var repeats []repeat
		if item.Designators != nil {
			c, repeats = f.designate(c[:1], item.Designators)
		}
		start := len(f.parts)
		if c = c.settled(); c.isFull() {
			continue // a compiler only warns of excess values
		}
		length = max(length, c[0].index+1)
		c = f.element(c, item.Value)
		c.advance()
		f.repeat(start, repeats, item.Value)
	}
	return length
}

// element initialises the subobject at c, or its first scalar if braces were left out.
func (f *flattener) element(c cursor, n syntax.Expr) cursor {
	if list, ok := n.(*syntax.InitList); ok {
		f.braced(c.current(), list)
		return c
	}
	x := f.expr(n)
	for !takesWhole(c.current().t, x) {
		if c.current().t.Size() == 0 {
			return c // an excess value, since there is no first scalar
		}
		if c = append(c, level{slot: c.current()}).settled(); c.isFull() {
			return c
		}
	}
	f.add(c.current(), x)
	return c
}

// A repeat says that a range designator stands for count more elements before its last.
type repeat struct{ count, stride int64 }

func (f *flattener) designate(c cursor, list []syntax.Designator) (cursor, []repeat) {
	var repeats []repeat
	for i := range list {
		if i > 0 {
			c = append(c, level{slot: c.current()})
		}
		switch d, top := &list[i], &c[len(c)-1]; {
		case d.Low == nil:
			c = f.designateMember(c, &d.Name)
		case top.t.Kind != ctype.Array:
			panic(f.invalid(d, "%s is not an array", top.t))
		default:
			if top.index = f.integer(d.High); top.index < 0 || top.isFull() {
				panic(f.invalid(d, "the index is outside %s", top.t))
			}
			if d.Low != d.High {
				repeats = append(repeats, repeat{top.index - f.integer(d.Low), top.t.Elem.Size()})
			}
		}
	}
	return c, repeats
}

func (f *flattener) designateMember(c cursor, name *syntax.Name) cursor {
	for i, index := range f.path(c[len(c)-1].t, name) {
		if i > 0 {
			c = append(c, level{slot: c.current()})
		}
		c[len(c)-1].index = int64(index)
	}
	return c
}

// repeat copies the parts from start on to the other elements of their ranges.
func (f *flattener) repeat(start int, repeats []repeat, at syntax.Node) {
	for _, r := range repeats {
		parts := f.parts[start:]
		if r.count > maxParts || r.count*int64(len(parts)) > maxParts {
			panic(f.unsupported(at, "so large a range in an initialiser"))
		}
		for i := range r.count {
			for _, p := range parts {
				p.offset -= (i + 1) * r.stride
				f.append(p)
			}
		}
	}
}

// A cursor is the way from the object in braces down to the subobject that comes next.
type cursor []level

// A level is an array, struct or union, and which of its elements or fields is meant.
type level struct {
	slot
	index int64
}

func (v *level) isFull() bool {
	if v.t.Record != nil {
		return v.index >= int64(len(v.t.Record.Fields))
	}
	return v.t.Len >= 0 && v.index >= v.t.Len
}

func (c cursor) isFull() bool { return c[len(c)-1].isFull() }

func (c cursor) current() slot {
	top := &c[len(c)-1]
	if top.t.Record == nil {
		return slot{t: top.t.Elem, offset: top.offset + top.index*top.t.Elem.Size()}
	}
	field := &top.t.Record.Fields[top.index]
	s := slot{t: field.Type, offset: top.offset + field.Offset}
	if field.BitField {
		s.bitField = field
	}
	return s
}

func (c cursor) advance() {
	top := &c[len(c)-1]
	if top.index++; top.t.Kind == ctype.Union {
		top.index = int64(len(top.t.Record.Fields))
	}
}

// settled moves past padding and out of what is full, unless the whole object is.
func (c cursor) settled() cursor {
	for {
		switch {
		case c.isFull() && len(c) == 1:
			return c
		case c.isFull():
			c = c[:len(c)-1]
			c.advance()
		case c.current().bitField != nil && c.current().bitField.Name == "":
			c[len(c)-1].index++
		default:
			return c
		}
	}
}
