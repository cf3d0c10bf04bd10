package lower

import (
	"slices"

	"github.com/antiframe/antiframe/internal/cfront/ctype"
	"github.com/antiframe/antiframe/internal/cfront/syntax"
	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/ir/ssa"
)

// An operand is a lowered expression: a scalar value, or a place. Arrays,
// functions and aggregates are always places.
type operand struct {
	t     *ctype.Type
	ir    *ir.Instr // the value, or the address of the place; nil if void
	place bool
	node  syntax.Node // the expression
	width int64       // of a value that is computed in fewer bits than its type has (bitfield.go), or 0

	// The rest describe a place.
	indirect   bool         // it is reached through a pointer or a subscript
	bitField   *ctype.Field // or nil
	subscripts []subscript  // to check when it is accessed
	bounded    bool         // it is an array whose own length binds a subscript
	known      *ir.Instr    // its value, if that can never change
	site       *ir.Site     // of its accesses, once there is one
}

// A subscript is an index into a member array or an inner dimension.
type subscript struct {
	index, length *ir.Instr
	array         string
	element       *ctype.Type
}

func (l *lowerer) pointer() ir.Scalar { return l.types.VoidPointer.Scalar() }

func (l *lowerer) void() operand { return operand{t: l.types.Void} }

func (l *lowerer) intOf(t *ctype.Type, n int64) operand {
	return operand{t: t, ir: ssa.Int(t.Scalar(), n)}
}

func (l *lowerer) sizeConstant(n int64) *ir.Instr { return l.intOf(l.types.Size, n).ir }

func instrsOf(operands []operand) []*ir.Instr {
	instrs := make([]*ir.Instr, len(operands), len(operands)+2)
	for i, x := range operands {
		instrs[i] = x.ir
	}
	return instrs
}

// offset returns the address n bytes past another.
func (l *lowerer) offset(address *ir.Instr, n int64) *ir.Instr {
	return l.Emit(&ir.Instr{Op: ir.PtrAdd, Type: address.Type, Args: []*ir.Instr{address, l.sizeConstant(n)}, Int: 1})
}

// access checks the subscripts that lead to x, once, and returns the site of its accesses.
func (l *lowerer) access(x *operand, write bool) *ir.Site {
	if x.site == nil {
		x.site = l.site(x.node, x.indirect)
	}
	for _, s := range x.subscripts {
		check := l.Emit(&ir.Instr{Op: ir.Subscript, Args: []*ir.Instr{s.index, s.length}, Name: s.array, Decl: l.types.Describe(s.element), Site: x.site})
		if write {
			check.Int = 1
		}
	}
	x.subscripts = nil
	return x.site
}

// value lowers an expression whose value is wanted.
func (l *lowerer) value(e syntax.Expr) operand { return l.load(l.expr(e)) }

// load returns the value of x. An array or function decays, and an aggregate stays a place.
func (l *lowerer) load(x operand) operand {
	switch {
	case !x.place || x.t.IsAggregate():
		return x
	case x.t.Kind == ctype.Void:
		return l.void()
	case !x.t.IsScalar():
		return operand{t: l.types.Decay(x.t), ir: x.ir, node: x.node}
	case x.known != nil:
		return operand{t: x.t.Unqualified(), ir: x.known, node: x.node}
	}
	l.access(&x, false)
	if x.bitField != nil {
		return l.loadBits(x)
	}
	return operand{t: x.t.Unqualified(), ir: l.loadAs(x, x.t.Scalar()), node: x.node}
}

func (l *lowerer) loadAs(x operand, t ir.Scalar) *ir.Instr {
	load := &ir.Instr{Op: ir.Load, Type: t, Args: []*ir.Instr{x.ir}, Site: x.site, Volatile: x.t.Qualifiers&ctype.Volatile != 0}
	if x.t.Kind == ctype.Pointer && x.t.Elem.Kind == ctype.Func {
		load.Int = ir.LoadsCode
	}
	return l.Emit(load)
}

func (l *lowerer) storeAs(x operand, v *ir.Instr) {
	l.Emit(&ir.Instr{Op: ir.Store, Args: []*ir.Instr{x.ir, v}, Site: x.site, Volatile: x.t.Qualifiers&ctype.Volatile != 0})
}

// assign converts the value y and stores it in x. It returns the value of the assignment.
func (l *lowerer) assign(x, y operand) operand {
	if !x.place || !x.t.IsScalar() && !x.t.IsAggregate() {
		panic(l.invalid(x.node, "this cannot be assigned to"))
	}
	y = l.convert(y, x.t)
	switch l.access(&x, true); {
	case x.t.IsAggregate():
		l.copy(x, y, x.t.Size())
		x.site, x.indirect = nil, false
		return x
	case x.bitField != nil:
		return l.storeBits(x, y.ir)
	}
	l.storeAs(x, y.ir)
	return y
}

// copy copies bytes between places. The Copy takes the site of the one that is
// reached through a pointer. If both are, the source's site gets a Read.
func (l *lowerer) copy(to, from operand, bytes int64) {
	size := l.sizeConstant(bytes)
	site := l.access(&to, true)
	if from.indirect && to.indirect {
		l.Emit(&ir.Instr{Op: ir.Read, Args: []*ir.Instr{from.ir, size}, Site: l.access(&from, false)})
	} else if from.indirect {
		site = l.access(&from, false)
	}
	l.Emit(&ir.Instr{Op: ir.Copy, Args: []*ir.Instr{to.ir, from.ir, size}, Site: site})
}

