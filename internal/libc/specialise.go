package libc

import (
	"bytes"
	"fmt"
	"strings"

	"github.com/antiframe/antiframe/internal/ir"
)

const formatParameter = "const char *format"

func (r *row) takesFormat() bool { return strings.Contains(r.head(), formatParameter) }

// A formatCall is what is known of one call of the printf or scanf family.
type formatCall struct {
	target *ir.Target
	format string
	known  bool        // the format is a constant
	args   []ir.Scalar // those after the format, called a0, a1 and so on
	listed bool        // they come in a va_list instead
}

// specialise writes the row for one call, with the macros that format.c describes.
// It returns nothing if the call has no format.
func specialise(r *row, scope ir.Scope, target *ir.Target, args []*ir.Instr) string {
	head := r.head()
	at := strings.Count(head[:strings.Index(head, formatParameter)], ",")
	if at >= len(args) {
		return ""
	}
	c := &formatCall{target: target, listed: !strings.Contains(head, "...")}
	c.format, c.known = constantString(scope, args[at])
	parameters, arguments := "", "format, 1, list"
	if !c.listed {
		arguments = "format, 0"
		for i, arg := range args[at+1:] {
			c.args = append(c.args, arg.Type)
			parameters += fmt.Sprintf(", %s a%d", spell(arg.Type), i)
			arguments += fmt.Sprintf(", a%d", i)
		}
	}
	var macros string
	switch {
	case strings.Contains(r.text, "SCAN("):
		macros = "#define SCAN(longest) " + c.scan()
	case strings.Contains(r.text, "TO_STREAM") || strings.Contains(r.text, "CONSUME"):
		macros = "#define CONSUME " + c.consume()
	default:
		measure, apart := c.measure()
		macros = "#define MEASURE " + measure + "\n#define APART(p, n) " + apart
	}
	return fmt.Sprintf("#define ARGUMENTS %s\n%s\n%s", arguments, macros, strings.Replace(r.text, ", ...", parameters, 1))
}

// constantString returns the string that a pointer always points to, if there is one.
func constantString(scope ir.Scope, pointer *ir.Instr) (string, bool) {
	var offset int64
	for pointer.Op == ir.PtrAdd && pointer.Args[1].Op == ir.Const {
		offset, pointer = offset+pointer.Int*pointer.Args[1].Int, pointer.Args[0]
	}
	if pointer.Op != ir.GlobalAddr {
		return "", false
	}
	g := scope.Global(pointer.Name)
	if g == nil || !g.Fixed || len(g.Addresses) > 0 || offset < 0 || offset >= g.Size {
		return "", false
	}
	text, _, ended := bytes.Cut(g.Init[min(offset, int64(len(g.Init))):], []byte{0})
	return string(text), ended || int64(len(g.Init)) < g.Size
}

// notUnderstood is the expression for a call that proofs cannot follow.
func (c *formatCall) notUnderstood() string {
	why := "a format that is not a constant"
	switch {
	case c.known && c.listed:
		why = "a format whose arguments come in a va_list"
	case c.known:
		why = "a format that is unusual or does not match its arguments"
	}
	return fmt.Sprintf("(__strlen(format, 1), __unmodelled(%q))", why)
}

// A conversion is a directive with the names of the arguments that it takes.
type conversion struct {
	Directive
	value, width, precision string
	given                   ir.Scalar // the type of value
}

// bind pairs the directives of the format with the arguments. It fails if that cannot be done safely.
func (c *formatCall) bind(parse func(string) ([]Directive, bool)) ([]conversion, bool) {
	directives, ok := parse(c.format)
	ok = ok && c.known
	next := 0
	take := func(kind ir.Kind) string {
		ok = ok && next < len(c.args) && (kind == ir.Void || c.args[next].Kind == kind)
		next++
		return fmt.Sprintf("a%d", next-1)
	}
	conversions := make([]conversion, len(directives))
	for i, d := range directives {
		v := &conversions[i]
		v.Directive = d
		if d.Width == Star {
			v.width = "(int)" + take(ir.Int)
		}
		if d.Precision == Star {
			v.precision = "(int)" + take(ir.Int)
		}
		switch {
		case d.Verb == 0 || d.Flag('*'):
			continue
		case d.Verb == 'm': // the text for errno takes no argument
			v.value = fmt.Sprint("error", i)
			continue
		case d.Verb == 's':
			v.value = take(ir.Pointer)
		default:
			v.value = take(ir.Void)
		}
		if ok {
			v.given = c.args[next-1]
		}
	}
	return conversions, ok
}
