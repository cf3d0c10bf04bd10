package asl

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/antiframe/antiframe/internal/symheap"
	"github.com/antiframe/antiframe/internal/workload"
)

func sides(t *testing.T, problem string) (a, b Heap) {
	left, right, _ := strings.Cut(problem, "|=")
	return parseHeap(t, left), parseHeap(t, right)
}

func TestTheFirstSolutionIsTheNaturalOne(t *testing.T) {
	s := newSolver(t, Options{})
	for _, c := range [][3]string{
		{"array(a, b) * array(c, d) |= array(e, f) * array(g, h)", "array(e, f) * array(g, h)", "array(a, b) * array(c, d)"},
		{"x |-> u |= x |-> v", "u = v : emp", "emp"},
		{"array(a, b) |= p |-> 0", "p |-> 0", "array(a, b)"},
		{"array(1, 3) |= array(0, 3)", "array(0, 0)", "emp"},
		{"array(a, 0, n - 1) |= array(a, 0, k - 1)", "0 < k & k < n : emp", "array(a, k, n - 1)"},
		{"array(a, 5, 6) |= 9 < j : array(a, 4, j)", "9 < j : array(a, 4, 4) * array(a, 7, j)", "emp"},
		{"array(a, 0, 3) * c |-> 0 |= exists z. array(z, z + 3)", "emp", "c |-> 0"},
		{"x |-> p |= exists y. x |-> y * array(y, y + 3)", "array(p, p + 3)", "emp"},
		{"y < 2 |= exists y. y <= 3 : x |-> y", "y' <= 3 : x |-> y'", "emp"},
		{"exists v. x |-> v |= y |-> 0", "y |-> 0", "exists v. x |-> v"},
		{"exists v. v < n : x |-> v |= exists u. u < 10 : x |-> u", "n <= 10 : emp", "emp"},
		{"exists z. n <= z : array(x, z) |= array(x, x)", "x < n : emp", "exists z. array(x + 1, z)"},
		{"exists z. array(x, z) |= array(x, 0, 3)", "array(x, 1, 3)", "emp"},
		{"exists z. z <= 9 : array(z, z + 9) |= array(9, 9)", "emp", "exists first last first' last'. array(first, last) * array(first', last')"},
	} {
		a, b := sides(t, c[0])
		got, err := s.Biabduce(t.Context(), a, b)
		if err != nil || got.Antiframe.String() != c[1] || got.Frame.String() != c[2] {
			t.Errorf("%s: got %v and %v (%v), want %s and %s", c[0], got.Antiframe, got.Frame, err, c[1], c[2])
		}
	}
}

func TestSolutionsAreMergedAsFarAsAConjunctionAllows(t *testing.T) {
	s := newSolver(t, Options{})
	for problem, want := range map[string]int{
		"array(a, b) |= array(c, d)":                     10, // Allen's 13 relations, of which 4 are apart
		"array(a, 0, n - 1) |= array(a, i, i)":           5,
		"x |-> u |= y |-> v":                             2,
		"array(a, b) |= x |-> u":                         1,
		"emp |= array(a, b) * array(c, d) * array(e, f)": 1,
	} {
		got := 0
		a, b := sides(t, problem)
		for _, err := range s.Solutions(t.Context(), a, b) {
			if got++; err != nil {
				t.Fatal(err)
			}
		}
		if got != want {
			t.Errorf("%s: %d solutions, want %d", problem, got, want)
		}
	}
}

func TestNoSolutionNamesWhatClashes(t *testing.T) {
	s := newSolver(t, Options{})
	for problem, want := range map[string]string{
		"x |-> 1 * y |-> 2 |= y |-> 3":     "y |-> 2 on the left and y |-> 3 on the right must hold the same value",
		"array(x, x) * p |-> 0 |= x |-> y": "x |-> y on the right must lie outside array(x, x) on the left",
		"x < y |= y < x":                   "x < y on the left must hold; y < x on the right must hold",
		"emp |= x |-> 1 * array(x, x + 1)": "x |-> 1 and array(x, x + 1) on the right must not overlap",
		"array(3, 2) |= emp":               "array(3, 2) on the left must not be empty",
		"x = 0 |= x - 1 |-> 0":             "x - 1 |-> 0 on the right must have no negative address",
	} {
		a, b := sides(t, problem)
		_, err := s.Biabduce(t.Context(), a, b)
		if none, ok := errors.AsType[*NoSolutionError](err); !ok || !strings.Contains(none.Reason, want) {
			t.Errorf("%s: got %v, want %q", problem, err, want)
		}
	}
}

// forEachSolved calls check for the random quantifier-free problems that have a solution.
func forEachSolved(t *testing.T, s *Solver, check func(a, b Heap, solution Solution)) {
	checked := 0
	for text := range workload.Random(2, 3000) {
		if q := parseQuery(t, text); q.Kind == Biabduce && !strings.Contains(text, "exists") {
			if solution, err := s.Biabduce(t.Context(), q.Left, q.Right[0]); err == nil {
				check(q.Left, q.Right[0], solution)
				checked++
			}
		}
	}
	if checked < 100 {
		t.Errorf("only %d problems were solved", checked)
	}
}

