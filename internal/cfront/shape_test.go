package cfront_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/antiframe/antiframe/internal/cfront"
	"github.com/antiframe/antiframe/internal/ir"
)

// compileF returns the function f of some text.
func compileF(t *testing.T, text string) *ir.Function {
	t.Helper()
	unit, err := cfront.CompileText("t.c", text, ir.LP64)
	if err != nil {
		t.Fatal(err)
	}
	return unit.Functions[slices.IndexFunc(unit.Functions, func(f *ir.Function) bool { return f.Name == "f" })]
}

// summary lists the instructions of f that have one of the operations, with their names.
func summary(f *ir.Function, ops ...ir.Op) string {
	var words []string
	for _, b := range f.Blocks {
		for _, v := range b.Instrs {
			if name := v.Name; slices.Contains(ops, v.Op) {
				if v.Op == ir.EndLocal {
					name = v.Args[0].Name
				}
				words = append(words, strings.TrimSpace(v.Op.String()+" "+name))
			}
		}
	}
	return strings.Join(words, ", ")
}

func checkSummaries(t *testing.T, before string, ops []ir.Op, bodies map[string]string) {
	t.Helper()
	for body, want := range bodies {
		f := compileF(t, before+"void f(int i, struct s *p) { "+body+" }")
		if got := summary(f, ops...); got != want {
			t.Errorf("%s\n\tgot  %s\n\twant %s\n%s", body, got, want, f)
		}
	}
}

func TestALoopBecomesPlainSSA(t *testing.T) {
	f := compileF(t, "int f(int *a, int n) { int i, unused = 0; for (i = 0; i < n && !(a[i] < 0); i++) if (sizeof i > 9) unused++; return i; }")
	const want = `func f
b0:
	v2 = param.ptr "a" [0]
	v3 = param.i32 "n" [1]
	jump -> b1
b1: <- b3 b0 (loop b1)
	v5 = phi.i32 "i" v12, 0
	v6 = lt.bool v5, v3
	branch v6 -> b2 b4
b2: <- b1 (loop b1)
	v8 = ptradd.ptr [4] v2, v5
	v9 = load.i32 v8
	v10 = lt.bool v9, 0
	branch v10 -> b4 b3
b3: <- b2 (loop b1)
	v12 = add.i32 v5, 1
	jump -> b1
b4: <- b1 b2
	v14 = phi.i32 "i" v5, v5
	return v14
`
	if f.String() != want {
		t.Errorf("got\n%s", f)
	}
}

func TestSubscriptsAreCheckedOnlyWhereADeclaredLengthBindsAnAccess(t *testing.T) {
	checkSummaries(t, "struct s { int a[4], one[1]; struct { char b[2]; } in[3]; char last[1]; }; int g[3][4]; void use(void *);", []ir.Op{ir.Subscript}, map[string]string{
		"p->a[i]++;":                     "subscript p->a",
		"p->one[i] = 0; p->last[i] = 0;": "subscript p->one",
		"i = p->in[i].b[i];":             "subscript p->in, subscript p->in[i].b",
		"p->in[0] = p->in[i];":           "subscript p->in, subscript p->in",
		"use(&p->a[i]); use(p->in[i].b); i = sizeof p->a[i]; *(p->a + i) = 0;": "",
		"g[i][i] = 0;":                   "subscript g[i]",
		"int v[i][i]; v[1][2] = 0;":      "subscript v[1]",
		"int own[4]; own[i] = \"a\"[i];": "",
	})
}

func TestLocalsLiveAsLongAsTheirBlocks(t *testing.T) {
	checkSummaries(t, "struct s; void use(void *); int setjmp(void *);", []ir.Op{ir.Local, ir.EndLocal, ir.Call}, map[string]string{
		"int plain = i; plain++;":                                  "",
		"int a[1]; { int b; use(&b); } use(a);":                    "local a, local b, call use, endlocal b, call use",
		"while (i--) { if (i) continue; int a[1]; if (p) break; }": "local a, endlocal a, endlocal a",
		"switch (i) { int a[1]; case 1: use(a); }":                 "local a, call use, endlocal a",
		"goto in; { int a[1]; in: use(a); }":                       "local a, call use",
		"{ use(&(int){1}); } use(0);":                              "local (compound literal), call use, endlocal (compound literal), call use",
		"if (i) use(&(int){1}); use(0);":                           "local (compound literal), call use, endlocal (compound literal), call use",
		"{ char *q = __builtin_alloca(1); }":                       "local alloca",
		"int n = 0; setjmp(p);":                                    "local i, local p, local n, call setjmp",
		"volatile int v = 0;":                                      "local v",
	})
}

