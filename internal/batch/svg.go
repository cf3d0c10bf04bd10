package batch

import (
	"fmt"
	"io"

	"github.com/antiframe/antiframe/internal/diagram"
)

// svgFormat draws all the answers in one document, whose size is known only at the end.
type svgFormat struct {
	w       io.Writer
	options Options
	figures []diagram.Figure
}

func (f *svgFormat) verdict(a *answer) {
	if a.result != solved {
		f.add(a.figure, a.headline(), a.lines())
	}
}

func (f *svgFormat) solution(a *answer, number int, s solution) {
	title := a.headline()
	if f.options.All {
		title += fmt.Sprintf(", solution %d", number)
	}
	f.add(s.figure, title, s.lines())
}

func (f *svgFormat) end(_ *answer, e ending) {
	if e != "" {
		f.add(nil, e.line(), nil)
	}
}

func (f *svgFormat) add(figure *diagram.Figure, title string, lines []string) {
	if figure == nil {
		figure = new(diagram.Figure)
	}
	figure.Caption = append([]string{title}, lines...)
	f.figures = append(f.figures, *figure)
}

func (f *svgFormat) close() error {
	if len(f.figures) == 0 {
		return nil
	}
	return diagram.SVG(f.w, f.figures)
}
