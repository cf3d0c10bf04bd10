package soundness

import (
	"cmp"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/antiframe/antiframe/analyzer"
)

// A footprint is a row of contracts.tsv: the bytes that a function needs, for the inputs where a condition holds.
type footprint struct {
	function string
	analyzer.Range
	gaps bool // only some of those bytes are needed
}

// judgeFootprints holds the contracts in a report to the rows for its file. It
// returns the rows for which the analyser asks more than is needed.
func judgeFootprints(t *testing.T, file string, report *analyzer.Report) (inexact []string) {
	table, err := os.ReadFile("testdata/core/contracts.tsv")
	must(t, err)
	for line := range strings.Lines(string(table)) {
		row := strings.Split(strings.TrimSpace(line), "\t")
		if "core/"+row[0] != file {
			continue
		}
		access, extent, _ := strings.Cut(row[6], " ")
		want := footprint{row[1], analyzer.Range{Base: row[2], From: row[3], To: row[4], When: row[5], Access: access}, extent == "some"}
		if f := functionNamed(t, report, want.function); f.Status != analyzer.Safe || !want.isExact(t, f.Contract) {
			inexact = append(inexact, want.function+" on "+want.Base+" where "+want.When)
		}
	}
	return inexact
}

// isExact reports whether a contract asks for no more than the footprint. Asking for less fails the test.
func (want footprint) isExact(t *testing.T, contract analyzer.Contract) bool {
	ranges := slices.DeleteFunc(slices.Clone(contract.Ranges), func(r analyzer.Range) bool { return r.Base != want.Base })
	writes := slices.ContainsFunc(ranges, func(r analyzer.Range) bool { return r.Access == "write" })
	if !writes && want.Access == "write" {
		t.Errorf("%s writes %s, and its contract does not say so", want.function, want.Base)
	}
	exact := writes == (want.Access == "write")
	for _, point := range want.points() {
		values := valuation(func(name string) (int64, bool) {
			if value, varied := point[name]; varied {
				return value, true
			}
			return 1, true
		})
		applies, err := values.holds(want.When)
		must(t, err)
		admitted, err := values.holds(contract.Requires...)
		must(t, err)
		if !applies || !admitted {
			exact = exact && !applies
			continue
		}
		needed, err := values.span(want.Range)
		must(t, err)
		got, gap := covered(t, values, ranges)
		if got.hull(needed) != got || gap && !want.gaps {
			t.Errorf("%s needs bytes %v of %s at %v, and its contract asks for %+v", want.function, needed, want.Base, point, ranges)
			return false
		}
		exact = exact && got == needed
	}
	return exact
}

// points returns a grid of values for the names in the footprint.
func (want footprint) points() []map[string]int64 {
	points := []map[string]int64{{}}
	for _, name := range identifier.FindAllString(want.From+" "+want.To+" "+want.When, -1) {
		if _, seen := points[0][name]; seen || name == "min" || name == "max" || name == "true" {
			continue
		}
		var finer []map[string]int64
		for _, point := range points {
			for _, value := range []int64{-1, 0, 1, 2, 3, 4, 5, 8, 1001, 70001} {
				next := map[string]int64{name: value}
				maps.Copy(next, point)
				finer = append(finer, next)
			}
		}
		points = finer
	}
	return points
}

// covered returns the hull of ranges, and whether they leave a gap in it.
func covered(t *testing.T, values valuation, ranges []analyzer.Range) (hull span, gap bool) {
	var spans []span
	for _, r := range ranges {
		s, err := values.span(r)
		must(t, err)
		if s != (span{}) {
			spans = append(spans, s)
		}
	}
	slices.SortFunc(spans, func(a, b span) int { return cmp.Compare(a.from, b.from) })
	for i, s := range spans {
		gap = gap || i > 0 && s.from > hull.to
		hull = hull.hull(s)
	}
	return hull, gap
}
