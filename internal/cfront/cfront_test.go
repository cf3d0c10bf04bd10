package cfront_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/antiframe/antiframe/internal/cfront"
	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/judge"
)

func doubling(first, format string, levels int) string {
	for i := range levels {
		first += fmt.Sprintf(format, i+1, i)
	}
	return first
}

func TestBadInputIsRefusedWithPlaceAndCause(t *testing.T) {
	nested := func(name string) string { return strings.Repeat(name+"(", 40) + "x" + strings.Repeat(")", 40) }
	for _, c := range []struct{ text, want string }{
		{"int f(void) {\n  int b = 1\n  return b;\n}", "t.c:3:3: syntax error: unexpected 'return', expected ';'"},
		{"void f(void) {\n  u8 b;\n}", "t.c:2:6: syntax error: unexpected 'b', expected ';' (is u8 a type or macro that is not defined?)"},
		{"int f(void) {\n  return b;\n}", "t.c:2:10: b is not declared"},
		{"struct s { int a; } x;\nint f(void) { return x.b; }", "t.c:2:24: struct s has no member b"},
		{"_Static_assert(sizeof(int) == 3, \"\");", "t.c:1:1: a static assertion fails"},
		{"int f(void);\nchar *", "t.c:2:6: the file ends in the middle of a declaration"},
		{"#include <none.h>", "t.c:1:10: the header <none.h> is not found"},
		{"#include \"/no/such.h\"", "t.c:1:10: the header \"/no/such.h\" is not found"},
		{"\n#error no good", "t.c:2:2: #error no good"},
		{"#embed \"x\"", "t.c:1:2: #embed is not supported"},
		{"#frobnicate", "t.c:1:2: the directive #frobnicate is not known"},
		{"_BitInt(7) x;", "t.c:1:1: _BitInt is not supported"},
		{"char *s = \"abc;", "t.c:1:11: a quote is not closed"},
		{"int x; /* abc", "t.c:1:8: comment not terminated"},
		{"#if 1 +\n#endif", "t.c:1:2: the expression of #if is not complete"},
		{"#if 1 / 0\n#endif", "t.c:1:7: division by zero in #if"},
		{"#if 1\n#else\n#else\n#endif", "t.c:3:2: unexpected #else"},
		{"#ifdef A\n", "t.c:1:2: #ifdef has no #endif"},
		{"#define F(a, b) a\nint F(x);", "t.c:2:5: the macro F takes 2 arguments, not 1"},
		{"#define F(a) a\nint F(x;", "t.c:2:5: the arguments of the macro F do not end"},
		{"void f(u8 *p);", "t.c:1:11: syntax error: unexpected '*', expected ')' (is u8 a type or macro that is not defined?)"},
		{"struct __attribute__((scalar_storage_order(\"big-endian\"))) s { int i; };", "t.c:1:1: scalar_storage_order is not supported"},
		{"void f(void) { goto out; }", "t.c:1:21: the label out is not defined"},
		{"void f(void) { a: a: ; }", "t.c:1:19: the label a is defined twice"},
		{"void f(void) { __builtin_expect(); }", "t.c:1:16: __builtin_expect needs 1 argument"},
		{"struct s { int i : 33; };", "t.c:1:16: a bit-field of int cannot have the width 33"},
		{"struct s { char a[1LL << 62], b[1LL << 62]; };", "t.c:1:1: so large a struct is not supported"},
		{"int " + strings.Repeat("*", 200) + "p;", "t.c:1:205: a type of more than 100 levels or 20000 parts is not supported"},
		{doubling("typedef int t0;", "\ntypedef void (*t%d)(t%d, t%[2]d);", 50), "t.c:14:16: a type of more than 100 levels or 20000 parts is not supported"},
		{"#include \"t.c\"\n#include \"t.c\"", "t.c:1:10: #include is nested deeper than the limit of 200 levels"},
		{"#if __INCLUDE_LEVEL__ < 15\n#include \"t.c\"\n#include \"t.c\"\n#endif\n#define A" + strings.Repeat(" a", 10_000), "t.c:5:2: headers that are included again hold more than the limit of 20000000 tokens"},
		{doubling("#define A0 \""+strings.Repeat("a", 100_000)+"\"\n", "#define A%d A%d A%[2]d\n", 14) + "char *s = A14;", "t.c:16:11: macros expand beyond the limit"},
		{"int x =\n" + strings.Repeat("(", 100_000), "t.c:2:1001: nesting is deeper than the limit of 1000 levels"},
		{"#if " + strings.Repeat("!", 100_000) + "\n#endif", "t.c:1:1004: nesting is deeper than the limit of 1000 levels"},
		{"#define F(a) a\n" + strings.Repeat("F(", 1100) + strings.Repeat(")", 1100), "t.c:2:2001: nesting is deeper than the limit of 1000 levels"},
		{"int x = " + strings.Repeat("- ", 100_000), "t.c:1:60011: a statement is nested deeper than the limit of 30000 operators"},
		{"char x[] = {\n" + strings.Repeat("0,", 2_000_000), "t.c:2:3999995: the file is longer than the limit of 4000000 tokens"},
		{doubling("#define A0\n", "#define A%d A%d A%[2]d\n", 50) + "int x = A50 1;", "t.c:52:9: macros expand beyond the limit"},
		{doubling("#define A0 (\n", "#define A%d A%d A%[2]d\n", 14) + "int x = A14;", "t.c:16:9: nesting is deeper than the limit of 1000 levels"},
		{"#define D(a) a##a\n#define C(a) D(a)\nint " + nested("C"), "t.c:3:45: macros expand beyond the limit"},
		{"#define S(a) #a\n#define C(a) S(a)\nchar *s = " + nested("C"), "t.c:3:53: macros expand beyond the limit"},
	} {
		_, err := cfront.CompileText("t.c", c.text, ir.LP64)
		if _, ok := errors.AsType[*cfront.Error](err); !ok || err.Error() != c.want {
			t.Errorf("%.60q\n\tgot  %v\n\twant %s", c.text, err, c.want)
		}
	}
}

