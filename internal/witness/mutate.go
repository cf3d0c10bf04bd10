package witness

import (
	"slices"

	"github.com/antiframe/antiframe/internal/interp"
	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/presburger"
	"github.com/antiframe/antiframe/internal/presburger/num"
)

// mutation returns an earlier plan with one or two inputs changed. It reaches
// what the shadow cannot see: tables, shifts by a variable, floating point.
func (s *search) mutation() *plan {
	t := s.corpus[s.random.IntN(len(s.corpus))]
	p := t.plan.with(2 * s.shortRun)
	for changes := 1 + s.random.IntN(2); changes > 0 && len(t.answers) > 0; changes-- {
		a := t.answers[s.random.IntN(len(t.answers))]
		if v := inRange(s.otherValue(a), a.Question); s.random.IntN(3) == 0 && a.Origin.Kind != interp.FromArguments {
			p.chooseAll(a.Origin, v)
		} else {
			p.values[a.Place] = v
		}
	}
	return p
}

func (s *search) otherValue(a interp.Answer) presburger.Int {
	between := func(low, high int64) presburger.Int { return presburger.N(low + s.random.Int64N(high-low+1)) }
	switch s.random.IntN(10) {
	case 0:
		return a.Value.Add(between(-2, 2))
	case 1:
		return a.Value.Add(a.Value).Add(between(0, 1))
	case 2:
		return [...]presburger.Int{a.Low, a.High}[s.random.IntN(2)]
	case 3:
		return presburger.Pow2(s.random.IntN(max(1, a.High.BitLen()))).Add(between(-1, 0))
	case 4:
		return between(0, 255)
	case 5:
		return a.Low.Add(presburger.Unsigned(s.random.Uint64()).Mod(a.High.Sub(a.Low).Add(presburger.N(1))))
	case 6, 7:
		numbers := s.constants()
		return numbers[s.random.IntN(len(numbers))].Add(between(-1, 1))
	}
	return between(-2, 17)
}

// constants returns the integers that are written in the function.
func (s *search) constants() []presburger.Int {
	if s.numbers == nil {
		s.numbers = []presburger.Int{presburger.N(0)}
		for _, instr := range s.fn.Blocks[0].Instrs {
			if instr.Op == ir.Const && instr.Type.Kind == ir.Int {
				s.numbers = append(s.numbers, presburger.N(instr.Int))
			}
		}
		slices.SortFunc(s.numbers, num.Int.Cmp)
		s.numbers = slices.CompactFunc(s.numbers, num.Int.Equal)
	}
	return s.numbers
}
