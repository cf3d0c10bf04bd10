package link_test

import (
	"cmp"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/antiframe/antiframe/internal/cfront"
	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/link"
)

// linked links files, each given as its name, a colon and its text.
func linked(t *testing.T, files ...string) *link.Program {
	t.Helper()
	var units []*ir.Unit
	for _, file := range files {
		name, text, _ := strings.Cut(file, ":")
		unit, err := cfront.CompileText(name, text, ir.LP64)
		if err != nil {
			t.Fatal(err)
		}
		units = append(units, unit)
	}
	return link.Link(units)
}

// graph lists each function with what it mentions. A key without a definition ends in "?".
func graph(t *testing.T, p *link.Program) string {
	t.Helper()
	var lines []string
	for _, f := range p.Functions() {
		if err := f.Verify(); err != nil || p.Function(f.Key) != f {
			t.Errorf("%s is broken: %v", f.Key, err)
		}
		line, r := f.Key+":", p.References(f)
		for _, key := range r.Calls {
			line += " " + key + map[bool]string{true: "?"}[len(p.Function(key).Blocks) == 0]
		}
		for _, key := range r.Globals {
			line += fmt.Sprintf(" %s/%d", key, p.Global(key).Size) + map[bool]string{false: "?"}[p.Global(key).Defined]
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, "; ")
}

func TestNamesResolveAsALinkerWouldForEachProgram(t *testing.T) {
	t.Chdir(t.TempDir())
	header := "static int pure(void) { return 1; } static int count(void) { static int n; return n++; } static int outer(void) { return count(); }"
	if err := os.WriteFile("once.h", []byte(header), 0o666); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		name  string
		files []string
		want  string
	}{
		{"static names stay apart",
			[]string{"a.c:static int n; static void s(void) { n++; } void g(void); void f(void) { s(); g(); }", "b.c:static void s(void) {} void g(void) { s(); }"},
			"s@a.c: n@a.c/4; f: g s@a.c; s@b.c:; g: s@b.c"},
		{"tentative and extern declarations meet the definition",
			[]string{"a.c:int x[2]; extern char y[], z[]; int f(void) { return *x + *y + *z; }", "b.c:int x[2] = {1}; char y[3]; extern char z[5]; int g(void) { return *z; }"},
			"f: x/8 y/3 z/5?; g: z/5?"},
		{"a weak definition gives way",
			[]string{"a.c:void w(void); __attribute__((weak)) void hook(void) { w(); } void f(void) { hook(); }", "b.c:void hook(void) {}"},
			"f: hook; hook:"},
		{"an alias serves other files, unless it is weak and overridden",
			[]string{
				`a.c:void base(void) {} void kept(void) __attribute__((weak, alias("base"))), lost(void) __attribute__((weak, alias("base"))); void f(void) { lost(); }`,
				"b.c:void kept(void); void lost(void) { kept(); }",
			},
			"base:; f: lost; kept: base; lost: kept"},
		{"#pragma weak does as the attributes do",
			[]string{"a.c:#pragma weak hook\n#pragma weak other = f\nvoid hook(void) {} void other(void); void f(void) { hook(); }", "b.c:void other(void); void hook(void) { other(); }"},
			"f: hook; other: f; hook: other"},
		{"each program keeps its own definitions",
			[]string{"a.c:int n; void run(void) {} int main(void) { run(); return n; }", "b.c:int n = 1; void run(void) {} int main(void) { run(); return n; }"},
			"run@a.c:; main@a.c: run@a.c n@a.c/4; run@b.c:; main@b.c: run@b.c n@b.c/4"},
		{"the nearest rival serves, and a tie serves nobody",
			[]string{"x/u.c:void u(void) {}", "y/u.c:void u(void) {}", "y/m.c:void u(void); void near(void) { u(); }", "z/m.c:void u(void); void far(void) { u(); }"},
			"u@x/u.c:; u@y/u.c:; near: u@y/u.c; far: u?"},
		{"a file listed twice counts once",
			[]string{"a.c:static int n; int f(void) { return n++; }", "a.c:static int n; int f(void) { return n++; }"},
			"f: n@a.c/4"},
		{"of two versions of a file, others see the first",
			[]string{"a.c:int f(void) { return 1; }", "a.c:int f(void) { return 2; }", "b.c:int f(void); int g(void) { return f(); }"},
			"f@a.c:; f@a.c#2:; g: f@a.c"},
		{"a header's functions are shared unless they reach a variable",
			[]string{"a.c:#include \"once.h\"", "b.c:#include \"once.h\""},
			"pure@once.h:; count@once.h@a.c: count.n@once.h@a.c/4; outer@once.h@a.c: count@once.h@a.c; count@once.h@b.c: count.n@once.h@b.c/4; outer@once.h@b.c: count@once.h@b.c"},
		{"constructors run before their own main",
			[]string{"a.c:__attribute__((constructor)) void up(void) {} int main(void) {}", "b.c:int main(void) { return 1; }"},
			"up:; main@a.c: up; main@b.c:"},
		{"a function of another file may be listed to run before main",
			[]string{`a.c:void up(void); static void (*p)(void) __attribute__((section(".init_array"))) = up; int main(void) {}`, "b.c:void up(void) {}"},
			"main: up; up:"},
		{"a list in any other section does not run",
			[]string{`a.c:void up(void) {} void (*p)(void) __attribute__((section("init_array"))) = up; int main(void) {}`},
			"up:; main:"},
	} {
		if got := graph(t, linked(t, c.files...)); got != c.want {
			t.Errorf("%s\n\tgot  %s\n\twant %s", c.name, got, c.want)
		}
	}
}

