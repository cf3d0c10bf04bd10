package contract

import (
	"fmt"
	"slices"
	"strings"

	"github.com/antiframe/antiframe/internal/ir"
)

// Prototype returns the declaration of a function: "void fill(int *a, int n)".
func Prototype(sig *ir.Signature) string { return PrototypeWith(sig, Spelling) }

// Spelling returns a type as it was written. A va_list parameter has decayed to the compiler's own type.
func Spelling(t *ir.Type) string {
	return strings.ReplaceAll(t.Spelling, "struct __va_list_tag *", "va_list")
}

// PrototypeWith is [Prototype] with another spelling of the types.
func PrototypeWith(sig *ir.Signature, spell func(*ir.Type) string) string {
	var params []string
	for _, p := range sig.Params {
		if !p.Hidden {
			params = append(params, Declaration(spell(p.Type), p.Name))
		}
	}
	if len(params) == 0 {
		params = []string{"void"}
	} else if sig.Variadic {
		params = append(params, "...")
	}
	return Declaration(spell(sig.Result), sig.Name+"("+strings.Join(params, ", ")+")")
}

// Declaration puts a name into the spelling of a type: "int (*f)(void)".
func Declaration(spelling, name string) string {
	at := len(spelling)
	for i, c := range spelling {
		if c == '[' || c == ')' || c == '(' && !strings.HasPrefix(spelling[i:], "(*") {
			at = i
			break
		}
	}
	before := strings.TrimRight(spelling[:at], " ")
	if name != "" && !strings.HasSuffix(before, "*") {
		before += " "
	}
	return before + name + spelling[at:]
}

var voidType = &ir.Type{Kind: ir.Void, Spelling: "void", Size: -1}

func integerType(s ir.Scalar) *ir.Type {
	spelling := fmt.Sprintf("int%d_t", s.Bits)
	if !s.Signed {
		spelling = "u" + spelling
	}
	return &ir.Type{Kind: ir.Int, Spelling: spelling, Size: s.Size(), Scalar: s}
}

func unsignedOf(bytes int64) ir.Scalar { return ir.Scalar{Kind: ir.Int, Bits: uint8(8 * bytes)} }

func pointerType(elem *ir.Type, target *ir.Target) *ir.Type {
	s := ir.Scalar{Kind: ir.Pointer, Bits: uint8(target.PointerBits)}
	return &ir.Type{Kind: ir.Pointer, Spelling: Declaration(elem.Spelling, "*"), Size: s.Size(), Scalar: s, Elem: elem}
}

// basicType returns the type that the words of C's own or its standard headers
// spell, or nil.
func basicType(words []string, target *ir.Target) *ir.Type {
	has := func(word string) bool { return slices.Contains(words, word) }
	bits, signed := target.IntBits, !has("unsigned")
	for _, word := range words {
		switch word {
		case "void":
			return voidType
		case "float":
			return &ir.Type{Kind: ir.Float, Spelling: word, Size: 4}
		case "double":
			return &ir.Type{Kind: ir.Float, Spelling: word, Size: 8}
		case "char":
			bits, signed = 8, has("signed") || signed && !target.UnsignedChar
		case "short":
			bits = 16
		case "long":
			bits = target.LongBits
			if strings.Count(strings.Join(words, " "), "long") > 1 {
				bits = 64
			}
		case "wchar_t":
			bits = target.WcharBits
		case "size_t", "uintptr_t", "ssize_t", "intptr_t", "ptrdiff_t":
			bits, signed = target.PointerBits, word != "size_t" && word != "uintptr_t"
		case "int", "signed", "unsigned":
		default:
			if bits, signed = exactWidth(word), word[0] != 'u'; bits == 0 {
				return nil
			}
		}
	}
	return integerType(ir.Scalar{Kind: ir.Int, Bits: uint8(bits), Signed: signed})
}

// exactWidth returns the width of a type such as uint16_t, and 0 for other words.
func exactWidth(word string) int {
	var bits int
	word = strings.TrimPrefix(word, "u")
	if !strings.HasPrefix(word, "int") || !strings.HasSuffix(word, "_t") {
		return 0
	}
	if _, err := fmt.Sscanf(word[:len(word)-2], "int%d", &bits); err != nil || bits <= 0 || bits > 128 || bits%8 != 0 {
		return 0
	}
	return bits
}

func isQualifier(word string) bool {
	return word == "const" || word == "volatile" || word == "restrict"
}

// startsType reports whether a word is the start of a type's name, wherever it stands.
func startsType(word string) bool {
	return word == "struct" || word == "union" || isQualifier(word) ||
		word != "" && basicType([]string{word}, &ir.LP64) != nil
}

func isRecord(t *ir.Type) bool { return t.Kind == ir.Struct || t.Kind == ir.Union }

// pointee returns what a type points to, and void if it is no pointer.
func pointee(t *ir.Type) *ir.Type {
	if t == nil || t.Kind != ir.Pointer || t.Elem == nil {
		return voidType
	}
	return t.Elem
}

// stride returns the size of an object of type t, or 0 if it has none.
func stride(t *ir.Type) int64 {
	if t.Kind == ir.Void || t.Kind == ir.Func {
		return 0
	}
	return max(t.Size, 0)
}

// isOpen reports whether an object of type t may go on past its size, as a
// struct with a trailing [], [0] or [1] does.
func isOpen(t *ir.Type) bool {
	if t.Kind == ir.Array {
		return t.Size <= t.Elem.Size
	}
	return t.Kind == ir.Struct && len(t.Fields) > 0 && isOpen(t.Fields[len(t.Fields)-1].Type)
}

// byValue returns the struct that arrives through a parameter, or nil.
func byValue(p ir.Parameter) *ir.Type {
	switch {
	case isRecord(p.Type):
		return p.Type
	case p.Hidden:
		return pointee(p.Type)
	}
	return nil
}
