package interp

import (
	"math"
	"strconv"
	"strings"

	"github.com/antiframe/antiframe/internal/libc"
)

// A scanner works through the input and the arguments of one sscanf.
type scanner struct {
	*run
	input, rest string
	args        []argument
}

// scan carries out sscanf, and returns its result.
func (r *run) scan(from value, args []argument) value {
	input, inputKnown := r.text(from, noLimit)
	format, known, rest := r.formatted(args)
	directives, ok := libc.ParseScan(format)
	if !inputKnown || !known || !ok {
		for _, arg := range rest {
			r.access(arg.value, unknownValue, true)
		}
		return unknownValue
	}
	r.spend(50)
	s := scanner{r, input, input, rest}
	var stored int64
	for _, d := range directives {
		if !s.literal(d.Text) || d.Verb != 0 && !s.convert(d) {
			if stored == 0 && s.rest == "" {
				return number(-1)
			}
			break
		}
		if d.Verb != 0 && d.Verb != 'n' && !d.Flag('*') {
			stored++
		}
	}
	return number(stored)
}

func (s *scanner) literal(text string) bool {
	for i := range len(text) {
		if text[i] == '%' || isSpace(text[i]) {
			s.rest = strings.TrimLeft(s.rest, spaces)
		}
		if !isSpace(text[i]) {
			if !strings.HasPrefix(s.rest, text[i:i+1]) {
				return false
			}
			s.rest = s.rest[1:]
		}
	}
	return true
}

func isSpace(c byte) bool { return strings.IndexByte(spaces, c) >= 0 }

// convert reads one field and stores it. It reports whether the field matched.
func (s *scanner) convert(d libc.Directive) bool {
	if d.Verb != 'c' && d.Verb != '[' && d.Verb != 'n' {
		s.rest = strings.TrimLeft(s.rest, spaces)
	}
	if d.Verb == 'c' {
		d.Width = max(d.Width, 1)
	}
	field := s.rest
	if d.Width > 0 {
		field = field[:min(d.Width, len(field))]
	}
	t := d.Type(s.target)
	v, n := number(int64(len(s.input)-len(s.rest))), 0
	switch {
	case d.IsText():
		for n < len(field) && (d.Verb == 'c' || d.Verb == 's' && !isSpace(field[n]) || d.Set[field[n]]) {
			n++
		}
	case d.IsFloat():
		var x float64
		x, n = parseFloat(field)
		v = floatValue(x, t)
	case d.IsInteger():
		v, n = parseInteger(field, d)
	}
	if n == 0 && d.Verb != 'n' {
		return false
	}
	s.rest = s.rest[n:]
	if d.Flag('*') {
		return true
	}
	if len(s.args) == 0 {
		s.stop(Inconclusive)
	}
	to := s.taken(s.args[0], s.pointerType())
	switch s.args = s.args[1:]; {
	case d.Verb == 'c':
		s.putText(to, field[:n])
	case d.IsText():
		s.putText(to, field[:n]+"\x00")
	default:
		s.store(to, v, t)
	}
	return true
}

// parseInteger reads an integer as the directive does, and says how many bytes that took.
func parseInteger(field string, d libc.Directive) (value, int) {
	digits, negative := strings.CutPrefix(field, "-")
	if !negative {
		digits = strings.TrimPrefix(digits, "+")
	}
	base := d.Base()
	switch {
	case (base == 16 || d.Verb == 'i') && len(digits) > 2 && strings.EqualFold(digits[:2], "0x"):
		base, digits = 16, digits[2:]
	case d.Verb == 'i' && strings.HasPrefix(digits, "0"):
		base = 8
	}
	rest := strings.TrimLeft(digits, map[int]string{8: "01234567", 10: "0123456789", 16: "0123456789abcdefABCDEF"}[base])
	if len(rest) == len(digits) {
		return value{}, 0
	}
	v := unknownValue // C does not say what a number that is too large gives
	if n, err := strconv.ParseUint(digits[:len(digits)-len(rest)], base, 64); err == nil && (n <= math.MaxInt64 || d.Verb != 'd' && d.Verb != 'i') {
		if v = (value{bits: n}); negative {
			v.bits = -n
		}
	}
	return v, len(field) - len(rest)
}
