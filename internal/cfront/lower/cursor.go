package lower

import "github.com/antiframe/antiframe/internal/cfront/ctype"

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
