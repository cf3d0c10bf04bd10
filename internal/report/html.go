package report

import (
	"bufio"
	_ "embed"
	"fmt"
	"html/template"
	"slices"
	"strings"

	"github.com/antiframe/antiframe/analyzer"
	"github.com/antiframe/antiframe/internal/english"
)

var (
	//go:embed page/page.html
	pageTemplate string
	//go:embed page/page.css
	pageStyle string
	//go:embed page/page.js
	pageScript string
)

// A page is what the template shows.
type page struct {
	*analyzer.Report
	Style    template.CSS
	Script   template.JS
	Version  string
	Share    int // of the accesses that are proved, in percent
	Safe     int // functions
	Caveats  []string
	Kinds    []string
	Findings []pageFinding
	Files    []*pageFile

	sources sources
	files   map[string]*pageFile
}

type pageFinding struct {
	*analyzer.Finding
	ID      string
	Class   string // bug, unproved or suppressed
	Place   pageLink
	Quote   *pageQuote
	Drawing *drawing
	Block   string
	Steps   []pageStep
}

type pageLink struct{ Text, Anchor string }

type pageStep struct {
	Place   pageLink
	Message string
}

type pageQuote struct {
	Line                  int
	Before, Within, After string
}

type pageFile struct {
	Name, ID  string
	Sections  []pageSection
	Functions []*analyzer.Function
	marks     map[int][]*pageFinding // by line
}

// A pageSection is a function beside its contract, or the text between functions.
type pageSection struct {
	Lines     []pageLine
	Contracts []pageContract
	Status    analyzer.Status // the worst of its functions
}

type pageLine struct {
	Number   int
	ID       string
	Code     template.HTML
	Findings []*pageFinding
}

type pageContract struct {
	*analyzer.Function
	Clauses []clause
}

func writeHTML(w *bufio.Writer, r *analyzer.Report, options Options) error {
	t, err := template.New("page").Funcs(template.FuncMap{"text": Escape, "prose": prose, "count": english.Count[int]}).Parse(pageTemplate)
	if err != nil {
		return err
	}
	p := &page{
		Report: r, Style: template.CSS(pageStyle), Script: template.JS(pageScript), Version: options.Version,
		Share: 100, Caveats: caveats(r, true), sources: sources{}, files: map[string]*pageFile{},
	}
	if r.Summary.Accesses > 0 {
		p.Share = 100 * r.Summary.Proved / r.Summary.Accesses
	}
	for i := range r.Functions {
		f := &r.Functions[i]
		file := p.file(f.File)
		if file.Functions = append(file.Functions, f); f.Status == analyzer.Safe {
			p.Safe++
		}
	}
	p.addFindings(slices.Concat(r.Findings, r.Suppressed))
	prover := newProver()
	defer prover.Close()
	for _, file := range p.Files {
		file.layOut(highlight(p.sources.lines(file.Name)), func(f *analyzer.Function) []clause { return clausesOf(f, prover, options.Verbose) })
	}
	return t.Execute(w, p)
}

func (p *page) file(name string) *pageFile {
	if p.files[name] == nil {
		p.files[name] = &pageFile{Name: name, ID: fmt.Sprint("f", len(p.Files)+1), marks: map[int][]*pageFinding{}}
		p.Files = append(p.Files, p.files[name])
	}
	return p.files[name]
}

func (f *pageFile) anchor(line int) string { return fmt.Sprint(f.ID, "-", line) }

// link leads to a line, if its file is on the page.
func (p *page) link(span analyzer.Span) pageLink {
	link := pageLink{Text: position(span)}
	if file := p.files[span.File]; file != nil {
		link.Anchor = file.anchor(span.Line)
	}
	return link
}

func (p *page) addFindings(findings []analyzer.Finding) {
	rank := func(f analyzer.Finding) int {
		return slices.Index([]string{"bug", "unproved", "suppressed"}, classOf(&f))
	}
	slices.SortStableFunc(findings, func(a, b analyzer.Finding) int { return rank(a) - rank(b) })
	p.Findings = make([]pageFinding, len(findings))
	for i := range findings {
		f, shown := &findings[i], &p.Findings[i]
		file := p.file(f.File)
		*shown = pageFinding{Finding: f, ID: fmt.Sprint("finding", i+1), Class: classOf(f), Place: p.link(f.Span)}
		span := f.Span
		if f.Argument != nil {
			span = *f.Argument
		}
		if before, within, after, ok := p.sources.excerpt(span); ok {
			shown.Quote = &pageQuote{span.Line, expandTabs(strings.TrimLeft(before, " \t"), 0), expandTabs(within, 0), expandTabs(after, 0)}
		}
		if f.Access != nil {
			if shown.Block = f.Access.Block + ": " + describeBlock(f.Access); f.Access.Length > 0 {
				shown.Drawing = draw(f.Access, f.Kind)
			}
		}
		for _, step := range f.Trace {
			shown.Steps = append(shown.Steps, pageStep{p.link(step.Span), step.Message})
		}
		file.marks[f.Line] = append(file.marks[f.Line], shown)
		p.Kinds = append(p.Kinds, f.Kind)
	}
	slices.Sort(p.Kinds)
	p.Kinds = slices.Compact(p.Kinds)
}

func classOf(f *analyzer.Finding) string {
	if f.Suppression != nil {
		return "suppressed"
	}
	return string(f.Severity)
}

// layOut cuts a file into sections. Functions that share a line share one.
func (f *pageFile) layOut(code []template.HTML, clausesOf func(*analyzer.Function) []clause) {
	next := 1 // the first line that is in no section
	take := func(last int) (lines []pageLine) {
		for ; next <= min(last, len(code)); next++ {
			lines = append(lines, pageLine{next, f.anchor(next), code[next-1], f.marks[next]})
		}
		return lines
	}
	between := func(last int) {
		lines := take(last)
		if slices.ContainsFunc(lines, func(l pageLine) bool { return l.Code != "" }) {
			f.Sections = append(f.Sections, pageSection{Lines: lines})
		} else if n := len(f.Sections); n > 0 {
			f.Sections[n-1].Lines = append(f.Sections[n-1].Lines, lines...)
		}
	}
	for _, function := range f.Functions {
		if between(function.Line - 1); function.Line >= next || len(f.Sections) == 0 {
			f.Sections = append(f.Sections, pageSection{Status: analyzer.Safe})
		}
		section := &f.Sections[len(f.Sections)-1]
		section.Lines = append(section.Lines, take(max(function.Line, function.EndLine))...)
		section.Contracts = append(section.Contracts, pageContract{function, clausesOf(function)})
		if section.Status != analyzer.Bug && function.Status != analyzer.Safe {
			section.Status = function.Status
		}
	}
	between(len(code))
}
