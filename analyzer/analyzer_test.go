package analyzer

import (
	"context"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/antiframe/antiframe/internal/infer"
)

// files are the texts of files, by name.
type files map[string]string

func (f files) write(t testing.TB) {
	t.Helper()
	for name, text := range f {
		check(t, os.MkdirAll(filepath.Dir(name), 0o777))
		check(t, os.WriteFile(name, []byte(text), 0o666))
	}
}

// enter makes the working directory a new folder with the files.
func (f files) enter(t testing.TB) {
	t.Helper()
	t.Chdir(t.TempDir())
	f.write(t)
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// analyse runs on the working directory unless the options say otherwise. It
// also returns how many functions were analysed afresh.
func analyse(t testing.TB, options Options) (report *Report, fresh int) {
	t.Helper()
	if options.Paths == nil && options.Database == "" {
		options.Paths = []string{"."}
	}
	options.Progress = func(p Progress) { fresh = p.FunctionsDone - p.Reused }
	report, err := Run(t.Context(), options)
	check(t, err)
	return report, fresh
}

func document(t testing.TB, report *Report) string {
	t.Helper()
	data, err := json.MarshalIndent(report, "", " ")
	check(t, err)
	return string(data)
}

// wantStatuses compares a report's functions with "name:status name:status ...".
func wantStatuses(t *testing.T, report *Report, want string) {
	t.Helper()
	var got []string
	for _, f := range report.Functions {
		got = append(got, f.Name+":"+string(f.Status))
	}
	if !slices.Equal(got, strings.Fields(want)) {
		t.Errorf("got  %s\nwant %s\nfindings %+v\nerrors %+v", strings.Join(got, " "), want, report.Findings, report.Errors)
	}
}

func TestCallsResolveAcrossFilesAndStaticNamesStayApart(t *testing.T) {
	files{
		"a.c": "static int at(void) { return 3; }\nvoid put(char *p) { p[at()] = 0; }",
		"b.c": "void put(char *);\nstatic int at(void) { return 0; }\n" +
			"void fits(void) { char b[4]; put(b + at()); }\nvoid overruns(void) { char b[3]; put(b + at()); }",
	}.enter(t)
	report, _ := analyse(t, Options{})
	wantStatuses(t, report, "at:safe put:safe at:safe fits:safe overruns:bug")
}

func TestProgramsCanShareADatabase(t *testing.T) {
	files{
		"lib.c": "void put(char *p) { p[LAST] = 0; }",
		"one.c": "void put(char *);\nint main(void) { char b[4]; put(b); return 0; }",
		"two.c": "void put(char *);\nint main(void) { char b[3]; put(b); return 0; }",
		"build/compile_commands.json": `[
			{"directory": ".", "file": "../lib.c", "command": "cc -DLAST=3 -c ../lib.c"},
			{"directory": ".", "file": "../lib.c", "command": "cc -DLAST=3 -fPIC -c ../lib.c"},
			{"directory": ".", "file": "../one.c", "command": "cc -c ../one.c"},
			{"directory": ".", "file": "../two.c", "command": "cc -c ../two.c"},
			{"directory": ".", "file": "../three.cc", "command": "c++ -c ../three.cc"}]`,
	}.enter(t)
	report, _ := analyse(t, Options{Database: "build"})
	wantStatuses(t, report, "put:safe main:safe main:bug")
	if report.Skipped != 1 || report.Functions[2].File != "two.c" {
		t.Errorf("skipped %d; the bug is in %s", report.Skipped, report.Functions[2].File)
	}
}

func TestAFunctionCompiledTwoWaysIsListedOnceAtItsWorst(t *testing.T) {
	files{
		"h.h": "static int last(void) { int a[4] = {0}; return a[N]; }",
		"a.c": "#define N 3\n#include \"h.h\"\nint a(void) { return last(); }",
		"b.c": "#define N 4\n#include \"h.h\"\nint b(void) { return last(); }",
	}.enter(t)
	report, _ := analyse(t, Options{Entries: []string{"a", "b"}})
	wantStatuses(t, report, "a:safe b:bug last:bug")
}

func TestCallersOfAnEntryDoNotAssumeTheInitialGlobals(t *testing.T) {
	files{"a.c": "int i; char a[4];\nvoid first(void) { a[i] = 0; }\nvoid second(void) { i = 4; first(); }"}.enter(t)
	report, _ := analyse(t, Options{Entries: []string{"first", "second"}})
	wantStatuses(t, report, "first:safe second:bug")
}

func TestABadFileOrEntryStopsNothingElse(t *testing.T) {
	files{"bad.c": "int f(void) {\n return 1 +; }", "good.c": "int g(void) { return 0; }"}.enter(t)
	report, _ := analyse(t, Options{Paths: []string{"gone.c", "bad.c", "good.c"}, Entries: []string{"h"}})
	wantStatuses(t, report, "g:safe")
	if e := report.Errors; len(e) != 3 || e[0].File != "gone.c" || e[1].File != "bad.c" || e[1].Line != 2 || !strings.Contains(e[2].Message, "entry h") {
		t.Errorf("the errors are %+v", e)
	}
}

func TestACrashCostsOnlyItsFunction(t *testing.T) {
	files{"a.c": "int crashes(int *p) { return *p; }\nint calls(int *p) { return crashes(p); }\nint other(int *p) { return *p; }"}.enter(t)
	r, err := newRun(Options{Paths: []string{"a.c"}})
	check(t, err)
	check(t, r.load(t.Context()))
	for _, instr := range r.program.subjects[0].Blocks[0].Instrs {
		instr.Args = nil
	}
	check(t, r.analyse(t.Context()))
	r.assemble()
	wantStatuses(t, r.report, "crashes:unproved calls:unproved other:safe")
	if f := r.report.Findings[0]; f.Kind != string(infer.Unsupported) || !strings.Contains(f.Message, "a fault in antiframe") || r.report.Functions[0].Accesses != 1 {
		t.Errorf("got %+v", f)
	}
}

func TestACancelledRunGivesNoReportAndSpoilsNoCache(t *testing.T) {
	generate(40).enter(t)
	ctx, cancel := context.WithCancel(t.Context())
	options := Options{Paths: []string{"."}, Cache: t.TempDir(), Progress: func(p Progress) {
		if p.FunctionsDone > 10 {
			cancel()
		}
	}}
	if report, err := Run(ctx, options); report != nil || !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v, %v", report, err)
	}
	if fresh := sameWithCache(t, options); fresh > 30 {
		t.Errorf("%d functions were analysed again", fresh)
	}
}

