package workload

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// A Case is a query with the answer that it has by construction.
type Case struct {
	Name, Query, Result string
}

// Wide returns queries whose left side has n arrays, for an even n above 2.
func Wide(n int) []Case {
	random := rand.New(rand.NewPCG(uint64(n), 0))
	loose := func(name string) func(int) string {
		return func(i int) string { return fmt.Sprintf("array(%[1]s%[2]d, %[1]s%[2]d + %[1]s_size%[2]d)", name, i) }
	}
	links := func(step int) func(int) string {
		return func(i int) string { return fmt.Sprintf("array(x%d, x%d - 1)", step*i, step*i+step) }
	}
	heap := func(count int, atom func(int) string) string {
		atoms := make([]string, count)
		for i, j := range random.Perm(count) {
			atoms[i] = atom(j)
		}
		return strings.Join(atoms, " * ")
	}
	unrelated, chain := heap(n, loose("p")), heap(n, links(1))
	wide := func(kind, name, result string, sides ...string) Case {
		name = fmt.Sprint(name, "_", n)
		return Case{name, fmt.Sprintf("%s %s { %s }", kind, name, strings.Join(sides, " |= ")), result}
	}
	return []Case{
		wide("sat", "loose", "sat", unrelated),
		wide("entail", "reordered", "valid", unrelated, heap(n, loose("p"))),
		wide("entail", "merged", "valid", chain, heap(n/2, links(2))),
		wide("entail", "merged_short", "invalid", chain, heap(n/2-1, links(2))),
		wide("biabduce", "shared_half", "solved", unrelated, heap(n/2, loose("p"))+" * "+heap(n/2, loose("q"))),
	}
}

// Verifier returns entailments as a program verifier produces them: a list of
// n nodes, known through equalities, against a disjunction with bound variables.
func Verifier(n int) []Case {
	var facts, left []string
	for i := range n {
		facts = append(facts, fmt.Sprintf("next%d = node%d", i, i+1), fmt.Sprintf("size%d = len%[1]d + 1", i))
		left = append(left, fmt.Sprintf("node%[1]d |-> next%[1]d * array(node%[1]d, 1, size%[1]d)", i))
	}
	list := func(length int) string {
		bound, pure, atoms := []string{"p0"}, []string{"p0 = node0"}, []string(nil)
		for i := range length {
			bound = append(bound, fmt.Sprint("p", i+1), fmt.Sprint("end", i))
			pure = append(pure, fmt.Sprintf("end%[1]d = p%[1]d + len%[1]d + 1", i))
			atoms = append(atoms, fmt.Sprintf("p%[1]d |-> p%[2]d * array(p%[1]d + 1, end%[1]d)", i, i+1))
		}
		return draft{bound, pure, atoms}.String()
	}
	query := func(name, result string, lengths ...int) Case {
		options := []string{"node0 = 0"}
		for _, length := range lengths {
			options = append(options, list(length))
		}
		name = fmt.Sprint(name, "_", n)
		text := fmt.Sprintf("entail %s { %v |= %s }", name, draft{pure: facts, atoms: left}, strings.Join(options, " || "))
		return Case{name, text, result}
	}
	return []Case{query("list", "valid", 1, n-1, n), query("list_short", "invalid", 1, n-1)}
}
