package lex

import (
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// An Integer is an integer constant.
type Integer struct {
	Value             uint64
	Decimal, Unsigned bool
	Longs             int // how often its suffix says L
}

// ParseInteger fails for a number that is not an integer of at most 64 bits.
func ParseInteger(number string) (n Integer, ok bool) {
	digits := strings.TrimRight(number, "uUlL")
	for _, letter := range number[len(digits):] {
		if letter == 'u' || letter == 'U' {
			n.Unsigned = true
		} else {
			n.Longs++
		}
	}
	value, err := strconv.ParseUint(strings.ReplaceAll(digits, "'", ""), 0, 64)
	n.Value, n.Decimal = value, number[0] != '0'
	return n, err == nil && n.Longs <= 2
}

// IsFloating reports whether a number has a fraction or an exponent.
func IsFloating(number string) bool {
	if len(number) > 1 && number[1]|0x20 == 'x' {
		return strings.ContainsAny(number, ".pP")
	}
	return strings.ContainsAny(number, ".eE")
}

// Unquote returns the prefix of a string or character literal, and what stands between its quotes.
func Unquote(literal string) (prefix, body string) {
	opening := strings.IndexAny(literal, `"'`)
	return literal[:opening], literal[opening+1 : len(literal)-1]
}

// AppendUnits decodes the body of a literal into code units of size bytes: UTF-8, UTF-16 or UTF-32.
func AppendUnits(units []int64, body string, size int64) []int64 {
	for body != "" {
		value, isCharacter, rest := nextCharacter(body)
		switch body = rest; {
		case isCharacter && size == 1:
			for _, b := range utf8.AppendRune(nil, rune(value)) {
				units = append(units, int64(b))
			}
		case isCharacter && size == 2:
			for _, half := range utf16.AppendRune(nil, rune(value)) {
				units = append(units, int64(half))
			}
		default:
			units = append(units, value)
		}
	}
	return units
}

// nextCharacter reads a character that has yet to be encoded, or else a code unit.
func nextCharacter(text string) (value int64, isCharacter bool, rest string) {
	if text[0] != '\\' || len(text) == 1 {
		r, size := utf8.DecodeRuneInString(text)
		return int64(r), r >= utf8.RuneSelf, text[size:]
	}
	const letters, meanings = `abeEfnrtv\`, "\a\b\x1b\x1b\f\n\r\t\v\\"
	switch c := text[1]; {
	case '0' <= c && c <= '7':
		value, rest = leadingDigits(text[1:], 3, 8)
	case c == 'x':
		value, rest = leadingDigits(text[2:], len(text), 16)
	case c == 'u':
		value, rest = leadingDigits(text[2:], 4, 16)
	case c == 'U':
		value, rest = leadingDigits(text[2:], 8, 16)
	case strings.IndexByte(letters, c) >= 0:
		value, rest = int64(meanings[strings.IndexByte(letters, c)]), text[2:]
	default:
		return nextCharacter(text[1:])
	}
	return value, text[1] == 'u' || text[1] == 'U', rest
}

// leadingDigits reads at most so many digits.
func leadingDigits(text string, most, base int) (n int64, rest string) {
	for ; text != "" && most > 0; text, most = text[1:], most-1 {
		digit := strings.IndexByte("0123456789abcdef"[:base], text[0]|0x20)
		if digit < 0 || text[0] < '0' {
			break
		}
		n = n*int64(base) + int64(digit)
	}
	return n, text
}

// Multicharacter returns the value of a constant such as 'ab', before it is wrapped to an int.
func Multicharacter(units []int64) (packed int64) {
	for _, b := range units {
		packed = packed<<8 | b&0xFF
	}
	return packed
}
