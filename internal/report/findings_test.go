package report

import (
	"encoding/json"
	"math"
	"strings"
	"testing"

	"github.com/owenrumney/go-sarif/v3/pkg/report/v210/sarif"

	"github.com/antiframe/antiframe/analyzer"
)

// findings returns a report of a bug, a doubt and a suppressed finding in a file like testdata/send.c.
func findings(file string) *analyzer.Report {
	at := func(line, column, length int) analyzer.Span {
		return analyzer.Span{File: file, Line: line, Column: column, Length: length}
	}
	bug := analyzer.Finding{
		Severity: analyzer.Bug, Kind: "out-of-bounds-write", Function: "send", Span: at(9, 11, 24), Argument: new(at(9, 16, 4)),
		Message: "fill writes 4 bytes past the end of `line`", Notes: []string{"fails when len is 64"}, Fingerprint: "1f",
		Access: &analyzer.Access{Block: "`line`", Size: 256, ElementSize: 4, Origin: new(at(8, 6, 4)), Offset: 256, Length: 4},
		Trace:  []analyzer.Step{{Span: at(3, 30, 4), Function: "fill", Message: "the write, in fill"}},
	}
	doubt := analyzer.Finding{
		Severity: analyzer.Unproved, Kind: "out-of-bounds-read", Function: "send", Span: at(10, 9, 13),
		Message: "cannot show that line[line[0]] is inside `line`", Reason: "may-fail", Fingerprint: "2e",
	}
	suppressed := doubt
	suppressed.Suppression = &analyzer.Suppression{By: "comment", Reason: "it is an index"}
	return &analyzer.Report{
		Version: 1, Summary: analyzer.Summary{Functions: 2, Accesses: 4, Proved: 2, Bugs: 1, Unproved: 1},
		Findings: []analyzer.Finding{bug, doubt}, Suppressed: []analyzer.Finding{suppressed},
		Errors: []analyzer.Problem{{File: "other.c", Line: 1, Message: "expected ;"}}, AssumeNoOverflow: true,
	}
}

func TestFindingsReadLikeACompilers(t *testing.T) {
	r := findings("testdata/send.c")
	expect(t, "send.txt", render(t, "text", r, Options{ShowUnproved: true}))
	if text := render(t, "text", r, Options{}); strings.Contains(text, "cannot show") || !strings.Contains(text, "1 unproved (--show-unproved") {
		t.Errorf("the unproved are not just counted:\n%s", text)
	}
	if text := render(t, "text", r, Options{Colour: true}); !strings.Contains(text, "\x1b[1;31mbug:") {
		t.Errorf("no colour in %q", text)
	}
}

func TestFindingsAreShownWithoutTheirSource(t *testing.T) {
	for _, format := range Formats(false) {
		if output := render(t, format, findings("gone.c"), Options{}); !strings.Contains(output, "4 bytes past the end") {
			t.Errorf("%s:\n%s", format, output)
		}
	}
}

func TestSARIFIsValidAndCountsCharacters(t *testing.T) {
	log, err := sarif.FromString(render(t, "sarif", findings("testdata/send.c"), Options{Version: "1.0"}))
	if err != nil {
		t.Fatal(err)
	}
	if err := log.Validate(); err != nil {
		t.Fatal(err)
	}
	results := log.Runs[0].Results
	region := results[0].Locations[0].PhysicalLocation.Region
	if len(results) != 3 || *region.StartColumn != 10 || *region.EndColumn != 34 || len(results[2].Suppressions) != 1 {
		t.Errorf("%d results, the first in columns %d to %d", len(results), *region.StartColumn, *region.EndColumn)
	}
	if steps := results[0].CodeFlows[0].ThreadFlows[0].Locations; len(steps) != 3 || results[0].PartialFingerprints["antiframe/v1"] != "1f" {
		t.Errorf("%d steps, and the fingerprints %v", len(steps), results[0].PartialFingerprints)
	}
}

func TestSourceAndFileNamesStayText(t *testing.T) {
	const awkward = "\x1b[2J\u009b\u202e\a<script>*\\"
	t.Chdir(t.TempDir())
	name := "é " + awkward + "\n.c"
	save(t, name, "void f(void) { /* "+awkward+"</script> */ }\n"+strings.Repeat("/* "+awkward+" and some more text to quote */\n", 10))
	r, err := analyzer.Run(t.Context(), analyzer.Options{Paths: []string{name}})
	if err != nil || len(r.Functions) != 1 {
		t.Fatal(r, err)
	}
	r.Findings = findings(name).Findings
	r.Findings[0].Message += awkward
	for _, contracts := range []bool{false, true} {
		for _, format := range Formats(contracts) {
			output := render(t, format, r, Options{Contracts: contracts, ShowUnproved: true})
			if strings.ContainsAny(output, "\x1b\u009b\u202e\a") || format == "html" && strings.Count(output, "<script>") != 1 {
				t.Errorf("%s: %q", format, output)
			}
		}
	}
	var back struct{ Findings []struct{ File string } }
	if err := json.Unmarshal([]byte(render(t, "json", r, Options{})), &back); err != nil || back.Findings[0].File != name {
		t.Errorf("the JSON gives back %q, %v", back, err)
	}
}

func TestPageHoldsSourceContractsAndDrawings(t *testing.T) {
	r := library(t)
	r.Findings = findings("testdata/send.c").Findings
	page := render(t, "html", r, Options{})
	for _, want := range []string{"<svg", "<mark>line</mark>", "0 &lt;= k &lt;= n", `<i class="k">struct</i> buffer`, `href="#f2-3"`, `id="f2-3"`} {
		if !strings.Contains(page, want) {
			t.Errorf("the page lacks %s", want)
		}
	}
	for _, outside := range []string{"src=", "http:", "https:", "url(", "@import"} {
		if strings.Contains(page, outside) {
			t.Errorf("the page has %s", outside)
		}
	}
}

func TestDrawingShowsTheBytesThatFailAtAnyScale(t *testing.T) {
	for _, a := range []analyzer.Access{
		{Size: 8, Offset: 8, Length: 1}, {Size: 1 << 40, Length: 1<<40 + 1}, {Size: 16, Offset: -4, Length: 8, ElementSize: 4},
		{Length: 1}, {Size: 4, Offset: math.MaxInt64 - 1, Length: 8}, {Size: math.MaxInt64, Offset: math.MinInt64, Length: 1},
	} {
		d, failing := draw(&a, "out-of-bounds-write"), 0
		for _, s := range d.Stretches {
			if s.Fails && !s.InBlock && s.Width >= cellWidth {
				failing++
			}
		}
		if failing != 1 || d.Width > 1300 {
			t.Errorf("%+v is drawn as %+v", a, d)
		}
	}
}

func TestJSONIsWhatEncodingTheWholeReportGives(t *testing.T) {
	full := findings("testdata/send.c")
	full.Functions = library(t).Functions
	for _, r := range []*analyzer.Report{full, {Functions: []analyzer.Function{}, Findings: []analyzer.Finding{}}} {
		var want strings.Builder
		if err := newEncoder(&want, "").Encode(r); err != nil {
			t.Fatal(err)
		}
		if got := render(t, "json", r, Options{}); got != want.String() {
			t.Errorf("got\n%s\nwant\n%s", got, &want)
		}
	}
}
