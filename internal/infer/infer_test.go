package infer_test

// These tests look at what the package itself answers: doubts, their reasons and
// who is to blame. Package soundness holds whole verdicts to runs under gcc.

import (
	"bytes"
	"context"
	"fmt"
	"maps"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/antiframe/antiframe/internal/cfront"
	"github.com/antiframe/antiframe/internal/contract"
	"github.com/antiframe/antiframe/internal/infer"
	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/link"
	"github.com/antiframe/antiframe/internal/scc"
)

// A program is an [infer.Env] with no witnesses.
type program struct {
	*link.Program
	text    string
	results map[string]*infer.Result
}

func (p *program) Signature(key string) (*ir.Signature, bool) {
	if fn := p.Function(key); fn != nil {
		return &fn.Signature, len(fn.Blocks) > 0
	}
	return nil, false
}

func (p *program) Summary(key string) *infer.Summary {
	if result := p.results[key]; result != nil {
		return &result.Summary
	}
	return nil
}

func (*program) Refutes(*ir.Function, *infer.Result) bool { return false }

func (p *program) callees(fn *ir.Function) (callees []*ir.Function) {
	for _, key := range p.References(fn).Calls {
		if _, defined := p.Signature(key); defined {
			callees = append(callees, p.Function(key))
		}
	}
	return callees
}

// analysed analyses a file of testdata, callees first. Functions whose names start with "entry" are entries.
func analysed(ctx context.Context, t *testing.T, name string) *program {
	t.Helper()
	text, err := os.ReadFile("testdata/" + name)
	if err != nil {
		t.Fatal(err)
	}
	unit, err := cfront.CompileText(name, string(text), ir.LP64)
	if err != nil {
		t.Fatal(err)
	}
	p := &program{link.Link([]*ir.Unit{unit}), string(text), map[string]*infer.Result{}}
	for _, cycle := range scc.Find(p.Functions(), p.callees) {
		if fn := cycle[0]; len(cycle) == 1 && !slices.Contains(p.callees(fn), fn) {
			p.results[fn.Key] = infer.Analyse(ctx, p, fn, infer.Options{Entry: strings.HasPrefix(fn.Name, "entry")})
			continue
		}
		for i, result := range infer.AnalyseCycle(ctx, p, cycle, infer.Options{}) {
			p.results[cycle[i].Key] = result
		}
	}
	return p
}

// expect compares what was found, by line, with the comments "// want ..." on those lines.
func (p *program) expect(t *testing.T, found map[int][]string) {
	t.Helper()
	want := regexp.MustCompile(`// want (.*)`)
	for i, line := range strings.Split(p.text, "\n") {
		var wanted string
		if match := want.FindStringSubmatch(line); match != nil {
			wanted = match[1]
		}
		if got := strings.Join(found[i+1], "; "); got != wanted {
			t.Errorf("line %d: %s\n\tgot %q", i+1, line, got)
		}
	}
}

func TestDoubtsGiveTheirKindReasonAndBlame(t *testing.T) {
	p, found := analysed(t.Context(), t, "doubts.c"), map[int][]string{}
	for _, fn := range p.Functions() {
		result := p.results[fn.Key]
		if result.Proved != (len(result.Doubts) == 0) {
			t.Errorf("%s has %d doubts, and Proved is %v", fn.Name, len(result.Doubts), result.Proved)
		}
		for _, d := range result.Doubts {
			pos, text := fn.Pos, fmt.Sprint(d.Kind, " ", d.Reason)
			if d.Site >= 0 {
				pos = fn.Sites[d.Site].Pos
			}
			if d.Blame && d.Reason == infer.MayFail {
				text += " blamed"
			}
			found[pos.Line] = append(found[pos.Line], text)
		}
	}
	p.expect(t, found)
}

func TestContractsAreThoseThatAPersonWouldWrite(t *testing.T) {
	p, found := analysed(t.Context(), t, "contracts.c"), map[int][]string{}
	for _, fn := range p.Functions() {
		result := p.results[fn.Key]
		if !result.Proved {
			t.Errorf("%s is not proved: %+v", fn.Name, result.Doubts)
		}
		document := contract.Declared{Contract: result.Contract, Signature: &fn.Signature, Target: fn.Target, Scope: p}.Document()
		clauses := document.Requires
		for _, r := range document.Ranges {
			clauses = append(clauses, fmt.Sprintf("%s %s[%s .. %s)", r.Access, r.Base, r.From, r.To))
		}
		found[fn.Pos.Line] = slices.Sorted(slices.Values(clauses))
	}
	p.expect(t, found)
}

func TestTheSameCodeGetsTheSameContracts(t *testing.T) {
	first, second := analysed(t.Context(), t, "contracts.c"), analysed(t.Context(), t, "contracts.c")
	same := func(a, b *infer.Result) bool {
		return bytes.Equal(contract.Append(nil, a.Contract), contract.Append(nil, b.Contract))
	}
	if !maps.EqualFunc(first.results, second.results, same) {
		t.Error("two analyses differ")
	}
}

func TestACancelledAnalysisProvesNothing(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for key, result := range analysed(ctx, t, "contracts.c").results {
		if result.Proved || len(result.Doubts) == 0 || !result.Contract.Clobbers {
			t.Errorf("%s: got %+v", key, result)
		}
	}
}
