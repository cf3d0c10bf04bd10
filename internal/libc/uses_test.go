package libc_test

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/antiframe/antiframe/analyzer"
	"github.com/antiframe/antiframe/internal/judge"
)

func TestRowsProveTheExactCallAndRefuteTheShortOne(t *testing.T) {
	judge.Need(t, "gcc") // for the system's headers
	const path = "testdata/uses.c"
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	var entries []string
	for _, m := range regexp.MustCompile(`(?m)^(?:EDGE\((\w+)|void (\w+))`).FindAllStringSubmatch(string(text), -1) {
		if m[1] != "" {
			entries = append(entries, "ok_"+m[1], "bad_"+m[1])
		} else {
			entries = append(entries, m[2])
		}
	}
	for _, flags := range []string{"-m64", "-m32", "-m32 -D_FILE_OFFSET_BITS=64 -D_TIME_BITS=64"} {
		t.Run(flags, func(t *testing.T) {
			checkLabels(t, analyzer.Options{Paths: []string{path}, Entries: entries, Flags: strings.Fields(flags)})
		})
	}
}

// checkLabels holds each entry to the verdict that its name starts with.
func checkLabels(t *testing.T, options analyzer.Options) {
	report, err := analyzer.Run(t.Context(), options)
	if err != nil {
		t.Fatal(err)
	}
	statuses := map[string]analyzer.Status{}
	for _, f := range report.Functions {
		statuses[f.Name] = f.Status
	}
	for _, name := range options.Entries {
		label, _, _ := strings.Cut(name, "_")
		status := statuses[name]
		wrong := (status == analyzer.Safe) != (label == "ok") || label == "bad" && status != analyzer.Bug
		if label == "sound" {
			wrong = status == analyzer.Bug
		}
		if status == "" || wrong {
			t.Errorf("%s is %q", name, status)
		}
	}
}
