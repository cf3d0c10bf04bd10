package witness

import (
	"github.com/antiframe/antiframe/internal/interp"
	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/libc"
	"github.com/antiframe/antiframe/internal/presburger"
)

// shrink moves the numbers of a failing run towards 0, one at a time, for as
// long as it fails at the same site and is no more obscure.
func (s *search) shrink(f *find) *find {
	s.left = s.budget.shrinking
	// adopt reports whether the run still fails after a change, and if so keeps that.
	adopt := func(change func(*plan)) bool {
		p := f.plan.with(2*f.steps + runCost)
		change(p)
		outcome := s.machine.Run(p, p.steps)
		s.left -= outcome.Steps + runCost
		simpler := s.judge(p, outcome)
		if simpler == nil || simpler.Site != f.Site || simpler.Obscurity > f.Obscurity {
			return false
		}
		f = simpler
		return true
	}
	if f.plan.letter != usualByte && len(f.answers) > 0 {
		adopt(func(p *plan) { p.letter = usualByte })
	}
	if len(f.Witness.Memory) > 0 && f.plan.text > 0 {
		s.descend(presburger.N(f.plan.text), func(v presburger.Int) bool {
			return adopt(func(p *plan) { p.text, _ = v.Int64() })
		})
	}
	for i := 0; i < len(f.answers) && s.left > 0 && s.ctx.Err() == nil; i++ {
		if a := f.answers[i]; isNumber(a) && !a.Value.IsZero() {
			s.descend(a.Value, func(v presburger.Int) bool {
				return adopt(func(p *plan) { p.values[a.Place] = v })
			})
		}
	}
	return f
}

// isNumber tells the inputs that read better when small from letters, pointers and the system's decisions.
func isNumber(a interp.Answer) bool {
	switch o := a.Origin; o.Kind {
	case interp.FromCall:
		return o.Channel != libc.Stream && (o.Channel != libc.Choice || presburger.N(16).Less(a.High))
	case interp.FromMemory:
		return a.Type.Kind != ir.Pointer && a.Type.Bits > 8
	}
	return a.Type.Kind != ir.Pointer && a.Origin.Kind != interp.FromFiller
}

// descend looks for the value nearest to 0, on the side of start, that still fails.
func (s *search) descend(start presburger.Int, fails func(presburger.Int) bool) {
	sign, two := presburger.N(int64(start.Sign())), presburger.N(2)
	passing, failing := presburger.N(0), start.Abs()
	if fails(passing) || failing.IsOne() || fails(sign) {
		return
	}
	// Often only the low bits or digits of a large number matter.
	for _, modulus := range []int64{16, 100, 256, 1 << 16} {
		if rest := failing.Mod(presburger.N(modulus)); rest.BitLen()+4 < failing.BitLen() && fails(rest.Mul(sign)) {
			failing = rest
		}
	}
	// Doubling first keeps the runs short. Bisecting is only worth it if the next value down fails too.
	for passing = presburger.N(1); s.left > 0; passing = passing.Add(passing) {
		next := passing.Add(passing)
		if !next.Less(failing) {
			break
		}
		if fails(next.Mul(sign)) {
			failing = next
			break
		}
	}
	for next := failing.Sub(presburger.N(1)); passing.Less(next) && s.left > 0; next = passing.Add(failing).Div(two) {
		switch first := failing.Sub(next).IsOne(); {
		case fails(next.Mul(sign)):
			failing = next
		case first:
			return
		default:
			passing = next
		}
	}
}
