package lower

import (
	"github.com/antiframe/antiframe/internal/cfront/ctype"
	"github.com/antiframe/antiframe/internal/cfront/syntax"
	"github.com/antiframe/antiframe/internal/ir/ssa"
)

// enum returns the enumeration that n names or defines.
func (l *lowerer) enum(n *syntax.Enum) *ctype.Type {
	name, defines := "enum "+n.Tag, n.Enumerators != nil || n.Underlying != nil
	s := l.scope.lookup(name)
	if s == nil || defines && (l.scope.names[name] == nil || !s.t.IsOpenEnum() && n.Underlying == nil) {
		if s = (&symbol{t: l.types.NewEnum(n.Tag)}); n.Tag != "" {
			l.scope.declare(name, s)
		}
	}
	if n.Underlying != nil {
		integer := l.typeName(n.Underlying)
		if integer.Kind != ctype.Int {
			panic(l.invalid(n, "%s is not an integer type", integer))
		}
		s.t.CompleteEnum(integer)
		l.enumerators(n.Enumerators, s.t)
	} else if defines {
		symbols, low, high := l.enumerators(n.Enumerators, nil)
		s.t.CompleteEnum(l.moded(l.types.EnumInteger(low, high, attributes(n.Attributes).has("packed")), n.Attributes))
		for _, one := range symbols {
			if one.t != l.types.Int {
				one.t, one.value = s.t, ssa.Int(s.t.Scalar(), one.value.Int)
			}
		}
	}
	return s.t
}

// enumerators declares a list of them, and returns them with their range. Their
// type is fixed, unless that is nil: then each is an int if its value fits one,
// and otherwise has the type of its value until the list ends (C23 6.7.3.3).
func (l *lowerer) enumerators(list []syntax.Enumerator, fixed *ctype.Type) (symbols []*symbol, low int64, high uint64) {
	x := l.intOf(l.types.Int, -1)
	for _, n := range list {
		if n.Value != nil {
			x = l.promoted(l.constant(n.Value))
		} else if next := x.ir.Int + 1; l.intOf(x.t, next).ir.Int == next {
			x = l.intOf(x.t, next)
		} else {
			x = l.intOf(l.types.Integer(64, x.t.Signed), next)
		}
		value := x.ir.Int
		negative := value < 0 && x.t.Signed
		if negative {
			low = min(low, value)
		} else {
			high = max(high, uint64(value))
		}
		if asInt := l.intOf(l.types.Int, value); fixed != nil {
			x = l.intOf(fixed, value)
		} else if asInt.ir.Int == value && negative == (value < 0) {
			x = asInt
		}
		symbols = append(symbols, l.scope.declare(n.Name, &symbol{kind: enumerator, t: x.t, value: x.ir}))
	}
	return symbols, low, high
}
