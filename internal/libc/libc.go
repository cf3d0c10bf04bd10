// Package libc is the C library as one table, for proofs and for the interpreter.
//
// Each row of the table is a short C function in the folder rows, written over
// primitives that become the instructions from ir.Alloc to ir.Native. A row is
// compiled when it is first asked for, once for each target, together with the
// declarations of just the rows that it mentions.
//
// Where the exact behaviour needs a loop, a row branches on ir.Concrete. The
// interpreter takes the exact side, which must be a behaviour that the real
// function has. Proofs take the other, which must cover all of them.
//
// The printf and scanf families are compiled for each call, from its format,
// and a row may take sizes from the program's declarations (declared.go).
// Everything here is safe to use from several goroutines.
package libc

import (
	"fmt"
	"strings"

	"github.com/antiframe/antiframe/internal/ir"
)

// A Channel is the Int of an ir.Input: it says how the value enters a witness.
type Channel int64

// The channels.
const (
	Result  Channel = iota // the result of an input call, such as getchar
	Choice                 // a decision of the outside world; the highest is the usual one
	Stream                 // one byte of the stream
	Numeral                // a number that the stream spells out
)

// AllocChanging is one more flag of an ir.Alloc: any call may change the block, as it may errno.
const AllocChanging = ir.AllocLibrary << 1

// builtinPrefix is also how one model calls another, since no program can define such a name.
const builtinPrefix = "__builtin_"

func builtinKey(name string) string { return builtinPrefix + strings.TrimPrefix(name, builtinPrefix) }

// Model returns the model of the library function with that key, or nil.
// call is the Call or CallPointer instruction that reaches it. The model takes
// the call's first arguments in order, and converting them to its parameters,
// and its result to the call's type, is left to the caller.
func Model(scope ir.Scope, target *ir.Target, key string, call *ir.Instr) *ir.Function {
	args := call.Args
	if call.Op == ir.CallPointer {
		args = args[1:]
	}
	name, r := find(key)
	declared := scope.Function(key)
	var text string
	switch {
	case r == nil && isNondet(key) && len(args) == 0:
		text = nondetRow(key, call.Type, declared)
	case r == nil || r.kind != functionRow || r.isSystems() && (declared == nil || !declared.System):
	case r.takesFormat():
		text = specialise(r, scope, target, args)
	case strings.Contains(r.text, longestDate):
		text = r.withLongestDate(scope, args)
	case r.usesDeclaration():
		text = r.withDeclaredSizes(declared, target, call.Type)
	default:
		text = r.text
	}
	if text == "" {
		return nil
	}
	model := compiledFor(target).function(name, text)
	if !takes(model, r, args) || declared != nil && !declared.System && isNamesake(declared, model, r) {
		return nil
	}
	return model
}

// Global returns the table or state of the library that has that key, or nil.
func Global(target *ir.Target, key string) *ir.Global {
	if r := table()[key]; r != nil && r.kind == variableRow {
		return compiledFor(target).global(r)
	}
	return nil
}

// IsHidden reports whether key names a global of the library's whose address no row gives out.
func IsHidden(key string) bool { return key == "__strtok_rest" }

// Resumes reports whether a null first argument makes the function go on with the string of an earlier call.
func Resumes(key string) bool { return key == "strtok" }

// Has reports whether the library has a model of the function with that key. It compiles nothing.
func Has(key string) bool {
	_, r := find(key)
	return r != nil && r.kind == functionRow || isNondet(key)
}

// find returns the plain name for any spelling of a function, and its row if it has one.
func find(key string) (string, *row) {
	rows := table()
	if r := rows[key]; r != nil {
		return key, r
	}
	for _, affix := range [][2]string{
		{builtinPrefix, ""}, {"__isoc99_", ""}, {"__isoc23_", ""}, {"__", "_chk"}, {"", "_unlocked"},
	} {
		rest, prefixed := strings.CutPrefix(key, affix[0])
		rest, suffixed := strings.CutSuffix(rest, affix[1])
		if !prefixed || !suffixed {
			continue
		}
		if name, r := find(rest); r != nil {
			return name, r
		}
	}
	if strings.HasSuffix(key, "f") || strings.HasSuffix(key, "l") {
		if r := rows[key[:len(key)-1]]; r != nil && r.isMath() {
			return key, r
		}
	}
	return key, nil
}

func isNondet(key string) bool {
	return strings.HasPrefix(key, "nondet_") || strings.HasPrefix(key, "__VERIFIER_nondet_")
}

// nondetRow writes the row of an input function from the type that it is declared with.
func nondetRow(name string, t ir.Scalar, declared *ir.Function) string {
	var value string
	switch {
	case t.Kind == ir.Float:
		value = "__concrete() ? __input_long(-1000000, 1000000, RESULT) : __arbitrary_double()"
	case t.Kind != ir.Int || t.Bits > 64:
		return ""
	case strings.HasSuffix(strings.ToLower(name), "bool") || declared != nil && declared.Result.IsBool():
		value = "__input(0, 1, RESULT)"
	default:
		value = inputOf(t, "RESULT")
	}
	return fmt.Sprintf("%s %s(void) { return %s; }", spell(t), name, value)
}

// inputOf writes an input of any value of the integer type t.
func inputOf(t ir.Scalar, channel string) string {
	largest := ^uint64(0) >> (64 - t.Bits)
	if t.Signed {
		return fmt.Sprintf("__input_signed(-%dLL - 1, %[1]dLL, %s)", largest/2, channel)
	}
	return fmt.Sprintf("__input_unsigned(0, %dULL, %s)", largest, channel)
}

// spell writes a scalar type in C.
func spell(t ir.Scalar) string {
	switch {
	case t.Kind == ir.Pointer:
		return "void *"
	case t.Kind == ir.Float && t.Bits == 32:
		return "float"
	case t.Kind == ir.Float && t.Bits == 64:
		return "double"
	case t.Kind == ir.Float:
		return "long double"
	}
	name := "long long"
	switch t.Bits {
	case 8:
		name = "char"
	case 16:
		name = "short"
	case 32:
		name = "INT32"
	}
	if t.Signed {
		return "signed " + name
	}
	return "unsigned " + name
}

// Unlisted returns, for a function such as vsnprintf whose last argument is a
// va_list, the function that takes those arguments directly.
func Unlisted(key string) (string, bool) {
	name, r := find(key)
	if r == nil || r.kind != functionRow || !r.takesFormat() || strings.Contains(r.head(), "...") {
		return "", false
	}
	direct := builtinKey(strings.Replace(name, "v", "", 1))
	return direct, Has(direct)
}
