package lower

import (
	"slices"

	"github.com/antiframe/antiframe/internal/cfront/ctype"
	"github.com/antiframe/antiframe/internal/cfront/syntax"
)

// Range designators may expand to so many parts in one initialiser, and in one unit.
const (
	maxParts     = 1 << 21
	maxUnitParts = 1 << 24
)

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
	parts   []part
	end     int64          // past the last byte that a part writes
	members map[slot]int64 // of each union, the one that was initialised last
}

// flatten evaluates an initialiser for t. It returns t with its length, if that was left open.
func (l *lowerer) flatten(t *ctype.Type, n syntax.Expr) (*ctype.Type, *flattener) {
	if t.Size() < 0 && (t.Kind != ctype.Array || t.Elem.Size() < 0) && !(t.IsVariable() && isEmptyList(n)) {
		panic(l.unsupported(n, "initialising "+t.String()))
	}
	f := &flattener{lowerer: l}
	var length int64
	if list, ok := n.(*syntax.InitList); ok {
		length = f.braced(slot{t: t}, list)
	} else {
		x := l.expr(l.chosen(n))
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
	} else if x.t.Len < s.t.Len {
		f.reset(s)
	}
	f.append(part{s, x})
}

// reset clears a subobject, if an earlier part may have written it.
func (f *flattener) reset(s slot) {
	if s.offset < f.end && s.bitField == nil && s.t.Size() > 0 {
		f.append(part{slot: s})
	}
}

// enterUnions clears each union on the way to a subobject, if another of its members was initialised.
func (f *flattener) enterUnions(c cursor) {
	for _, v := range c {
		if v.t.Kind != ctype.Union {
			continue
		}
		if last, seen := f.members[v.slot]; seen && last != v.index {
			f.reset(v.slot)
		} else if f.members == nil {
			f.members = map[slot]int64{}
		}
		f.members[v.slot] = v.index
	}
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
	case ctype.Opaque:
		return t.IsComplex() || x.t.Kind == ctype.Opaque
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

func isEmptyList(n syntax.Node) bool { return isList(n) && n.(*syntax.InitList).Items == nil }

// braced handles a list in braces. For an array it returns the length that the list implies.
func (f *flattener) braced(object slot, list *syntax.InitList) (length int64) {
	if f.reset(object); list.Items == nil {
		return 0
	}
	first := list.Items[0]
	first.Value = f.chosen(first.Value)
	if inner, ok := first.Value.(*syntax.InitList); ok && object.t.IsScalar() {
		return f.braced(object, inner)
	}
	if object.t.IsScalar() || object.t.Kind == ctype.Array && first.Designators == nil && takesWhole(object.t, operand{node: first.Value}) {
		x := f.expr(first.Value)
		f.add(object, x)
		return x.t.Len
	}
	c := cursor{{slot: object}}
	for i, item := range list.Items {
		if i == 0 {
			item = first
		}
		var repeats []repeat
		if item.Designators != nil {
			c, repeats = f.designate(c[:1], item.Designators)
		}
		start := len(f.parts)
		if c = c.settled(); c.isFull() {
			continue // a compiler only warns of excess values
		}
		length = max(length, c[0].index+1)
		if repeats != nil && start > 0 && (isList(item.Value) || isString(item.Value)) {
			f.append(part{slot: c.current()}) // earlier parts may have written any element of the range
		}
		c = f.element(c, f.chosen(item.Value))
		c.advance()
		f.repeat(start, repeats, item.Value)
	}
	return length
}

// element initialises the subobject at c, or its first scalar if braces were left out.
func (f *flattener) element(c cursor, n syntax.Expr) cursor {
	if list, ok := n.(*syntax.InitList); ok {
		f.enterUnions(c)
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
	f.enterUnions(c)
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
			if top.index = f.integer(d.High); top.index < 0 || top.isFull() || top.index >= f.types.LargestSize()/max(top.t.Elem.Size(), 1) {
				panic(f.invalid(d, "the index is outside %s", top.t))
			}
			if d.Low == d.High {
				break
			}
			low := f.integer(d.Low)
			if low < 0 || low > top.index {
				panic(f.invalid(d, "the range is empty, or outside %s", top.t))
			}
			repeats = append(repeats, repeat{top.index - low, top.t.Elem.Size()})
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
		if start == 0 && !slices.ContainsFunc(parts, func(p part) bool { return !p.isZero() }) {
			return // all starts as zero
		}
		more := min(r.count, maxParts+1) * int64(len(parts))
		if f.repeated += more; more > maxParts || int64(len(f.parts))+more > 2*maxParts || f.repeated > maxUnitParts {
			panic(f.unsupported(at, "so large a range in an initialiser"))
		}
		f.parts = slices.Grow(f.parts, int(more))
		for i := range r.count {
			for _, p := range parts {
				p.offset -= (i + 1) * r.stride
				f.append(p)
			}
		}
	}
}