// asksOnlyForNeededMemory looks, among small stacks, for a cell of X that B lacks.
func asksOnlyForNeededMemory(most int64, a, x, b Heap) bool {
	for st := range stacks(most, a, x, b) {
		for range footprints(star(a, x), st, most) {
			asked, needed := newBrute(x, st).footprint(), newBrute(b, st).footprint()
			for cell := range asked {
				if _, ok := needed[cell]; !ok {
					return false
				}
			}
		}
	}
	return true
}

func TestTheAntiframeHoldsOnlyNeededMemoryAndNeededFacts(t *testing.T) {
	s := newSolver(t, Options{})
	forEachSolved(t, s, func(a, b Heap, solution Solution) {
		x := solution.Antiframe
		if !asksOnlyForNeededMemory(5, a, x, b) || len(solution.Frame.scoped.Pure) > 0 {
			t.Errorf("%v |= %v: X = %v holds memory that B does not ask for, or Y = %v has facts", a, b, x, solution.Frame)
		}
		for i, fact := range x.scoped.Pure {
			weaker := newHeap(x.scoped.Scope, symheap.Heap{Pure: slices.Delete(slices.Clone(x.scoped.Pure), i, i+1), Atoms: x.scoped.Atoms})
			if valid, _, _ := s.Entails(t.Context(), star(a, weaker), star(b, solution.Frame)); valid && asksOnlyForNeededMemory(5, a, weaker, b) {
				t.Errorf("%v |= %v: X = %v can do without %s", a, b, x, x.scoped.Scope.Fact(fact))
			}
		}
	})
}

func TestACheckedCandidateKeepsTheFactsThatHoldItWithinTheRightSide(t *testing.T) {
	a, b := sides(t, "exists z w. w <= b + 1 : array(b + 1, z) * array(a, 0, 2) |= array(b + a, 0, 2) * array(a, a)")
	solution, err := newSolver(t, Options{}).Biabduce(t.Context(), a, b)
	if err != nil || !asksOnlyForNeededMemory(8, a, solution.Antiframe, b) {
		t.Errorf("got X = %v (%v)", solution.Antiframe, err)
	}
}

func TestTotalOrderGivesSolutionsThatTheWeakOnesAdmit(t *testing.T) {
	weak := newSolver(t, Options{})
	forEachSolved(t, newSolver(t, Options{TotalOrder: true}), func(a, b Heap, total Solution) {
		if err := judgeSolution(a, b, total); err != nil {
			t.Errorf("%v |= %v: X = %v: %v", a, b, total.Antiframe, err)
		}
		solution, _ := weak.Biabduce(t.Context(), a, b)
		if valid, m, _ := weak.Entails(t.Context(), star(a, total.Antiframe), star(a, solution.Antiframe)); !valid {
			t.Errorf("%v |= %v: X = %v is narrower than its seed at %v", a, b, solution.Antiframe, m)
		}
	})
}

func TestClashingBindersGetPrimesAndThenNumbers(t *testing.T) {
	step := Triple{Post: parseHeap(t, "exists p. p |-> 0")}
	got, err := newSolver(t, Options{}).Compose(t.Context(), slices.Repeat([]Triple{step}, 6)...)
	if want := ". p'5 |-> 0 * p'4 |-> 0 * p''' |-> 0 * p'' |-> 0 * p' |-> 0 * p |-> 0"; err != nil || !strings.HasSuffix(got.Post.String(), want) {
		t.Errorf("got %v (%v), want it to end with %s", got.Post, err, want)
	}
}

func TestCompositionMergesArraysAndKeepsWhatThatWouldLose(t *testing.T) {
	s := newSolver(t, Options{})
	for steps, want := range map[string]string{
		"{ array(a, m) } f { array(a, m) } { array(m + 1, b) } g { array(m + 1, b) }":     "{ a <= m & m < b : array(a, b) } f_g { a <= m & m < b : array(a, b) }",
		"{ emp } new { exists p. r |-> p * array(p, p + 3) } { q |-> 0 } set { q |-> 1 }": "{ q |-> 0 } new_set { exists p. q |-> 1 * r |-> p * array(p, p + 3) }",
		"{ x |-> u } f { x |-> u } { x |-> 5 } g { emp }":                                 "{ u = 5 : x |-> u } f_g { u = 5 : emp }",
	} {
		got, err := s.Compose(t.Context(), parseQuery(t, "compose c {"+steps+"}").Steps...)
		if err != nil || got.String() != want {
			t.Errorf("%s:\n got %v (%v)\nwant %s", steps, got, err, want)
		}
	}
}
