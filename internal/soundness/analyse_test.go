package soundness

import (
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/antiframe/antiframe/analyzer"
)

var staticBody = regexp.MustCompile(`(?m)^static [^=;{]*\)\s*\{`)

// analysePadded starts each static function with a loop that does nothing. The analyser
// runs the bodies of tiny functions in place of their contracts, which would
// leave those contracts untested.
func analysePadded(t *testing.T, text string, entries []string) *analyzer.Report {
	return analyse(t, staticBody.ReplaceAllString(text, "$0 for (int pad = 0; pad < 1; pad++) {}"), entries)
}

// A method is a way to get a report on one file with some text.
type method func(t *testing.T, text string, entries []string) *analyzer.Report

func analyse(t *testing.T, text string, entries []string) *analyzer.Report {
	return analyseWith(t, text, analyzer.Options{Entries: entries})
}

// analyseSeparately infers the contracts of the helpers, and then checks the
// entries with nothing but those contracts, read from JSON. Lines stay as they are.
func analyseSeparately(t *testing.T, text string, entries []string) *analyzer.Report {
	text = strings.ReplaceAll(text, "\nstatic ", "\n")
	library := analyse(t, text, nil)
	library.Functions = slices.DeleteFunc(library.Functions, func(f analyzer.Function) bool { return slices.Contains(entries, f.Name) })
	lines := strings.Split(text, "\n")
	for _, f := range library.Functions {
		// An old-style definition has no prototype to leave behind.
		if prototype, _, _ := strings.Cut(lines[f.Line-1], "{"); !strings.Contains(prototype, ";") {
			clear(lines[f.Line-1 : f.EndLine])
			lines[f.Line-1] = prototype + ";"
		}
	}
	contracts, err := json.Marshal(library)
	must(t, err)
	return analyseWith(t, strings.Join(lines, "\n"), analyzer.Options{Entries: entries, Contracts: []string{scratchFile(t, "library.json", contracts)}})
}

func scratchFile(t *testing.T, name string, data []byte) string {
	path := filepath.Join(t.TempDir(), name)
	must(t, os.WriteFile(path, data, 0o644))
	return path
}

func analyseWith(t *testing.T, text string, options analyzer.Options) *analyzer.Report {
	t.Helper()
	options.Paths = []string{scratchFile(t, "case.c", []byte(text))}
	report, err := analyzer.Run(t.Context(), options)
	must(t, err)
	if len(report.Errors) > 0 {
		t.Fatalf("not analysed: %+v", report.Errors)
	}
	return report
}

func functionNamed(t *testing.T, report *analyzer.Report, name string) analyzer.Function {
	t.Helper()
	at := slices.IndexFunc(report.Functions, func(f analyzer.Function) bool { return f.Name == name })
	if at < 0 {
		t.Fatalf("%s is not in the report", name)
	}
	return report.Functions[at]
}
