package witness

import (
	"slices"

	"github.com/antiframe/antiframe/internal/interp"
	"github.com/antiframe/antiframe/internal/presburger"
	"github.com/antiframe/antiframe/internal/presburger/linear"
)

// A shadow follows one run, as an interp.Tracer. It keeps what the path says
// of the inputs as bounds on linear forms. A loop that compares its counter
// with n a million times only tightens one bound, so long runs stay cheap to
// follow and to solve for.
type shadow struct {
	nodes     []quantity // by interp.Node
	vars      []variable // by presburger.Var
	forms     map[uint64][]*form
	formCount int
	quotients map[division]quantity
	required  []presburger.Formula

	points map[interp.Point]*point
	recent [64]*point // spares most look-ups in points
	// goals has the first chance, in each stage of each point, to go the other way.
	// Their number serves as the clock: only they ever ask what was known when.
	goals  []goal
	broken *goal // the bound that the latest access broke, if any
	pins   pins  // inputs that count as constants
}

// Limits past which values are taken as constants.
const (
	mostVariables     = 1500
	mostForms         = 12_000
	longestForm       = 24
	widestCoefficient = 57
)

// A variable is an input, or a quotient that bounds define.
type variable struct {
	form  *form
	forms []*form // all that mention it
	place interp.Place
}

// A form is a sum of variables, with no common factor and a positive first coefficient.
type form struct {
	term      presburger.Term
	value     presburger.Int // in this run
	born      int
	low, high presburger.Int
	// The history of low and high, and the values between them that it is known not to have.
	lows, highs, holes []bound
}

// A bound has held since a time on the shadow's clock. From time 0 on, it holds in every run.
type bound struct {
	since int
	value presburger.Int
}

// A quantity is scale * form + offset. A constant has no form.
type quantity struct {
	form          *form
	scale, offset presburger.Int
}

func newShadow(nodes []quantity, pins pins) *shadow {
	return &shadow{
		pins:  pins,
		nodes: append(nodes[:0], quantity{}), forms: map[uint64][]*form{}, quotients: map[division]quantity{},
		points: map[interp.Point]*point{},
	}
}

var one = presburger.N(1)

func constant(n presburger.Int) quantity { return quantity{offset: n} }

func (q quantity) plus(n presburger.Int) quantity { return quantity{q.form, q.scale, q.offset.Add(n)} }

func (q quantity) times(n presburger.Int) quantity {
	if n.IsZero() {
		return quantity{}
	}
	return quantity{q.form, q.scale.Mul(n), q.offset.Mul(n)}
}

func (q quantity) negated() quantity { return quantity{q.form, q.scale.Neg(), q.offset.Neg()} }

func (q quantity) value() presburger.Int {
	if q.form == nil {
		return q.offset
	}
	return q.scale.Mul(q.form.value).Add(q.offset)
}

// limits returns the least and greatest value that the path so far allows.
func (q quantity) limits() (low, high presburger.Int) {
	if q.form == nil {
		return q.offset, q.offset
	}
	if q.scale.IsOne() {
		return q.form.low.Add(q.offset), q.form.high.Add(q.offset)
	}
	low, high = q.scale.Mul(q.form.low).Add(q.offset), q.scale.Mul(q.form.high).Add(q.offset)
	if q.scale.IsNeg() {
		return high, low
	}
	return low, high
}

func (q quantity) term() presburger.Term {
	if q.form == nil {
		return presburger.Const(q.offset)
	}
	return presburger.Const(q.offset).AddScaled(q.scale, q.form.term)
}

func (s *shadow) sum(a, b quantity) quantity {
	switch {
	case b.form == nil:
		return a.plus(b.offset)
	case a.form == nil:
		return b.plus(a.offset)
	case a.form == b.form && a.scale.Add(b.scale).IsZero():
		return constant(a.offset.Add(b.offset))
	case a.form == b.form:
		return quantity{a.form, a.scale.Add(b.scale), a.offset.Add(b.offset)}
	}
	t := a.term().AddScaled(b.scale, b.form.term)
	monomials := t.Monomials()
	wide := func(m presburger.Monomial) bool { return m.Coef.BitLen() > widestCoefficient+8 }
	if s.formCount >= mostForms || len(monomials) > longestForm || slices.ContainsFunc(monomials, wide) {
		return constant(a.value().Add(b.value()))
	}
	scale := linear.Content(monomials)
	if monomials[0].Coef.IsNeg() {
		scale = scale.Neg()
	}
	return quantity{s.form(t.WithConstant(presburger.Int{}).Divide(scale)), scale, a.offset.Add(b.offset)}
}

func (s *shadow) difference(a, b quantity) quantity {
	if b.form == nil {
		a.offset = a.offset.Sub(b.offset)
		return a
	}
	return s.sum(a, b.negated())
}

// form returns the one form for a term.
func (s *shadow) form(t presburger.Term) *form {
	if len(t.Monomials()) == 1 {
		return s.vars[t.Monomials()[0].Var].form
	}
	hash := t.Hash()
	if i := slices.IndexFunc(s.forms[hash], func(f *form) bool { return f.term.Equal(t) }); i >= 0 {
		return s.forms[hash][i]
	}
	f := &form{term: t, born: s.now()}
	for _, m := range t.Monomials() {
		v := &s.vars[m.Var]
		part := quantity{form: v.form, scale: m.Coef}
		low, high := part.limits()
		f.value, f.low, f.high = f.value.Add(part.value()), f.low.Add(low), f.high.Add(high)
		v.forms = append(v.forms, f)
	}
	s.forms[hash] = append(s.forms[hash], f)
	s.formCount++
	return f
}

// fresh returns a variable with that value and range, or a constant if there are too many.
func (s *shadow) fresh(place interp.Place, value, low, high presburger.Int) quantity {
	if len(s.vars) >= mostVariables || low.Equal(high) {
		return constant(value)
	}
	f := &form{
		term: presburger.Variable(presburger.Var(len(s.vars))), value: value, born: s.now(),
		low: low, high: high, lows: []bound{{0, low}}, highs: []bound{{0, high}},
	}
	s.vars = append(s.vars, variable{form: f, place: place})
	return quantity{form: f, scale: one}
}

// edge returns the bound on q's form that says q >= 0, and whether it is a lower one.
func (q quantity) edge() (value presburger.Int, lower bool) {
	switch {
	case q.scale.IsOne():
		return q.offset.Neg(), true
	case q.scale.IsUnit():
		return q.offset, false
	case q.scale.IsNeg():
		return q.offset.Div(q.scale.Neg()), false
	}
	return q.offset.Neg().CeilDiv(q.scale), true
}

// tighten notes that q >= 0 since that time.
func (q quantity) tighten(since int) {
	f := q.form
	if f == nil {
		return
	}
	switch value, lower := q.edge(); {
	case lower && f.low.Less(value):
		f.low, f.lows = value, extend(f.lows, bound{since, value})
	case !lower && value.Less(f.high):
		f.high, f.highs = value, extend(f.highs, bound{since, value})
	}
}

// exclude notes a value that f does not have. A loop's test may give the same one again and again.
func (f *form) exclude(hole bound) {
	if n := len(f.holes); n == 0 || !f.holes[n-1].value.Equal(hole.value) {
		f.holes = append(f.holes, hole)
	}
}

// extend adds to a history, in which one bound for each time is enough.
func extend(history []bound, b bound) []bound {
	if n := len(history); n > 0 && history[n-1].since >= b.since {
		history[n-1].value = b.value
		return history
	}
	return append(history, b)
}
