package batch

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/antiframe/antiframe/asl"
	"github.com/antiframe/antiframe/internal/workload"
)

func run(ctx context.Context, input string, w io.Writer, options Options) (Outcome, error) {
	options.Complain = func(err error) { io.WriteString(w, err.Error()+"\n") }
	return Run(ctx, asl.Parse("test", strings.NewReader(input)), w, options)
}

func printed(t *testing.T, input string, options Options) string {
	t.Helper()
	var out bytes.Buffer
	if _, err := run(t.Context(), input, &out, options); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func randomQueries(n int) string { return strings.Join(slices.Collect(workload.Random(3, n)), "\n") }

func TestOutputIsTheSameForAnyNumberOfJobs(t *testing.T) {
	input := randomQueries(150) + "\nsat broken {\n" + randomQueries(150)
	for _, options := range []Options{{Format: "text", Explain: true, Width: 80}, {Format: "json", All: true, Limit: 5}, {Format: "svg"}} {
		options.Jobs = 1
		alone := printed(t, input, options)
		if options.Jobs = 7; printed(t, input, options) != alone {
			t.Errorf("%s differs with 7 jobs", options.Format)
		}
	}
}

func TestJSONHasOneObjectALineWhoseHeapsReadBackUnchanged(t *testing.T) {
	const queries = 400
	lines := slices.Collect(strings.Lines(printed(t, randomQueries(queries), Options{Format: "json", Jobs: 1, All: true, Limit: 3})))
	if len(lines) != queries {
		t.Fatalf("%d lines", len(lines))
	}
	for _, line := range lines {
		var answer struct {
			Result    string
			Solutions []struct{ Antiframe, Frame string }
		}
		if err := json.Unmarshal([]byte(line), &answer); err != nil || (answer.Result == solved) != (answer.Solutions != nil) {
			t.Fatalf("%s%v", line, err)
		}
		for _, s := range answer.Solutions {
			for _, text := range []string{s.Antiframe, s.Frame} {
				if h, err := asl.ParseHeap(text); err != nil || h.String() != text {
					t.Errorf("%q reads back as %q (%v)", text, h, err)
				}
			}
		}
	}
}

func TestFilesGiveTheSameAnswersHoweverTheyWereSaved(t *testing.T) {
	clean := "# café\n" + randomQueries(60) + "\n"
	encode := func(e encoding.Encoding) string {
		text, err := e.NewEncoder().String(clean)
		if err != nil {
			t.Fatal(err)
		}
		return text
	}
	replace := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(clean) }
	options := Options{Format: "json", Jobs: 1}
	want := printed(t, clean, options)
	for name, saved := range map[string]string{
		"byte-order mark": encode(unicode.UTF8BOM),
		"UTF-16LE":        encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-16BE":        encode(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
		"Latin-1":         encode(charmap.ISO8859_1),
		"CRLF":            replace("\n", "\r\n"),
		"spaces":          replace(" ", "\u00a0\t"),
		"capitals":        replace("sat", "SAT", "entail", "Entail", "biabduce", "BIABDUCE", "array", "Array", "emp", "EMP", "exists", "Exists"),
		"C":               replace("#", "//", "&", "&&", " = ", " == ", "|=", "|-"),
		"mathematics":     replace("exists ", "∃", "&", "∧", "||", "∨", "*", "∗", "|->", "↦", "|=", "⊨", "<=", "≤", "!=", "≠", "-", "−"),
	} {
		if printed(t, saved, options) != want {
			t.Errorf("%s changes the answers", name)
		}
	}
}

// A brokenPipe takes one write, as a pipe to "head" does.
type brokenPipe struct{ first string }

func (p *brokenPipe) Write(text []byte) (int, error) {
	if p.first != "" {
		return 0, io.ErrClosedPipe
	}
	p.first = string(text)
	return len(text), nil
}

// The query has too many solutions ever to list, so this ends only if they stream.
func TestSolutionsStreamUntilTheOutputFails(t *testing.T) {
	const endless = `biabduce many { array(a, b) * array(c, d) * array(e, f) * array(g, h) * array(i, j) * array(k, l)
		|= array(m, n) * array(o, p) * array(q, r) * array(s, t) * array(u, v) * array(w, x) }`
	var pipe brokenPipe
	_, err := run(t.Context(), endless, &pipe, Options{Format: "text", Jobs: 2, All: true})
	if !errors.Is(err, io.ErrClosedPipe) || !strings.HasPrefix(pipe.first, "many: solved\nsolution 1\n") {
		t.Errorf("got %v after %.80q", err, pipe.first)
	}
}
