package diagram

import (
	"bytes"
	"strings"
)

// Text draws f in ASCII, in lines of at most width characters if that is 40 or more.
func (f Figure) Text(width int) []string {
	g := f.layOut(width)
	var lines []string
	for i, band := range g.bands {
		if i > 0 {
			lines = append(lines, "")
		}
		lines = append(lines, g.drawBand(band)...)
	}
	for _, note := range g.notes {
		lines = append(lines, wrap(note, width)...)
	}
	return lines
}

// A canvas has a line for each lane, a line for the borders above and below
// each, and then lines for the addresses and the marks.
type canvas [][]byte

func (c canvas) put(line, x int, text string) { copy(c[line][x:], text) }

func (g grid) drawBand(band []column) []string {
	width, axis := g.margin+1, 2*len(g.labels)+1
	for _, col := range band {
		width += col.width
	}
	c := make(canvas, axis+2)
	for i := range c {
		c[i] = bytes.Repeat([]byte{' '}, width)
	}
	for lane, label := range g.labels {
		c.put(2*lane+1, 0, label)
	}
	c.put(axis, 0, axisLabel)
	x := g.margin
	for _, col := range band {
		for lane, p := range col.pieces {
			if p.present {
				c.drawPiece(2*lane+1, x, col.width, p)
			}
		}
		c.put(axis, x+2, col.address)
		if col.marked {
			c.put(axis+1, x+1, strings.Repeat("^", col.width-1))
		}
		x += col.width
	}
	var lines []string
	for _, line := range c {
		if text := strings.TrimRight(string(line), " "); text != "" {
			lines = append(lines, text)
		}
	}
	return lines
}

func (c canvas) drawPiece(line, x, width int, p piece) {
	for _, border := range [][]byte{c[line-1], c[line+1]} {
		for i := x; i <= x+width; i++ {
			if i == x && p.starts || i == x+width && p.ends {
				border[i] = '+'
			} else if border[i] == ' ' {
				border[i] = '-'
			}
		}
	}
	inset := 1
	if p.shade != plain {
		c.put(line, x, strings.Repeat("/", width+1))
		inset = 2
	}
	if p.left != "" {
		c.put(line, x+inset, " "+p.left+" ")
	}
	if p.right != "" {
		c.put(line, x+width-inset-len(p.right)-1, " "+p.right+" ")
	}
	if p.starts {
		c.put(line, x, "|")
	}
	if p.ends {
		c.put(line, x+width, "|")
	}
}

// wrap breaks text at spaces into lines of at most width characters, where its words allow.
func wrap(text string, width int) (lines []string) {
	for len(text) > width {
		cut := strings.LastIndexByte(text[:width+1], ' ')
		if cut <= 0 {
			break
		}
		lines, text = append(lines, text[:cut]), text[cut+1:]
	}
	return append(lines, text)
}