func TestUnreadableFilesAreNamed(t *testing.T) {
	t.Chdir(writeFiles(t, map[string]string{"binary.h": "\x7fELF\x00\x00\x01", "uses.c": `#include "binary.h"`}))
	for path, want := range map[string]string{
		"none.c": "none.c: no such file or directory", ".": ".: is a folder, not a file", "uses.c": "binary.h: is a binary file, not text",
	} {
		if _, err := cfront.New(nil).CompileFile(t.Context(), path, cfront.Command{}); err == nil || err.Error() != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := cfront.New(nil).CompileFile(ctx, "uses.c", cfront.Command{}); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled run gives %v", err)
	}
}

// sizeOfX compiles a file and returns the size of its one global.
func sizeOfX(t *testing.T, f *cfront.Frontend, path string, command cfront.Command) int64 {
	t.Helper()
	unit, err := f.CompileFile(t.Context(), path, command)
	if err != nil {
		t.Fatal(err)
	}
	return unit.Globals[0].Size
}

func TestFlagsChooseHeadersAndMacros(t *testing.T) {
	dir := writeFiles(t, map[string]string{
		"build/quote/n.h":    "#define QUOTED 1\n",
		"build/first é/n.h":  "#pragma once\nenum { ANGLED = 20 };\n#include_next <n.h>\n",
		"build/system/n.h":   "#define NEXT 300\n",
		"build/forced.h":     "#define FORCED 4000\n",
		"build/first é/up.h": "#include \"../first é/n.h\"\n",
		"main.c":             "#include \"n.h\"\n#include <n.h>\n#include <up.h>\n#ifdef NO\n#error\n#endif\nchar x[QUOTED + ANGLED + NEXT + FORCED + F(5) * ONE];",
	})
	flags := []string{"-isystem", "system", "-Ifirst é", "-iquote", "quote", "-include", "forced.h", "-DNO", "-UNO", "-Wp,-DONE", "-DF(n)=n*10000",
		"-fno-such-flag", "-mno-such-machine", "-o", "-DNO", "-c"}
	if size := sizeOfX(t, cfront.New(nil), filepath.Join(dir, "main.c"), cfront.Command{Flags: flags, Dir: filepath.Join(dir, "build")}); size != 54321 {
		t.Errorf("got %d, want 54321", size)
	}
}

