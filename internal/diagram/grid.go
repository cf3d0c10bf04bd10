package diagram

import (
	"fmt"
	"math/big"
	"slices"
)

// A grid is a figure laid out in characters.
type grid struct {
	labels []string // of the lanes: a row takes more than one if its blocks overlap
	margin int      // the width of the labels, with a space
	bands  [][]column
	notes  []string
}

// A column is a range of addresses in which no block starts or ends.
type column struct {
	address string // empty if no lane has these cells
	pieces  []piece
	marked  bool
	width   int // with its left wall
}

// A piece is what one lane has in one column.
type piece struct {
	present      bool
	starts, ends bool
	left, right  string
	shade        shade
}

const (
	axisLabel   = "address"
	mostColumns = 60
	mostLanes   = 4 // for one row
)

func (f Figure) layOut(width int) grid {
	g := grid{margin: len(axisLabel) + 1, notes: slices.Clone(f.notes)}
	var lanes [][]box
	for _, r := range f.rows {
		label := r.label
		for _, lane := range intoLanes(r.boxes) {
			lanes, g.labels, label = append(lanes, lane), append(g.labels, label), ""
		}
	}
	room := max(width-g.margin-1, 24)
	columns := g.excerpt(f.columns(lanes, room))
	used := room
	for _, c := range columns {
		if used+c.width > room {
			if c.address == "" {
				used = room // a gap is not worth starting a band with
				continue
			}
			g.bands, used = append(g.bands, nil), 0
		}
		g.bands[len(g.bands)-1], used = append(g.bands[len(g.bands)-1], c), used+c.width
	}
	if len(columns) == 0 {
		g.notes = append([]string{"the heap is empty"}, g.notes...)
	}
	return g
}

// intoLanes sorts boxes into lanes in which none overlap. There is at least one.
func intoLanes(boxes []box) [][]box {
	lanes := [][]box{nil}
	for _, b := range slices.SortedStableFunc(slices.Values(boxes), func(a, b box) int { return a.From.Cmp(b.From) }) {
		i := slices.IndexFunc(lanes, func(lane []box) bool { return lane == nil || lane[len(lane)-1].To.Cmp(b.From) < 0 })
		if i >= 0 {
			lanes[i] = append(lanes[i], b)
		} else if len(lanes) < mostLanes {
			lanes = append(lanes, []box{b})
		}
	}
	return lanes
}

func (f Figure) columns(lanes [][]box, room int) []column {
	var cuts []*big.Int
	for _, b := range slices.Concat(lanes...) {
		cuts = append(cuts, b.From, next(b.To))
	}
	for _, cell := range f.marks {
		cuts = append(cuts, cell, next(cell))
	}
	cuts = sortedSet(cuts)
	var columns []column
	for i := 1; i < len(cuts); i++ {
		from, to := cuts[i-1], new(big.Int).Sub(cuts[i], big.NewInt(1))
		c := column{pieces: make([]piece, len(lanes)), width: 3}
		c.marked = slices.ContainsFunc(f.marks, func(cell *big.Int) bool { return cell.Cmp(from) == 0 })
		for k, lane := range lanes {
			if len(lane) == 0 || lane[0].From.Cmp(from) > 0 {
				continue
			}
			p := newPiece(lane[0], from, to, room)
			if p.ends {
				lanes[k] = lane[1:]
			}
			c.pieces[k], c.address = p, addresses(from, to, room)
			c.width = max(c.width, p.width(), len(c.address)+3)
		}
		columns = append(columns, c)
	}
	return columns
}

func addresses(from, to *big.Int, room int) string {
	if from.Cmp(to) == 0 {
		return address(from)
	}
	return abridge(address(from)+".."+address(to), room-3)
}

// newPiece labels the ends of b that lie in a column.
func newPiece(b box, from, to *big.Int, room int) piece {
	p := piece{present: true, starts: b.From.Cmp(from) == 0, ends: b.To.Cmp(to) == 0, shade: b.shade}
	if p.starts {
		p.left = b.First
	}
	if b.Value != nil {
		p.left += " -> " + b.Stored
	} else if p.ends && b.Last != b.First {
		p.right = b.Last
	}
	if p.width() > room {
		half := (room - padding) / 2
		p.left = abridge(p.left, max(half, room-padding-len(p.right)))
		p.right = abridge(p.right, room-padding-len(p.left))
	}
	return p
}

// padding is the most that a piece takes beside its labels: a wall, spaces and hatching.
const padding = 10

func (p piece) width() int {
	width := len(p.left) + len(p.right) + 3
	if p.left != "" && p.right != "" {
		width += 3
	}
	if p.shade != plain {
		width += 4
	}
	return width
}

// excerpt keeps a readable number of columns, around the first mark.
func (g *grid) excerpt(columns []column) []column {
	if len(columns) <= mostColumns {
		return columns
	}
	marked := slices.IndexFunc(columns, func(c column) bool { return c.marked })
	first := min(max(0, marked-mostColumns/2), len(columns)-mostColumns)
	g.notes = append(g.notes, fmt.Sprintf("only stretches %d to %d of %d are drawn", first+1, first+mostColumns, len(columns)))
	return columns[first : first+mostColumns]
}
