package analyzer

import (
	"fmt"
	"slices"
	"strings"

	"github.com/antiframe/antiframe/internal/infer"
	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/source"
	"github.com/antiframe/antiframe/internal/suppress"
)

var kinds = []string{
	string(infer.OutOfBoundsRead), string(infer.OutOfBoundsWrite), string(infer.UnterminatedString), string(infer.Overlap),
	string(infer.UseAfterFree), string(infer.InvalidFree), string(infer.NullDereference), string(infer.Unsupported),
}

// silence marks the findings that a comment or the baseline suppresses, and
// warns of the comments that suppress nothing.
func (r *run) silence(drafts []*draft) {
	comments := comments{byFile: map[string][]*suppress.Comment{}, used: map[*suppress.Comment]bool{}}
	for _, file := range r.program.files {
		if !r.exclude.Match(file) {
			text, _ := source.ReadFile(file) // if it has just vanished, it has no comments
			comments.byFile[file] = suppress.Comments(text, kinds)
		}
	}
	comments.apply(drafts)
	r.program.silenceEchoes(drafts)
	for _, d := range drafts {
		if d.Suppression == nil && r.baseline.Silences(d.Fingerprint, string(d.Severity)) {
			d.Suppression = &Suppression{By: "baseline"}
		}
	}
	for _, file := range r.program.files {
		r.report.Warnings = append(r.report.Warnings, comments.idle(file)...)
	}
}

type comments struct {
	byFile map[string][]*suppress.Comment
	used   map[*suppress.Comment]bool
}

func (c comments) at(span Span, kind string) *suppress.Comment {
	list := c.byFile[span.File]
	if i := slices.IndexFunc(list, func(comment *suppress.Comment) bool { return comment.Silences(kind, span.Line) }); i >= 0 {
		return list[i]
	}
	return nil
}

// apply silences the findings at each comment, and then the same failures as
// their functions' callers see them. A comment that has nothing to silence in
// its own function does not hide the callers that break the contract.
func (c comments) apply(drafts []*draft) {
	for _, d := range drafts {
		if comment := c.at(d.Span, d.Kind); comment != nil {
			d.Suppression, c.used[comment] = &Suppression{"comment", comment.Reason}, true
		}
	}
	for _, d := range drafts {
		for _, step := range d.Trace {
			if comment := c.at(step.Span, d.Kind); d.Suppression == nil && c.used[comment] {
				d.Suppression = &Suppression{"comment", comment.Reason}
			}
		}
	}
}

func (c comments) idle(file string) []Problem {
	var warnings []Problem
	for _, comment := range c.byFile[file] {
		if comment.Err != nil {
			warnings = append(warnings, Problem{file, comment.Line, comment.Column, comment.Err.Error()})
		} else if !c.used[comment] {
			message := fmt.Sprintf("unused antiframe:ignore: there is no %s finding here", strings.Join(comment.Kinds, " or "))
			warnings = append(warnings, Problem{file, comment.Line, comment.Column, message})
		}
	}
	return warnings
}

// silenceEchoes silences the findings that only say that a callee is unproved,
// if comments have silenced all the causes of that. Otherwise one comment
// would call for another at every call above it.
func (p *program) silenceEchoes(drafts []*draft) {
	echoesOf := map[*subject][]*draft{}
	var silenced, open []*draft
	for _, d := range drafts {
		if callee := p.echoed(d); d.Suppression != nil {
			silenced = append(silenced, d)
		} else if callee != nil {
			echoesOf[callee] = append(echoesOf[callee], d)
		} else {
			open = append(open, d)
		}
	}
	spread := func(causes []*draft, visit func(echo, cause *draft)) {
		for i := 0; i < len(causes); i++ {
			for _, echo := range echoesOf[causes[i].subject] {
				visit(echo, causes[i])
				causes = append(causes, echo)
			}
			delete(echoesOf, causes[i].subject)
		}
	}
	spread(open, func(_, _ *draft) {})
	spread(silenced, func(echo, cause *draft) { echo.Suppression = cause.Suppression })
}

// echoed returns the reported callee whose findings d only repeats, or nil.
func (p *program) echoed(d *draft) *subject {
	if d.Reason != string(infer.CalleeUnproved) {
		return nil
	}
	if call := callAt(d.subject.Function, d.site); call != nil && call.Op == ir.Call {
		if callee := p.byKey[call.Name]; callee != nil && callee.reported && !callee.entry {
			return callee
		}
	}
	return nil
}
