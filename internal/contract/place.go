package contract

import (
	"cmp"
	"slices"

	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/presburger"
)

// This file finds the name of the memory at a byte offset from a pointer. Every
// name denotes exactly that address, so where types allow several (a union, an
// index past an inner dimension) the choice is only a matter of taste.

// A pointer is an expression whose value points to an object of type to.
type pointer struct {
	expr *Expr
	to   *ir.Type
}

// A place is an expression that denotes an object.
type place struct {
	expr *Expr
	typ  *ir.Type
}

func (p place) address() pointer {
	if p.expr.is(Prefix, "*") {
		return pointer{p.expr.Args[0], p.typ}
	}
	return pointer{NewExpr(Prefix, "&", p.expr), p.typ}
}

func (p place) member(f ir.Field) place {
	if p.expr.is(Prefix, "*") {
		return place{NewExpr(Member, "->"+f.Name, p.expr.Args[0]), f.Type}
	}
	return place{NewExpr(Member, "."+f.Name, p.expr), f.Type}
}

// isObject reports whether p is the address of a variable, and so of no element of an array.
func (p pointer) isObject() bool { return p.expr.is(Prefix, "&") }

func (p pointer) object() place {
	if p.isObject() {
		return place{p.expr.Args[0], p.to}
	}
	return place{NewExpr(Prefix, "*", p.expr), p.to}
}

// decayed writes the address of an array as that of its first element.
func (p pointer) decayed() pointer {
	if p.isObject() && p.to.Kind == ir.Array {
		return pointer{p.expr.Args[0], p.to.Elem}
	}
	return p
}

func (p pointer) cast(to *ir.Type) pointer {
	return pointer{NewExpr(Cast, Declaration(to.Spelling, "*"), p.decayed().expr), to}
}

// bytes returns p as a pointer whose arithmetic counts bytes.
func (p pointer) bytes() pointer {
	if p = p.decayed(); stride(p.to) == 1 {
		return p
	}
	return p.cast(&ir.Type{Kind: ir.Int, Spelling: "char", Size: 1})
}

// element returns p[index], which is *p for the first of anything but characters.
func (n *Names) element(p pointer, index presburger.Term) place {
	if isZero(index) && (stride(p.to) != 1 || isRecord(p.to)) {
		return p.object()
	}
	return place{NewExpr(Index, "", p.expr, n.Term(index)), p.to}
}

func (n *Names) subscript(array place, index presburger.Term) place {
	return place{NewExpr(Index, "", array.expr, n.Term(index)), array.typ.Elem}
}

func isZero(t presburger.Term) bool { return t.IsConst() && t.Constant().IsZero() }

// split returns index and rest such that offset = size*index + rest.
func split(offset presburger.Term, size int64) (index, rest presburger.Term) {
	k := presburger.N(size)
	var whole []presburger.Monomial
	for _, m := range offset.Monomials() {
		if q, r := m.Coef.DivMod(k); r.IsZero() {
			whole = append(whole, presburger.Monomial{Var: m.Var, Coef: q})
		}
	}
	c := offset.Constant().Div(k)
	if len(whole) < len(offset.Monomials()) && c.IsNeg() {
		c = offset.Constant().CeilDiv(k) // m[i][j - 1], and not m[i - 1][j + 7]
	}
	index = presburger.Sum(whole, c)
	return index, offset.AddScaled(k.Neg(), index)
}

// A search looks for an object of a wanted type.
type search struct {
	*Names
	wanted func(*ir.Type) bool
	steps  int
}

// searchSteps bounds a search, since nested unions can have exponentially many members.
const searchSteps = 2000

// locate returns the outermost wanted object that starts offset bytes from p.
func (n *Names) locate(p pointer, offset presburger.Term, wanted func(*ir.Type) bool) (place, bool) {
	s := &search{Names: n, wanted: wanted}
	first := func() (place, bool) { return s.within(p.object(), offset) }
	if p.isObject() || stride(p.to) == 0 {
		return first()
	}
	if isRecord(p.to) && isOpen(p.to) {
		if found, ok := first(); ok {
			return found, true
		}
	}
	index, rest := split(offset, p.to.Size)
	if !rest.IsConst() && index.IsConst() && isRecord(p.to) {
		return first()
	}
	return s.within(n.element(p, index), rest)
}

func (s *search) within(p place, offset presburger.Term) (place, bool) {
	if s.steps++; isZero(offset) && s.wanted(p.typ) {
		return p, true
	}
	if p.typ.Kind == ir.Array && stride(p.typ.Elem) > 0 {
		index, rest := split(offset, p.typ.Elem.Size)
		return s.within(s.subscript(p, index), rest)
	}
	for _, f := range fieldsAt(p.typ, offset) {
		if s.steps > searchSteps {
			break
		}
		if found, ok := s.within(p.member(f), offset.Plus(-f.Offset)); ok {
			s.noteMember(p.typ, f)
			return found, true
		}
	}
	return place{}, false
}

