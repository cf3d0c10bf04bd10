package contract

import (
	"encoding/binary"

	"github.com/antiframe/antiframe/internal/presburger"
)

// Append appends the binary encoding of c, which [Decode] reads. Contracts of
// the same structure have the same encoding, however their formulas are shared.
// It carries no version: whoever stores it has one for all that it stores.
//
// Numbers are varints and lists are counted. A formula is the number of an
// earlier one, or is spelt out and gets the next number.
func Append(buf []byte, c *Contract) []byte {
	e := &encoder{numbers: map[presburger.Formula]int{}, shapes: map[string]int{}}
	buf = appendList(buf, c.Bases, appendBase)
	buf = appendList(buf, c.Vars, appendVar)
	buf = appendList(buf, c.Requires, e.appendFormula)
	buf = appendList(buf, c.Limits, e.appendFormula)
	buf = appendList(buf, c.Ranges, e.appendRange)
	buf = appendList(buf, c.Separate, func(buf []byte, pair [2]Range) []byte {
		return e.appendRange(e.appendRange(buf, pair[0]), pair[1])
	})
	buf = appendList(buf, c.Ensures, e.appendFormula)
	buf = appendList(buf, c.Pointers, e.appendPointer)
	buf = appendList(buf, c.Calls, appendSmall)
	buf = appendList(buf, c.Overruns, appendSmall)
	buf = appendBool(appendList(buf, c.Handed, appendSmall), c.Handed != nil)
	return appendBool(appendBool(buf, c.Clobbers), c.Keeps)
}

func appendInt(buf []byte, n presburger.Int) []byte {
	if small, ok := constant(presburger.Const(n)); ok {
		return appendSmall(buf, 2*small)
	}
	// An odd number gives the sign and the length of a magnitude.
	magnitude := n.Big().Bytes()
	return append(appendSmall(buf, n.Sign()*(2*len(magnitude)+1)), magnitude...)
}

func appendSmall[T ~int | ~int32 | ~int64 | ~uint8](buf []byte, n T) []byte {
	return binary.AppendVarint(buf, int64(n))
}

func appendBool(buf []byte, b bool) []byte {
	if b {
		return appendSmall(buf, 1)
	}
	return appendSmall(buf, 0)
}

func appendList[T any](buf []byte, list []T, appendOne func([]byte, T) []byte) []byte {
	buf = appendSmall(buf, len(list))
	for _, item := range list {
		buf = appendOne(buf, item)
	}
	return buf
}

func appendTerm(buf []byte, t presburger.Term) []byte {
	return appendList(appendInt(buf, t.Constant()), t.Monomials(), func(buf []byte, m presburger.Monomial) []byte {
		return appendInt(appendSmall(buf, m.Var), m.Coef)
	})
}

func appendBase(buf []byte, b Base) []byte {
	buf = appendSmall(appendSmall(buf, b.Kind), b.Param)
	buf = append(appendSmall(buf, len(b.Key)), b.Key...)
	return appendTerm(appendSmall(buf, b.Parent), b.Offset)
}

func appendVar(buf []byte, v Var) []byte {
	buf = appendSmall(appendSmall(appendSmall(buf, v.Kind), v.Param), v.Base)
	buf = appendBool(appendSmall(appendSmall(buf, v.Type.Kind), v.Type.Bits), v.Type.Signed)
	return appendTerm(appendTerm(appendTerm(buf, v.Offset), v.A), v.B)
}

// An encoder numbers formulas by their structure.
type encoder struct {
	numbers map[presburger.Formula]int
	shapes  map[string]int // by the encoding of a formula whose operands are numbers
}

// appendFormula appends the parts of f that have no number yet, operands first,
// and then the number of f. Nil has the number -1.
func (e *encoder) appendFormula(buf []byte, f presburger.Formula) []byte {
	if f == nil {
		return appendSmall(appendSmall(buf, 0), -1)
	}
	before := len(e.shapes)
	parts := e.appendParts(nil, f)
	return appendSmall(append(appendSmall(buf, len(e.shapes)-before), parts...), e.numbers[f])
}

func (e *encoder) appendParts(buf []byte, f presburger.Formula) []byte {
	if _, done := e.numbers[f]; done {
		return buf
	}
	for _, g := range f.Args() {
		buf = e.appendParts(buf, g)
	}
	start := len(buf)
	switch buf = appendSmall(buf, f.Op()); f.Op() {
	case presburger.OpDivides:
		buf = appendTerm(appendInt(buf, f.Modulus()), f.Term())
	case presburger.OpGe, presburger.OpEq:
		buf = appendTerm(buf, f.Term())
	case presburger.OpBool:
		buf = appendSmall(buf, f.Var())
	default:
		buf = appendList(buf, f.Args(), func(buf []byte, g presburger.Formula) []byte { return appendSmall(buf, e.numbers[g]) })
	}
	number, known := e.shapes[string(buf[start:])]
	if known {
		buf = buf[:start]
	} else {
		number = len(e.shapes)
		e.shapes[string(buf[start:])] = number
	}
	e.numbers[f] = number
	return buf
}

func (e *encoder) appendRange(buf []byte, r Range) []byte {
	buf = appendTerm(appendTerm(appendSmall(appendSmall(buf, r.Base), r.Access), r.From), r.To)
	return e.appendFormula(e.appendFormula(appendBool(appendBool(buf, r.Loose), r.Fatal), r.When), r.Ends)
}

func (e *encoder) appendPointer(buf []byte, p Pointer) []byte {
	buf = appendTerm(appendSmall(appendBool(buf, p.Result), p.Base), p.Offset)
	return appendList(buf, p.Targets, func(buf []byte, t Target) []byte {
		return appendTerm(appendSmall(e.appendFormula(buf, t.When), t.Base), t.Offset)
	})
}
