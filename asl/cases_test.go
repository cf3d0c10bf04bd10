package asl

import (
	"fmt"
	"math/big"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/antiframe/antiframe/internal/judge"
	"github.com/antiframe/antiframe/internal/workload"
)

var wanted = regexp.MustCompile(`(?m)^\w+ (\w+) .*# want (\S+)$`)

// tooSlow has the query that each outside engine does not answer in a second.
var tooSlow = map[string]string{"z3": "far_solution", "cvc5": "unbounded_without_integers"}

// Each query in testdata has its answer in a comment on its first line.
func TestEveryEngineGivesTheRecordedAnswers(t *testing.T) {
	paths, _ := filepath.Glob("testdata/*.asl")
	for _, engine := range []string{"native", "z3", "cvc5"} {
		t.Run(engine, func(t *testing.T) {
			if engine != "native" {
				judge.Need(t, engine)
			}
			s := newSolver(t, Options{Engine: engine})
			for _, path := range paths {
				checkRecordedAnswers(t, s, path)
			}
		})
	}
}

func checkRecordedAnswers(t *testing.T, s *Solver, path string) {
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	want := map[string]string{}
	for _, match := range wanted.FindAllStringSubmatch(string(text), -1) {
		want[match[1]] = match[2]
	}
	for q, err := range Parse(path, strings.NewReader(string(text))) {
		if err != nil {
			t.Fatal(err)
		}
		if q.Name == tooSlow[s.options.Engine] {
			continue
		}
		if got := verdict(t, s, q); got != want[q.Name] {
			t.Errorf("%s: got %s, want %s", q.Name, got, want[q.Name])
		}
	}
}

func TestWideAndVerifierQueriesGetTheirKnownAnswers(t *testing.T) {
	s := newSolver(t, Options{})
	for _, c := range slices.Concat(workload.Wide(4), workload.Wide(1000), workload.Verifier(12)) {
		if got := verdict(t, s, parseQuery(t, c.Query)); got != c.Result {
			t.Errorf("%s: got %s, want %s", c.Name, got, c.Result)
		}
	}
}

// Remark 4.7: each array is at least twice as long as the one before.
func TestModelsMayBeExponentiallyLarge(t *testing.T) {
	facts, atoms := []string{"d0 = 1"}, []string{"array(d0, 0, d0)"}
	for i := 1; i <= 100; i++ {
		facts, atoms = append(facts, fmt.Sprintf("d%d < d%d", i-1, i)), append(atoms, fmt.Sprintf("array(d%[1]d, 0, d%[1]d)", i))
	}
	m, err := newSolver(t, Options{}).Sat(t.Context(), parseHeap(t, strings.Join(facts, " & ")+" : "+strings.Join(atoms, " * ")))
	if err != nil || m == nil || m.Stack["d100"].BitLen() <= 100 {
		t.Errorf("got %v, %v", m, err)
	}
}

func TestOrdersOfAtomsAreNotEnumerated(t *testing.T) {
	var inWindow, cells, inPairs, pairs, halves []string
	for i := range 14 {
		inWindow, cells = append(inWindow, fmt.Sprintf("x%d < 14", i)), append(cells, fmt.Sprintf("x%d |-> 0", i))
		inPairs = append(inPairs, fmt.Sprintf("%[2]d <= x%[1]d != y%[1]d <= %[3]d & x%[1]d <= %[3]d & %[2]d <= y%[1]d", i, 3*i, 3*i+1))
		pairs, halves = append(pairs, fmt.Sprintf("array(%d, 0, 1)", 3*i)), append(halves, fmt.Sprintf("x%[1]d |-> _ * y%[1]d |-> _", i))
	}
	for name, parts := range map[string][3][]string{
		"14! orders on the left":   {inWindow, cells, {"array(0, 13)"}},
		"2^14 orders on the right": {inPairs, pairs, halves},
	} {
		text := fmt.Sprintf("entail e { %s : %s |= %s }", strings.Join(parts[0], " & "), strings.Join(parts[1], " * "), strings.Join(parts[2], " * "))
		if got := verdict(t, newSolver(t, Options{}), parseQuery(t, text)); got != "valid" {
			t.Errorf("%s: %s", name, got)
		}
	}
}

