package diagram

import (
	"bytes"
	"fmt"
	"html"
	"io"
)

// Sizes in pixels. A character of the grid is a little wider than one of the font.
const (
	charWidth  = 8
	lineHeight = 18
	laneHeight = 30
	laneGap    = 8
	pageMargin = 16

	pageColumns  = 132
	captionLines = 4 // the most for one entry
)

const svgHead = `<svg xmlns="http://www.w3.org/2000/svg" width="%[1]d" height="%[2]d" viewBox="0 0 %[1]d %[2]d" role="img">
<style>
text { font: 13px ui-monospace, Menlo, Consolas, "DejaVu Sans Mono", monospace; fill: #1f2328; white-space: pre }
.title { font-weight: bold } .quiet { fill: #59636e } .right { text-anchor: end }
.label { paint-order: stroke; stroke: #fff; stroke-width: 5px; stroke-linejoin: round }
.wall { stroke: #1f2328; fill: none; stroke-linecap: square } .mark { fill: #cf222e; fill-opacity: 0.22; stroke: #cf222e }
.plain { fill: #fff } .antiframe { fill: url(#antiframe) } .frame { fill: url(#frame) }
</style>
<defs>
<pattern id="antiframe" width="7" height="7" patternUnits="userSpaceOnUse" patternTransform="rotate(45)"><rect width="7" height="7" fill="#fff4e5"/><rect width="2" height="7" fill="#f7c98b"/></pattern>
<pattern id="frame" width="7" height="7" patternUnits="userSpaceOnUse" patternTransform="rotate(-45)"><rect width="7" height="7" fill="#e9f3ff"/><rect width="2" height="7" fill="#aecff7"/></pattern>
</defs>
<rect width="100%%" height="100%%" fill="#fff"/>
`

// A page grows downwards and to the right as it is drawn on.
type page struct {
	body     bytes.Buffer
	width, y int
}

// SVG writes one document with the figures below each other, each under its caption.
func SVG(w io.Writer, figures []Figure) error {
	p := page{y: pageMargin}
	for _, f := range figures {
		p.figure(f)
	}
	_, err := fmt.Fprintf(w, svgHead+"%[3]s</svg>\n", p.width+pageMargin, p.y, p.body.Bytes())
	return err
}

func (p *page) figure(f Figure) {
	class := "title"
	for _, entry := range f.Caption {
		p.paragraph(class, entry)
		class = "answer"
	}
	if f.rows != nil {
		g := f.layOut(pageColumns)
		for _, band := range g.bands {
			p.y += laneGap
			p.band(g, band)
		}
		for _, note := range g.notes {
			p.paragraph("note", note)
		}
	}
	p.y += lineHeight
}

func (p *page) paragraph(class, text string) {
	lines := wrap(text, pageColumns)
	if len(lines) > captionLines {
		lines = append(lines[:captionLines-1], "...")
	}
	for _, line := range lines {
		line = abridge(line, pageColumns)
		p.text(class, pageMargin, p.y+lineHeight/2, line)
		p.width, p.y = max(p.width, pageMargin+len(line)*charWidth), p.y+lineHeight
	}
}

// text writes a line whose middle is at the height y.
func (p *page) text(class string, x, y int, text string) {
	if text != "" {
		fmt.Fprintf(&p.body, "<text class=%q x=\"%d\" y=\"%d\">%s</text>\n", class, x, y+4, html.EscapeString(text))
	}
}

func (p *page) rect(class string, x, y, width, height int) {
	fmt.Fprintf(&p.body, "<rect class=%q x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\"/>\n", class, x, y, width, height)
}

func (p *page) band(g grid, band []column) {
	top := func(lane int) int { return p.y + lane*(laneHeight+laneGap) }
	axis := top(len(g.labels)) + lineHeight/4
	for lane, label := range g.labels {
		p.text("side", pageMargin, top(lane)+laneHeight/2, label)
	}
	p.text("quiet", pageMargin, axis, axisLabel)
	x := pageMargin + g.margin*charWidth
	for _, col := range band {
		width := col.width * charWidth
		for lane, piece := range col.pieces {
			if piece.present {
				p.piece(piece, x, top(lane), width)
			}
		}
		p.text("quiet", x+charWidth, axis, col.address)
		if col.marked {
			p.rect("mark", x, p.y-laneGap/2, width, axis-p.y+laneGap/2+lineHeight/2)
		}
		x += width
	}
	p.width, p.y = max(p.width, x), axis+lineHeight
}

func (p *page) piece(piece piece, x, y, width int) {
	p.rect([...]string{plain: "plain", antiframe: "antiframe", frame: "frame"}[piece.shade], x, y, width, laneHeight)
	walls := fmt.Sprintf("M%[1]d %[2]dh%[4]dM%[1]d %[3]dh%[4]d", x, y, y+laneHeight, width)
	if piece.starts {
		walls += fmt.Sprintf("M%d %dv%d", x, y, laneHeight)
	}
	if piece.ends {
		walls += fmt.Sprintf("M%d %dv%d", x+width, y, laneHeight)
	}
	fmt.Fprintf(&p.body, "<path class=\"wall\" d=%q/>\n", walls)
	p.text("label", x+charWidth, y+laneHeight/2, piece.left)
	p.text("label right", x+width-charWidth, y+laneHeight/2, piece.right)
}
