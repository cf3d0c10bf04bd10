package soundness

import (
	"crypto/sha256"
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/antiframe/antiframe/internal/judge"
	"github.com/antiframe/antiframe/internal/soundness/generate"
	"github.com/antiframe/antiframe/internal/soundness/native"
	"github.com/antiframe/antiframe/internal/source"
)

var truthFolder = flag.String("truth", "", "a folder that keeps the outcomes of gcc's runs for the next time")

// runNatively builds the calls after text, and makes the runs.
func runNatively(t *testing.T, text string, calls []string, runs []native.Run) []native.Outcome {
	t.Helper()
	judge.Need(t, "gcc")
	var outcomes []native.Outcome
	var kept string
	if *truthFolder != "" {
		kept = filepath.Join(*truthFolder, fmt.Sprintf("%x.json", sha256.Sum256(fmt.Append(nil, text, calls, runs))))
		if data, err := os.ReadFile(kept); err == nil && json.Unmarshal(data, &outcomes) == nil {
			return outcomes
		}
	}
	program, err := native.Build(t.Context(), t.TempDir(), text, calls)
	must(t, err)
	outcomes, err = program.Run(t.Context(), runs)
	must(t, err)
	if kept != "" {
		data, err := json.Marshal(outcomes)
		must(t, err)
		must(t, source.WriteFile(kept, data))
	}
	return outcomes
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func failed(outcome native.Outcome) bool { return outcome.End == native.Failed }

// A sample is a generated program with the outcome of each of its scripts.
type sample struct {
	*generate.Program
	outcomes []native.Outcome
}

func (s sample) unsafe() bool { return slices.ContainsFunc(s.outcomes, failed) }

// failsOn reports whether the program fails on inputs, which zeros follow.
func (s sample) failsOn(inputs []int64) bool {
	script := make([]int64, len(s.Inputs))
	copy(script, inputs)
	at := slices.IndexFunc(s.Scripts(), func(other []int64) bool { return slices.Equal(other, script) })
	return at >= 0 && failed(s.outcomes[at])
}

// A batch is programs that share one file, to spare the start-up of gcc and the parsing of headers.
type batch struct {
	text    string
	samples []sample
}

// runEveryInput finds the truth about programs.
func runEveryInput(t *testing.T, programs []*generate.Program) batch {
	var text strings.Builder
	var calls []string
	var runs []native.Run
	text.WriteString(generate.Prelude)
	for i, program := range programs {
		text.WriteString(program.Source)
		calls = append(calls, program.Entry+"()")
		for _, script := range program.Scripts() {
			runs = append(runs, native.Run{Call: i, Inputs: script})
		}
	}
	b := batch{text: text.String(), samples: make([]sample, len(programs))}
	for i, outcome := range runNatively(t, b.text, calls, runs) {
		s := &b.samples[runs[i].Call]
		s.Program, s.outcomes = programs[runs[i].Call], append(s.outcomes, outcome)
		if outcome.End == native.Stopped {
			t.Fatalf("the run on %v neither returns nor fails:\n%s", runs[i].Inputs, s.Source)
		}
	}
	return b
}

// integers reads the inputs of a witness.
func integers(t *testing.T, texts []string) []int64 {
	values := make([]int64, len(texts))
	for i, text := range texts {
		var err error
		values[i], err = strconv.ParseInt(text, 10, 64)
		must(t, err)
	}
	return values
}
