package asl

import (
	"errors"
	"flag"
	"fmt"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/antiframe/antiframe/internal/judge"
	"github.com/antiframe/antiframe/internal/symheap"
	"github.com/antiframe/antiframe/internal/workload"
)

var (
	randomQueries = flag.Int("queries", 3000, "how many random queries to judge")
	randomSeed    = flag.Uint64("seed", 1, "the seed of the random queries")
)

func newSolver(t testing.TB, options Options) *Solver {
	t.Helper()
	s, err := NewSolver(options)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { s.Close() })
	return s
}

func parseQuery(t testing.TB, text string) (q Query) {
	t.Helper()
	for parsed, err := range Parse("test", strings.NewReader(text)) {
		if q = parsed; err != nil {
			t.Fatal(err)
		}
	}
	return q
}

func parseHeap(t testing.TB, text string) Heap {
	t.Helper()
	h, err := ParseHeap(text)
	if err != nil {
		t.Fatal(err)
	}
	return h
}

// verdict answers a query in the words of the command line.
func verdict(t testing.TB, s *Solver, q Query) string {
	t.Helper()
	var words [2]string
	var positive bool
	var err error
	switch q.Kind {
	case Sat:
		var m *Model
		m, err = s.Sat(t.Context(), q.Left)
		words, positive = [2]string{"sat", "unsat"}, m != nil
	case Entail:
		positive, _, err = s.Entails(t.Context(), q.Left, q.Right...)
		words = [2]string{"valid", "invalid"}
	case Biabduce:
		_, err = s.Biabduce(t.Context(), q.Left, q.Right[0])
		words, positive = [2]string{"solved", "no-solution"}, err == nil
	case Compose:
		_, err = s.Compose(t.Context(), q.Steps...)
		words, positive = [2]string{"composed", "no-solution"}, err == nil
	}
	switch _, none := errors.AsType[*NoSolutionError](err); {
	case errors.Is(err, ErrUndecided):
		return "unknown"
	case err != nil && !none:
		t.Fatalf("%s: %v", q.Name, err)
	case positive:
		return words[0]
	}
	return words[1]
}

func TestRandomQueriesAgreeWithBruteForce(t *testing.T) {
	s, tally := newSolver(t, Options{}), map[string]int{}
	for text := range workload.Random(*randomSeed, *randomQueries) {
		q := parseQuery(t, text)
		tally[verdict(t, s, q)]++
		judges := map[Kind]func(*testing.T, *Solver, Query) error{Sat: judgeSat, Entail: judgeEntailment, Biabduce: judgeBiabduction}
		if err := judges[q.Kind](t, s, q); err != nil && !errors.Is(err, ErrUndecided) {
			t.Errorf("%s\n%v", text, err)
		}
	}
	t.Log(tally)
	if tally["unknown"] > *randomQueries/25 {
		t.Errorf("too many queries are undecided: %v", tally)
	}
}

func judgeSat(t *testing.T, s *Solver, q Query) error {
	m, err := s.Sat(t.Context(), q.Left)
	if m != nil {
		return judgeModel(m, q.Left)
	}
	if st, heap := smallCountermodel(4, q.Left); st != nil {
		return fmt.Errorf("unsat, but %v, %v is a model", st, heap)
	}
	return err
}

func judgeModel(m *Model, satisfied Heap, falsified ...Heap) error {
	st, heap := expand(m)
	if !models(st, heap, satisfied) || slices.ContainsFunc(falsified, func(b Heap) bool { return models(st, heap, b) }) {
		return fmt.Errorf("the model %v is wrong", m)
	}
	return nil
}

func judgeEntailment(t *testing.T, s *Solver, q Query) error {
	valid, m, err := s.Entails(t.Context(), q.Left, q.Right...)
	if err != nil {
		return err
	}
	if !valid {
		return judgeModel(m, q.Left, q.Right...)
	}
	if st, heap := smallCountermodel(3, q.Left, q.Right...); st != nil {
		return fmt.Errorf("valid, but %v, %v is a countermodel", st, heap)
	}
	return nil
}