func TestInitialisersBecomeFewInstructions(t *testing.T) {
	checkSummaries(t, "struct s { int a, b; };", []ir.Op{ir.Fill, ir.Copy, ir.Store}, map[string]string{
		"int a[100] = {0};":                      "fill",
		"char a[] = \"abc\";":                    "copy",
		"char a[9] = \"abc\";":                   "fill, copy",
		"struct s x = {i, 0};":                   "store, store",
		"int a[9] = {0, i};":                     "fill, store",
		"int a[] = {1, 2, 3, 4, 5, 6, 7, 8, 9};": "copy",
	})
}

func TestWhatCannotBeLoweredSaysSo(t *testing.T) {
	checkSummaries(t, "struct s; int g; void use(int);", []ir.Op{ir.Unmodelled, ir.GlobalAddr, ir.Call}, map[string]string{
		`asm("nop");`:                                         "unmodelled inline assembly",
		`asm volatile("" ::: "memory");`:                      "",
		`asm("" : "=r"(i)); use(i);`:                          "unmodelled inline assembly, call use",
		"*__builtin_thread_pointer() = 0;":                    "unmodelled the code at line 1 (long long is not a pointer)",
		"__builtin_ia32_clflush(p); use(i);":                  "unmodelled __builtin_ia32_clflush, call use",
		"void inner(void) { g = 1; } inner();":                "global g, unmodelled a nested function",
		"__atomic_fetch_add(&g, 1, 0); __sync_synchronize();": "global g",
	})
}

func TestVectorsAndComplexNumbersAreReadButNotComputed(t *testing.T) {
	checkSummaries(t, "typedef int four __attribute__((vector_size(16))); struct s { four v; };", []ir.Op{ir.Unmodelled, ir.Copy, ir.Produce, ir.Arbitrary}, map[string]string{
		"_Complex float z = i;":              "produce, copy",
		"p->v = -p->v;":                      "copy, produce, copy",
		"i = __builtin_ia32_movmskps(p->v);": "copy, arbitrary",
	})
}

func TestLongDoublesAreNotFoldedAsDoubles(t *testing.T) {
	checkSummaries(t, "struct s; void yes(void), no(void);", []ir.Op{ir.Call}, map[string]string{
		"if (1.0L + 1e-18L == 1) yes(); else no();":            "call yes, call no",
		"if (1.0L + 0x1p-60L == 1) yes(); else no();":          "call yes, call no",
		"if (1.000000000000000001L == 1) yes(); else no();":    "call yes, call no",
		"if (0x1000000000000001 == 0x1p60L) yes(); else no();": "call yes, call no",
		"if (1.0 + 1e-18 == 1) yes(); else no();":              "call yes",
	})
}

func TestAVariableThatNamesARegisterHoldsAnyValue(t *testing.T) {
	if f := compileF(t, `char f(void) { register char *sp asm("sp"); return *sp; }`); summary(f, ir.Undef, ir.Arbitrary) != "arbitrary" {
		t.Errorf("got\n%s", f)
	}
}

func TestGlobalsThatAreNotKnownAreNotMadeUp(t *testing.T) {
	for text, size := range map[string]int64{`register char *x asm("sp");`: 8, "char x[(int)(0.1L * 100)];": -1} {
		unit, err := cfront.CompileText("t.c", text+" char f(void) { return x[3]; }", ir.LP64)
		if err != nil {
			t.Fatal(err)
		}
		if x := unit.Globals[0]; x.Defined || x.Size != size {
			t.Errorf("%s gives %+v", text, x)
		}
	}
}

func TestAtomicsAreVolatileAccesses(t *testing.T) {
	f := compileF(t, "#include <stdatomic.h>\nint f(atomic_int *p, int old) { atomic_store(p, 1); atomic_compare_exchange_strong(p, &old, 2); return atomic_fetch_add(p, 3); }")
	var got string
	for _, v := range slices.Concat(instrsOf(f, ir.Load), instrsOf(f, ir.Store)) {
		if v.Volatile && v.Args[0].Op == ir.Param {
			got += v.Op.String() + " "
		}
	}
	if got != "load load store store store " {
		t.Errorf("got %s\n%s", got, f)
	}
}

