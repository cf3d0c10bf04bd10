package interp

import (
	"cmp"
	"encoding/binary"
	"maps"
	"slices"

	"github.com/antiframe/antiframe/internal/ir"
)

// content is the bytes of a block, in pages that are made when first touched.
type content struct {
	background background
	initial    *ir.Global // whose initial value lies over a background of zeros
	recent     *page
	others     map[int64]*page // all pages, once there is more than one
}

// A background is what the bytes of a block are before they are written.
type background uint8

const (
	neverWritten background = iota
	zeros
	obscured // unknown
	asked    // an input
)

const pageSize = 1024

// A page holds the bytes from start on. Each has a mark, and some a shadow.
type page struct {
	start   int64
	data    []byte
	marks   []mark
	shadows []shadow // nil until one is needed
}

// A mark is 0 for a byte that was never written or is still to be asked for. Its upper
// half says which byte of a value it is, counted from the least significant, if it is shadowed.
type mark = byte

const (
	present mark = 1 << iota
	markUnknown
	markUnwritten
	shadowed
	partShift = iota
)

// A shadow is the block and tag of the value that a byte is part of.
type shadow struct {
	block blockID
	tag   tag
}

// A cell is all that there is to one byte.
type cell struct {
	data byte
	mark mark
	shadow
}

// page returns the page that holds offset, and the index of that byte in it.
func (r *run) page(b *block, offset int64) (*page, int) {
	start := offset &^ (pageSize - 1)
	if b.recent == nil || b.recent.start != start {
		r.turnTo(b, start)
	}
	return b.recent, int(offset - start)
}

func (r *run) turnTo(b *block, start int64) {
	if b.recent != nil && b.others == nil {
		b.others = map[int64]*page{b.recent.start: b.recent}
	}
	if b.recent = b.others[start]; b.recent != nil {
		return
	}
	n := int64(pageSize)
	if !b.unsized {
		n = min(n, b.size-start)
	}
	r.reserve(2 * n)
	r.spend(8 + n/32)
	both := make([]byte, 2*n)
	p := &page{start: start, data: both[:n:n], marks: both[n:]}
	switch b.background {
	case zeros:
		setAll(p.marks, present)
	case obscured:
		setAll(p.marks, present|markUnknown)
	}
	if b.recent = p; b.others != nil {
		b.others[start] = p
	}
	if b.initial != nil {
		r.initialise(p, b.initial)
	}
}

func setAll(bytes []byte, to byte) {
	if len(bytes) > 0 {
		bytes[0] = to
	}
	for done := 1; done < len(bytes); done *= 2 {
		copy(bytes[done:], bytes[:done])
	}
}

// initialise gives a page its part of the initial value of a global.
func (r *run) initialise(p *page, g *ir.Global) {
	if p.start >= 0 && p.start < int64(len(g.Init)) {
		copy(p.data, g.Init[p.start:])
	}
	width := r.target.PointerBits / 8
	first, _ := slices.BinarySearchFunc(g.Addresses, p.start-int64(width)+1, func(a ir.Address, at int64) int { return cmp.Compare(a.Offset, at) })
	for _, a := range g.Addresses[first:] {
		if a.Offset >= p.start+pageSize {
			break
		}
		v := number(a.Addend)
		if a.Function {
			v.block = r.function(a.Key)
		} else {
			v.block = r.global(a.Key)
		}
		for i := range width {
			if at := int(a.Offset-p.start) + i; at >= 0 && at < len(p.data) {
				r.put(p, at, part(v, r.significance(i, width)))
			}
		}
	}
}

// significance returns which byte of a value, from the least significant, lies i bytes after its address.
func (r *run) significance(i, width int) int {
	if r.target.BigEndian {
		return width - 1 - i
	}
	return i
}

// part returns byte k of a value, counted from the least significant.
func part(v value, k int) cell {
	c := cell{data: byte(v.bits >> (8 * k)), mark: present}
	if v.unknown() {
		c.mark |= markUnknown
	}
	if v.tag&unwritten != 0 {
		c.mark |= markUnwritten
	}
	if c.shadow = (shadow{v.block, v.tag &^ (unknown | unwritten)}); c.shadow != (shadow{}) {
		c.mark |= shadowed | mark(k)<<partShift
	}
	return c
}

