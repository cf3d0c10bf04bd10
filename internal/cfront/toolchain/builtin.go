package toolchain

import (
	"cmp"
	"embed"
	"fmt"
	"runtime"
	"strings"

	"github.com/antiframe/antiframe/internal/ir"
)

// BuiltinFolder is the folder in which the embedded headers appear to be.
const BuiltinFolder = "<antiframe>"

//go:embed include
var headers embed.FS

// BuiltinHeader returns the text of a file in [BuiltinFolder], given its path from there.
func BuiltinHeader(name string) (string, error) {
	text, err := headers.ReadFile("include/" + name)
	return string(text), err
}

// An architecture is enough of a machine to stand in for its compiler.
type architecture struct {
	names  string // as target triples and Go begin them; longer ones first
	macro  string
	target ir.Target
	// longDouble and align are the size of long double and the biggest alignment.
	longDouble, align int
}

func sized(intBits, pointerBits int, unsignedChar bool) ir.Target {
	return ir.Target{IntBits: intBits, LongBits: max(pointerBits, 32), PointerBits: pointerBits, WcharBits: intBits, UnsignedChar: unsignedChar}
}

var architectures = []architecture{
	{"x86_64 amd64", "__x86_64__", sized(32, 64, false), 16, 16},
	{"i386 i486 i586 i686 386", "__i386__", sized(32, 32, false), 12, 16},
	{"aarch64 arm64", "__aarch64__", sized(32, 64, true), 16, 16},
	{"arm thumb", "__arm__", sized(32, 32, true), 8, 8},
	{"riscv64", "__riscv", sized(32, 64, true), 16, 16},
	{"riscv32", "__riscv", sized(32, 32, true), 16, 16},
	{"xtensa", "__xtensa__", sized(32, 32, true), 8, 16},
	{"msp430", "__MSP430__", sized(16, 16, false), 8, 2},
	{"avr", "__AVR__", sized(16, 16, false), 8, 1},
}

// architectureOf recognises a target triple, or the name of a cross compiler.
// One for the host is no cross compiler.
func architectureOf(triple string) (a architecture, isCross bool) {
	find := func(triple string) (architecture, bool) {
		for _, a := range architectures {
			for name := range strings.FieldsSeq(a.names) {
				if strings.HasPrefix(triple, name) {
					return a, true
				}
			}
		}
		return architectures[0], false
	}
	host, _ := find(runtime.GOARCH)
	if a, known := find(triple); known {
		return a, a != host || isWindows(triple) != (runtime.GOOS == "windows")
	}
	return host, false
}

func isWindows(triple string) bool {
	return strings.Contains(triple, "mingw") || strings.Contains(triple, "windows")
}

// Builtin returns the profile that stands in for a missing compiler of that name.
func Builtin(compiler string, flags Flags) Profile {
	triple, _ := flags.Value("--target=")
	triple = cmp.Or(triple, compiler)
	a, isCross := architectureOf(triple)
	if a == architectures[0] || a == architectures[1] {
		if a = architectures[0]; flags.choice(strings.HasPrefix(triple, "i") || runtime.GOARCH == "386", "-m32", "-m64") {
			a = architectures[1]
		}
	}
	system := "#define __unix__ 1\n"
	switch {
	case isWindows(triple):
		a.target.LongBits, a.target.WcharBits, system = 32, 16, "#define _WIN32 1\n"
	case strings.Contains(triple, "linux"), !isCross && runtime.GOOS == "linux":
		system += "#define __linux__ 1\n"
	case a.macro == "__arm__":
		system = "#define __ARM_SIZEOF_MINIMAL_ENUM 1\n"
	case isCross:
		system = ""
	}
	a.target.UnsignedChar = flags.choice(a.target.UnsignedChar, "-funsigned-char -fno-signed-char", "-fsigned-char -fno-unsigned-char")
	a.target.BigEndian = flags.choice(strings.Contains(triple, "eb-") || strings.Contains(triple, "_be-"), "-mbig-endian -EB", "-mlittle-endian -EL")
	if flags.choice(false, "-fshort-wchar", "-fno-short-wchar") {
		a.target.WcharBits = 16
	}
	return a.profile(system + standardMacros(flags))
}

// Bare returns a profile for a target about which nothing else is known.
func Bare(target ir.Target) Profile {
	a := architecture{macro: "__antiframe__", target: target, longDouble: 8, align: 16}
	if target.PointerBits == 64 {
		a.longDouble = 16
	}
	return a.profile(standardMacros(Flags{}))
}

func standardMacros(flags Flags) string {
	standard, _ := flags.Value("-std=")
	if standard == "" && flags.choice(false, "-ansi", "") {
		standard = "c90"
	}
	macros := "#define __STDC__ 1\n#define __STDC_HOSTED__ 1\n#define __GNUC__ 12\n#define __GNUC_MINOR__ 0\n#define __GNUC_PATCHLEVEL__ 0\n"
	if standard != "" && !strings.HasPrefix(standard, "gnu") {
		macros += "#define __STRICT_ANSI__ 1\n"
	}
	switch standard[max(len(standard)-2, 0):] {
	case "89", "90":
		return macros
	case "99", "9x":
		return macros + "#define __STDC_VERSION__ 199901L\n"
	case "11", "1x":
		return macros + "#define __STDC_VERSION__ 201112L\n"
	case "23", "2x", "2y":
		return macros + "#define __STDC_VERSION__ 202311L\n"
	}
	return macros + "#define __STDC_VERSION__ 201710L\n"
}

func (a architecture) profile(macros string) Profile {
	t := a.target
	define := func(name string, body any) { macros += fmt.Sprintln("#define", name, body) }
	integer := func(bits int) string {
		switch bits {
		case t.IntBits:
			return "int"
		case t.LongBits:
			return "long"
		}
		return "long long"
	}
	define(a.macro, 1)
	define("__CHAR_BIT__", 8)
	define("__SIZEOF_INT__", t.IntBits/8)
	define("__SIZEOF_LONG__", t.LongBits/8)
	define("__SIZEOF_POINTER__", t.PointerBits/8)
	define("__SIZEOF_WCHAR_T__", t.WcharBits/8)
	define("__SIZEOF_LONG_DOUBLE__", a.longDouble)
	define("__BIGGEST_ALIGNMENT__", a.align)
	define("__SIZE_TYPE__", "unsigned "+integer(t.PointerBits))
	define("__PTRDIFF_TYPE__", integer(t.PointerBits))
	if t.WcharBits < t.IntBits {
		define("__WCHAR_TYPE__", "unsigned short")
	} else {
		define("__WCHAR_TYPE__", integer(t.WcharBits))
	}
	define("__ORDER_LITTLE_ENDIAN__", 1234)
	define("__ORDER_BIG_ENDIAN__", 4321)
	if t.BigEndian {
		define("__BYTE_ORDER__", "__ORDER_BIG_ENDIAN__")
	} else {
		define("__BYTE_ORDER__", "__ORDER_LITTLE_ENDIAN__")
	}
	if t.UnsignedChar {
		define("__CHAR_UNSIGNED__", 1)
	}
	if t.LongBits == 64 {
		define("__LP64__", 1)
	}
	return Profile{Macros: macros, Folders: []string{BuiltinFolder}}
}
