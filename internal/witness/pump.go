package witness

import (
	"cmp"
	"maps"
	"slices"

	"github.com/antiframe/antiframe/internal/interp"
	"github.com/antiframe/antiframe/internal/presburger"
	"github.com/antiframe/antiframe/internal/presburger/num"
)

// Pumping finds the overruns that need one thing to happen many times, such as
// 65 opening brackets. It takes a run that did the thing once, makes its loops
// longer, and repeats the inputs that were last chosen.

// A repeat gives the inputs of an origin from index from up to but not including until.
type repeat struct {
	from, until int64
	cycle       []presburger.Int
}

// A length is an input that says how long a loop is, with the most that the path allows.
type length struct {
	place interp.Place
	most  presburger.Int
}

// noteLengths notes the inputs that decide when a loop is left.
func (t *trial) noteLengths(exit *goal) {
	for _, m := range exit.form.term.Monomials() {
		v := exit.shadow.vars[m.Var]
		if o := v.place.Origin; o == nil || o.Kind == interp.FromCall && len(t.series(o)) > 1 || o.Kind == interp.FromMemory && v.form.highs[0].value.BitLen() <= 8 {
			continue
		}
		if !slices.ContainsFunc(t.lengths, func(l length) bool { return l.place == v.place }) {
			t.lengths = append(t.lengths, length{v.place, boundAt(v.form.highs, exit.time, v.form.high)})
		}
	}
}

// series returns the first inputs of an origin, for as long as they were asked for one after the other.
func (t *trial) series(o *interp.Origin) []presburger.Int {
	var values []presburger.Int
	for _, a := range t.answers {
		if a.Origin == o && a.Index == int64(len(values)) {
			values = append(values, a.Value)
		}
	}
	return values
}

// stretched returns the plan of t with its lengths, and those of its strings, as near to n as they may be.
func (t *trial) stretched(n, steps int64) *plan {
	p := t.plan.with(steps)
	if t.readsText() {
		p.text, p.letter = n, cmp.Or(p.letter, usualByte)
	}
	for _, l := range t.lengths {
		p.values[l.place] = num.Min(presburger.N(n), l.most)
	}
	return p
}

func (t *trial) readsText() bool {
	return slices.ContainsFunc(t.answers, func(a interp.Answer) bool { return isLetter(a.Question) })
}

// A rhythm is how many inputs are repeated up to the last that was chosen, and how many after it.
type rhythm struct{ before, after int64 }

var rhythms = []rhythm{{0, 0}, {1, 0}, {1, 1}, {2, 0}, {3, 0}, {sampleEach, 0}}

// pumped returns the plan of t, stretched to n and with its chosen inputs repeated.
func (t *trial) pumped(n int64, r rhythm, steps int64) *plan {
	p := t.stretched(n, steps)
	p.repeats = map[*interp.Origin]repeat{}
	for place := range t.plan.values {
		o := place.Origin
		isLength := slices.ContainsFunc(t.lengths, func(l length) bool { return l.place == place })
		series, last := t.series(o), place.Index
		if r.before == 0 || isLength || o.Kind == interp.FromArguments || last < 0 || last >= int64(len(series)) || p.repeats[o].from > last {
			continue
		}
		cycle := slices.Concat(series[last+1:min(last+1+r.after, int64(len(series)))], series[max(0, last+1-r.before):last+1])
		if int64(len(series)) < last+1+r.after {
			cycle = slices.Insert(cycle, 0, presburger.N(usualByte))
		}
		p.repeats[o] = repeat{last + 1, n, cycle}
	}
	maps.DeleteFunc(p.values, func(place interp.Place, _ presburger.Int) bool {
		r, ok := p.repeats[place.Origin]
		return ok && place.Index >= r.from
	})
	return p
}

// pump tries all the rhythms on all the runs that went a new way, at growing lengths.
func (s *search) pump() {
	const stepsEach = 400
	for _, n := range []int64{150, 1100, 8300} {
		for _, r := range rhythms {
			for _, t := range slices.Backward(s.pioneers) {
				if !s.goesOn() {
					return
				}
				if p := t.pumped(n, r, n*stepsEach); s.isNew(p) {
					s.run(p, nil)
				}
			}
		}
	}
}
