package asl

import (
	"errors"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strings"

	"github.com/antiframe/antiframe/internal/cover"
	pb "github.com/antiframe/antiframe/internal/presburger"
	"github.com/antiframe/antiframe/internal/symheap"
)

// A Model is a stack and a heap. Models can be exponentially large (Remark
// 4.7), so numbers have no limit and the heap is a list of runs.
type Model struct {
	Stack map[string]*big.Int
	Heap  []Run // disjoint; a Solver gives them in ascending order
}

// A Run is the cells from From to To, inclusive, which all hold Value.
type Run struct {
	From, To, Value *big.Int
}

// String prints m in the form "x = 4, y = 1 : [0..3] = 0, [4] = 1".
func (m *Model) String() string {
	var stack, heap []string
	for _, name := range slices.Sorted(maps.Keys(m.Stack)) {
		stack = append(stack, name+" = "+m.Stack[name].String())
	}
	for _, r := range m.Heap {
		if r.From.Cmp(r.To) == 0 {
			heap = append(heap, fmt.Sprintf("[%v] = %v", r.From, r.Value))
		} else {
			heap = append(heap, fmt.Sprintf("[%v..%v] = %v", r.From, r.To, r.Value))
		}
	}
	if heap == nil {
		heap = []string{"emp"}
	}
	if stack == nil {
		return strings.Join(heap, ", ")
	}
	return strings.Join(stack, ", ") + " : " + strings.Join(heap, ", ")
}

// A state is a model as the procedures hold it.
type state struct {
	stack pb.Model
	heap  []run // ascending
}

// A run is half-open.
type run struct{ from, to, value pb.Int }

func (r run) equal(s run) bool {
	return r.from.Equal(s.from) && r.to.Equal(s.to) && r.value.Equal(s.value)
}

func (r run) segment() cover.Segment {
	return cover.Segment{From: pb.Const(r.from), To: pb.Const(r.to)}
}

// appendRun adds a run above the others, and joins it to the last if it can.
func appendRun(runs []run, r run) []run {
	switch last := len(runs) - 1; {
	case !r.from.Less(r.to):
	case last >= 0 && runs[last].to.Equal(r.from) && runs[last].value.Equal(r.value):
		runs[last].to = r.to
	default:
		runs = append(runs, r)
	}
	return runs
}

// fill returns the state with the cells of atoms, which are disjoint under the
// stack. A cell holds the value of any of the pointers that names it, and else rest.
func fill(stack pb.Model, atoms, pointers []symheap.Atom, rest pb.Int) state {
	var heap []run
	named := cover.Arrange(stack, pointers).Spans()
	for _, span := range cover.Arrange(stack, atoms).Spans() {
		at := span.From
		for ; len(named) > 0 && named[0].From.Less(span.To); named = named[1:] {
			if cell := named[0]; !cell.From.Less(at) {
				heap = appendRun(heap, run{at, cell.From, rest})
				heap = appendRun(heap, run{cell.From, cell.To, stack.Eval(*pointers[cell.Index].Value)})
				at = cell.To
			}
		}
		heap = appendRun(heap, run{at, span.To, rest})
	}
	return state{stack, heap}
}

// domain returns the heap's cells as maximal intervals, with 0 for their values.
func (s state) domain() []run {
	var intervals []run
	for _, r := range s.heap {
		intervals = appendRun(intervals, run{from: r.from, to: r.to})
	}
	return intervals
}

// export returns s with just the given variables on its stack.
func (s state) export(scope *symheap.Scope, vars symheap.Vars) *Model {
	m := &Model{Stack: make(map[string]*big.Int, scope.Len()), Heap: make([]Run, len(s.heap))}
	for v := range vars.All() {
		m.Stack[scope.Name(v)] = s.stack.Value(v).Big()
	}
	for i, r := range s.heap {
		m.Heap[i] = Run{r.from.Big(), r.to.Sub(pb.N(1)).Big(), r.value.Big()}
	}
	return m
}

// state checks a caller's model, which must give values to vars.
func (m *Model) state(scope *symheap.Scope, vars symheap.Vars) (state, error) {
	natural := func(n *big.Int) bool { return n != nil && n.Sign() >= 0 }
	s := state{stack: pb.NewModel()}
	for v := range vars.All() {
		value := m.Stack[scope.Name(v)]
		if !natural(value) {
			return s, fmt.Errorf("the model's stack has no natural number for %s", scope.Name(v))
		}
		s.stack.Set(v, pb.FromBig(value))
	}
	for _, r := range m.Heap {
		if !natural(r.From) || !natural(r.To) || !natural(r.Value) || r.To.Cmp(r.From) < 0 {
			return s, fmt.Errorf("the model's run from %v to %v, of %v, is backwards or not natural", r.From, r.To, r.Value)
		}
		s.heap = append(s.heap, run{pb.FromBig(r.From), pb.FromBig(r.To).Add(pb.N(1)), pb.FromBig(r.Value)})
	}
	slices.SortFunc(s.heap, func(a, b run) int { return a.from.Cmp(b.from) })
	for i := 1; i < len(s.heap); i++ {
		if s.heap[i].from.Less(s.heap[i-1].to) {
			return s, errors.New("the model's runs overlap")
		}
	}
	return s, nil
}
