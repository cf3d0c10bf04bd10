package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/antiframe/antiframe/analyzer"
	"github.com/antiframe/antiframe/internal/english"
)

// A drawing shows an access under its block, on one axis of byte offsets. The
// axis is cut at the ends of both. A short stretch shows every element, and a
// long one is broken off, so that one byte past a megabyte is still seen.
type drawing struct {
	Width       int
	Title       string
	Stretches   []stretch
	Marks       []mark
	Block       mark // the start of each, and what it is called
	Access      mark
	BlockIsGone bool
}

// A stretch is the part of the axis between two marks.
type stretch struct {
	X, Width, Middle int
	Ticks            []int // between its elements
	Broken           bool
	InBlock          bool
	Accessed         bool
	Fails            bool
}

type mark struct {
	X     int
	Label string
}

// Lengths in pixels.
const (
	margin         = 64
	cellWidth      = 30
	brokenWidth    = 260
	characterWidth = 8
	mostCells      = 16
)

func draw(a *analyzer.Access, kind string) *drawing {
	end := a.Offset + a.Length
	if end < a.Offset {
		end = math.MaxInt64
	}
	offsets := []int64{0, a.Size, a.Offset, end}
	slices.Sort(offsets)
	offsets = slices.Compact(offsets)
	leaves := a.Offset < 0 || end > a.Size
	d := &drawing{Title: fmt.Sprintf("%s at offset %d of %s", english.Count(a.Length, "byte"), a.Offset, a.Block), BlockIsGone: kind == "use-after-free"}
	x := margin
	for i, from := range offsets {
		d.Marks = append(d.Marks, mark{x, strconv.FormatInt(from, 10)})
		if from == 0 {
			d.Block = mark{x, strings.ReplaceAll(a.Block, "`", "")}
		}
		if from == a.Offset {
			d.Access = mark{x, describeUse(a, kind, end)}
		}
		if i+1 < len(offsets) {
			to := offsets[i+1]
			s := newStretch(x, from, to, max(a.ElementSize, 1))
			s.InBlock, s.Accessed = 0 <= from && to <= a.Size, a.Offset <= from && to <= end
			s.Fails = s.Accessed && (!s.InBlock || !leaves)
			d.Stretches, x = append(d.Stretches, s), x+s.Width
		}
	}
	d.Width = max(x+margin, d.Block.X+characterWidth*len(d.Block.Label), d.Access.X+characterWidth*len(d.Access.Label))
	return d
}

func newStretch(x int, from, to, elementSize int64) stretch {
	// The labels at its ends are centred on them, and must not touch.
	labels := len(strconv.FormatInt(from, 10)) + len(strconv.FormatInt(to, 10))
	s := stretch{X: x, Width: characterWidth * (labels/2 + 1)}
	cells := uint64(to-from) / uint64(elementSize)
	if s.Broken = cells > mostCells; s.Broken {
		s.Width = max(s.Width, brokenWidth)
		for i := 1; i <= 3; i++ {
			s.Ticks = append(s.Ticks, x+i*cellWidth, x+s.Width-i*cellWidth)
		}
	} else {
		s.Width = max(s.Width, cellWidth*int(cells), cellWidth)
		for i := 1; i < int(cells); i++ {
			s.Ticks = append(s.Ticks, x+i*s.Width/int(cells))
		}
	}
	s.Middle = x + s.Width/2
	return s
}

// describeUse labels the access of a drawing.
func describeUse(a *analyzer.Access, kind string, end int64) string {
	text := "use"
	if verb, ok := strings.CutPrefix(kind, "out-of-bounds-"); ok {
		text = verb
	}
	switch text += " of " + english.Count(a.Length, "byte"); {
	case a.Offset < 0:
		return text + ", before the start"
	case end > a.Size && a.Offset < a.Size:
		return text + ", " + strconv.FormatInt(end-a.Size, 10) + " past the end"
	case end > a.Size:
		return text + ", past the end"
	}
	return text
}
