package cfront_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/antiframe/antiframe/internal/cfront"
	"github.com/antiframe/antiframe/internal/interp"
	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/judge"
	"github.com/antiframe/antiframe/internal/link"
)

// A program under test defines run(), which shows values with SEE. gcc builds it
// with printing. Its IR is run with comparing, and returns the first line that
// showed something else.
const (
	seeing = `
static void see(long long, int);
#define SEE(x) see((long long)(x), __LINE__)
`
	printing = `
int printf(const char *, ...);
static void see(long long v, int line) { printf("%lluULL,\n", v); }
int main(void) { run(); }
`
	comparing = `
static const unsigned long long expected[] = { %s 0 };
static int seen, wrong;
static void see(long long v, int line) { if (!wrong && v != expected[seen++]) wrong = line; }
int main(void) {
	run();
	return wrong ? wrong : seen + 1 == sizeof expected / sizeof *expected ? 0 : -1;
}
`
)

func writeFiles(t testing.TB, files map[string]string) (dir string) {
	t.Helper()
	dir = t.TempDir()
	for name, text := range files {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o777); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

// agreeWithGCC checks that program shows the same values when gcc builds it and when its IR is run.
func agreeWithGCC(t *testing.T, program string, flags ...string) {
	t.Helper()
	gcc := judge.Need(t, "gcc")
	dir := writeFiles(t, map[string]string{"see.h": seeing, "native.c": program + printing})
	flags = append(flags, "-include", "see.h")
	build := exec.Command(gcc, append(flags, "-w", "native.c", "-o", "native")...)
	build.Dir = dir
	if log, err := build.CombinedOutput(); err != nil {
		t.Fatalf("gcc: %v\n%s", err, log)
	}
	run := exec.Command(filepath.Join(dir, "native"))
	if slices.Contains(flags, "-m32") { // not every kernel runs such programs
		run = exec.Command(judge.Need(t, "qemu-i386"), run.Path)
	}
	shown, err := run.Output()
	if err != nil || len(shown) == 0 {
		t.Fatalf("the native program showed %q: %v", shown, err)
	}
	path := filepath.Join(writeFiles(t, map[string]string{"lowered.c": program + fmt.Sprintf(comparing, shown)}), "lowered.c")
	unit, err := cfront.New(nil).CompileFile(t.Context(), path, cfront.Command{Compiler: gcc, Flags: flags, Dir: dir})
	if err != nil {
		t.Fatal(err)
	}
	for _, f := range unit.Functions {
		for _, v := range instrsOf(f, ir.Unmodelled) {
			t.Errorf("%s:%d: not modelled: %s", f.Name, v.Site.Pos.Line, v.Name)
		}
	}
	linked := link.Link([]*ir.Unit{unit})
	outcome := interp.New(linked, linked.Function("main"), interp.Options{Entry: true}).Run(&interp.Script{}, 20_000_000)
	switch {
	case outcome.End == interp.Failed:
		t.Fatalf("the run %s at %+v", outcome.Failure, outcome.Failure.Stack)
	case !outcome.ResultKnown:
		t.Fatalf("the run was not decided: %+v", outcome)
	case outcome.Result < 0:
		t.Fatal("the run showed too few values")
	case outcome.Result > 0:
		t.Fatalf("line %d differs from gcc: %s", outcome.Result, strings.Split(program, "\n")[outcome.Result-1])
	}
}

func instrsOf(f *ir.Function, op ir.Op) (found []*ir.Instr) {
	for _, b := range f.Blocks {
		for _, v := range b.Instrs {
			if v.Op == op {
				found = append(found, v)
			}
		}
	}
	return found
}

func TestProgramsMeanWhatGCCMakesOfThem(t *testing.T) {
	for _, c := range [][]string{
		{"expressions.c"}, {"expressions.c", "-funsigned-char"},
		{"statements.c"}, {"initializers.c"}, {"initializers.c", "-fshort-wchar"},
		{"declarations.c"}, {"declarations.c", "-fshort-enums"},
		{"expressions.c", "-m32"}, {"statements.c", "-m32"}, {"initializers.c", "-m32"}, {"declarations.c", "-m32"}, {"builtins.c", "-m32"},
		{"constants.c"}, {"constants.c", "-m32"}, {"types.c"}, {"types.c", "-m32", "-fshort-enums", "-funsigned-bitfields", "-fsingle-precision-constant"},
		{"syntax.c"}, {"syntax.c", "-m32", "-fms-extensions"}, {"strict.c", "-std=c11"},
		{"builtins.c"}, {"preprocessor.c", "-std=gnu2x", "-DTWICE(x)=2*(x)", "-DGONE", "-U", "GONE"},
	} {
		t.Run(strings.Join(c, " "), func(t *testing.T) {
			t.Parallel()
			program, err := os.ReadFile(filepath.Join("testdata", c[0]))
			if err != nil {
				t.Fatal(err)
			}
			agreeWithGCC(t, string(program), c[1:]...)
		})
	}
}
