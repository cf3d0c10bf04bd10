package report

import (
	"maps"
	"strings"
	"testing"

	"github.com/antiframe/antiframe/asl"
	"github.com/antiframe/antiframe/internal/contract"
	"github.com/antiframe/antiframe/internal/presburger"
	"github.com/antiframe/antiframe/internal/presburger/num"
)

// bytesOf returns the bytes that ranges need in a model.
func bytesOf(ranges []contract.Range, m presburger.Model) map[[2]int64]int {
	bytes := map[[2]int64]int{}
	for _, r := range ranges {
		from, _ := m.Eval(r.From).Int64()
		to, _ := m.Eval(r.To).Int64()
		for at := from; at < to && m.Holds(r.When); at++ {
			bytes[[2]int64{int64(r.Base), at}]++
		}
	}
	return bytes
}

// smallModel gives each input of a contract a digit of point, in base 5.
func smallModel(c *contract.Contract, point int64) presburger.Model {
	m := presburger.NewModel()
	for i, v := range c.Vars {
		value := presburger.N(point % 5)
		switch a, b := m.Eval(v.A), m.Eval(v.B); v.Kind {
		case contract.Quotient:
			value = a.Div(b)
		case contract.Max:
			value = num.Max(a, b)
		case contract.Min:
			value = num.Min(a, b)
		case contract.IsNull:
			value, point = presburger.N(point%5%2), point/5
		default:
			point /= 5
		}
		m.Set(presburger.Var(i), value)
	}
	return m
}

func TestCasesHaveExactlyTheBytesOfTheContract(t *testing.T) {
	r, p := library(t), newProver()
	for i := range r.Functions {
		s := newSplitter(p, declared(&r.Functions[i]))
		cases, err := s.split()
		if (err != nil) != (r.Functions[i].Name == "clear_image") {
			t.Errorf("%s: %v", r.Functions[i].Name, err)
		}
		for point := int64(0); point < 125 && err == nil; point++ {
			m := smallModel(s.Contract, point)
			if m.Holds(admitted(cases)) != m.Holds(s.requires) {
				t.Fatalf("%s: the cases and the contract admit different inputs, at %d", r.Functions[i].Name, point)
			}
			for j, c := range cases {
				got, want := bytesOf(c.arrays, m), bytesOf(s.ranges, m)
				same := len(got) == len(want)
				for at := range want {
					same = same && got[at] == 1
				}
				if m.Holds(admitted(cases[j:j+1])) && !same {
					t.Fatalf("%s: case %d has %v, not %v", r.Functions[i].Name, j+1, got, want)
				}
			}
		}
	}
}

func TestShortenedContractHasTheSameBytes(t *testing.T) {
	r, p := library(t), newProver()
	for i := range r.Functions {
		d := declared(&r.Functions[i])
		short := p.shorten(d).Contract
		for point := range int64(125) {
			m := smallModel(short, point)
			if meets := m.Holds(presburger.And(d.Contract.Requires...)); meets != m.Holds(presburger.And(short.Requires...)) {
				t.Fatalf("%s: the precondition changed, at %d", r.Functions[i].Name, point)
			} else if !meets || !m.Holds(p.notNull(d.Contract.Ranges)) {
				continue
			}
			if got, want := bytesOf(short.Ranges, m), bytesOf(d.Contract.Ranges, m); !maps.EqualFunc(got, want, func(int, int) bool { return true }) {
				t.Fatalf("%s: has %v, not %v", r.Functions[i].Name, got, want)
			}
		}
	}
}

func TestSolverReadsAndSatisfiesEveryHeap(t *testing.T) {
	solver, err := asl.NewSolver(asl.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer solver.Close()
	text, satisfied := render(t, "asl", library(t), Options{Contracts: true}), 0
	for query, err := range asl.Parse("library.asl", strings.NewReader(text)) {
		if err != nil {
			t.Fatal(err)
		}
		if model, err := solver.Sat(t.Context(), query.Left); model != nil && err == nil {
			satisfied++
		}
	}
	if want := strings.Count(text, "\nsat "); satisfied != want || want == 0 {
		t.Errorf("%d of %d heaps are satisfiable", satisfied, want)
	}
}
