package analyzer

import (
	"cmp"
	"encoding/hex"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/antiframe/antiframe/internal/cache"
	"github.com/antiframe/antiframe/internal/contract"
	"github.com/antiframe/antiframe/internal/inferred"
	"github.com/antiframe/antiframe/internal/witness"
)

// A draft is a finding, and where in the program it came from.
type draft struct {
	Finding
	subject *subject
	site    int
}

// assemble fills the report from the verdicts.
func (r *run) assemble() {
	var drafts []*draft
	for _, s := range r.program.subjects {
		if s.reported {
			r.report.Functions = append(r.report.Functions, r.program.describe(s))
			drafts = append(drafts, r.program.findings(s)...)
		}
	}
	r.report.Functions = mergeFunctions(r.report.Functions)
	drafts = mergeFindings(drafts)
	fingerprint(drafts)
	r.silence(drafts)
	for _, d := range drafts {
		if d.Suppression != nil {
			r.report.Suppressed = append(r.report.Suppressed, d.Finding)
		} else {
			r.report.Findings = append(r.report.Findings, d.Finding)
		}
	}
	r.report.Summary = total(r.report)
}

// findings words a function's bugs, and the doubts at its other sites.
func (p *program) findings(s *subject) []*draft {
	var drafts []*draft
	for _, b := range s.verdict.Bugs {
		drafts = append(drafts, &draft{p.bugFinding(s, b), s, b.Replay.Site})
	}
	for _, doubt := range s.verdict.Doubts {
		if !slices.ContainsFunc(s.verdict.Bugs, func(b bug) bool { return b.Replay.Site == doubt.Site }) {
			drafts = append(drafts, &draft{p.doubtFinding(s, doubt), s, doubt.Site})
		}
	}
	return drafts
}

func (p *program) describe(s *subject) Function {
	v := s.verdict
	function := Function{
		Name: s.Name, File: p.path(s.Pos.File), Line: s.Pos.Line, EndLine: s.EndLine,
		Signature: contract.Prototype(&s.Signature), Static: s.Static, Entry: s.entry,
		Status: Safe, Accesses: v.Accesses, Proved: v.Proved,
		Assumptions: orEmpty(v.Summary.Assumptions), Contract: publicContract(s.document),
		formulas: inferred.Hold(&inferred.Function{Contract: s.contract, Function: s.Function, Scope: p}),
	}
	if len(v.Bugs) > 0 {
		var replays []witness.Bug
		for _, b := range v.Bugs {
			replays = append(replays, b.Replay)
		}
		function.Status, function.Witness = Bug, publicWitness(witness.Plainest(replays).Witness)
	} else if len(v.Doubts) > 0 {
		function.Status = Unproved
	}
	return function
}

func publicContract(document contract.Document) Contract {
	c := Contract{
		Requires: orEmpty(document.Requires), Limits: orEmpty(document.Limits), Ensures: orEmpty(document.Ensures),
		Ranges: []Range{}, Separate: [][2]Range{}, details: document.Details,
	}
	for _, span := range document.Ranges {
		c.Ranges = append(c.Ranges, Range(span))
	}
	for _, pair := range document.Separate {
		c.Separate = append(c.Separate, [2]Range{Range(pair[0]), Range(pair[1])})
	}
	return c
}

// orEmpty makes JSON show [] and not null.
func orEmpty(list []string) []string { return append([]string{}, list...) }

// mergeFunctions sorts functions by position. A function that is compiled in
// several ways, as one in a header may be, is listed once, at its worst.
func mergeFunctions(functions []Function) []Function {
	place := func(a, b *Function) int {
		return cmp.Or(cmp.Compare(a.File, b.File), cmp.Compare(a.Line, b.Line), cmp.Compare(a.Name, b.Name))
	}
	slices.SortFunc(functions, func(a, b Function) int { return cmp.Or(place(&a, &b), worstFirst(a.Status, b.Status)) })
	return slices.CompactFunc(functions, func(a, b Function) bool { return place(&a, &b) == 0 })
}

// mergeFindings sorts findings by position, and keeps the worst of those that
// a reader could not tell apart: from one macro, or one function compiled twice.
func mergeFindings(drafts []*draft) []*draft {
	place := func(a, b *draft) int {
		return cmp.Or(cmp.Compare(a.File, b.File), cmp.Compare(a.Line, b.Line), cmp.Compare(a.Column, b.Column),
			cmp.Compare(a.Function, b.Function), cmp.Compare(a.Kind, b.Kind))
	}
	slices.SortStableFunc(drafts, func(a, b *draft) int { return cmp.Or(place(a, b), worstFirst(a.Severity, b.Severity)) })
	return slices.CompactFunc(drafts, func(a, b *draft) bool { return place(a, b) == 0 && a.Message == b.Message })
}

func worstFirst(a, b Status) int {
	order := []Status{Bug, Unproved, Safe}
	return cmp.Compare(slices.Index(order, a), slices.Index(order, b))
}

// fingerprint identifies each finding by its file's own name, its function,
// kind and expression, and how many before it have all of those the same. So
// it survives moved lines, a moved folder and another working directory.
func fingerprint(drafts []*draft) {
	before := map[cache.Key]int{}
	for _, d := range drafts {
		expression := ""
		if site := siteOf(d.subject.Function, d.site); site != nil {
			expression = site.Text
		}
		key := cache.Hash(filepath.Base(d.File), d.Function, d.Kind, expression)
		d.Fingerprint = fmt.Sprintf("%s:%d", hex.EncodeToString(key[:8]), before[key])
		before[key]++
	}
}

func total(report *Report) Summary {
	sum := Summary{Functions: len(report.Functions)}
	for _, function := range report.Functions {
		sum.Accesses += function.Accesses
		sum.Proved += function.Proved
	}
	for _, finding := range report.Findings {
		if finding.Severity == Bug {
			sum.Bugs++
		} else {
			sum.Unproved++
		}
	}
	return sum
}
