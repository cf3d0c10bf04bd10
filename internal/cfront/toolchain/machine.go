package toolchain

import (
	"strconv"
	"strings"

	"github.com/antiframe/antiframe/internal/cfront/ctype"
	"github.com/antiframe/antiframe/internal/cfront/lex"
)

// macro returns the body of a predefined macro.
func (p Profile) macro(name string) (body string, defined bool) {
	_, rest, defined := strings.Cut(p.Macros, "#define "+name+" ")
	body, _, _ = strings.Cut(rest, "\n")
	return body, defined
}

func (p Profile) has(name string) bool {
	_, defined := p.macro(name)
	return defined
}

func (p Profile) number(name string, otherwise int64) int64 {
	body, _ := p.macro(name)
	if n, err := strconv.ParseInt(strings.TrimRight(body, "UL"), 10, 64); err == nil {
		return n
	}
	return otherwise
}

// Dialect returns the version of C that the macros and flags describe.
func (p Profile) Dialect(flags Flags) lex.Dialect {
	version, strict := p.number("__STDC_VERSION__", 0), p.has("__STRICT_ANSI__")
	return lex.Dialect{
		C99: version >= 199901, C23: version > 201710, Strict: strict, Clang: p.has("__clang__"),
		PlainGNU:  flags.choice(!strict, "-fasm", "-fno-asm"),
		Trigraphs: flags.choice(strict && version <= 202000, "-trigraphs", ""),
	}
}

// Serves reports whether the compiler took the target that flags name, if any. Only clang can.
func (p Profile) Serves(flags Flags) bool {
	triple, _ := flags.Value("--target=")
	_, isCross := architectureOf(triple)
	return !isCross || p.has("__clang__")
}

// Machine returns the machine that the macros describe, as flags change it.
func (p Profile) Machine(flags Flags) ctype.Machine {
	bits := func(name string, otherwise int64) int { return 8 * int(p.number("__SIZEOF_"+name+"__", otherwise)) }
	wchar, _ := p.macro("__WCHAR_TYPE__")
	order, _ := p.macro("__BYTE_ORDER__")
	windows, x86 := p.has("_WIN32"), p.has("__i386__") || p.has("__x86_64__")
	m := ctype.Machine{
		DoubleSize: p.number("__SIZEOF_DOUBLE__", 8), LongDoubleSize: p.number("__SIZEOF_LONG_DOUBLE__", 8),
		UnsignedWchar: strings.Contains(wchar, "unsigned"), BiggestAlign: p.number("__BIGGEST_ALIGNMENT__", 16),
		ShortEnums: flags.choice(p.number("__ARM_SIZEOF_MINIMAL_ENUM", 4) == 1, "-fshort-enums", "-fno-short-enums"),
		Pack:       flags.pack(), ArgumentsBackwards: x86 && !p.has("__clang__"), NarrowArithmetic: !p.has("__clang__"),
	}
	if packs := flags.choice(false, "-fpack-struct", ""); !p.has("__clang__") {
		m.Packed, m.ZeroWidthPack = packs, m.Pack
		m.UnsignedBitFields = flags.choice(false, "-funsigned-bitfields -fno-signed-bitfields", "-fsigned-bitfields -fno-unsigned-bitfields")
		m.SingleConstants = flags.choice(false, "-fsingle-precision-constant", "-fno-single-precision-constant")
	} else if packs && m.Pack == 0 {
		m.Pack = 1
	}
	m.TaggedAnonymous = flags.choice(windows, "-fms-extensions -fplan9-extensions", "-fno-ms-extensions")
	m.PointerBits, m.LongBits, m.IntBits, m.WcharBits = bits("POINTER", 8), bits("LONG", 8), bits("INT", 4), bits("WCHAR_T", 4)
	m.UnsignedChar, m.BigEndian = p.has("__CHAR_UNSIGNED__"), order == "__ORDER_BIG_ENDIAN__"
	if m.ScalarAlign = m.BiggestAlign; p.has("__i386__") && !flags.choice(windows, "-malign-double", "-mno-align-double") {
		m.ScalarAlign = 4
	}
	if flags.choice(windows, "-mms-bitfields", "-mno-ms-bitfields") {
		m.BitFields = ctype.Microsoft
	} else if (p.has("__arm__") || p.has("__aarch64__")) && !p.has("__APPLE__") {
		m.BitFields = ctype.ARM
	}
	if pointer := int64(m.PointerBits / 8); p.has("__x86_64__") && !windows {
		m.VaListSize, m.VaListArray = 8+2*pointer, true
	} else if p.has("__aarch64__") && !windows && !p.has("__APPLE__") {
		m.VaListSize = 8 + 3*pointer
	}
	return m
}