// fieldsAt returns the members that an offset may lie in, the likeliest first.
// A variable offset lies in an array, which its constant part is in or near.
func fieldsAt(record *ir.Type, offset presburger.Term) []ir.Field {
	at, small := constant(presburger.Const(offset.Constant()))
	distance := func(f ir.Field) int64 {
		if at < f.Offset {
			return f.Offset - at
		}
		if isOpen(f.Type) && f.Offset+max(f.Type.Size, 0) >= record.Size-8 {
			return 0
		}
		return max(at-f.Offset-f.Type.Size+1, 0)
	}
	var fields []ir.Field
	for _, f := range record.Fields {
		if !small || f.BitField || !isIdentifier(f.Name) {
			continue
		}
		if offset.IsConst() && distance(f) == 0 || !offset.IsConst() && (f.Type.Kind == ir.Array || isRecord(f.Type)) {
			fields = append(fields, f)
		}
	}
	// In a union, an array of bytes tends to be there for its size alone.
	isPadding := func(f ir.Field) int {
		if record.Kind == ir.Union && f.Type.Kind == ir.Array && f.Type.Elem.Size == 1 {
			return 1
		}
		return 0
	}
	slices.SortStableFunc(fields, func(a, b ir.Field) int {
		return cmp.Or(cmp.Compare(distance(a), distance(b)), isPadding(a)-isPadding(b))
	})
	return fields
}

func (n *Names) noteMember(record *ir.Type, f ir.Field) {
	if !slices.Contains(n.members[record], f) {
		n.members[record] = append(n.members[record], f)
	}
}

// moved returns p + index, which has the type of p.
func (n *Names) moved(p pointer, index presburger.Term) pointer {
	return pointer{n.sum(p.expr, index), p.to}
}

// retyped returns a pointer to the type to, at offset bytes from p.
func (n *Names) retyped(p pointer, offset presburger.Term, to *ir.Type) pointer {
	switch {
	case isZero(offset):
		return p.cast(to)
	case to.Size == 1:
		return n.moved(p.cast(to), offset)
	}
	return n.moved(p.bytes(), offset).cast(to)
}

// cell names the object at a byte offset from a base. If the declared types
// have no wanted one there, a cast to the fallback does.
func (n *Names) cell(id BaseID, offset presburger.Term, wanted func(*ir.Type) bool, fallback *ir.Type) place {
	p, offset := n.reach(id, offset)
	if found, ok := n.locate(p, offset, wanted); ok {
		return found
	}
	if fallback.Size == 1 {
		return n.element(p.cast(fallback), offset)
	}
	return n.retyped(p, offset, fallback).object()
}

func (n *Names) integerCell(v Var) place {
	return n.cell(v.Base, v.Offset, func(t *ir.Type) bool { return t.Kind == ir.Int && t.Scalar == v.Type }, integerType(v.Type))
}

func (n *Names) pointerCell(id BaseID, offset presburger.Term) place {
	return n.cell(id, offset, func(t *ir.Type) bool { return t.Kind == ir.Pointer }, pointerType(voidType, n.Target))
}

// addressOf returns &p, as a + i for an element.
func (n *Names) addressOf(p place) *Expr {
	if p.expr.Form != Index {
		return p.address().expr
	}
	array, index := p.expr.Args[0], p.expr.Args[1]
	switch {
	case index.is(Leaf, "0"):
		return array
	case index.is(Prefix, "-"):
		return infix(array, "-", index.Args[0])
	}
	return plus(array, index)
}

// plus returns a + b, without parentheses around a sum b.
func plus(a, b *Expr) *Expr {
	if b.binding() == bindsSum && !b.ofPointers {
		return infix(plus(a, b.Args[0]), b.Text, b.Args[1])
	}
	return infix(a, "+", b)
}

func (n *Names) strlen(v Var) *Expr {
	p, offset := n.reach(v.Base, v.Offset)
	name, size := "strlen", v.Type.Size()
	if !n.portable && size > 1 && int(v.Type.Bits) == n.Target.WcharBits {
		name = "wcslen"
	}
	if found, ok := n.locate(p, offset, func(t *ir.Type) bool { return t.Kind == ir.Int && t.Size == size }); ok {
		return NewExpr(Call, name, n.addressOf(found))
	}
	if size == 1 {
		return NewExpr(Call, name, n.moved(p.bytes(), offset).expr)
	}
	return NewExpr(Call, name, n.retyped(p, offset, integerType(unsignedOf(size))).expr)
}

// At returns a pointer to a byte offset from a base: s + i, &b->len, (char *)p + 3.
func (n *Names) At(id BaseID, offset presburger.Term) *Expr {
	if isZero(offset) {
		return n.Base(id)
	}
	p := n.pointer(id)
	if found, ok := n.locate(p, offset, func(t *ir.Type) bool { return t.Kind != ir.Array && t.Kind != ir.Void }); ok {
		return n.addressOf(found)
	}
	return n.moved(p.bytes(), offset).expr
}
