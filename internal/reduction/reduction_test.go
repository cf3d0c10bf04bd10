package reduction

import (
	"errors"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/antiframe/antiframe/asl"
)

// ask reports whether the instance's query is sat, valid or solved.
func ask(t *testing.T, problem Instance, kind string) (asl.Query, bool) {
	t.Helper()
	text, err := problem.Query(kind, "test")
	if err != nil {
		t.Fatal(err)
	}
	var q asl.Query
	for q, err = range asl.Parse("test", strings.NewReader(text)) {
		if err != nil {
			t.Fatal(err)
		}
	}
	solver, _ := asl.NewSolver(asl.Options{})
	var yes bool
	switch q.Kind {
	case asl.Sat:
		var m *asl.Model
		m, err = solver.Sat(t.Context(), q.Left)
		yes = m != nil
	case asl.Entail:
		yes, _, err = solver.Entails(t.Context(), q.Left, q.Right...)
	default:
		_, err = solver.Biabduce(t.Context(), q.Left, q.Right[0])
		yes = err == nil
	}
	if _, none := errors.AsType[*asl.NoSolutionError](err); err != nil && !none {
		t.Fatalf("%s%v", text, err)
	}
	return q, yes
}

func demandTwoVariableForm(t *testing.T, q asl.Query) {
	t.Helper()
	for _, h := range append(q.Right, q.Left) {
		if !h.TwoVariableForm() {
			t.Errorf("%v is not in two-variable form", h)
		}
	}
}

// partitions tries every pair of partners for the first number.
func partitions(numbers []int64, bound int64) bool {
	for i := 1; i < len(numbers); i++ {
		for j := i + 1; j < len(numbers); j++ {
			if numbers[0]+numbers[i]+numbers[j] == bound && partitions(slices.Concat(numbers[1:i], numbers[i+1:j], numbers[j+1:]), bound) {
				return true
			}
		}
	}
	return len(numbers) == 0
}

// Lemma 4.9, Theorem 5.17 and Theorem 6.8.
func TestPartitionQueriesAnswerTheSourceProblem(t *testing.T) {
	outcomes := map[bool]int{}
	for seed := range uint64(36) {
		p, err := RandomPartition(seed, 1+int(seed%6), 100)
		if err != nil {
			t.Fatal(err)
		}
		exists := partitions(p.numbers, p.bound)
		outcomes[exists]++
		for kind, want := range map[string]bool{"sat": exists, "biabduce": exists, "entail": !exists} {
			q, got := ask(t, p, kind)
			if demandTwoVariableForm(t, q); got != want {
				t.Errorf("%s of %v: got %v", kind, p.numbers, got)
			}
		}
	}
	if min(outcomes[true], outcomes[false]) < 5 {
		t.Errorf("the instances are one-sided: %v", outcomes)
	}
}

// wins plays the game: the leaves come first in vertices, and are the opponent's to colour.
func wins(g Graph, vertices []int, colours map[int]int) bool {
	if len(vertices) == 0 {
		return !slices.ContainsFunc(g.edges, func(e Edge) bool { return colours[e[0]] == colours[e[1]] })
	}
	opponent := g.degree[vertices[0]] == 1
	for colour := range 3 {
		if colours[vertices[0]] = colour; wins(g, vertices[1:], colours) != opponent {
			return !opponent
		}
	}
	return opponent
}

// Lemma 5.20 and Lemma 6.7.
func TestColouringQueriesAnswerTheSourceProblem(t *testing.T) {
	outcomes := map[bool]int{}
	for seed := range uint64(24) {
		g, err := RandomGraph(seed, 7+int(seed%3), 1+int(seed%4))
		if err != nil {
			t.Fatal(err)
		}
		vertices := slices.SortedFunc(maps.Keys(g.degree), func(v, w int) int { return g.degree[v] - g.degree[w] })
		want := wins(g, vertices, map[int]int{})
		outcomes[want]++
		entailment, valid := ask(t, g, "entail")
		demandTwoVariableForm(t, entailment)
		if _, solved := ask(t, g, "biabduce"); valid != want || solved != want {
			t.Errorf("%v: valid is %v and solved is %v, want %v", g, valid, solved, want)
		}
	}
	if min(outcomes[true], outcomes[false]) < 5 {
		t.Errorf("the instances are one-sided: %v", outcomes)
	}
}