func (p *page) get(i int) cell {
	c := cell{data: p.data[i], mark: p.marks[i]}
	if c.mark&shadowed != 0 {
		c.shadow = p.shadows[i]
	}
	return c
}

func (r *run) put(p *page, i int, c cell) {
	p.data[i], p.marks[i] = c.data, c.mark
	if c.mark&shadowed != 0 {
		r.shadowsOf(p)[i] = c.shadow
	}
}

func (r *run) shadowsOf(p *page) []shadow {
	if p.shadows == nil {
		r.reserve(8 * int64(len(p.data)))
		r.spend(int64(len(p.data)) / 16)
		p.shadows = make([]shadow, len(p.data))
	}
	return p.shadows
}

// getPlain is the fast way to read n bytes that are all plain data and lie in this page.
func (p *page) getPlain(i, n int) (bits uint64, ok bool) {
	if i+n > len(p.data) {
		return 0, false
	}
	const allPresent = 0x0101010101010101 * uint64(present)
	switch le := binary.LittleEndian; n {
	case 1:
		return uint64(p.data[i]), p.marks[i] == present
	case 2:
		return uint64(le.Uint16(p.data[i:])), uint64(le.Uint16(p.marks[i:])) == allPresent>>48
	case 4:
		return uint64(le.Uint32(p.data[i:])), uint64(le.Uint32(p.marks[i:])) == allPresent>>32
	case 8:
		return le.Uint64(p.data[i:]), le.Uint64(p.marks[i:]) == allPresent
	}
	return 0, false
}

// pages returns the pages of a block in order.
func (b *block) pages() []*page {
	switch {
	case b.others != nil:
		return slices.SortedFunc(maps.Values(b.others), func(p, q *page) int { return cmp.Compare(p.start, q.start) })
	case b.recent != nil:
		return []*page{b.recent}
	}
	return nil
}

// forget drops the content of a block, and so makes it unknown.
func (r *run) forget(b *block) {
	for _, p := range b.pages() {
		r.room += int64(2*len(p.data) + 8*len(p.shadows))
	}
	b.content = content{background: obscured}
}

// copyBytes copies n bytes between blocks, or within one, a page at a time.
func (r *run) copyBytes(to *block, toOffset int64, from *block, fromOffset, n int64) {
	r.spend(n / 32)
	backwards := to == from && toOffset > fromOffset
	for n > 0 {
		// The piece is the first or the last that lies within one page on both sides.
		var skip int64
		count := min(n, pageSize-toOffset&(pageSize-1), pageSize-fromOffset&(pageSize-1))
		if backwards {
			count = min(n, (toOffset+n-1)&(pageSize-1)+1, (fromOffset+n-1)&(pageSize-1)+1)
			skip = n - count
		}
		source, i := r.page(from, fromOffset+skip)
		target, j := r.page(to, toOffset+skip)
		end := i + int(count)
		copy(target.data[j:], source.data[i:end])
		copy(target.marks[j:], source.marks[i:end])
		if source.shadows != nil {
			copy(r.shadowsOf(target)[j:], source.shadows[i:end])
		}
		if from.background == asked || to.background == asked {
			// A mark of 0 means something else there, and an input has no type until it is read.
			for k, m := range target.marks[j : j+int(count)] {
				if m == 0 {
					target.marks[j+k] = present | markUnknown
				}
			}
		}
		if n -= count; !backwards {
			toOffset, fromOffset = toOffset+count, fromOffset+count
		}
	}
}

// fillBytes sets n bytes of a block.
func (r *run) fillBytes(b *block, offset, n int64, c cell) {
	r.spend(n / 32)
	for n > 0 {
		p, i := r.page(b, offset)
		end := i + int(min(n, int64(pageSize-i)))
		setAll(p.data[i:end], c.data)
		setAll(p.marks[i:end], c.mark)
		for k := i; k < end && c.mark&shadowed != 0; k++ {
			r.put(p, k, c)
		}
		offset, n = offset+int64(end-i), n-int64(end-i)
	}
}
