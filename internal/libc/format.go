package libc

import (
	"strconv"
	"strings"

	"github.com/antiframe/antiframe/internal/ir"
)

// A Directive is a conversion of a printf or scanf format, with the plain text before it.
type Directive struct {
	Text string
	// Verb is 0 in the last directive of a format, which has only Text.
	Verb             byte
	Flags            string // for scanf, "*" if the result is not stored
	Width, Precision int    // a number, Absent or Star
	Length           string // such as "hh" or "z"
	Set              [256]bool
}

// Values of a width or precision that are not numbers.
const (
	Absent = -1
	Star   = -2
)

// ParsePrint reads a format of printf. It refuses numbered arguments, wide characters and %n.
func ParsePrint(format string) ([]Directive, bool) {
	return parse(format, "-+ #0", "diouxXcspmfFeEgGaA")
}

// ParseScan reads a format of scanf. It refuses numbered arguments, wide characters, %p and %ms.
func ParseScan(format string) ([]Directive, bool) { return parse(format, "*", "diouxXcsn[fFeEgGaA") }

func parse(format, flags, verbs string) ([]Directive, bool) {
	var directives []Directive
	var d Directive
	for {
		text, rest, found := strings.Cut(format, "%")
		d.Text += text
		if !found {
			return append(directives, Directive{Text: d.Text, Width: Absent, Precision: Absent}), true
		}
		if strings.HasPrefix(rest, "%") {
			d.Text, format = d.Text+"%", rest[1:]
			continue
		}
		d.Flags, rest = span(rest, flags)
		d.Width, rest = number(rest, Absent)
		if d.Precision = Absent; strings.HasPrefix(rest, ".") {
			d.Precision, rest = number(rest[1:], 0)
		}
		d.Length, rest = span(rest, "hlLqjzt")
		if rest == "" || !strings.Contains(verbs, rest[:1]) {
			return nil, false
		}
		d.Verb, format = rest[0], rest[1:]
		if d.Verb == '[' {
			format, found = d.parseSet(format)
		}
		if !found || d.IsText() && d.Length != "" {
			return nil, false
		}
		directives, d = append(directives, d), Directive{}
	}
}

func span(s, set string) (first, rest string) {
	rest = strings.TrimLeft(s, set)
	return s[:len(s)-len(rest)], rest
}

// number leaves one that is too large for an int unread, so that the format is refused.
func number(s string, otherwise int) (int, string) {
	if rest, ok := strings.CutPrefix(s, "*"); ok {
		return Star, rest
	}
	digits, rest := span(s, "0123456789")
	if n, err := strconv.ParseInt(digits, 10, 32); err == nil {
		return int(n), rest
	}
	return otherwise, s
}

func (d *Directive) parseSet(s string) (rest string, ok bool) {
	s, negated := strings.CutPrefix(s, "^")
	if s == "" {
		return "", false
	}
	end := strings.IndexByte(s[1:], ']') + 1
	if end == 0 {
		return "", false
	}
	for i := 0; i < end; i++ {
		first, last := int(s[i]), int(s[i])
		if i+2 < end && s[i+1] == '-' && s[i] <= s[i+2] {
			last, i = int(s[i+2]), i+2
		}
		for c := first; c <= last; c++ {
			d.Set[c] = true
		}
	}
	for c := range d.Set {
		d.Set[c] = d.Set[c] != negated
	}
	return s[end+1:], true
}

// IsInteger reports whether d converts an integer.
func (d *Directive) IsInteger() bool { return strings.IndexByte("diouxX", d.Verb) >= 0 }

// IsFloat reports whether d converts a floating-point number.
func (d *Directive) IsFloat() bool { return strings.IndexByte("fFeEgGaA", d.Verb) >= 0 }

// IsText reports whether d converts characters.
func (d *Directive) IsText() bool { return strings.IndexByte("cs[", d.Verb) >= 0 }

// Flag reports whether d has that flag.
func (d *Directive) Flag(flag byte) bool { return strings.IndexByte(d.Flags, flag) >= 0 }

// Base returns the base of an integer's digits.
func (d *Directive) Base() int {
	switch d.Verb {
	case 'o':
		return 8
	case 'x', 'X':
		return 16
	}
	return 10
}

// Type returns the type of the integer that d prints, or of the number that it scans.
func (d *Directive) Type(target *ir.Target) ir.Scalar {
	if d.IsFloat() {
		bits := map[string]uint8{"": 32, "l": 64}[d.Length]
		if bits == 0 {
			bits = 128
		}
		return ir.Scalar{Kind: ir.Float, Bits: bits}
	}
	bits := 64
	switch d.Length {
	case "":
		bits = target.IntBits
	case "hh":
		bits = 8
	case "h":
		bits = 16
	case "l":
		bits = target.LongBits
	case "z", "t":
		bits = target.PointerBits
	}
	return ir.Scalar{Kind: ir.Int, Bits: uint8(bits), Signed: strings.IndexByte("din", d.Verb) >= 0}
}

// Sign returns what a signed conversion prints before the digits.
func (d *Directive) Sign(negative bool) string {
	switch {
	case negative:
		return "-"
	case d.Flag('+'):
		return "+"
	case d.Flag(' '):
		return " "
	}
	return ""
}

// Integer returns the parts in which d prints an integer, before it is padded
// to its width: a prefix, a number of zeros, and the digits.
func (d *Directive) Integer(negative bool, magnitude uint64) (prefix string, zeros int, digits string) {
	if magnitude != 0 || d.Precision != 0 {
		digits = strconv.FormatUint(magnitude, d.Base())
	}
	if d.Verb == 'X' {
		digits = strings.ToUpper(digits)
	}
	zeros = max(0, d.Precision-len(digits))
	switch {
	case d.Verb == 'd' || d.Verb == 'i':
		prefix = d.Sign(negative)
	case d.Flag('#') && d.Base() == 16 && magnitude != 0:
		prefix = "0" + string(d.Verb)
	case d.Flag('#') && d.Verb == 'o' && zeros == 0 && digits != "0":
		zeros = 1
	}
	return prefix, zeros, digits
}
