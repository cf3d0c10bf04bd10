package libc

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/antiframe/antiframe/internal/ir"
)

// bindPrint is bind for printf. A number of the wrong type prints as any number
// does, but the conversions after it may then take other arguments than their own.
func (c *formatCall) bindPrint() ([]conversion, bool) {
	conversions, ok := c.bind(ParsePrint)
	for _, v := range conversions[:max(0, len(conversions)-2)] { // the last has only text
		wanted := v.Type(c.target)
		switch {
		case v.Verb == 'm':
			continue
		case v.IsFloat() && v.Length != "L":
			wanted.Bits = 64
		case v.IsFloat():
			wanted.Bits = max(v.given.Bits, 64)
		case v.Verb == 's' || v.Verb == 'p':
			wanted.Bits = uint8(c.target.PointerBits)
		}
		ok = ok && PassedAlike(c.target, v.given, wanted)
	}
	return conversions, ok
}

// PassedAlike reports whether variable arguments of two types take the same place in a call.
func PassedAlike(target *ir.Target, s, t ir.Scalar) bool {
	return (s.Kind == ir.Float) == (t.Kind == ir.Float) && max(int(s.Bits), target.PointerBits) == max(int(t.Bits), target.PointerBits)
}

// consume writes the statements that read what a printf to a stream reads.
func (c *formatCall) consume() string {
	conversions, ok := c.bindPrint()
	if !ok {
		return "if (__concrete()) __native_measure(ARGUMENTS); else " + c.unboundPrint()
	}
	var code strings.Builder
	for _, v := range conversions {
		if v.Verb == 's' {
			code.WriteString(v.stringLength() + "; ")
		}
	}
	return code.String()
}

// unboundPrint is the effect, in proofs, of printing arguments that cannot be
// seen. There is none if the format is known to follow no pointer.
func (c *formatCall) unboundPrint() string {
	directives, ok := ParsePrint(c.format)
	if c.known && c.listed && ok && !slices.ContainsFunc(directives, func(d Directive) bool { return d.Verb == 's' }) {
		return "(void)0"
	}
	return c.notUnderstood()
}

// measure writes the statements that work out the length of the text, and
// those that keep the printed strings apart from it.
func (c *formatCall) measure() (measure, apart string) {
	conversions, ok := c.bindPrint()
	if !ok {
		return "int has_zero = 1; size_t length = __concrete() ? __native_measure(ARGUMENTS) : (" +
			c.unboundPrint() + ", __arbitrary_size(0, SSIZE_MAX))", ""
	}
	var code strings.Builder
	plain, exact := 0, true
	for _, v := range conversions {
		if plain += len(v.Text); v.Verb == 0 {
			break
		}
		piece, known := v.length(c.target)
		exact = exact && known
		fmt.Fprintf(&code, "size_t %s_length = %s; ", v.value, piece)
		switch {
		case v.Verb == 's':
			apart += fmt.Sprintf("__apart(p, n, %s, %[1]s_length); ", v.value)
		case v.Verb == 'c' && v.given.Kind == ir.Int:
			fmt.Fprintf(&code, "if ((byte)%s == 0) has_zero = 1; ", v.value)
		case v.Verb == 'c':
			code.WriteString("has_zero = 1; ")
		}
		fmt.Fprintf(&code, "length += %s; ", v.padded(v.value+"_length"))
	}
	if !exact {
		code.WriteString("if (__concrete()) length = __native_measure(ARGUMENTS)")
	}
	return fmt.Sprintf("int has_zero = 0; size_t length = %d; %s", plain, &code), apart
}

// padded writes the length of a piece once it is padded to the width.
func (v *conversion) padded(length string) string {
	width := fmt.Sprint(v.Width)
	switch {
	case v.Width == Star:
		width = fmt.Sprintf("(%s < 0 ? -(size_t)%[1]s : (size_t)%[1]s)", v.width)
	case v.Width == Absent:
		return length
	}
	return fmt.Sprintf("%s < %s ? %[2]s : %[1]s", length, width)
}

