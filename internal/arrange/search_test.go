package arrange

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/antiframe/antiframe/internal/cover"
	pb "github.com/antiframe/antiframe/internal/presburger"
	"github.com/antiframe/antiframe/internal/symheap"
	"github.com/antiframe/antiframe/internal/symheap/syntax"
)

func parse(t *testing.T, text string) symheap.Scoped {
	t.Helper()
	h, err := syntax.Heap("test", text)
	if err != nil {
		t.Fatal(err)
	}
	return h
}

func assume(h symheap.Scoped) *Search {
	s := New(pb.NewSolver(), true)
	s.Reset(h.Scope.Len())
	s.Assume(h.Heap)
	return s
}

// eager asks the engine alone, with every pair written out.
func eager(t *testing.T, h symheap.Scoped, extra ...pb.Formula) bool {
	engine := pb.NewSolver()
	for v := range h.Scope.Len() {
		engine.Assert(pb.Ge(pb.Variable(pb.Var(v)), pb.Term{}))
	}
	for _, f := range h.Pure {
		engine.Assert(f.Formula())
	}
	for i, a := range h.Atoms {
		engine.Assert(a.WellFormed())
		for _, b := range h.Atoms[:i] {
			engine.Assert(pb.Not(cover.Overlap(a.Segment, b.Segment)))
		}
	}
	return engine.Check(t.Context(), extra...) == pb.Sat
}

// memoryMap writes blocks that nearly fill a window, with the constraints that packing reads and some that it cannot.
func memoryMap(random *rand.Rand) string {
	sizes, window := make([]int, 4+random.IntN(3)), random.IntN(3)-1
	for i := range sizes {
		sizes[i] = 1 + random.IntN(5)
		window += sizes[i]
	}
	base := []string{"0", "base", "0xFFFFFFFFFFFFFFF0", "2base"}[random.IntN(4)]
	var facts, atoms []string
	for i, size := range sizes {
		start, length, other := fmt.Sprint("a", i), fmt.Sprint(size), fmt.Sprint("a", random.IntN(len(sizes)))
		switch random.IntN(12) {
		case 0:
			facts = append(facts, fmt.Sprintf("%s = %s + %d", start, base, random.IntN(window)))
		case 1:
			facts = append(facts, fmt.Sprintf("%s = %dk%d", start, 2+random.IntN(3), i))
		case 2:
			facts = append(facts, fmt.Sprintf("%s + %d <= %s", start, random.IntN(7)-2, other))
		case 3:
			start = fmt.Sprintf("%s + %d%s", base, 1+random.IntN(2), start)
		case 4:
			length = fmt.Sprint("n", i)
			facts = append(facts, fmt.Sprintf("%s >= %d", length, size))
		case 5:
			facts = append(facts, fmt.Sprintf("%s != %s + %d", other, start, size))
		}
		facts = append(facts, fmt.Sprintf("%[1]s <= %[2]s & %[2]s + %[3]d <= %[1]s + %[4]d", base, start, size, window))
		atoms = append(atoms, fmt.Sprintf("array(%s, 0, %s - 1)", start, length))
	}
	return strings.Join(facts, " & ") + " : " + strings.Join(atoms, " * ")
}

func TestShortcutsAgreeWithTheEngineOnMemoryMaps(t *testing.T) {
	random, packed := rand.New(rand.NewPCG(1, 0)), map[bool]int{}
	for range 400 {
		text := memoryMap(random)
		h := parse(t, text)
		s := assume(h)
		m, err := s.Find(t.Context(), nil)
		if want := eager(t, h); err != nil || (m != nil) != want || want && !cover.Arrange(m, h.Atoms).Disjoint() {
			t.Fatalf("%s: got %v, %v; the engine alone finds a model: %v", text, m, err, want)
		}
		if s.tight {
			packed[m != nil]++
		}
	}
	if min(packed[true], packed[false]) < 10 {
		t.Errorf("packing settled too few: %v", packed)
	}
}

func TestWhatIsObviousIsTrue(t *testing.T) {
	random, proved := rand.New(rand.NewPCG(1, 0)), 0
	fact := func() string {
		term := func() string { return fmt.Sprintf("%d%c + %d", 1+random.IntN(2), 'a'+random.IntN(4), random.IntN(3)) }
		return term() + []string{" < ", " <= ", " <= ", " = ", " != "}[random.IntN(5)] + term()
	}
	for range 3000 {
		text := strings.Join([]string{fact(), fact(), fact(), fact()}, " & ")
		h := parse(t, text)
		goal := h.Pure[3].Formula()
		if h.Pure = h.Pure[:3]; assume(h).Obvious(goal) {
			if proved++; eager(t, h, pb.Not(goal)) {
				t.Fatalf("the last of %s does not follow from the others", text)
			}
		}
	}
	if proved < 300 {
		t.Errorf("only %d were obvious", proved)
	}
}

func TestLooseBlocksNeedNoClauses(t *testing.T) {
	for _, atom := range []string{"array(p%[1]d, p%[1]d + n%[1]d)", "array(a%[1]d, b%[1]d)", "array(base + o%[1]d, 0, 7)", "x%[1]d |-> 0"} {
		atoms := make([]string, 500)
		for i := range atoms {
			atoms[i] = fmt.Sprintf(atom, i)
		}
		s := assume(parse(t, strings.Join(atoms, " * ")))
		if m, err := s.Find(t.Context(), nil); m == nil || len(s.lemmas) > 0 {
			t.Errorf("%s: found a model: %v, with %d clauses (%v)", atom, m != nil, len(s.lemmas), err)
		}
	}
}