func TestTheReportIsTheSameForAnyNumberOfJobs(t *testing.T) {
	generate(60).enter(t)
	one, _ := analyse(t, Options{Jobs: 1})
	many, _ := analyse(t, Options{Jobs: 7})
	if a, b := document(t, one), document(t, many); a != b || one.Summary.Functions != 60 {
		t.Errorf("one job gives\n%s\nand seven give\n%s", a, b)
	}
}

func TestABugSaysWhichBlockOffsetCallAndInput(t *testing.T) {
	files{"a.c": `int getchar(void);
static void set(int *p, int i) { p[i] = 0; }
static void relay(int *p, int i) { set(p, i); }
int main(void) {
	int table[10], i = getchar();
	if (i >= 0 && i <= 10) relay(table, i);
	return 0;
}`}.enter(t)
	report, _ := analyse(t, Options{})
	wantStatuses(t, report, "set:safe relay:safe main:bug")
	got := document(t, &Report{Findings: report.Findings})
	for _, want := range []string{
		"relay writes 4 bytes past the end of `table` (index 10, and it has 10 elements)",
		"calls set", "relay writes p[i]", "fails when the first call to getchar returns 10",
	} {
		if !strings.Contains(got, want) {
			t.Errorf("%q is not in %s", want, got)
		}
	}
	f := report.Findings[0]
	if a := f.Access; a.Size != 40 || a.Offset != 40 || a.Origin.Line != 5 || *f.Argument != (Span{"a.c", 6, 31, 5}) || f.Trace[1].Line != 2 {
		t.Errorf("got %s", got)
	}
}

func TestALongChainOfCallsIsCutInTheMiddle(t *testing.T) {
	files{"a.c": `void down(char *p, int n) { if (n > 0) down(p + 1, n - 1); else *p = 0; }
int main(void) { char b[100]; down(b, 100); return 0; }`}.enter(t)
	report, _ := analyse(t, Options{})
	f := report.Findings[len(report.Findings)-1]
	if len(f.Trace) != 16 || !strings.Contains(f.Trace[7].Message, "85 more calls") || f.Trace[15].Message != "the write" {
		t.Errorf("got %+v", f)
	}
}

func TestMainEndsWithItsDestructors(t *testing.T) {
	files{"a.c": "int i; char a[4];\n__attribute__((destructor)) void last(void) { a[i] = 0; }\nint main(void) { i = 4; return 0; }"}.enter(t)
	report, _ := analyse(t, Options{})
	wantStatuses(t, report, "last:safe main:bug")
}

func TestTwoIndicesOfArgvMayNameOneString(t *testing.T) {
	for name, body := range map[string]string{
		"straight": "argv[argc - 1][0] = 4;",
		"loop":     "for (int i = 1; i < argc; i++) argv[i][0] = 4;",
	} {
		t.Run(name, func(t *testing.T) {
			files{"a.c": "int main(int argc, char **argv) { char a[4]; if (argc < 2) return 0; argv[1][0] = 0; " + body + " a[argv[1][0]] = 1; return 0; }"}.enter(t)
			report, _ := analyse(t, Options{})
			wantStatuses(t, report, "main:bug")
		})
	}
}

func TestALoopThatCountsPastItsArrayGetsNoPrecondition(t *testing.T) {
	files{"a.c": `char a[8];
void past(int n) { for (int i = 0; i < n && i <= 8; i++) a[i] = 0; }
int search(char v) { for (int i = 0; i <= 8; i++) if (a[i] == v) return i; return -1; }
void unbounded(int n) { for (int i = 0; i < n; i++) a[i] = 0; }`}.enter(t)
	report, _ := analyse(t, Options{Paths: []string{"a.c"}})
	wantStatuses(t, report, "past:bug search:bug unbounded:safe")
}
