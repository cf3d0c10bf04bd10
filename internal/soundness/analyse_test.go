package soundness

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"testing"

	"github.com/antiframe/antiframe/analyzer"
)

var staticBody = regexp.MustCompile(`(?m)^static [^=;{]*\)\s*\{`)

// padded starts each static function with a loop that does nothing. The analyser
// runs the bodies of tiny functions in place of their contracts, which would
// leave those contracts untested.
func padded(text string) string {
	return staticBody.ReplaceAllString(text, "$0 for (int pad = 0; pad < 1; pad++) {}")
}

// analyse returns the report on one file with that text.
func analyse(t *testing.T, text string, entries []string) *analyzer.Report {
	t.Helper()
	path := filepath.Join(t.TempDir(), "case.c")
	must(t, os.WriteFile(path, []byte(text), 0o644))
	report, err := analyzer.Run(t.Context(), analyzer.Options{Paths: []string{path}, Entries: entries})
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
