package interp

import (
	"fmt"
	"math"
	"strings"

	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/libc"
)

// longestField bounds widths and precisions, whose text is built in full.
const longestField = 1 << 20

func (r *run) measure(args []argument) value {
	if text, known := r.format(args); known {
		return number(int64(len(text)))
	}
	return unknownValue
}

// print writes the first n bytes of a formatted text. The model has made them unknown already.
func (r *run) print(to, n value, args []argument) {
	if text, known := r.format(args); known && !n.unknown() {
		r.putText(to, text[:min(n.bits, uint64(len(text)))])
	}
}

// A printer works through the arguments of one printf.
type printer struct {
	*run
	args  []argument
	known bool
}

// format returns the text that printf makes, and whether it is known.
func (r *run) format(args []argument) (string, bool) {
	format, known, rest := r.formatted(args)
	directives, ok := libc.ParsePrint(format)
	if !known || !ok {
		r.blurred = true
		r.clobber() // by %n
		return "", false
	}
	p := printer{r, rest, true}
	var text strings.Builder
	for _, d := range directives {
		if text.WriteString(d.Text); d.Verb != 0 {
			text.WriteString(p.convert(d))
		}
	}
	r.spend(50 + int64(text.Len()))
	return text.String(), p.known
}

func (p *printer) take(t ir.Scalar) value {
	if len(p.args) == 0 {
		p.stop(Inconclusive)
	}
	v := p.taken(p.args[0], t)
	p.relyOn(v)
	p.args, p.known = p.args[1:], p.known && !v.unknown()
	return v
}

func (p *printer) convert(d libc.Directive) string {
	intType := ir.Scalar{Kind: ir.Int, Bits: uint8(p.target.IntBits), Signed: true}
	if d.Width == libc.Star {
		if d.Width = int(p.take(intType).int()); d.Width < 0 {
			d.Width, d.Flags = -d.Width, d.Flags+"-"
		}
	}
	if d.Precision == libc.Star {
		precision := p.take(intType)
		if d.Precision = max(libc.Absent, int(precision.int())); precision.unknown() {
			d.Precision = 0 // nothing is certainly read
		}
	}
	if d.Width > longestField || d.Precision > longestField && d.Verb != 's' {
		p.stop(OutOfBudget)
	}
	switch {
	case d.IsInteger():
		t := d.Type(p.target)
		v := p.take(t)
		negative := t.Signed && v.int() < 0
		if negative {
			v.bits = -v.bits
		}
		prefix, zeros, digits := d.Integer(negative, v.bits)
		return pad(d, prefix, strings.Repeat("0", zeros)+digits, d.Precision == libc.Absent)
	case d.IsFloat():
		x := p.take(doubleType).float()
		p.known = p.known && d.Verb|0x20 != 'a' && !d.Flag('#') && !math.IsNaN(x)
		return pad(d, d.Sign(math.Signbit(x)), floatDigits(d, math.Abs(x)), !math.IsInf(x, 0))
	case d.Verb == 'c':
		return pad(d, "", string([]byte{byte(p.take(intType).bits)}), false)
	case d.Verb == 's':
		text, known := p.text(p.take(p.pointerType()), number(int64(d.Precision)))
		p.known = p.known && known
		return pad(d, "", text, false)
	case d.Verb == 'p':
		p.take(p.pointerType())
	}
	p.known = false
	return ""
}

func floatDigits(d libc.Directive, x float64) string {
	if d.Precision == libc.Absent {
		d.Precision = 6
	}
	digits := "inf"
	switch verb := d.Verb | 0x20; {
	case math.IsInf(x, 0):
	case verb == 'g':
		digits = fmt.Sprintf("%.*g", max(d.Precision, 1), x)
	case verb == 'e':
		digits = fmt.Sprintf("%.*e", d.Precision, x)
	default:
		digits = fmt.Sprintf("%.*f", d.Precision, x)
	}
	if d.Verb < 'a' {
		return strings.ToUpper(digits)
	}
	return digits
}

func pad(d libc.Directive, prefix, body string, zerosAllowed bool) string {
	switch n := max(0, d.Width-len(prefix)-len(body)); {
	case d.Flag('-'):
		return prefix + body + strings.Repeat(" ", n)
	case d.Flag('0') && zerosAllowed:
		return prefix + strings.Repeat("0", n) + body
	default:
		return strings.Repeat(" ", n) + prefix + body
	}
}
