package contract

import (
	"slices"
	"strings"

	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/presburger"
)

// An Extent is memory as a C programmer names it.
type Extent struct {
	// Object is one object (b->len), the first of several up to and including
	// Last (a[0].x .. a[n - 1].x), or an array, of which the extent has the
	// elements From up to but not including To.
	Object, Last *Expr
	From, To     *Expr
	Final        *Expr // To - 1
	// Partial says that it is a bit-field, or ends inside an element of a member.
	Partial bool
}

func (e Extent) String() string {
	switch {
	case e.From != nil:
		return e.Object.operand(bindsPostfix) + "[" + e.From.String() + " .. " + e.To.String() + ")"
	case e.Last != nil:
		return e.Object.String() + " .. " + e.Last.String()
	}
	return e.Object.String()
}

// Range returns the memory of a range in words: "b[0 .. n)", "b->len, b->cap".
func (n *Names) Range(r Range) string { return strings.Join(n.Parts(r), ", ") }

// Parts returns the extents of a range in words. Of a range that is freed, it is the pointer.
func (n *Names) Parts(r Range) (parts []string) {
	if r.Access == Free {
		return []string{n.At(r.Base, r.From).String()}
	}
	for _, e := range n.Extents(r) {
		parts = append(parts, e.String())
	}
	return parts
}

// Extents returns the memory of a range in elements and members, padding left
// out, or else in bytes.
func (n *Names) Extents(r Range) []Extent {
	p := n.pointer(r.Base)
	s := &search{Names: n}
	var found []Extent
	if p.isObject() || isRecord(p.to) && isOpen(p.to) {
		found = s.partsOf(p.object(), r.From, r.To)
	}
	if found == nil && !p.isObject() && stride(p.to) > 0 {
		found = s.elementsOf(p, func(i presburger.Term) place { return n.element(p, i) }, r.From, r.To)
	}
	if end, fixed := constant(r.To); found == nil && (!fixed || end <= p.to.Size) {
		found = n.strided(p, r)
	}
	if found == nil && isRecord(p.to) {
		found = s.fromArray(p.object(), r.From, r.To)
	}
	switch {
	case found != nil:
		return found
	case p.to.Kind == ir.Void:
		return []Extent{n.run(p.expr, r.From, r.To)}
	}
	return []Extent{n.Bytes(r)}
}

// Bytes returns the memory of a range as elements of an array of characters.
func (n *Names) Bytes(r Range) Extent { return n.run(n.pointer(r.Base).bytes().expr, r.From, r.To) }

func (n *Names) run(array *Expr, from, to presburger.Term) Extent {
	return Extent{Object: array, From: n.Term(from), To: n.Term(to), Final: n.Term(to.Plus(-1))}
}

// elementsOf names the bytes from and to of an array, or returns nil.
func (s *search) elementsOf(array pointer, element func(presburger.Term) place, from, to presburger.Term) []Extent {
	size := array.to.Size
	index, start := split(from, size)
	end := start.Add(to.Sub(from))
	if last, ok := constant(end); ok && start.IsConst() && last <= size {
		return s.partsOf(element(index), start, end)
	}
	first, ok1 := s.divide(from, size)
	limit, ok2 := s.divide(to, size)
	if ok1 && ok2 {
		return []Extent{s.run(array.expr, first, limit)}
	}
	if rows, rest := split(end, size); !rows.IsConst() || start.IsConst() && rest.IsConst() {
		return nil
	}
	if index.IsConst() && isRecord(array.to) {
		return s.partsOf(element(presburger.Term{}), from, to)
	}
	return s.partsOf(element(index), start, end)
}

// partsOf names the bytes from and to of an object, or returns nil.
func (s *search) partsOf(p place, from, to presburger.Term) []Extent {
	first, fixedStart := constant(from)
	limit, fixedEnd := constant(to)
	switch s.steps++; {
	case s.steps > searchSteps:
		return nil
	case p.typ.Kind == ir.Array && stride(p.typ.Elem) > 0:
		return s.elementsOf(pointer{p.expr, p.typ.Elem}, func(i presburger.Term) place { return s.subscript(p, i) }, from, to)
	case fixedStart && fixedEnd && first == 0 && limit == p.typ.Size && len(p.typ.Fields) != 1 && !isOpen(p.typ):
		return []Extent{{Object: p.expr}}
	case fixedStart && fixedEnd && p.typ.Kind == ir.Struct && first >= 0 && (limit <= p.typ.Size || isOpen(p.typ)):
		return s.membersOf(p, first, limit)
	}
	// The offset whose variables tell that it lies in an array.
	inside := from
	if fixedStart && !fixedEnd {
		inside = to.WithConstant(from.Constant())
	}
	for _, f := range fieldsAt(p.typ, inside) {
		var before []Extent
		start := from.Plus(-f.Offset)
		if fixedStart && first >= 0 && first < f.Offset {
			if before, start = s.membersOf(p, first, f.Offset), (presburger.Term{}); before == nil {
				continue
			}
		}
		if found := s.partsOf(p.member(f), start, to.Plus(-f.Offset)); found != nil {
			return append(before, found...)
		}
	}
	return nil
}

