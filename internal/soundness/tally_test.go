package soundness

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/antiframe/antiframe/analyzer"
	"github.com/antiframe/antiframe/internal/soundness/generate"
)

// A tally counts verdicts on generated programs.
type tally struct {
	programs, unsafe, proved, refuted, wrong int
	undecided                                map[string]int // by kind
}

// judge counts the verdicts that a method gives on batches, and prints the totals.
func (c tally) judge(t *testing.T, batches []batch, analyse method) {
	c.undecided = map[string]int{}
	for _, b := range batches {
		c.add(t, b, analyse)
	}
	c.report(t)
}

func (c *tally) add(t *testing.T, b batch, analyse method) {
	var entries []string
	for _, s := range b.samples {
		entries = append(entries, s.Entry)
	}
	report := analyse(t, b.text, entries)
	for _, s := range b.samples {
		c.programs++
		if s.unsafe() {
			c.unsafe++
		}
		f := functionNamed(t, report, s.Entry)
		if s.Careful && !s.unsafe() {
			blameOnlyEntries(t, report, s.Entry+"_")
		}
		fault, clean := "", f.Status == analyzer.Bug && !s.failsOn(integers(t, f.Witness.Inputs))
		switch {
		case f.Status == analyzer.Safe && s.unsafe():
			fault = "called safe, but it fails"
		case clean:
			fault = "called a bug, but it runs cleanly on " + strings.Join(f.Witness.Inputs, ", ")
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
