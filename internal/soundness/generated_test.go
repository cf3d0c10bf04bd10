package soundness

import (
	"flag"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/antiframe/antiframe/analyzer"
	"github.com/antiframe/antiframe/internal/cfront"
	"github.com/antiframe/antiframe/internal/interp"
	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/link"
	"github.com/antiframe/antiframe/internal/soundness/generate"
	"github.com/antiframe/antiframe/internal/soundness/native"
)

var (
	programCount = flag.Int("programs", 30, "how many programs of each family to generate")
	firstSeed    = flag.Uint64("seed", 1, "the seed of the first program")
	keepFolder   = flag.String("keep", "", "a folder for the programs that are undecided or wrongly decided")
)

const batchSize = 50

// families make the batch that some seeds stand for.
var families = []struct {
	name  string
	batch func(t *testing.T, seeds []uint64) batch
}{{"idioms", idiomBatch}, {"tangles", tangleBatch}}

func idiomBatch(t *testing.T, seeds []uint64) batch {
	var programs []*generate.Program
	for _, seed := range seeds {
		programs = append(programs, generate.Idiomatic(seed))
	}
	return runEveryInput(t, programs)
}

func tangleBatch(t *testing.T, seeds []uint64) batch {
	tangles := make([]*generate.Tangle, len(seeds))
	programs := make([]*generate.Program, len(seeds))
	for i, seed := range seeds {
		tangles[i] = generate.NewTangle(seed)
		programs[i] = tangles[i].Observer()
	}
	unarmed := runEveryInput(t, programs)
	for i, s := range unarmed.samples {
		var observed [][]int64
		for _, outcome := range s.outcomes {
			observed = append(observed, outcome.Observed)
		}
		programs[i] = tangles[i].Armed(observed)
	}
	armed := runEveryInput(t, programs)
	for i, s := range armed.samples {
		armed.samples[i].trapSprings = s.unsafe() && !unarmed.samples[i].unsafe()
	}
	return armed
}

func TestGeneratedPrograms(t *testing.T) {
	seeds := make([]uint64, *programCount)
	for i := range seeds {
		seeds[i] = *firstSeed + uint64(i)
	}
	for _, family := range families {
		t.Run(family.name, func(t *testing.T) {
			var batches []batch
			for chunk := range slices.Chunk(seeds, batchSize) {
				batches = append(batches, family.batch(t, chunk))
			}
			t.Run("the interpreter agrees with gcc", func(t *testing.T) {
				runs := 0
				for _, b := range batches {
					runs += compareInterpreter(t, b)
				}
				t.Logf("%d runs compared", runs)
			})
			t.Run("no verdict is wrong", func(t *testing.T) {
				counts := tally{undecided: map[string]int{}}
				for _, b := range batches {
					counts.add(t, b)
				}
				counts.report(t)
			})
			t.Run("nor when small helpers are known by their contracts", func(t *testing.T) {
				counts := tally{undecided: map[string]int{}}
				for _, b := range batches {
					counts.add(t, batch{padded(b.text), b.samples})
				}
				counts.report(t)
			})
			t.Run("contracts suffice", func(t *testing.T) {
				calls := 0
				for _, b := range batches {
					calls += callWithLeastMemory(t, b.text, analyse(t, b.text, nil))
				}
				t.Logf("%d calls made", calls)
			})
		})
	}
}

// compareInterpreter makes each run of a batch in the interpreter, and returns how many it could finish.
func compareInterpreter(t *testing.T, b batch) (runs int) {
	unit, err := cfront.CompileText("batch.c", b.text, ir.LP64)
	must(t, err)
	program := link.Link([]*ir.Unit{unit})
	for _, s := range b.samples {
		machine := interp.New(program, program.Function(s.Entry), interp.Options{Entry: true})
		for i, script := range s.Scripts() {
			got, want := machine.Run(&interp.Script{Inputs: script}, 1e7), s.outcomes[i]
			if got.End == interp.Failed && failed(want) || got.End == interp.Returned && want.End == native.Returned && got.Result == want.Result {
				runs++
				continue
			}
			t.Errorf("%s %q on %v: the interpreter gives %+v, and gcc %c %d%s", s.Entry, s.Kinds, script, *got, want.End, want.Result, keep(t, "differs", s))
			break
		}
	}
	return runs
}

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