// length writes the length of one piece before padding, and says whether it is exact.
func (v *conversion) length(target *ir.Target) (code string, exact bool) {
	switch t := v.Type(target); {
	case v.Verb == 's':
		return v.stringLength(), true
	case v.Verb == 'c':
		return "1", true
	case v.IsInteger() && v.Precision != Star && v.given.Kind == ir.Int && v.given.Bits >= t.Bits:
		return v.integerLength(t), true
	}
	longest := fmt.Sprint(v.longest(target))
	if v.Precision == Star {
		longest += fmt.Sprintf(" + (%s < 0 ? 0 : (size_t)%[1]s)", v.precision)
	}
	shortest := 1
	if v.IsInteger() || v.Verb == 'm' {
		shortest = 0
	}
	return fmt.Sprintf("__concrete() ? 0 : __arbitrary_size(%d, %s)", shortest, longest), false
}

func (v *conversion) stringLength() string {
	switch v.Precision {
	case Absent:
		return fmt.Sprintf("__strlen(%s, 1)", v.value)
	case Star:
		return fmt.Sprintf("%s < 0 ? __strlen(%s, 1) : __strlen_within(%[2]s, %[1]s, 1)", v.precision, v.value)
	}
	return fmt.Sprintf("__strlen_within(%s, %d, 1)", v.value, v.Precision)
}

// longest bounds the length of a piece of which only the type is known.
func (v *conversion) longest(target *ir.Target) int {
	precision, whole, exponent := v.Precision, 309, len("e+308")
	if precision < 0 {
		precision = 6
	}
	if v.Length == "L" {
		whole, exponent = 4933, len("e+4932")
	}
	switch v.Verb {
	case 'f', 'F':
		return len("-.") + whole + precision
	case 'e', 'E':
		return len("-0.") + precision + exponent
	case 'g', 'G':
		return len("-.") + max(precision, 1) + exponent
	case 'a', 'A':
		return len("-0x0.p+16383") + max(precision, 28)
	case 'm':
		return 1023 // as for strerror
	case 'p':
		return len("+0x") + max(precision, target.PointerBits/4)
	}
	return len("0x") + max(precision, 22) // 64 bits in octal
}

// integerLength writes a chain of comparisons, one for each value at which the length changes.
func (v *conversion) integerLength(t ir.Scalar) string {
	starts := lengthClasses(t, v.Base())
	length := func(n *big.Int) int {
		prefix, zeros, digits := v.Integer(n.Sign() < 0, new(big.Int).Abs(n).Uint64())
		return max(v.Width, len(prefix)+zeros+len(digits))
	}
	var code strings.Builder
	for i, start := range starts[1:] {
		if before := length(starts[i]); before != length(start) {
			suffix := "U"
			if t.Signed {
				suffix = ""
			}
			fmt.Fprintf(&code, "(%s)%s < %s%s ? %d : ", spell(t), v.value, start, suffix, before)
		}
	}
	return code.String() + fmt.Sprint(length(starts[len(starts)-1]))
}

// lengthClasses returns, in order, the least value of t in each run of values
// that have one sign and one number of digits.
func lengthClasses(t ir.Scalar, base int) []*big.Int {
	end := new(big.Int).Lsh(big.NewInt(1), uint(t.Bits))
	starts := []*big.Int{new(big.Int)}
	if t.Signed {
		starts = append(starts, new(big.Int).Neg(end.Rsh(end, 1)))
	}
	for power := big.NewInt(1); power.Cmp(end) < 0; power = new(big.Int).Mul(power, big.NewInt(int64(base))) {
		starts = append(starts, power)
		if t.Signed {
			starts = append(starts, new(big.Int).Sub(big.NewInt(1), power))
		}
	}
	slices.SortFunc(starts, (*big.Int).Cmp)
	return starts
}
