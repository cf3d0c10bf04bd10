package interp

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/antiframe/antiframe/internal/ir"
)

var doubleType = ir.Scalar{Kind: ir.Float, Bits: 64}

// native carries out an ir.Native. The rows of package libc declare these functions.
func (r *run) native(name string, args []argument) value {
	switch name {
	case "measure":
		return r.measure(args)
	case "print":
		r.print(args[0].value, args[1].value, args[2:])
		return value{}
	case "scan":
		return r.scan(args[0].value, args[1:])
	case "has_variable":
		return r.hasVariable(args[0].value)
	case "variable":
		return r.variables[r.variableName(args[0].value)]
	case "set_variable":
		r.setVariable(args[0].value, args[1].value)
		return value{}
	case "push_back":
		r.pushedBack++
		return value{}
	case "take_back":
		return r.takeBack()
	case "read_ahead":
		if r.pushedBack > 0 {
			r.stop(Inconclusive)
		}
		return value{}
	case "float_length", "float_value":
		text, known := r.text(args[0].value, args[1].value)
		x, length := parseFloat(text)
		switch {
		case !known:
			return unknownValue
		case name == "float_length":
			return number(int64(length))
		}
		return floatValue(x, doubleType)
	}
	x, y := args[0], args[len(args)-1]
	result := unknownValue
	switch name {
	case "floor":
		result = floatValue(math.Floor(x.float()), doubleType)
	case "sqrt":
		result = floatValue(math.Sqrt(x.float()), doubleType)
	case "fmod":
		result = floatValue(math.Mod(x.float(), y.float()), doubleType)
	}
	result.tag |= x.tag | y.tag
	return result
}

// nativeEffect returns the most that a call of native may do.
func nativeEffect(name string) effect {
	switch name {
	case "print", "scan":
		return writes
	case "push_back":
		return disrupts
	}
	return computes
}

const spaces = " \t\n\v\f\r"

var floatPattern = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(?i)[-+]?(0x([\da-f]+\.?[\da-f]*|\.[\da-f]+)(p[-+]?\d+)?|(\d+\.?\d*|\.\d+)(e[-+]?\d+)?|inf(inity)?|nan)`)
})

// parseFloat reads a number as strtod does, and says how many bytes that took.
func parseFloat(text string) (x float64, length int) {
	rest := strings.TrimLeft(text, spaces)
	spelling := strings.ToLower(floatPattern().FindString(rest))
	if spelling == "" {
		return 0, 0
	}
	length = len(text) - len(rest) + len(spelling)
	switch {
	case strings.Contains(spelling, "nan"):
		return math.NaN(), length
	case strings.Contains(spelling, "x") && !strings.Contains(spelling, "p"):
		spelling += "p0"
	}
	x, _ = strconv.ParseFloat(spelling, 64) // out of range, it gives the infinity that strtod does
	return x, length
}

// formatted returns the text of a format, and the arguments for it. Natives get
// the format, whether a va_list follows, and then that list or the arguments.
func (r *run) formatted(args []argument) (format string, known bool, rest []argument) {
	format, known = r.text(args[0].value, noLimit)
	if args[1].bits == 0 {
		return format, known, args[2:]
	}
	// A va_list that is an array arrives as a pointer to the cursor.
	cursor := args[2].value
	if cursor.block > absoluteBlock && r.blocks[cursor.block].arguments == nil {
		cursor = r.load(cursor, r.pointerType())
	}
	return format, known, r.remaining(cursor)
}