// A tally counts verdicts on generated programs.
type tally struct {
	programs, unsafe, proved, refuted, wrong int
	undecided                                map[string]int // by kind
}

func (c *tally) add(t *testing.T, b batch) {
	var entries []string
	for _, s := range b.samples {
		entries = append(entries, s.Entry)
	}
	report := analyse(t, b.text, entries)
	lines := strings.Split(b.text, "\n")
	for _, s := range b.samples {
		c.programs++
		if s.unsafe() {
			c.unsafe++
		}
		f := functionNamed(t, report, s.Entry)
		if s.Careful && !s.unsafe() {
			blameOnlyEntries(t, report, s.Entry+"_")
		}
		fault := ""
		switch {
		case f.Status == analyzer.Safe && s.unsafe():
			fault = "called safe, but it fails"
		case f.Status == analyzer.Bug && !s.failsOn(integers(t, f.Witness.Inputs)):
			fault = "called a bug, but it runs cleanly on " + strings.Join(f.Witness.Inputs, ", ")
		case s.trapSprings && trapIsProved(report, f, lines):
			fault = "the trap is taken for proved, but it springs"
		case f.Status == analyzer.Safe:
			c.proved++
		case f.Status == analyzer.Bug:
			c.refuted++
		default:
			for _, kind := range s.Kinds {
				c.undecided[kind]++
			}
			keep(t, map[bool]string{true: "unrefuted", false: "unproved"}[s.unsafe()], s)
		}
		if fault != "" {
			c.wrong++
			t.Errorf("%s %q: %s%s", s.Entry, s.Kinds, fault, keep(t, "wrong", s))
		}
	}
}

// trapIsProved reports whether the trap is in f's own text and has no finding.
// The verdict alone would hide that wrong proof behind any other doubt.
func trapIsProved(report *analyzer.Report, f analyzer.Function, lines []string) bool {
	at := slices.IndexFunc(lines[f.Line:f.EndLine], func(line string) bool { return strings.Contains(line, generate.TrapMark) })
	return at >= 0 && !slices.ContainsFunc(report.Findings, func(finding analyzer.Finding) bool {
		return finding.Function == f.Name && (finding.Line == f.Line+at+1 || finding.Line == f.Line)
	})
}

func (c *tally) report(t *testing.T) {
	decided := c.proved + c.refuted
	t.Logf("%d programs, %d unsafe, %d decided (%.1f%%: %d safe, %d bug), %d wrong",
		c.programs, c.unsafe, decided, 100*float64(decided)/float64(c.programs), c.proved, c.refuted, c.wrong)
	kinds := slices.Sorted(maps.Keys(c.undecided))
	slices.SortStableFunc(kinds, func(a, b string) int { return c.undecided[b] - c.undecided[a] })
	for _, kind := range kinds {
		t.Logf("%5d undecided with %s", c.undecided[kind], kind)
	}
	if c.proved == 0 || c.refuted == 0 {
		t.Error("the test means nothing unless some programs are proved and some refuted")
	}
}

// keep saves a program if -keep asks for that, and returns words that say where to read it.
func keep(t *testing.T, why string, s sample) string {
	if *keepFolder == "" {
		return "\n" + s.Source
	}
	path := filepath.Join(*keepFolder, why+"_"+s.Entry+".c")
	must(t, os.WriteFile(path, []byte("/* "+strings.Join(s.Kinds, ", ")+" */\n"+generate.Prelude+s.Source), 0o644))
	return ": see " + path
}
