package soundness

import (
	"os"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/antiframe/antiframe/analyzer"
)

// Each program is safe, and fails after one edit that leaves the text of main
// and the size of the file as they were. <a|b> is a before the edit and b after.
var edits = []struct{ name, main, other, header string }{
	{"a callee's footprint", "void f(char *); int main(void) { char a[4]; f(a); }", "void f(char *p) { p[<3|4>] = 1; }", ""},
	{"a callee's result", "int f(void); int main(void) { char a[4]; a[f()] = 1; }", "static int g(void) { return <3|4>; } int f(void) { return g(); }", ""},
	{"a callee that frees", "void f(char *); int main(void) { char *p = malloc(1); if (p) { f(p); *p = 1; } }", "void f(char *p) { <(void)|free  >(p); }", ""},
	{"a callee that returns", "void f(void); int main(void) { char a[4]; f(); a[4] = 1; }", "void f(void) { <exit|abs >(0); }", ""},
	{"a body consulted for aliasing", "void f(char *, int *, int *); int main(void) { char a[4]; int i; f(a, &i, &i); }",
		"void f(char *a, int *i, int *j) { *i = 0; *j = 9; a[*i / <3|2>] = 1; }", ""},
	{"a callback's body", "void f(char *); static void run(void (*g)(char *), char *p) { g(p); } int main(void) { char a[4]; run(f, a); }",
		"void f(char *p) { p[<3|4>] = 1; }", ""},
	{"a table of functions", "extern void (*const f)(char *); int main(void) { char a[4]; f(a); }",
		"void g(char *p) { p[3] = 1; } void h(char *p) { p[4] = 1; } void (*const f)(char *) = <g|h>;", ""},
	{"a global's value", "extern int at; int main(void) { char a[4]; a[at] = 1; }", "int at = <3|4>;", ""},
	{"a global's size", "extern char a[]; int main(void) { a[3] = 1; }", "char a[<4|3>] = {1};", ""},
	{"a literal behind a global", "extern const char *const s; int main(void) { return s[3]; }", `const char *const s = <"abc"|"ab" >;`, ""},
	{"a writer of a static", "static int at; static void set(void) { <(void)at|at += 4 >; }\nint main(void) { char a[4]; set(); a[at] = 1; }", "", ""},
	{"a macro in a header", "int main(void) { char a[SIZE]; a[3] = 1; }", "", "#define SIZE <4|3>"},
	{"a layout in a header", "int main(void) { struct s v; ((char *)&v)[3] = 1; }", "", "struct s { <int  |short> x; };"},
	{"a function in a cycle", "void g(char *, int); void f(char *p, int n) { if (n > 0) g(p, n); } int main(void) { char a[4]; f(a, 4); }",
		"void f(char *, int); void g(char *p, int n) { p[n - <1|0>] = 1; f(p, n - 1); }", ""},
}

var editMark = regexp.MustCompile(`<([^<|>]*)\|([^<|>]*)>`)

func TestNoVerdictOutlivesAnEditInTheCache(t *testing.T) {
	const top = "void *malloc(unsigned long), free(void *), exit(int); int abs(int);\n#include \"shared.h\"\n"
	for _, edit := range edits {
		t.Run(edit.name, func(t *testing.T) {
			folder, cache := t.TempDir(), t.TempDir()
			for _, version := range []string{"$1", "$2", "$1"} {
				for name, text := range map[string]string{"main.c": top + edit.main, "other.c": top + edit.other, "shared.h": edit.header} {
					must(t, os.WriteFile(filepath.Join(folder, name), []byte(editMark.ReplaceAllString(text, version)+"\n"), 0o644))
				}
				report, err := analyzer.Run(t.Context(), analyzer.Options{Paths: []string{folder}, Cache: cache})
				must(t, err)
				want := map[string]analyzer.Status{"$1": analyzer.Safe, "$2": analyzer.Bug}[version]
				if got := functionNamed(t, report, "main").Status; got != want {
					t.Errorf("main is %s, not %s", got, want)
				}
			}
		})
	}
}
