package report

import (
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/diff"

	"github.com/antiframe/antiframe/analyzer"
	"github.com/antiframe/antiframe/internal/contract"
	"github.com/antiframe/antiframe/internal/inferred"
	"github.com/antiframe/antiframe/internal/judge"
)

var update = flag.Bool("update", false, "rewrite the expected outputs in testdata")

// library returns a report on testdata/library.c with the contracts of testdata/library.json.
func library(t *testing.T) *analyzer.Report {
	t.Helper()
	entries, err := contract.ReadFile("testdata/library.json")
	if err != nil {
		t.Fatal(err)
	}
	r, err := analyzer.Run(t.Context(), analyzer.Options{Paths: []string{"testdata/library.c"}})
	if err != nil || len(r.Functions) != len(entries) {
		t.Fatalf("%v, %v", r, err)
	}
	for i, entry := range entries {
		f := &r.Functions[i]
		d := declared(f)
		c, _, err := entry.Open(d.Signature, d.Target, d.Scope)
		if err != nil {
			t.Fatal(err)
		}
		c.Clobbers, f.Status, inferred.Of(f).Contract = false, analyzer.Safe, c
	}
	return r
}

func render(t *testing.T, format string, r *analyzer.Report, options Options) string {
	t.Helper()
	var b strings.Builder
	if err := Write(&b, format, r, options); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

// expect compares output with a file of testdata.
func expect(t *testing.T, name, got string) {
	t.Helper()
	path := filepath.Join("testdata", name)
	if *update {
		save(t, path, got)
	}
	want, err := os.ReadFile(path)
	if err != nil || got != string(want) {
		t.Errorf("%v\n%s", err, diff.Diff(path, want, "output", []byte(got)))
	}
}

func save(t *testing.T, path, text string) string {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

// run returns what an outside tool prints. It must succeed.
func run(t *testing.T, tool string, args ...string) string {
	t.Helper()
	output, err := exec.CommandContext(t.Context(), judge.Need(t, tool), args...).CombinedOutput()
	if err != nil {
		t.Fatalf("%s %v: %v\n%s", tool, args, err, output)
	}
	return string(output)
}

func TestContractsInEachFormat(t *testing.T) {
	r := library(t)
	for format, file := range map[string]string{"text": "library.txt", "asl": "library.asl", "acsl": "library.acsl.h", "gcc": "library.gcc.h"} {
		expect(t, file, render(t, format, r, Options{Contracts: true}))
	}
}

func TestOnlyVerboseTextShowsLimitsAndEveryPiece(t *testing.T) {
	r := library(t)
	for _, verbose := range []bool{false, true} {
		text := render(t, "text", r, Options{Contracts: true, Verbose: verbose})
		if strings.Contains(text, "limits     n <= 8421504") != verbose || strings.Contains(text, "q[10]") != verbose {
			t.Errorf("verbose is %v:\n%s", verbose, text)
		}
	}
}

func TestFormatsOfInferAreRefusedToCheck(t *testing.T) {
	err := Write(&strings.Builder{}, "acsl", &analyzer.Report{}, Options{})
	if err == nil || !strings.Contains(err.Error(), "text, json, sarif, html") || !slices.Contains(Formats(true), "acsl") {
		t.Errorf("got %v", err)
	}
}

func TestFramaCAcceptsACSL(t *testing.T) {
	folder := t.TempDir()
	header := save(t, filepath.Join(folder, "contracts.h"), render(t, "acsl", library(t), Options{Contracts: true}))
	program, err := filepath.Abs("testdata/library.c")
	if err != nil {
		t.Fatal(err)
	}
	after := save(t, filepath.Join(folder, "after.c"), "#include \""+program+"\"\n#define "+typesDeclared+"\n#include \"contracts.h\"\n")
	for _, files := range [][]string{{header}, {header, program}, {after}} {
		output := run(t, "frama-c", append([]string{"-no-autoload-plugins", "-print"}, files...)...)
		if !strings.Contains(output, `\separated(m + (0 .. k - 1), b + (0 .. k - 1))`) {
			t.Errorf("%v: the contract of shift_put is not in\n%s", files, output)
		}
	}
}

func TestGCCWarnsAtShortCallsOnly(t *testing.T) {
	folder := t.TempDir()
	header := save(t, filepath.Join(folder, "access.h"), render(t, "gcc", library(t), Options{Contracts: true}))
	compile := func(body string) string {
		caller := save(t, filepath.Join(folder, "caller.c"), "void maybe_fill(int *, int, int);\nvoid f(void) { int a[4]; unsigned char b[4] = {0}; "+body+" }\n")
		return run(t, "gcc", "-Wall", "-include", header, "-c", caller, "-o", filepath.Join(folder, "caller.o"))
	}
	if output := compile("fill(a, 4); sum(b, 4); maybe_fill(a, 5, 0);"); output != "" {
		t.Errorf("calls that meet their contracts draw\n%s", output)
	}
	if output := compile("fill(a, 5); sum(b, 5);"); !strings.Contains(output, "-Wstringop-overflow") || !strings.Contains(output, "-Wstringop-overread") {
		t.Errorf("short calls draw only\n%s", output)
	}
	run(t, "gcc", "-fsyntax-only", "-include", header, "testdata/library.c")
}
