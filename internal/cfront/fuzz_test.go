package cfront_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/antiframe/antiframe/internal/cfront"
	"github.com/antiframe/antiframe/internal/ir"
)

func FuzzSource(f *testing.F) {
	paths, _ := filepath.Glob("testdata/*.c")
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		for part := range strings.SplitSeq(string(text), "\n\n") {
			f.Add(part)
		}
	}
	f.Add("struct s { int a : 3; char b[2]; union { long c; float d; }; }; int f(struct s v, int n, ...) { int a[n][2]; struct s w = {.b[1] = 2, 3}; return a[v.a][w.b[0]]++; }")
	f.Add("int f(char *p, int n) { l: switch (n) { case 1 ... 3: for (int i = 0; i < n; i++) { default: if (*p++ && n--) continue; goto l; } } return ({ n ?: sizeof(char[n]); }); }")
	f.Add("#define F(a, ...) a##1 #a __VA_OPT__(, __VA_ARGS__)\n#if defined F && 1 << 2\nenum e { A = 1, B }; char *L1, *t[] = {\"a\" \"b\", &(char){B}};\n#endif")
	f.Fuzz(func(t *testing.T, text string) {
		if strings.Contains(text, "include") || strings.Contains(text, "import") {
			t.Skip("a header would be read from anywhere on this machine")
		}
		unit, err := cfront.CompileText("t.c", text, ir.LP64)
		if err != nil {
			if strings.Contains(err.Error(), "internal error") {
				t.Error(err)
			}
			return
		}
		for _, fn := range unit.Functions {
			if err := fn.Verify(); err != nil || strings.Contains(fn.String(), "internal error") {
				t.Errorf("%v in\n%s", err, fn)
			}
		}
	})
}