func TestTheParentOfALinkedFolderIsThatOfItsTarget(t *testing.T) {
	t.Chdir(writeFiles(t, map[string]string{
		"library/include/up.h": `#include "../size.h"`, "library/size.h": "#define N 1", "library/more/m.h": "#define M 20",
		"size.h": "#define N 2", "t.c": "#include <up.h>\n#include <m.h>\nchar x[N + M];",
	}))
	if err := os.Symlink("library/include", "linked"); err != nil {
		t.Skip(err)
	}
	if size := sizeOfX(t, cfront.New(nil), "t.c", cfront.Command{Flags: []string{"-Ilinked", "-Ilinked/../more"}}); size != 21 {
		t.Errorf("got %d, want 21", size)
	}
}

func TestTheTargetFollowsFlagsWithAndWithoutACompiler(t *testing.T) {
	gcc := judge.Need(t, "gcc")
	t.Chdir(writeFiles(t, map[string]string{"t.c": `
		#include <limits.h>
		#include <stdint.h>
		#include <stdio.h>
		enum e { A };
		char x[sizeof(intptr_t) * 1000 + sizeof(long) * 100 + sizeof(enum e) * 10 + (CHAR_MIN == 0) + ((char)-1 > 0)];`}))
	t.Setenv("CC", "")
	for _, path := range []string{filepath.Dir(gcc), t.TempDir()} {
		t.Setenv("PATH", path)
		for line, want := range map[string]int64{
			"gcc -m64": 8840, "gcc -m32 -funsigned-char": 4442, "gcc -m64 -fshort-enums -std=c99": 8810, "gcc --target=riscv32": 4442,
			"/no/arm-absent-eabi-gcc -mcpu=cortex-m0": 4412, "x86_64-absent-mingw32-gcc": 8440, "avr-absent-gcc": 2420,
		} {
			words := strings.Fields(line)
			if got := sizeOfX(t, cfront.New(nil), "t.c", cfront.Command{Compiler: words[0], Flags: words[1:]}); got != want {
				t.Errorf("%s with PATH=%s: got %d, want %d", line, path, got, want)
			}
		}
	}
	t.Setenv("CC", "absent-cc")
	if _, err := cfront.New(nil).CompileFile(t.Context(), "t.c", cfront.Command{}); err == nil || !strings.Contains(err.Error(), "$CC names absent-cc") {
		t.Errorf("a bad $CC gives %v", err)
	}
}

// crossCompiler is a script that notes its arguments and answers as a compiler for 16-bit pointers would.
const crossCompiler = `#!/bin/sh
echo "$@" >> "$0.log"
printf '#define __SIZE_TYPE__ unsigned\n#define __WCHAR_TYPE__ int\n#define __PTRDIFF_TYPE__ int\n#define __SIZEOF_POINTER__ 2\n#define __SIZEOF_INT__ 2\n#define __SIZEOF_LONG__ 4\n'
printf '#include <...> search starts here:\n %s\nEnd of search list.\n' "$PWD/sysroot" >&2
`

type mapStore map[string][]byte

func (s mapStore) Get(key string) ([]byte, bool) { return s[key], s[key] != nil }
func (s mapStore) Put(key string, data []byte)   { s[key] = data }

func TestACrossCompilerIsAskedOnceAndShownOnlyHarmlessFlags(t *testing.T) {
	t.Chdir(writeFiles(t, map[string]string{
		"bin/tiny-gcc": crossCompiler, "bin/wipe": crossCompiler, "sysroot/own.h": "#define OWN 7\n", "t.c": "#include <own.h>\nvoid *x[OWN];", "plain.c": "char x;",
	}))
	command := cfront.Command{Compiler: "./tiny-gcc", Dir: "bin", Flags: strings.Fields("-mcpu=tiny -fplugin=p.so -B. -specs=s -wrapper w -mllvm -x -MF d -o t.o -std=c99")}
	store := mapStore{}
	for range 2 {
		if size := sizeOfX(t, cfront.New(store), "t.c", command); size != 14 {
			t.Errorf("got %d bytes, want 14", size)
		}
	}
	if log, _ := os.ReadFile("bin/tiny-gcc.log"); string(log) != "-mcpu=tiny -std=c99 -E -dM -v -x c -\n" {
		t.Errorf("the compiler was run with %q", log)
	}
	sizeOfX(t, cfront.New(nil), "plain.c", cfront.Command{Compiler: "bin/wipe"})
	if _, err := os.Stat("bin/wipe.log"); err == nil {
		t.Error("a program that is no compiler was run")
	}
}

