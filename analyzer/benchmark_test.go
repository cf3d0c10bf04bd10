package analyzer

import (
	"fmt"
	"runtime"
	"strings"
	"testing"
)

// shapes are the bodies of a generated project's functions. In each, CALLEE is
// an earlier function and K is a small number. Every function takes n bytes at p.
var shapes = []string{
	"for (int i = 0; i < n; i++) p[i] = K;",
	"if (n > K) { p[K] = 0; CALLEE(p + 1, n - 1); }",
	"char b[K + 8]; CALLEE(b, sizeof b); if (n > 0) *p = b[K];",
	"for (int i = n - 1; i > 0; i--) if (p[i] == K) p[i - 1] = 0;",
	"if (n > 0) { char *q = malloc(n); if (q) { memcpy(q, p, n); CALLEE(q, n); free(q); } }",
	"char b[K + 1]; if (n >= 0 && n <= K) { b[n] = 0; memcpy(b, p, n); }",
}

// generate returns a project with that many functions, 50 to a file. They call
// within their file and the one before.
func generate(functions int) files {
	const perFile = 50
	project := files{}
	for first := 0; first < functions; first += perFile {
		var text strings.Builder
		text.WriteString("void *malloc(__SIZE_TYPE__), *memcpy(void *, const void *, __SIZE_TYPE__), free(void *);\n")
		for i := first; i < min(first+perFile, functions); i++ {
			callee := fmt.Sprint("f", max(0, i-1-i*i%61))
			body := strings.NewReplacer("CALLEE", callee, "K", fmt.Sprint(1+i%23)).Replace(shapes[i%len(shapes)])
			fmt.Fprintf(&text, "void %s(char *, int);\nvoid f%d(char *p, int n) { %s }\n", callee, i, body)
		}
		project[fmt.Sprintf("part%d.c", first/perFile)] = text.String()
	}
	return project
}

// measure times whole runs, all of whose functions must be proved safe.
func measure(b *testing.B, options Options) {
	for b.Loop() {
		report, _ := analyse(b, options)
		if len(report.Findings) > 0 || len(report.Errors) > 0 {
			b.Fatalf("%d findings; errors %v", len(report.Findings), report.Errors)
		}
	}
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	b.ReportMetric(float64(memory.Sys>>20), "peak-MB") // of the process so far
}

func BenchmarkIndependentBranches60(b *testing.B) {
	var text strings.Builder
	text.WriteString("void f(const char *flags) {\nchar b[61]; int n = 0;\n")
	for i := range 60 {
		fmt.Fprintf(&text, "if (flags[%d]) b[n++] = 1;\n", i)
	}
	files{"a.c": text.String() + "b[n] = 0; }"}.enter(b)
	measure(b, Options{})
}

func BenchmarkCallChain1000(b *testing.B) {
	var text strings.Builder
	text.WriteString("void f0(char *p) { *p = 0; }\n")
	for i := 1; i < 1000; i++ {
		fmt.Fprintf(&text, "void f%d(char *p) { *p = 0; f%d(p + 1); }\n", i, i-1)
	}
	files{"a.c": text.String() + "int main(void) { char b[1000]; f999(b); return 0; }"}.enter(b)
	measure(b, Options{})
}

func BenchmarkProject(b *testing.B) {
	for _, functions := range []int{1000, 10_000, 100_000} {
		b.Run(fmt.Sprint(functions), func(b *testing.B) {
			generate(functions).enter(b)
			measure(b, Options{})
		})
	}
}

func BenchmarkWarmCache1000(b *testing.B) {
	generate(1000).enter(b)
	options := Options{Cache: b.TempDir()}
	analyse(b, options)
	measure(b, options)
}
