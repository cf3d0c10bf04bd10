// Package diagram draws symbolic heaps over one address axis, as the figure in
// section 5.1 of the paper does, in a terminal and as SVG.
//
// A picture is not to scale, since one block may have 2^100 cells and the next
// one. The ends of all blocks cut the axis into columns, each as wide as the
// labels in it, and columns that do not fit a line go on in a band below. Both
// outputs draw that one grid.
package diagram

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/antiframe/antiframe/asl"
)

// A Figure is one picture.
type Figure struct {
	Caption []string // for SVG; a terminal has the answer just above
	rows    []row
	marks   []*big.Int // cells to point at
	notes   []string
}

type row struct {
	label string
	boxes []box
}

type box struct {
	asl.Block
	shade shade
}

type shade uint8

const (
	plain shade = iota
	antiframe
	frame
)

func boxes(blocks []asl.Block, s shade) []box {
	list := make([]box, len(blocks))
	for i, b := range blocks {
		list[i] = box{b, s}
	}
	return list
}

// Heap draws the blocks of one heap.
func Heap(blocks []asl.Block) Figure {
	return Figure{rows: []row{{"heap", boxes(blocks, plain)}}}
}

// Biabduction draws A * X over B * Y, with X and Y shaded.
func Biabduction(a, x, b, y []asl.Block) Figure {
	return Figure{rows: []row{
		{"A * X", append(boxes(a, plain), boxes(x, antiframe)...)},
		{"B * Y", append(boxes(b, plain), boxes(y, frame)...)},
	}}
}

// Countermodel draws the left side of an entailment over each option on its
// right, and marks the first cell at which each differs from the heap.
func Countermodel(heap []asl.Run, left []asl.Block, options [][]asl.Block) Figure {
	f := Figure{rows: []row{{"A", boxes(left, plain)}}}
	for i, blocks := range options {
		name := "B"
		if len(options) > 1 {
			name = fmt.Sprintf("B%d", i+1)
		}
		empty := slices.IndexFunc(blocks, isEmpty)
		if empty >= 0 {
			b := blocks[empty]
			f.notes = append(f.notes, fmt.Sprintf("%s has array(%s, %s), which ends at %s, before it starts at %s",
				name, b.First, b.Last, address(b.To), address(b.From)))
			blocks = slices.DeleteFunc(slices.Clone(blocks), isEmpty)
		}
		f.rows = append(f.rows, row{name, boxes(blocks, plain)})
		if cell, how := difference(heap, blocks, name); cell != nil {
			f.marks = append(f.marks, cell)
			f.notes = append(f.notes, fmt.Sprintf("cell %s %s", address(cell), how))
		} else if empty < 0 {
			f.notes = append(f.notes, fmt.Sprintf("%s has the right cells, but its pure part is false", name))
		}
	}
	return f
}

func isEmpty(b asl.Block) bool { return b.To.Cmp(b.From) < 0 }

// difference returns the first cell at which the blocks do not describe the heap, and how.
func difference(heap []asl.Run, blocks []asl.Block, name string) (*big.Int, string) {
	var ends []*big.Int
	for _, r := range heap {
		ends = append(ends, r.From, next(r.To))
	}
	for _, b := range blocks {
		ends = append(ends, b.From, next(b.To))
	}
	blocks = slices.SortedStableFunc(slices.Values(blocks), func(a, b asl.Block) int { return a.From.Cmp(b.From) })
	for _, cell := range sortedSet(ends) {
		for len(heap) > 0 && heap[0].To.Cmp(cell) < 0 {
			heap = heap[1:]
		}
		for len(blocks) > 0 && blocks[0].To.Cmp(cell) < 0 {
			blocks = blocks[1:]
		}
		inHeap := len(heap) > 0 && heap[0].From.Cmp(cell) <= 0
		inBlock := len(blocks) > 0 && blocks[0].From.Cmp(cell) <= 0
		switch {
		case inHeap && !inBlock:
			return cell, "is in A but not in " + name
		case inBlock && !inHeap:
			return cell, "is in " + name + " but not in A"
		case len(blocks) > 1 && blocks[1].From.Cmp(cell) <= 0:
			return cell, "is in " + name + " twice"
		case inBlock && blocks[0].Value != nil && blocks[0].Value.Cmp(heap[0].Value) != 0:
			return cell, fmt.Sprintf("holds %s, but %s needs %s", short(heap[0].Value), name, short(blocks[0].Value))
		}
	}
	return nil, ""
}

func next(n *big.Int) *big.Int { return new(big.Int).Add(n, big.NewInt(1)) }

func sortedSet(numbers []*big.Int) []*big.Int {
	slices.SortFunc(numbers, (*big.Int).Cmp)
	return slices.CompactFunc(numbers, func(a, b *big.Int) bool { return a.Cmp(b) == 0 })
}

// short prints a number, without the middle of a very long one.
func short(n *big.Int) string { return abridge(n.String(), 14) }

// address prints an address, in hexadecimal if it looks like a machine's.
func address(n *big.Int) string {
	if n.IsUint64() && n.BitLen() > 16 {
		return fmt.Sprintf("%#x", n)
	}
	return short(n)
}

func abridge(text string, width int) string {
	if len(text) <= width {
		return text
	}
	kept := width - 1
	return text[:(kept+1)/2] + "~" + text[len(text)-kept/2:]
}