func TestBoundAddressesAreMatchedByWhatTheAtomsHold(t *testing.T) {
	var bound, left, right []string
	for i := range 24 {
		bound = append(bound, fmt.Sprintf("p%[1]d q%[1]d", i))
		left = append(left, fmt.Sprintf("x%[1]d |-> v%[1]d * array(y%[1]d, 0, n%[1]d)", i))
		right = append(right, fmt.Sprintf("p%[1]d |-> v%[1]d * array(q%[1]d, 0, n%[1]d)", i))
	}
	slices.Reverse(right)
	text := fmt.Sprintf("entail e { %s |= exists %s. %s }", strings.Join(left, " * "), strings.Join(bound, " "), strings.Join(right, " * "))
	if got := verdict(t, newSolver(t, Options{}), parseQuery(t, text)); got != "valid" {
		t.Error(got)
	}
}

func TestSatisfiesRefusesMalformedModels(t *testing.T) {
	n := big.NewInt
	stack := map[string]*big.Int{"x": n(1)}
	for name, m := range map[string]Model{
		"missing variable":  {},
		"negative variable": {Stack: map[string]*big.Int{"x": n(-1)}},
		"backward run":      {stack, []Run{{n(2), n(1), n(0)}}},
		"run without value": {stack, []Run{{n(1), n(1), nil}}},
		"overlapping runs":  {stack, []Run{{n(1), n(4), n(0)}, {n(0), n(1), n(0)}}},
	} {
		if _, err := newSolver(t, Options{}).Satisfies(t.Context(), &m, parseHeap(t, "x |-> 0")); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}

func TestAHeapMayStandOnBothSides(t *testing.T) {
	s := newSolver(t, Options{})
	for _, h := range []Heap{{}, parseHeap(t, "exists z. x < z : array(x, z) * y |-> z")} {
		if valid, m, err := s.Entails(t.Context(), h, h); !valid {
			t.Errorf("%v does not entail itself: %v, %v", h, m, err)
		}
	}
}

func TestOnlyDifferencesAndSimpleAtomsAreInTwoVariableForm(t *testing.T) {
	for text, want := range map[string]bool{
		"x = 3 & x <= y + 2 & y > x : 4 |-> x * array(a, 0, j) * array(a, 1, j) * array(8, j, j)": true,
		"x != y":         false,
		"x + y <= 3":     false,
		"x = 2y":         false,
		"x |-> y":        false,
		"4 |-> x + 1":    false,
		"array(a, b)":    false,
		"array(a, 2, j)": false,
		"array(a, i, i)": false,
	} {
		if got := parseHeap(t, text).TwoVariableForm(); got != want {
			t.Errorf("%s: got %v", text, got)
		}
	}
}

// With this many atoms and runs, bound variables are confined to the heap lazily.
func TestBoundVariablesAreFoundInAWideHeap(t *testing.T) {
	const n = 100
	var m Model
	var bound, atoms []string
	for i := range int64(n) {
		m.Heap = append(m.Heap, Run{big.NewInt(4 * i), big.NewInt(4*i + 2), big.NewInt(2 * i)})
		bound = append(bound, fmt.Sprintf("z%[1]d v%[1]d", i))
		atoms = append(atoms, fmt.Sprintf("%[2]d |-> 2v%[1]d * array(%[2]d, 1, z%[1]d)", i, 4*i))
	}
	h := parseHeap(t, "exists "+strings.Join(bound, " ")+". "+strings.Join(atoms, " * "))
	s := newSolver(t, Options{})
	for value, want := range map[int64]bool{6: true, 7: false} {
		m.Heap[n/2].Value = big.NewInt(value)
		if got, err := s.Satisfies(t.Context(), &m, h); got != want || err != nil {
			t.Errorf("with %d in the middle: got %v, %v", value, got, err)
		}
	}
}
