package lower

import (
	"bytes"
	"math"
	"math/bits"
	"strings"

	"github.com/antiframe/antiframe/internal/cfront/ctype"
	"github.com/antiframe/antiframe/internal/cfront/syntax"
	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/ir/ssa"
)

// constant evaluates an integer constant expression.
func (l *lowerer) constant(e syntax.Expr) (x operand) {
	l.unevaluated(func() { x = l.value(e) })
	if x.t.Kind != ctype.Int || x.ir.Op != ir.Const {
		panic(l.unsupported(e, "this form of integer constant"))
	}
	return x
}

func (l *lowerer) integer(e syntax.Expr) int64 { return l.constant(e).ir.Int }

// constantBuiltin evaluates the builtins that the compiler answers.
func (l *lowerer) constantBuiltin(name string, args []syntax.Expr) (result operand, ok bool) {
	answer := func(yes bool) (operand, bool) {
		if yes {
			return l.intOf(l.types.Int, 1), true
		}
		return l.intOf(l.types.Int, 0), true
	}
	switch name {
	case "constant_p":
		l.unevaluated(func() { result = l.value(args[0]) })
		return answer(result.ir != nil && result.ir.Op == ir.Const || isString(args[0]))
	case "types_compatible_p":
		return answer(ctype.Compatible(l.typeOf(args[0]).Unqualified(), l.typeOf(args[1]).Unqualified()))
	case "classify_type":
		classes := map[ctype.Kind]int64{ctype.Int: 1, ctype.Pointer: 5, ctype.Float: 8, ctype.Opaque: 9, ctype.Struct: 12, ctype.Union: 13}
		return l.intOf(l.types.Int, classes[l.types.Decay(l.typeOf(args[0])).Kind]), true
	case "object_size", "dynamic_object_size":
		// "Not known" is always a right answer: -1 for an upper bound, 0 for a lower.
		return l.intOf(l.types.Size, l.integer(args[1])>>1-1), true
	case "inf", "huge_val", "inff", "huge_valf", "infl", "huge_vall", "nan", "nanf", "nanl":
		value, t := math.Inf(1), l.types.Double
		if strings.HasPrefix(name, "nan") {
			value = math.NaN()
		}
		if name != "inf" && strings.HasSuffix(name, "f") {
			t = l.types.Float
		} else if name != "huge_val" && strings.HasSuffix(name, "l") {
			t = l.types.LongDouble
		}
		return operand{t: t, ir: ssa.Float(t.Scalar(), value)}, true
	}
	return operand{}, false
}

// foldCall evaluates the builtins that are constants if their argument is, and so may give an array its length.
func (l *lowerer) foldCall(name string, args []operand) (result int64, known bool) {
	name, isBuiltin := strings.CutPrefix(name, "__builtin_")
	if !isBuiltin || len(args) != 1 {
		return 0, false
	}
	x := args[0]
	if name == "strlen" && isString(x.node) && x.ir.Op == ir.GlobalAddr {
		return int64(bytes.IndexByte(l.entities[x.ir.Name].content.bytes, 0)), true
	} else if x.t.Kind != ctype.Int || x.ir.Op != ir.Const || x.t.Size() > 8 {
		return 0, false
	}
	spare := 64 - 8*int(x.t.Size())
	n := uint64(x.ir.Int) << spare >> spare
	switch strings.TrimRight(name, "l") {
	case "clz":
		return int64(bits.LeadingZeros64(n) - spare), n != 0
	case "ctz":
		return int64(bits.TrailingZeros64(n)), n != 0
	case "ffs":
		return int64(bits.Len64(n & -n)), true
	case "popcount":
		return int64(bits.OnesCount64(n)), true
	case "parity":
		return int64(bits.OnesCount64(n) % 2), true
	case "bswap16", "bswap32", "bswap64":
		return int64(bits.ReverseBytes64(n) >> spare), true
	}
	return 0, false
}
