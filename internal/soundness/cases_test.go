package soundness

import (
	"flag"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/antiframe/antiframe/analyzer"
	"github.com/antiframe/antiframe/internal/soundness/native"
	"github.com/antiframe/antiframe/internal/source"
)

var update = flag.Bool("update", false, "write the list of undecided cases afresh")

const (
	unprovedList   = "testdata/unproved.txt"
	unprovedHeader = "# The cases that the analyser does not decide, and the footprints that it does not get exactly.\n"
)

var (
	entryLine     = regexp.MustCompile(`(?m)^void ((?:ok|bad|doubt)_\w+)\(void\)(?:.*/\* fails on ([-\d ]+) \*/)?`)
	sharedInclude = regexp.MustCompile(`#include ".*drive.h"`)
)

// A caseFile is a file of test data, with the shared header put in its place.
type caseFile struct {
	name, text     string
	entries, calls []string
	// failing gives, for an entry that random inputs do not fail, inputs that do.
	failing map[string][]int64
}

func readCases(t *testing.T) []caseFile {
	header, err := os.ReadFile("testdata/core/drive.h")
	must(t, err)
	paths, err := filepath.Glob("testdata/*/*.c")
	must(t, err)
	var files []caseFile
	for _, path := range paths {
		text, err := os.ReadFile(path)
		must(t, err)
		file := caseFile{
			name:    strings.TrimSuffix(strings.TrimPrefix(filepath.ToSlash(path), "testdata/"), ".c"),
			text:    string(sharedInclude.ReplaceAllLiteral(text, header)),
			failing: map[string][]int64{},
		}
		for _, match := range entryLine.FindAllStringSubmatch(file.text, -1) {
			file.entries = append(file.entries, match[1])
			file.calls = append(file.calls, "("+match[1]+"(), 0)")
			file.failing[match[1]] = integers(t, strings.Fields(match[2]))
		}
		files = append(files, file)
	}
	return files
}

func TestCasesGetTheVerdictsThatTheirNamesGive(t *testing.T) {
	listed, err := os.ReadFile(unprovedList)
	must(t, err)
	var undecided []string
	for _, file := range readCases(t) {
		t.Run(file.name, func(t *testing.T) {
			report := analyse(t, file.text, file.entries)
			open, witnesses := judgeEntries(t, file, report)
			switch folder, _, _ := strings.Cut(file.name, "/"); folder {
			case "further":
				blameOnlyEntries(t, report, "")
			case "traps":
				_, more := judgeEntries(t, file, analysePadded(t, file.text, file.entries))
				witnesses = append(witnesses, more...)
				judgeEntries(t, file, analyseSeparately(t, file.text, file.entries))
			}
			confirmWitnesses(t, file, witnesses)
			callWithLeastMemory(t, file.text, report)
			for _, name := range append(open, judgeFootprints(t, file.name, report)...) {
				line := file.name + " " + name + "\n"
				undecided = append(undecided, line)
				if !*update && !strings.Contains(string(listed), "\n"+line) {
					t.Errorf("%s is not decided, and not listed in %s", name, unprovedList)
				}
			}
		})
	}
	if *update {
		must(t, source.WriteFile(unprovedList, []byte(unprovedHeader+strings.Join(undecided, ""))))
	}
}

// judgeEntries holds each verdict to the entry's name. It returns the entries that lack one, and the witnesses of bugs.
func judgeEntries(t *testing.T, file caseFile, report *analyzer.Report) (undecided []string, runs []native.Run) {
	for i, name := range file.entries {
		switch f := functionNamed(t, report, name); {
		case f.Status == analyzer.Unproved:
			if !strings.HasPrefix(name, "doubt_") {
				undecided = append(undecided, name)
			}
		case f.Status == analyzer.Safe != strings.HasPrefix(name, "ok_"):
			t.Errorf("%s is called %s", name, f.Status)
		case f.Status == analyzer.Bug:
			runs = append(runs, native.Run{Call: i, Inputs: integers(t, f.Witness.Inputs)})
		}
	}
	return undecided, runs
}

func confirmWitnesses(t *testing.T, file caseFile, runs []native.Run) {
	if len(runs) == 0 {
		return
	}
	for i, outcome := range runNatively(t, file.text, file.calls, runs) {
		if !failed(outcome) {
			t.Errorf("%s runs cleanly on its witness %v", file.entries[runs[i].Call], runs[i].Inputs)
		}
	}
}

// blameOnlyEntries fails if a function with that prefix is called a bug, other than an entry.
func blameOnlyEntries(t *testing.T, report *analyzer.Report, prefix string) {
	for _, f := range report.Functions {
		if f.Status == analyzer.Bug && !f.Entry && strings.HasPrefix(f.Name, prefix) {
			t.Errorf("%s is correct, and is called a bug for %+v", f.Signature, *f.Witness)
		}
	}
}

var labels = flag.Bool("labels", false, "confirm the names of the cases by random runs under gcc")

// The core cases are left out: some fail on one input in billions, which their witnesses give.
func TestRandomRunsBearOutTheNamesOfCases(t *testing.T) {
	if !*labels {
		t.Skip("needs -labels")
	}
	random := rand.New(rand.NewPCG(1, 1))
	for _, file := range readCases(t) {
		if strings.HasPrefix(file.name, "core/") || file.entries == nil {
			continue
		}
		var runs []native.Run
		for i, name := range file.entries {
			runs = append(runs, native.Run{Call: i, Inputs: file.failing[name]})
			for range 150 {
				runs = append(runs, native.Run{Call: i, Inputs: randomInputs(random)})
			}
		}
		fails := make([]bool, len(file.entries))
		for i, outcome := range runNatively(t, file.text, file.calls, runs) {
			fails[runs[i].Call] = fails[runs[i].Call] || failed(outcome)
		}
		for i, name := range file.entries {
			if fails[i] == strings.HasPrefix(name, "ok_") {
				t.Errorf("%s %s: some run fails: %t", file.name, name, fails[i])
			}
		}
	}
}

// randomInputs returns a few small sizes, and then data from a small alphabet.
func randomInputs(random *rand.Rand) []int64 {
	telling := []int64{0, 1, 2, 3, 128, 192, 219, 255, 4000, -1, ',', '.', '(', '&', '%', '*', '1', 'a', ' ', '\t', 0x7e}
	alphabet := make([]int64, 1+random.IntN(3))
	for i := range alphabet {
		alphabet[i] = telling[random.IntN(len(telling))]
	}
	var inputs []int64
	for range random.IntN(4) {
		inputs = append(inputs, random.Int64N(4<<random.IntN(4)))
	}
	for range 40 {
		inputs = append(inputs, alphabet[random.IntN(len(alphabet))])
	}
	return inputs
}