func TestAGlobalIsFixedOnlyIfNothingCanChangeIt(t *testing.T) {
	for text, want := range map[string]bool{
		"static int g[2]; int f(int i) { int *p = i ? g : g + 1; return *p; }":            true,
		"const int g[2] = {1}; void use(const int *); void f(void) { use(g); }":           true,
		"static char g[2]; void f(char *to) { memcpy(to, g, strlen(g)); }":                true,
		"int g[2]; int f(void) { return *g; }":                                            false,
		"extern const int g[2]; int f(void) { return *g; }":                               false,
		"static int g[2]; void f(int i) { int *p = i ? g : 0; p[1] = 1; }":                false,
		"static int g[2]; int *f(void) { return g; }":                                     false,
		"static int g[2]; long f(void) { return (long)g; }":                               false,
		"static int g[2]; int *other = g;":                                                false,
		"static int g[2]; void use(const int *); void f(void) { use(g); }":                false,
		"static char g[2]; void f(void) { *strchr(g, 0) = 1; }":                           false,
		"static char g[2]; void f(char **end) { strtol(g, end, 0); }":                     false,
		"static const volatile int g[2]; int f(void) { return *g; }":                      false,
		`static int g[2] __attribute__((section(".noinit"))); int f(void) { return *g; }`: false,
		`int f(void) { static int g __attribute__((section(".noinit"))); return g; }`:     false,
		"static const char *g[2]; void f(void) { g[0] = 0; }":                             false,
		"static const int (*g)[2]; void f(void) { g = 0; }":                               false,
		`static int g[2]; void f(void) { int *p = g; asm("write" : "+r"(p)); }`:           false,
		"static int g[2]; void f(void) { void inner(void) { *g = 1; } inner(); }":         false,
	} {
		p := linked(t, "a.c:#include <stdlib.h>\n#include <string.h>\n"+text)
		g := cmp.Or(p.Global("g"), p.Global("g@a.c"), p.Global("f.g@a.c"))
		if g.Fixed != want {
			t.Errorf("%s: Fixed is %v", text, g.Fixed)
		}
	}
}

func TestAddressesAreFoundThroughFixedTables(t *testing.T) {
	p := linked(t, `a.c:
		void called(void) {} void passed(void) {} void listed(void) {} void changeable(void) {} void use(void (*)(void));
		static void (*const inner[])(void) = {listed}; static void (*const *const outer[])(void) = {inner}; void (*hook)(void) = changeable;
		void f(void) { void (*known)(void) = called; known(); use(passed); outer[0][0](); hook(); }`)
	if got := fmt.Sprint(p.References(p.Function("f"))); got != "{[called use] [listed passed] [hook inner@a.c outer@a.c]}" {
		t.Errorf("got %s", got)
	}
	for name, want := range map[string]bool{"called": false, "passed": true, "listed": true, "changeable": true} {
		if p.Function(name).AddressTaken != want {
			t.Errorf("AddressTaken of %s is not %v", name, want)
		}
	}
}

func TestEqualLiteralsAreOneGlobal(t *testing.T) {
	p := linked(t, `a.c:char *f(void) { return "same"; }`, `b.c:char *e(void) { return "other"; } char *g(void) { return "sa" "me"; }`)
	key := func(name string) string { return p.References(p.Function(name)).Globals[0] }
	if g := p.Global(key("f")); key("f") != key("g") || key("f") == key("e") || !g.Literal || !g.Fixed || string(g.Init) != "same\x00" {
		t.Errorf("got %s, %s and %s", key("f"), key("g"), key("e"))
	}
}