func TestSitesQuoteTheSource(t *testing.T) {
	f := compileF(t, `#define AT(p, i) (p)[i]
#define N 4
int g; void put(const char *, int);
void f(int *a) {
	a[N - 1] /* é */ += AT(a, (2)); g = *(a +
		1);
	put("a" "b", N);
}`)
	var got []string
	for _, s := range f.Sites {
		got = append(got, fmt.Sprint(s.Pos.Line, ":", s.Pos.Column, "+", s.Length, " ", s.Text, " ", s.Counted, " ", len(s.Args)))
	}
	want := []string{"5:23+10 AT(a, (2)) true 0", "5:2+8 a[N - 1] true 0", "5:39+5 *(a + 1) true 0", "5:35+1 g false 0", `7:2+15 put("a" "b", N) false 2`}
	if !slices.Equal(got, want) {
		t.Errorf("got  %q\nwant %q", got, want)
	}
}

func TestAStatementWithoutInstructionsKeepsItsBlock(t *testing.T) {
	f := compileF(t, "int f(int c) {\nint x = 0;\nif (c)\nx = 1;\nelse {}\nreturn x; }")
	var lines []int
	for _, b := range f.Blocks {
		lines = append(lines, b.StatementLine)
	}
	if !slices.Equal(lines, []int{2, 4, 6}) {
		t.Errorf("got the lines %v\n%s", lines, f)
	}
}

func TestDeclarationsKeepTheirPromisesAndSpellings(t *testing.T) {
	f := compileF(t, `typedef struct { int n; } box; typedef const unsigned long word;
		box f(word *to, int n, void (*each)(box *const), const char from[static 3])
			__attribute__((nonnull(1), access(write_only, 1, 2), access(read_only, 4), cold));
		_Noreturn box f(); void *use = f;`)
	var got []string
	for _, p := range f.Params {
		got = append(got, fmt.Sprint(p.Type.Spelling, "|", p.Type.Plain, "|", p.Hidden, p.AtLeast))
	}
	got = append(got, fmt.Sprint(f.Attrs))
	want := []string{
		"box *|box *|true 0", "word *|const unsigned long *|false 0", "int|int|false 0", "void (*)(box *const)|void (*)(box *const)|false 0",
		"const char *|const char *|false 3", "{true false false false [1] [] [{1 2 false true} {4 -1 true false}]}",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got  %q\nwant %q", got, want)
	}
}

func TestInlineFunctionsOfSystemHeadersAreLoweredOnlyWhenUsed(t *testing.T) {
	t.Chdir(writeFiles(t, map[string]string{
		"system/s.h": "static inline int used(void) { return 1; } static inline int unused(void) { return 2; }\n" +
			"extern inline __attribute__((gnu_inline)) int atoi(const char *s) { return 3; }",
		"t.c": "#include <s.h>\nint f(void) { return used() + atoi(0); }",
	}))
	unit, err := cfront.New(nil).CompileFile(t.Context(), "t.c", cfront.Command{Flags: []string{"-isystem", "system"}})
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, f := range unit.Functions {
		got = append(got, fmt.Sprint(f.Key, " system=", f.System, " body=", len(f.Blocks) > 0))
	}
	if want := []string{"f system=false body=true", "used@system/s.h system=true body=true", "atoi system=true body=false"}; !slices.Equal(got, want) {
		t.Errorf("got  %q\nwant %q", got, want)
	}
}

func TestC23KeywordsAreRead(t *testing.T) {
	t.Chdir(writeFiles(t, map[string]string{"t.c": `
		enum e : short { A };
		constexpr int n = 1'000;
		static auto real = 3.0;
		static_assert(sizeof true == 1 && sizeof nullptr == sizeof(void *));
		typeof_unqual(n) x[n + sizeof real + sizeof(enum e) + alignof(bool)];`}))
	unit, err := cfront.New(nil).CompileFile(t.Context(), "t.c", cfront.Command{Flags: []string{"-std=c2x"}})
	if err != nil {
		t.Fatal(err)
	}
	if x := unit.Globals[len(unit.Globals)-1]; x.Type.Spelling != "int[1011]" {
		t.Errorf("x is %s", x.Type.Spelling)
	}
}
