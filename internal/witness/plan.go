package witness

import (
	"maps"

	"github.com/antiframe/antiframe/internal/interp"
	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/libc"
	"github.com/antiframe/antiframe/internal/presburger"
	"github.com/antiframe/antiframe/internal/presburger/linear"
)

// A plan answers all the questions of a run. It never changes once it has been run.
type plan struct {
	style
	// The chosen inputs, from the most particular to the least.
	values  map[interp.Place]presburger.Int
	repeats map[*interp.Origin]repeat
	series  map[*interp.Origin]presburger.Int
	calls   map[interp.Step]presburger.Int
	// lengths are those of strings in memory, by where they start.
	lengths map[interp.Place]int64
	hint    int // the number of the hint that calls and lengths come from

	steps int64 // the most that its run may take
}

// A style answers the questions for which a plan has chosen nothing.
type style struct {
	number int64 // a negative one counts down from the largest unsigned value
	letter byte
	text   int64 // the length of strings
	// seed, unless it is 0, makes numbers and letters differ from place to place.
	seed uint64
}

const usualByte = 'A'

// styles are tried in this order.
var styles = []style{
	{number: 2, letter: usualByte, text: 3},
	{number: 0},
	{number: 1, letter: '1', text: 1},
	{number: 7, letter: usualByte, text: 40, seed: 1},
	{number: -1, letter: 0xff, text: 300},
	{number: 100, letter: '9', text: 9},
	{number: 300, letter: usualByte, text: 5000, seed: 2},
}

// with returns a copy of p to choose more inputs in.
func (p *plan) with(steps int64) *plan {
	q := *p
	q.values, q.series, q.steps = map[interp.Place]presburger.Int{}, map[*interp.Origin]presburger.Int{}, steps
	maps.Copy(q.values, p.values)
	maps.Copy(q.series, p.series)
	return &q
}

// A fingerprint tells plans apart.
type fingerprint struct {
	style
	hint   int
	chosen uint64
}

func (p *plan) fingerprint() fingerprint {
	f := fingerprint{style: p.style, hint: p.hint}
	for place, v := range p.values {
		f.chosen += linear.Mix(p.hash(place), v.Hash())
	}
	for origin, v := range p.series {
		f.chosen += linear.Mix(v.Hash(), uint64(origin.ID))
	}
	for origin, r := range p.repeats {
		h := linear.Mix(uint64(origin.ID), uint64(r.until))
		for _, v := range r.cycle {
			h = linear.Mix(h, v.Hash())
		}
		f.chosen += h
	}
	return f
}

// chooseAll gives one value to all the inputs of an origin.
func (p *plan) chooseAll(o *interp.Origin, v presburger.Int) {
	maps.DeleteFunc(p.values, func(place interp.Place, _ presburger.Int) bool { return place.Origin == o })
	p.series[o] = v
}

// Answer makes a plan an interp.Source.
func (p *plan) Answer(q interp.Question) presburger.Int {
	if v, ok := p.values[q.Place]; ok {
		return v
	}
	o := q.Origin
	if r, ok := p.repeats[o]; ok && q.Index >= r.from && q.Index < r.until {
		return r.cycle[(q.Index-r.from)%int64(len(r.cycle))]
	}
	if o.Kind == interp.FromMemory && isLetter(q) && p.endsString(q.Place) {
		return presburger.N(0)
	}
	if v, ok := p.series[o]; ok {
		return v
	}
	if v, ok := p.calls[o.Call]; ok && o.Kind == interp.FromCall && o.Channel != libc.Stream && !q.High.IsOne() {
		return v
	}
	if v, ok := interp.Usual(q); ok {
		return v
	}
	switch {
	case q.Type.Kind == ir.Pointer:
		// Lists and arrays of pointers have to end somewhere.
		const deepest, farthest = 3, 1024
		return truth(o.Depth < deepest && q.Index < farthest)
	case o.Kind == interp.FromCall && o.Channel == libc.Choice:
		return presburger.N(p.text)
	case isLetter(q):
		return p.letterFor(q)
	}
	return p.numberFor(q)
}

// isLetter tells the bytes of memory and of the stream from other inputs.
func isLetter(q interp.Question) bool {
	o := q.Origin
	return o.Kind == interp.FromMemory && q.Type.Bits == 8 || o.Kind == interp.FromCall && o.Channel == libc.Stream
}

func truth(b bool) presburger.Int {
	if b {
		return presburger.N(1)
	}
	return presburger.N(0)
}

func (p *plan) endsString(at interp.Place) bool {
	hinted, ends := false, false
	for start, length := range p.lengths {
		if start.Origin == at.Origin && start.Index <= at.Index {
			hinted, ends = true, ends || at.Index == start.Index+length
		}
	}
	return ends || !hinted && at.Index >= p.text
}

func (s style) letterFor(q interp.Question) presburger.Int {
	letter := s.letter
	if s.seed != 0 {
		letter = ' ' + byte(s.hash(q.Place)%('~'-' '+1))
	}
	if q.Type.Bits == 8 && q.Type.Signed {
		return presburger.N(int64(int8(letter)))
	}
	return presburger.N(int64(letter))
}

func (s style) numberFor(q interp.Question) presburger.Int {
	n := s.number
	if s.seed != 0 {
		n = int64(s.hash(q.Place) % uint64(n+1))
	}
	return inRange(presburger.N(n), q)
}

// inRange converts a negative number for a question about an unsigned one.
func inRange(n presburger.Int, q interp.Question) presburger.Int {
	if n.IsNeg() && !q.Low.IsNeg() {
		return q.High.Add(n).Add(presburger.N(1))
	}
	return n
}

func (s style) hash(p interp.Place) uint64 {
	h := (s.seed<<48 ^ uint64(p.Origin.ID)<<32 ^ uint64(p.Index)) * 0x9e3779b97f4a7c15
	h = (h ^ h>>32) * 0x9e3779b97f4a7c15
	return h ^ h>>29
}
