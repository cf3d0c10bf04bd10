package batch

import (
	"fmt"
	"io"

	"github.com/antiframe/antiframe/internal/diagram"
)

// textFormat is for people: the verdict, and under it what comes with it.
type textFormat struct {
	w       io.Writer
	options Options
}

const indent = "  "

func (f textFormat) verdict(a *answer) {
	fmt.Fprintln(f.w, a.headline())
	f.details(a.lines(), a.figure)
}

func (f textFormat) solution(_ *answer, number int, s solution) {
	if f.options.All {
		fmt.Fprintf(f.w, "solution %d\n", number)
	}
	f.details(s.lines(), s.figure)
}

func (f textFormat) end(_ *answer, e ending) {
	if e != "" {
		fmt.Fprintln(f.w, e.line())
	}
}

func (textFormat) close() error { return nil }

func (f textFormat) details(lines []string, figure *diagram.Figure) {
	if figure != nil {
		lines = append(append(append(lines, ""), figure.Text(f.options.Width-len(indent))...), "")
	}
	for _, line := range lines {
		if line != "" {
			line = indent + line
		}
		fmt.Fprintln(f.w, line)
	}
}

func (a *answer) headline() string {
	if a.query.Name == "" {
		return a.result
	}
	return a.query.Name + ": " + a.result
}

func (a *answer) lines() []string {
	switch {
	case a.reason != "":
		return []string{a.reason}
	case a.triple != nil:
		return []string{"pre   " + a.triple.Pre.String(), "post  " + a.triple.Post.String()}
	case a.model != nil && len(a.query.Right) > 0:
		return []string{"countermodel  " + a.model.String()}
	case a.model != nil:
		return []string{"model  " + a.model.String()}
	}
	return nil
}

func (s solution) lines() []string {
	return []string{"antiframe  " + s.Antiframe.String(), "frame      " + s.Frame.String(), "model      " + s.Model.String()}
}

func (e ending) line() string { return "stopped early: " + string(e) }
