package lower

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/antiframe/antiframe/internal/cfront/ctype"
	"github.com/antiframe/antiframe/internal/cfront/lex"
	"github.com/antiframe/antiframe/internal/cfront/syntax"
	"github.com/antiframe/antiframe/internal/ir/ssa"
)

func (l *lowerer) number(e *syntax.Number) operand {
	if lex.IsFloating(e.Text) {
		return l.floatLiteral(e)
	}
	n, ok := lex.ParseInteger(e.Text)
	if !ok {
		panic(l.invalid(e, "%s is not an integer of at most 64 bits", e.Text))
	}
	for _, t := range []*ctype.Type{l.types.Int, l.types.Long, l.types.LongLong}[n.Longs:] {
		if bits := 8 * t.Size(); !n.Unsigned && n.Value>>(bits-1) == 0 {
			return l.intOf(t, int64(n.Value))
		} else if (n.Unsigned || !n.Decimal) && n.Value>>bits == 0 {
			return l.intOf(l.types.Unsigned(t), int64(n.Value))
		}
	}
	return l.intOf(l.types.ULongLong, int64(n.Value))
}

func (l *lowerer) floatLiteral(e *syntax.Number) operand {
	text := strings.ToLower(strings.ReplaceAll(e.Text, "'", ""))
	exponent := strings.IndexByte(text, 'p') + 1 // a hexadecimal digit is no suffix
	end := exponent + strings.IndexAny(text[exponent:]+"f", "fldqwij")
	x, err := strconv.ParseFloat(text[:end], 64)
	if err != nil && !errors.Is(err, strconv.ErrRange) {
		panic(l.invalid(e, "%s is not a number", e.Text))
	}
	t := l.types.Double
	switch strings.Trim(text[end:], "ij") {
	case "":
		if l.types.SingleConstants {
			t = l.types.Float
		}
	case "f16":
		t = l.types.Float16
	case "f", "f32", "df":
		t = l.types.Float
	case "l", "w", "f64x":
		t = l.types.LongDouble
	case "q", "f128", "dl":
		t = l.types.Float128
	}
	value := operand{t: t, ir: ssa.Float(t.Scalar(), x), node: e}
	if t.Size() > 8 && ssa.IsShort(x) && !spellsExactly(text[:end], x) {
		value = l.anyValue(t, e)
	}
	if strings.ContainsAny(text[end:], "ij") {
		return l.opaque(ctype.ComplexOf(t), value)
	}
	return value
}

func spellsExactly(number string, x float64) bool {
	if x == 0 { // which a long exponent would make costly to see
		digits, _, _ := strings.Cut(number, "p")
		if !strings.HasPrefix(digits, "0x") {
			digits, _, _ = strings.Cut(digits, "e")
		}
		return strings.Trim(digits, "0x.") == ""
	}
	exact, ok := new(big.Rat).SetString(number)
	return ok && exact.Cmp(new(big.Rat).SetFloat64(x)) == 0
}

// characterType returns the type of the elements of a string with that prefix.
func (l *lowerer) characterType(prefix string) *ctype.Type {
	switch prefix {
	case "L":
		return l.types.Wchar
	case "u":
		return l.types.UShort
	case "U":
		return l.types.Integer(32, false)
	}
	return l.types.Char
}

func (l *lowerer) characterLiteral(e *syntax.Character) operand {
	prefix, body := lex.Unquote(e.Text)
	element := l.characterType(prefix)
	switch units := lex.AppendUnits(nil, body, element.Size()); {
	case len(units) == 0:
		panic(l.invalid(e, "a character constant is empty"))
	case prefix == "u8":
		return l.intOf(l.types.UChar, units[0])
	case prefix != "":
		return l.intOf(element, units[len(units)-1])
	case len(units) == 1:
		return l.convert(l.intOf(element, units[0]), l.types.Int)
	default:
		return l.intOf(l.types.Int, lex.Multicharacter(units))
	}
}

// stringLiteral returns the array of a literal. Equal literals are one global.
func (l *lowerer) stringLiteral(e *syntax.String) operand {
	length := 0
	for _, body := range e.Bodies {
		if length += len(body); length > maxContent {
			panic(l.unsupported(e, "so long a string"))
		}
	}
	t, c := l.stringContent(l.characterType(e.Prefix), e.Bodies...)
	literal := l.constantData(shorten(e.Prefix+`"`+strings.Join(e.Bodies, "")+`"`), t, c, e.Span)
	literal.literal = true
	return operand{t: t, ir: l.addressOf(literal), place: true}
}

// stringContent returns the array that the bodies of some literals make together.
func (l *lowerer) stringContent(element *ctype.Type, bodies ...string) (*ctype.Type, *content) {
	var units []int64
	for _, body := range bodies {
		units = lex.AppendUnits(units, body, element.Size())
	}
	t, size := ctype.ArrayOf(element, int64(len(units))+1), element.Size()
	c := &content{size: t.Size(), bytes: make([]byte, t.Size())}
	for i, unit := range units {
		l.putInt(c.bytes[int64(i)*size:][:size], unit)
	}
	return t, c
}

// constantData returns a global that is known by its content, so that its key
// is the same in every unit and after every edit.
func (l *lowerer) constantData(name string, t *ctype.Type, c *content, at syntax.Node) *entity {
	hash := sha256.New()
	fmt.Fprint(hash, t, t.Size(), c.addresses)
	hash.Write(c.bytes)
	key := fmt.Sprintf("data:%x", hash.Sum(nil)[:12])
	if l.entities[key] == nil {
		l.entities[key] = &entity{name: name, key: key, t: t, at: at, static: true, content: c}
	}
	return l.entities[key]
}