func TestEmbeddedHeadersServeACompilerWithoutALibrary(t *testing.T) {
	headers, _ := filepath.Glob("toolchain/include/*.h")
	nested, _ := filepath.Glob("toolchain/include/*/*.h")
	var text string
	for _, path := range append(headers, nested...) {
		text += "#include <" + strings.TrimPrefix(filepath.ToSlash(path), "toolchain/include/") + ">\n"
	}
	t.Chdir(writeFiles(t, map[string]string{"tiny-gcc": crossCompiler, "t.c": text + "uint32_t x[INT_MAX / 10000];"}))
	if size := sizeOfX(t, cfront.New(nil), "t.c", cfront.Command{Compiler: "./tiny-gcc"}); size != 3*4 {
		t.Errorf("got %d bytes, want 12", size)
	}
}

// countingStore notes how often it is written to.
type countingStore struct {
	mapStore
	puts int
}

func (s *countingStore) Put(key string, data []byte) {
	s.mapStore.Put(key, data)
	s.puts++
}

func TestAStoredUnitServesUntilWhatWentIntoItChanges(t *testing.T) {
	t.Chdir(writeFiles(t, map[string]string{"t.c": "#include <n.h>\nchar x[N + M];", "late/n.h": "#define N 1\n", "early/other.h": ""}))
	store := &countingStore{mapStore: mapStore{}}
	flags := []string{"-Iearly", "-Ilate", "-DM=0"}
	write := func(path, text string) func() { return func() { os.WriteFile(path, []byte(text), 0o666) } }
	for _, step := range []struct {
		name     string
		change   func()
		size     int64
		compiled bool
	}{
		{"the first run", func() {}, 1, true},
		{"no change", func() {}, 1, false},
		{"an edited header", write("late/n.h", "#define N 2\n"), 2, true},
		{"a header that comes first", write("early/n.h", "#define N 3\n"), 3, true},
		{"an edit to the hidden one", write("late/n.h", ""), 3, false},
		{"another flag", func() { flags[2] = "-DM=1" }, 4, true},
		{"an edited file", write("t.c", "char x[5];"), 5, true},
		{"a damaged store", func() {
			for key, data := range store.mapStore {
				store.mapStore[key] = data[1 : len(data)/2]
			}
		}, 5, true},
	} {
		step.change()
		store.puts = 0
		if size := sizeOfX(t, cfront.New(store), "t.c", cfront.Command{Flags: flags}); size != step.size || (store.puts > 0) != step.compiled {
			t.Errorf("after %s: %d bytes and %d writes, want %d bytes", step.name, size, store.puts, step.size)
		}
	}
}

func TestEncodingsGiveTheSameCode(t *testing.T) {
	const clean = "/* café */ char f(int i) {\n\treturn \"é\"[i] + \\\n1; }\n"
	latin1, _ := charmap.ISO8859_1.NewEncoder().String(clean)
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(clean)
	var want []byte
	for _, text := range []string{clean, "\uFEFF" + clean, strings.ReplaceAll(clean, "\n", "\r\n"), latin1, utf16} {
		t.Chdir(writeFiles(t, map[string]string{"t.c": text}))
		unit, err := cfront.New(nil).CompileFile(t.Context(), "t.c", cfront.Command{})
		if err != nil {
			t.Fatal(err)
		}
		if want == nil {
			want = unit.Encode()
		} else if !bytes.Equal(unit.Encode(), want) {
			t.Errorf("%q gives another unit", text)
		}
	}
}

// BenchmarkCompile compiles a file of 1,000 small functions, from its text and from the store.
func BenchmarkCompile(b *testing.B) {
	text := "#include <string.h>\n"
	for i := range 1000 {
		text += fmt.Sprintf("int f%d(char *s, int n) { char t[16]; for (int i = 0; i < n && i < 15; i++) t[i] = s[i]; t[15] = 0; return strlen(t); }\n", i)
	}
	path := filepath.Join(writeFiles(b, map[string]string{"t.c": text}), "t.c")
	for name, store := range map[string]cfront.Store{"text": nil, "stored": mapStore{}} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if _, err := cfront.New(store).CompileFile(b.Context(), path, cfront.Command{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
