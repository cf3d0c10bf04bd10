package contract

import (
	"encoding/binary"
	"errors"
	"math/big"

	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/presburger"
)

var errEncoding = errors.New("malformed encoding of a contract")

// Decode reads the contract that [Append] wrote at the start of data, and
// returns what follows it. It never panics, but it notices only damage that
// breaks the encoding: whoever stores contracts keeps a checksum.
func Decode(data []byte) (c *Contract, rest []byte, err error) {
	d := &decoder{data: data}
	c = &Contract{
		Bases:    readList(d, d.base),
		Vars:     readList(d, d.variable),
		Requires: readList(d, d.formula),
		Limits:   readList(d, d.formula),
		Ranges:   readList(d, d.span),
		Separate: readList(d, func() [2]Range { return [2]Range{d.span(), d.span()} }),
		Ensures:  readList(d, d.formula),
		Pointers: readList(d, d.pointer),
		Calls:    readList(d, d.baseID),
		Overruns: readList(d, d.baseID),
		Handed:   d.handed(),
		Clobbers: d.flag(),
		Keeps:    d.flag(),
	}
	if d.err != nil {
		return nil, nil, d.err
	}
	return c, d.data, nil
}

func (d *decoder) handed() []BaseID {
	if bases := readList(d, d.baseID); d.flag() {
		return append([]BaseID{}, bases...)
	}
	return nil
}

// A decoder gives zeros once it has failed.
type decoder struct {
	data     []byte
	formulas []presburger.Formula
	err      error
}

func (d *decoder) fail() { d.data, d.err = nil, errEncoding }

func (d *decoder) small() int64 {
	n, length := binary.Varint(d.data)
	if length <= 0 {
		d.fail()
		return 0
	}
	d.data = d.data[length:]
	return n
}

// fits returns n if so many bytes are left.
func (d *decoder) fits(n int64) int {
	if n < 0 || n > int64(len(d.data)) {
		d.fail()
		return 0
	}
	return int(n)
}

func (d *decoder) bytes(n int64) []byte {
	length := d.fits(n)
	taken := d.data[:length]
	d.data = d.data[length:]
	return taken
}

func (d *decoder) flag() bool     { return d.small() != 0 }
func (d *decoder) baseID() BaseID { return BaseID(d.small()) }

func readList[T any](d *decoder, readOne func() T) (list []T) {
	for n := d.fits(d.small()); n > 0 && d.err == nil; n-- {
		list = append(list, readOne())
	}
	return list
}

func (d *decoder) integer() presburger.Int {
	n := d.small()
	if n%2 == 0 {
		return presburger.N(n / 2)
	}
	magnitude := presburger.FromBig(new(big.Int).SetBytes(d.bytes(max(n, -n) / 2)))
	if n < 0 {
		return magnitude.Neg()
	}
	return magnitude
}

func (d *decoder) term() presburger.Term {
	c := d.integer()
	return presburger.Sum(readList(d, func() presburger.Monomial {
		return presburger.Monomial{Var: presburger.Var(d.small()), Coef: d.integer()}
	}), c)
}

func (d *decoder) base() Base {
	return Base{Kind: BaseKind(d.small()), Param: int(d.small()), Key: string(d.bytes(d.small())), Parent: d.baseID(), Offset: d.term()}
}

func (d *decoder) variable() Var {
	return Var{
		Kind: VarKind(d.small()), Param: int(d.small()), Base: d.baseID(),
		Type:   ir.Scalar{Kind: ir.Kind(d.small()), Bits: uint8(d.small()), Signed: d.flag()},
		Offset: d.term(), A: d.term(), B: d.term(),
	}
}

func (d *decoder) formula() presburger.Formula {
	for n := d.fits(d.small()); n > 0 && d.err == nil; n-- {
		d.formulas = append(d.formulas, d.part())
	}
	if number := d.small(); number != -1 {
		return d.numbered(number)
	}
	return nil
}

func (d *decoder) numbered(number int64) presburger.Formula {
	if number < 0 || number >= int64(len(d.formulas)) {
		d.fail()
		return presburger.True
	}
	return d.formulas[number]
}

func (d *decoder) part() presburger.Formula {
	op := presburger.Op(d.small())
	switch op {
	case presburger.OpDivides:
		return presburger.Divides(d.integer(), d.term())
	case presburger.OpGe:
		return presburger.Ge(d.term(), presburger.Term{})
	case presburger.OpEq:
		return presburger.Eq(d.term(), presburger.Term{})
	case presburger.OpBool:
		return presburger.Bool(presburger.Var(d.small()))
	}
	args := readList(d, func() presburger.Formula { return d.numbered(d.small()) })
	switch {
	case op == presburger.OpTrue || op == presburger.OpFalse:
		return presburger.Truth(op == presburger.OpTrue)
	case op == presburger.OpNot && len(args) == 1:
		return presburger.Not(args[0])
	case op == presburger.OpAnd || op == presburger.OpOr:
		return junction(op, args)
	}
	d.fail()
	return presburger.True
}

// junction rebuilds a conjunction or disjunction. The constructors drop an
// operand that is the same value as another, or its negation. Operands that
// were merely equal have become the same, so if one is dropped all are copied.
func junction(op presburger.Op, args []presburger.Formula) presburger.Formula {
	build := presburger.And
	if op == presburger.OpOr {
		build = presburger.Or
	}
	if f := build(args...); f.Op() == op && len(f.Args()) == len(args) && f.Args()[0] == args[0] {
		return f
	}
	for i, f := range args {
		args[i] = duplicate(f)
	}
	return build(args...)
}

// duplicate returns a formula that is equal to f, and another value.
func duplicate(f presburger.Formula) presburger.Formula {
	switch f.Op() {
	case presburger.OpGe:
		return presburger.Ge(f.Term(), presburger.Term{})
	case presburger.OpEq:
		return presburger.Eq(f.Term(), presburger.Term{})
	case presburger.OpDivides:
		return presburger.Divides(f.Modulus(), f.Term())
	case presburger.OpBool:
		return presburger.Bool(f.Var())
	case presburger.OpNot:
		return presburger.Not(duplicate(f.Args()[0]))
	case presburger.OpAnd:
		return presburger.And(f.Args()...)
	case presburger.OpOr:
		return presburger.Or(f.Args()...)
	}
	return f
}

func (d *decoder) span() Range {
	return Range{Base: d.baseID(), Access: Access(d.small()), From: d.term(), To: d.term(), Loose: d.flag(), Fatal: d.flag(), When: d.formula(), Ends: d.formula()}
}

func (d *decoder) pointer() Pointer {
	return Pointer{Result: d.flag(), Base: d.baseID(), Offset: d.term(), Targets: readList(d, func() Target {
		return Target{When: d.formula(), Base: d.baseID(), Offset: d.term()}
	})}
}
