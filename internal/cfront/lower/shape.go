package lower

import (
	"math/bits"
	"strconv"
	"strings"

	"github.com/antiframe/antiframe/internal/cfront/ctype"
	"github.com/antiframe/antiframe/internal/cfront/syntax"
)

// Some attributes change the size or alignment of a type.

// maxAlign is the largest alignment, and the largest vector, that compilers allow.
const maxAlign = 1 << 28

// alignment returns the largest alignment that a asks for, or 0.
func (l *lowerer) alignment(a attributes) (align int64) {
	for _, v := range a {
		switch {
		case v.Name != "aligned" && v.Name != "_Alignas":
		case v.Args == nil:
			align = max(align, l.types.BiggestAlign)
		case isType(v.Args[0]):
			align = max(align, l.typeOf(v.Args[0]).Align())
		default:
			n := l.integer(v.Args[0])
			if n&(n-1) != 0 || n < 0 || n > maxAlign {
				panic(l.invalid(v.Args[0], "%d is not a valid alignment", n))
			}
			align = max(align, n)
		}
	}
	return align
}

// resized applies the attributes that change the size of an arithmetic type.
func (l *lowerer) resized(t *ctype.Type, a attributes) *ctype.Type {
	t = l.moded(t, a)
	if size := a.argument("vector_size"); size != nil && t.IsArithmetic() {
		return l.vector(t, l.integer(size)/t.Size(), size)
	} else if length := a.argument("ext_vector_type"); length != nil && t.IsArithmetic() {
		return l.vector(t, 1<<bits.Len64(uint64(l.integer(length)-1)), length)
	}
	return t
}

func (l *lowerer) vector(element *ctype.Type, length int64, at syntax.Node) *ctype.Type {
	if length < 1 || length > maxAlign {
		panic(l.invalid(at, "this is not a valid size for a vector"))
	}
	return ctype.VectorOf(element, length)
}

// moded applies the attribute mode, which names a type as gcc's back end does: SI, DF, SC or V4SI.
func (l *lowerer) moded(t *ctype.Type, a attributes) *ctype.Type {
	at := a.argument("mode")
	if at == nil || !t.IsArithmetic() && !t.IsComplex() {
		return t
	}
	mode, isVector := strings.CutPrefix(word(at), "V")
	scalar := strings.TrimLeft(mode, "0123456789")
	u := l.scalarOfMode(scalar, t.Signed)
	if u == nil || u.Kind != t.Kind {
		panic(l.unsupported(at, "the mode "+word(at)+" for "+t.String()))
	} else if isVector {
		length, _ := strconv.ParseInt(strings.TrimSuffix(mode, scalar), 10, 64)
		u = l.vector(u, length, at)
	}
	return u.Qualified(t.Qualifiers)
}

func (l *lowerer) scalarOfMode(mode string, signed bool) *ctype.Type {
	types := l.types
	switch mode {
	case "byte":
		return types.Integer(8, signed)
	case "QI", "HI", "SI", "DI", "TI":
		return types.Integer(8<<strings.IndexByte("QHSDT", mode[0]), signed)
	case "word", "pointer", "unwind_word", "libgcc_cmp_return", "libgcc_shift_count":
		return types.Integer(types.PointerBits, signed)
	case "HF":
		return types.Float16
	case "SF":
		return types.Float
	case "DF":
		return types.Double
	case "XF":
		return types.LongDouble
	case "TF", "KF":
		return types.Float128
	case "HC", "SC", "DC", "XC", "TC", "KC":
		return ctype.ComplexOf(l.scalarOfMode(mode[:1]+"F", signed))
	}
	return nil
}
