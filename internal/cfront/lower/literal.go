package lower

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"modernc.org/cc/v4"

	"github.com/antiframe/antiframe/internal/cfront/ctype"
	"github.com/antiframe/antiframe/internal/ir/ssa"
)

// The parser knows only the prefix L. A literal with the prefix u or U must
// reach this package with an L, and one of these escapes after its quote.
const (
	EscapeChar16 = `\q`
	EscapeChar32 = `\Q`
)

func (l *lowerer) integerLiteral(e *cc.PrimaryExpression) operand {
	text := strings.ToLower(e.Token.SrcStr())
	digits := strings.TrimRight(text, "ul")
	n, err := strconv.ParseUint(digits, 0, 64)
	if err != nil {
		panic(l.invalid(e, "%s is not an integer of at most 64 bits", e.Token.Src()))
	}
	suffix, decimal := text[len(digits):], digits[0] != '0'
	unsigned := strings.Contains(suffix, "u")
	for _, t := range []*ctype.Type{l.types.Int, l.types.Long, l.types.LongLong}[min(strings.Count(suffix, "l"), 2):] {
		if bits := 8 * t.Size(); !unsigned && n>>(bits-1) == 0 {
			return l.intOf(t, int64(n))
		} else if (unsigned || !decimal) && n>>bits == 0 {
			return l.intOf(l.types.Unsigned(t), int64(n))
		}
	}
	return l.intOf(l.types.ULongLong, int64(n))
}

func (l *lowerer) floatLiteral(e *cc.PrimaryExpression) operand {
	text := strings.ToLower(e.Token.SrcStr())
	exponent := strings.IndexByte(text, 'p') + 1 // a hexadecimal digit is no suffix
	end := exponent + strings.IndexAny(text[exponent:]+"f", "fldqwij")
	x, err := strconv.ParseFloat(text[:end], 64)
	if err != nil && !errors.Is(err, strconv.ErrRange) {
		panic(l.invalid(e, "%s is not a number", e.Token.Src()))
	}
	t := l.types.Double
	switch strings.Trim(text[end:], "ij") {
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
	if strings.ContainsAny(text[end:], "ij") {
		return l.opaque(ctype.ComplexOf(t), value)
	}
	return value
}

// unquoted returns what stands between the quotes of a literal.
func unquoted(t cc.Token) string {
	text := t.SrcStr()
	return text[strings.IndexAny(text, `"'`)+1 : len(text)-1]
}

// codeUnits decodes a string or character literal.
func (l *lowerer) codeUnits(token cc.Token) (element *ctype.Type, units []int64) {
	text := unquoted(token)
	switch {
	case token.Src()[0] != 'L':
		element = l.types.Char
	case strings.HasPrefix(text, EscapeChar16):
		element = l.types.UShort
	case strings.HasPrefix(text, EscapeChar32):
		element = l.types.Integer(32, false)
	default:
		element = l.types.Wchar
	}
	for text != "" {
		if element != l.types.Char && (strings.HasPrefix(text, EscapeChar16) || strings.HasPrefix(text, EscapeChar32)) {
			text = text[len(EscapeChar16):]
			continue
		}
		value, isCharacter, rest := nextCharacter(text)
		switch text = rest; {
		case isCharacter && element.Size() == 1:
			for _, b := range utf8.AppendRune(nil, rune(value)) {
				units = append(units, int64(b))
			}
		case isCharacter && element.Size() == 2:
			for _, half := range utf16.AppendRune(nil, rune(value)) {
				units = append(units, int64(half))
			}
		default:
			units = append(units, value)
		}
	}
	return element, units
}

// nextCharacter reads a character that has yet to be encoded, or else a code unit.
func nextCharacter(text string) (value int64, isCharacter bool, rest string) {
	if text[0] != '\\' || len(text) == 1 {
		r, size := utf8.DecodeRuneInString(text)
		return int64(r), r >= utf8.RuneSelf, text[size:]
	}
	number := func(start, most, base int) (int64, string) {
		var n int64
		for ; start < len(text) && most > 0; start, most = start+1, most-1 {
			digit := strings.IndexByte("0123456789abcdef"[:base], text[start]|0x20)
			if digit < 0 || text[start] < '0' {
				break
			}
			n = n*int64(base) + int64(digit)
		}
		return n, text[start:]
	}
	switch c := text[1]; {
	case '0' <= c && c <= '7':
		value, rest = number(1, 3, 8)
	case c == 'x':
		value, rest = number(2, len(text), 16)
	case c == 'u':
		value, rest = number(2, 4, 16)
	case c == 'U':
		value, rest = number(2, 8, 16)
	case strings.IndexByte("abeEfnrtv", c) >= 0:
		value, rest = int64("\a\b\x1b\x1b\f\n\r\t\v"[strings.IndexByte("abeEfnrtv", c)]), text[2:]
	case c == '\\':
		value, rest = '\\', text[2:]
	default:
		return nextCharacter(text[1:])
	}
	return value, text[1] == 'u' || text[1] == 'U', rest
}

func (l *lowerer) characterLiteral(e *cc.PrimaryExpression) operand {
	element, units := l.codeUnits(e.Token)
	switch {
	case len(units) == 0:
		panic(l.invalid(e, "a character constant is empty"))
	case element != l.types.Char:
		return l.intOf(element, units[len(units)-1])
	case len(units) == 1:
		return l.convert(l.intOf(element, units[0]), l.types.Int)
	}
	var packed int64
	for _, b := range units {
		packed = packed<<8 | b&0xFF
	}
	return l.intOf(l.types.Int, packed)
}

// stringLiteral returns the array of a literal. Equal literals are one global.
func (l *lowerer) stringLiteral(e *cc.PrimaryExpression) operand {
	element, units := l.codeUnits(e.Token)
	t, size := ctype.ArrayOf(element, int64(len(units))+1), element.Size()
	c := &content{size: t.Size(), bytes: make([]byte, t.Size())}
	for i, unit := range units {
		l.putInt(c.bytes[int64(i)*size:][:size], unit)
	}
	literal := l.constantData(shorten(e.Token.SrcStr()), t, c, e)
	literal.literal = true
	return operand{t: t, ir: l.addressOf(literal), place: true}
}

// constantData returns a global that is known by its content, so that its key
// is the same in every unit and after every edit.
func (l *lowerer) constantData(name string, t *ctype.Type, c *content, at cc.Node) *entity {
	hash := sha256.New()
	fmt.Fprint(hash, t, t.Size(), c.addresses)
	hash.Write(c.bytes)
	key := fmt.Sprintf("data:%x", hash.Sum(nil)[:12])
	if l.entities[key] == nil {
		l.entities[key] = &entity{name: name, key: key, t: t, at: at, static: true, content: c}
	}
	return l.entities[key]
}