// membersOf names the members of a struct that lie in the bytes first to limit.
func (s *search) membersOf(p place, first, limit int64) (found []Extent) {
	next := first // members that start before it overlap the last that was named
	for i, f := range p.typ.Fields {
		end := f.Offset + max(f.Type.Size, 0)
		if i == len(p.typ.Fields)-1 && isOpen(f.Type) {
			end = max(end, limit)
		}
		from, to := max(f.Offset, first), min(end, limit)
		switch {
		case from >= to || f.Name == "" || from < next && !f.BitField:
		case f.BitField:
			found = append(found, Extent{Object: p.member(f).expr, Partial: true})
		default:
			parts := s.partsOf(p.member(f), presburger.Num(from-f.Offset), presburger.Num(to-f.Offset))
			if parts != nil {
				found, next = append(found, parts...), to
			} else if !slices.ContainsFunc(p.typ.Fields[i+1:], func(g ir.Field) bool { return g.Offset <= from }) {
				return nil
			}
		}
	}
	return found
}

// fromArray names bytes that start in an array inside a struct by that array,
// wherever they end, or returns nil.
func (s *search) fromArray(p place, from, to presburger.Term) []Extent {
	fields := fieldsAt(p.typ, presburger.Const(from.Constant()))
	if len(fields) == 0 {
		return nil
	}
	member, from, to := p.member(fields[0]), from.Plus(-fields[0].Offset), to.Plus(-fields[0].Offset)
	if member.typ.Kind != ir.Array {
		return s.fromArray(member, from, to)
	}
	if found := s.partsOf(member, from, to); found != nil {
		return found
	}
	bytes := s.run(member.address().bytes().expr, from, to)
	bytes.Partial = true
	return []Extent{bytes}
}

// strided names a range by its first and last scalars, or returns nil.
func (n *Names) strided(p pointer, r Range) []Extent {
	isScalar := func(t *ir.Type) bool { return t.Kind == ir.Int || t.Kind == ir.Pointer || t.Kind == ir.Float }
	first, ok := n.locate(p, r.From, isScalar)
	for size := int64(1); ok && size <= 16; size *= 2 {
		if last, ok := n.locate(p, r.To.Plus(-size), func(t *ir.Type) bool { return isScalar(t) && t.Size == size }); ok {
			if subscripted(last.expr, p).String() != last.expr.String() {
				return []Extent{{Object: first.expr, Last: last.expr}} // both lie in *p
			}
			return []Extent{{Object: subscripted(first.expr, p), Last: last.expr}}
		}
	}
	return nil
}

// subscripted writes p->x as p[0].x, to match the other end of a run.
func subscripted(e *Expr, p pointer) *Expr {
	switch {
	case e == p.expr || len(e.Args) == 0:
		return e
	case e.Args[0] == p.expr && e.Form == Member:
		return NewExpr(Member, "."+strings.TrimPrefix(e.Text, "->"), NewExpr(Index, "", p.expr, leaf("0")))
	}
	return NewExpr(e.Form, e.Text, append([]*Expr{subscripted(e.Args[0], p)}, e.Args[1:]...)...)
}

// divide returns t / size if it is sure to be whole. It looks inside min, max
// and products, and takes two pointers to such elements to lie in one array.
func (n *Names) divide(t presburger.Term, size int64) (presburger.Term, bool) {
	quotient, rest := split(t, size)
	for len(rest.Monomials()) > 0 {
		m := rest.Monomials()[0]
		if high, low, ok := n.opposite(rest, m.Var); ok {
			a, b := n.pointer(n.vars[high].Base).decayed(), n.pointer(n.vars[low].Base).decayed()
			if stride(a.to) != size || stride(b.to) != size {
				return t, false
			}
			v := n.derive(Var{Kind: Some})
			n.exprs[v] = infix(a.expr, "-", b.expr)
			quotient = quotient.AddScaled(m.Coef.Abs(), presburger.Variable(v))
			rest = rest.Without(high).Without(low)
			continue
		}
		v, ok := n.divideVar(n.vars[m.Var], size)
		if !ok {
			return t, false
		}
		quotient, rest = quotient.AddScaled(m.Coef, presburger.Variable(n.derive(v))), rest.Without(m.Var)
	}
	return quotient, isZero(rest)
}

func (n *Names) divideVar(v Var, size int64) (Var, bool) {
	if v.Kind != Min && v.Kind != Max && v.Kind != Product || len(n.vars) > len(n.Contract.Vars)+searchSteps {
		return v, false
	}
	a, okA := n.divide(v.A, size)
	if v.Kind == Product && okA {
		return Var{Kind: Product, A: a, B: v.B}, true
	}
	if v.Kind == Product {
		a, okA = v.A, true
	}
	if !okA {
		return v, false
	}
	b, okB := n.divide(v.B, size)
	return Var{Kind: v.Kind, A: a, B: b}, okB
}

func (n *Names) derive(v Var) presburger.Var {
	n.vars = append(n.vars, v)
	return presburger.Var(len(n.vars) - 1)
}
