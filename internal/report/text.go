package report

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/fatih/color"
	"github.com/rivo/uniseg"
	"golang.org/x/term"

	"github.com/antiframe/antiframe/analyzer"
	"github.com/antiframe/antiframe/internal/english"
)

// UseColour reports whether w is a terminal whose user has not asked for plain text.
func UseColour(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(int(file.Fd())) && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb"
}

// A terminal writes the text format.
type terminal struct {
	*bufio.Writer
	Options
	sources sources
}

func writeText(w *bufio.Writer, r *analyzer.Report, options Options) error {
	t := terminal{w, options, sources{}}
	if options.Contracts {
		t.contracts(r)
		return nil
	}
	for i := range r.Findings {
		if f := &r.Findings[i]; f.Severity == analyzer.Bug || options.ShowUnproved {
			t.finding(f)
		}
	}
	t.summary(r)
	return nil
}

// paint escapes text and, if colour is on, gives it the attributes.
func (t terminal) paint(text string, attributes ...color.Attribute) string {
	if !t.Colour || text == "" {
		return Escape(text)
	}
	c := color.New(attributes...)
	c.EnableColor()
	return c.Sprint(Escape(text))
}

func colourOf(status analyzer.Status) color.Attribute {
	switch status {
	case analyzer.Bug:
		return color.FgRed
	case analyzer.Unproved:
		return color.FgMagenta
	}
	return color.FgGreen
}

func position(s analyzer.Span) string {
	if s.Column == 0 {
		return fmt.Sprintf("%s:%d", s.File, s.Line)
	}
	return fmt.Sprintf("%s:%d:%d", s.File, s.Line, s.Column)
}

func (t terminal) finding(f *analyzer.Finding) {
	colour := colourOf(f.Severity)
	fmt.Fprintf(t, "%s %s %s [%s]\n", t.paint(position(f.Span)+":", color.Bold),
		t.paint(string(f.Severity)+":", color.Bold, colour), t.paint(f.Message, color.Bold), t.paint(f.Kind, colour))
	label := ""
	if f.Access != nil {
		label = describeBlock(f.Access)
	}
	if f.Argument != nil {
		t.quote(*f.Argument, label, colour)
	} else {
		t.quote(f.Span, label, colour)
	}
	t.trace(f.Trace)
	for _, note := range f.Notes {
		fmt.Fprintf(t, "  %s\n", Escape(note))
	}
	t.WriteByte('\n')
}

// trace prints the ends of a call chain, and quotes the access.
func (t terminal) trace(steps []analyzer.Step) {
	const ends = 4
	for i, step := range steps {
		hidden := len(steps) - 2*ends
		if hidden > 1 && !t.Verbose && i >= ends && i < ends+hidden {
			if i == ends {
				fmt.Fprintf(t, "  ... %d more calls (--verbose lists them)\n", hidden)
			}
			continue
		}
		fmt.Fprintf(t, "  %s %s\n", t.paint(position(step.Span)+":", color.Bold), Escape(step.Message))
		if i == len(steps)-1 {
			t.quote(step.Span, "", color.FgCyan)
		}
	}
}

// describeBlock gives the size of a block, and where it comes from.
func describeBlock(a *analyzer.Access) string {
	text := english.Count(a.Size, "byte")
	if a.ElementSize > 1 && a.Size%a.ElementSize == 0 {
		text += fmt.Sprintf(" (%s of %d)", english.Count(a.Size/a.ElementSize, "element"), a.ElementSize)
	}
	if a.Origin == nil {
		return text
	}
	verb := "declared"
	if a.Heap {
		verb = "allocated"
	}
	return fmt.Sprintf("%s, %s at %s:%d", text, verb, a.Origin.File, a.Origin.Line)
}

// quote prints a source line, and marks a span under it.
func (t terminal) quote(span analyzer.Span, label string, colour color.Attribute) {
	before, within, after, ok := t.sources.excerpt(span)
	if !ok {
		if label != "" {
			fmt.Fprintf(t, "  %s\n", Escape(label))
		}
		return
	}
	before = expandTabs(before, 0)
	indent := uniseg.StringWidth(before)
	within = expandTabs(within, indent)
	width := uniseg.StringWidth(within)
	gutter := fmt.Sprintf("%5d", span.Line)
	fmt.Fprintf(t, "%s | %s%s%s\n", gutter, before, t.paint(within, colour), strings.TrimRight(expandTabs(after, indent+width), " "))
	mark := strings.TrimRight("^"+strings.Repeat("~", max(width-1, 0))+" "+label, " ")
	fmt.Fprintf(t, "%*s | %*s%s\n", len(gutter), "", indent, "", t.paint(mark, color.Bold, colour))
}

// expandTabs escapes source text that starts at a column, and turns its tabs into spaces.
func expandTabs(text string, column int) string {
	const tabStop = 8
	var b strings.Builder
	for i, part := range strings.Split(text, "\t") {
		if i > 0 {
			b.WriteString(strings.Repeat(" ", tabStop-column%tabStop))
			column += tabStop - column%tabStop
		}
		part = Escape(part)
		b.WriteString(part)
		column += uniseg.StringWidth(part)
	}
	return b.String()
}

func (t terminal) summary(r *analyzer.Report) {
	s := r.Summary
	bugs := t.paint("no bugs", color.Bold, colourOf(analyzer.Safe))
	if s.Bugs > 0 {
		bugs = t.paint(english.Count(s.Bugs, "bug"), color.Bold, colourOf(analyzer.Bug))
	}
	t.WriteString(bugs)
	if s.Unproved > 0 {
		t.WriteString(", " + t.paint(fmt.Sprint(s.Unproved, " unproved"), color.Bold, colourOf(analyzer.Unproved)))
		if !t.ShowUnproved {
			t.WriteString(" (--show-unproved lists them)")
		}
	}
	if len(r.Suppressed) > 0 {
		fmt.Fprintf(t, ", %d suppressed", len(r.Suppressed))
	}
	fmt.Fprintf(t, "; %d of %s proved in %s\n", s.Proved, english.Count(s.Accesses, "access"), english.Count(s.Functions, "function"))
	for _, sentence := range caveats(r, t.Verbose) {
		fmt.Fprintln(t, Escape(sentence))
	}
}

// contracts prints each function's clauses under its declaration.
func (t terminal) contracts(r *analyzer.Report) {
	const labelWidth = 10
	severalFiles := len(r.Functions) > 0 && r.Functions[0].File != r.Functions[len(r.Functions)-1].File
	prover := newProver()
	defer prover.Close()
	for i := range r.Functions {
		f := &r.Functions[i]
		if i > 0 {
			t.WriteByte('\n')
		}
		if severalFiles && (i == 0 || f.File != r.Functions[i-1].File) {
			fmt.Fprintf(t, "%s\n\n", t.paint("// "+f.File, color.Faint))
		}
		fmt.Fprintln(t, t.paint(f.Signature, color.Bold))
		for _, c := range clausesOf(f, prover, t.Verbose) {
			label := t.paint(fmt.Sprintf("%-*s", labelWidth, c.Label), color.FgCyan)
			if c.Label == string(f.Status) {
				label = t.paint(fmt.Sprintf("%-*s", labelWidth, c.Label), color.Bold, colourOf(f.Status))
			}
			for _, line := range c.Lines {
				for _, part := range wrap(line) {
					fmt.Fprintf(t, "  %s %s\n", label, Escape(part))
					label = strings.Repeat(" ", labelWidth)
				}
			}
		}
	}
	if r.AssumeNoOverflow {
		fmt.Fprintf(t, "\n%s\n", noOverflow)
	}
}