// judgeBiabduction checks the first few solutions and, if those are all, that they cover every small stack.
func judgeBiabduction(t *testing.T, s *Solver, q Query) error {
	const checked, listed = 2, 30
	a, b := q.Left, q.Right[0]
	var regions []Heap
	for solution, err := range s.Solutions(t.Context(), a, b) {
		if _, none := errors.AsType[*NoSolutionError](err); none {
			break
		} else if err != nil || len(regions) == listed {
			return err
		}
		if regions = append(regions, star(a, solution.Antiframe)); len(regions) <= checked {
			if err := judgeSolution(a, b, solution); err != nil {
				return fmt.Errorf("X = %v, Y = %v: %w", solution.Antiframe, solution.Frame, err)
			}
		}
	}
	for st := range stacks(3, a, b) {
		if reconcilable(st, a, b) && !slices.ContainsFunc(regions, func(region Heap) bool { return admits(region, st) }) {
			return fmt.Errorf("none of %d solutions covers %v", len(regions), st)
		}
	}
	return nil
}

// admits reports whether h has a model with this stack, for some values of the variables that it lacks.
func admits(h Heap, s stack) bool {
	for v := range symheap.Free(h.scoped.Heap).All() {
		if _, ok := s[h.scoped.Scope.Name(v)]; !ok {
			h.scoped.Bound = append(slices.Clip(h.scoped.Bound), v)
		}
	}
	for range footprints(h, s, 16) {
		return true
	}
	return false
}

func judgeSolution(a, b Heap, solution Solution) error {
	have, want := star(a, solution.Antiframe), star(b, solution.Frame)
	if err := judgeModel(solution.Model, have); err != nil {
		return err
	}
	if st, heap := smallCountermodel(2, have, want); st != nil {
		return fmt.Errorf("A * X does not entail B * Y at %v, %v", st, heap)
	}
	if st, heap := expand(solution.Model); !models(st, heap, want) {
		return fmt.Errorf("the model %v does not satisfy B * Y", solution.Model)
	}
	return nil
}

// z3 decides the paper's encodings, which the procedures do not use.
func TestRandomQueriesAgreeWithZ3(t *testing.T) {
	const batch = 1000
	z3, s := judge.Need(t, "z3"), newSolver(t, Options{})
	compared := 0
	for queries := range slices.Chunk(slices.Collect(workload.Random(*randomSeed, *randomQueries)), batch) {
		var script strings.Builder
		var texts []string
		for _, text := range queries {
			if encoded, err := parseQuery(t, text).SMTLIB(); err == nil {
				logic, body, _ := strings.Cut(encoded, "\n")
				if logic == "(set-logic LIA)" {
					body = strings.Replace(body, "(check-sat)", "(check-sat-using (then simplify qsat))", 1)
				}
				fmt.Fprintf(&script, "(push)%s(pop)\n", body)
				texts = append(texts, text)
			}
		}
		for i, answer := range askZ3(t, z3, script.String(), len(texts)) {
			ours := verdict(t, s, parseQuery(t, texts[i]))
			if answer == "unknown" {
				continue
			}
			if compared++; ours == "unknown" || slices.Contains([]string{"sat", "invalid", "solved"}, ours) != (answer == "sat") {
				t.Errorf("%s\nis %s, but its encoding is %s", texts[i], ours, answer)
			}
		}
	}
	t.Logf("z3 judged %d of %d queries", compared, *randomQueries)
	if compared < *randomQueries*3/4 {
		t.Error("too few")
	}
}

func askZ3(t *testing.T, z3, script string, questions int) []string {
	cmd := exec.CommandContext(t.Context(), z3, "-in", "-t:2000")
	cmd.Stdin = strings.NewReader(script)
	out, _ := cmd.Output() // a question that times out sets the exit status
	answers := strings.Fields(string(out))
	if len(answers) != questions {
		t.Fatalf("z3 gave %d words for %d questions:\n%.500s", len(answers), questions, out)
	}
	return answers
}