// convert converts a value as assignment or a cast does.
func (l *lowerer) convert(x operand, t *ctype.Type) operand {
	switch t = t.Unqualified(); {
	case t.Kind == ctype.Void:
		return l.void()
	case t.IsBool() && x.t.IsScalar() && !x.t.IsBool():
		return operand{t: t, ir: l.Convert(l.truth(x), t.Scalar()), node: x.node}
	case t.IsScalar() && x.t.IsScalar():
		return operand{t: t, ir: l.Convert(x.ir, t.Scalar()), node: x.node}
	case t.IsAggregate() && x.t.Kind == t.Kind && x.t.Record == t.Record && x.t.Size() == t.Size():
		x.t = t
		return x
	case t.Kind == ctype.Union && x.t.Kind != ctype.Void:
		union := l.unnamed(t, x.node)
		l.assign(operand{t: x.t, ir: union.ir, place: true, node: x.node}, x)
		return union
	case t.Kind == ctype.Opaque || x.t.Kind == ctype.Opaque:
		return l.opaque(t, x)
	}
	panic(l.invalid(x.node, "%s cannot be converted to %s", x.t, t))
}

// truth returns the Bool that says whether a value is not zero.
func (l *lowerer) truth(x operand) *ir.Instr {
	if x.t.Kind == ctype.Opaque {
		x = l.opaque(l.types.Int, x)
	} else if !x.t.IsScalar() {
		panic(l.invalid(x.node, "%s cannot be tested for truth", x.t))
	}
	return l.Op(ir.Ne, ssa.Bool, x.ir, ssa.Zero(x.ir.Type))
}

// fromTruth returns a Bool as the int that C makes of it.
func (l *lowerer) fromTruth(v *ir.Instr) operand {
	return operand{t: l.types.Int, ir: l.Convert(v, l.types.Int.Scalar())}
}

func (l *lowerer) promoted(x operand) operand { return l.convert(x, l.types.Promote(x.t)) }

// dereference returns the place that the value p points to.
func (l *lowerer) dereference(p operand) operand {
	if p.t.Kind != ctype.Pointer {
		panic(l.invalid(p.node, "%s is not a pointer", p.t))
	}
	return operand{t: p.t.Elem, ir: p.ir, place: true, node: p.node, indirect: true, bounded: true}
}

// index returns a[i].
func (l *lowerer) index(a, i operand) operand {
	if a.t.Kind == ctype.Int {
		a, i = i, l.load(a)
	} else {
		i = l.load(i)
	}
	if a.t.Kind == ctype.Opaque {
		a.t = ctype.ArrayOf(a.t.Elem, a.t.Len)
	}
	x := l.dereference(l.binary(ir.Add, l.load(a), i))
	if a.t.Kind != ctype.Array {
		return x
	}
	x.subscripts = a.subscripts
	length := a.t.Count
	if a.t.Len >= 0 {
		length = l.sizeConstant(a.t.Len)
	}
	if a.bounded && length != nil && length != unknownLength {
		x.subscripts = append(slices.Clip(x.subscripts), subscript{i.ir, length, text(a.node), x.t})
	}
	return x
}

// member returns the member of x that name names.
func (l *lowerer) member(x operand, name *syntax.Name) operand {
	var f *ctype.Field
	var offset int64
	var trailing bool
	t := x.t
	for _, i := range l.path(t, name) {
		f = &t.Record.Fields[i]
		offset += f.Offset
		trailing = t.Kind == ctype.Union || i == len(t.Record.Fields)-1
		t = f.Type.Qualified(t.Qualifiers)
	}
	x.ir = l.Emit(&ir.Instr{
		Op: ir.PtrAdd, Type: x.ir.Type, Args: []*ir.Instr{x.ir, l.sizeConstant(offset)}, Int: 1,
		Decl: l.types.Describe(x.t), Name: f.Name,
	})
	// A member of length 0 marks a place, wherever it stands.
	x.t, x.site, x.bounded = t, nil, t.Len > 1 || t.Len == 1 && !trailing
	if f.BitField {
		x.bitField = f
	}
	return x
}

// path returns the indexes of the fields that lead to a member of t.
func (l *lowerer) path(t *ctype.Type, name *syntax.Name) (path []int) {
	if t.Record != nil {
		path = t.Record.Path(name.Text)
	}
	if path == nil {
		panic(l.invalid(name, "%s has no member %s", t, name.Text))
	}
	return path
}

// snapshot returns an aggregate as a copy that later code cannot change, and a scalar as it is.
func (l *lowerer) snapshot(x operand) operand {
	if !x.t.IsAggregate() {
		return x
	}
	return l.assign(l.unnamed(x.t, x.node), x)
}

// unnamed returns room for an intermediate result.
func (l *lowerer) unnamed(t *ctype.Type, at syntax.Node) operand {
	return l.temporary(t.Unqualified(), "(temporary)", at)
}
