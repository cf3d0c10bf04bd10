package asl_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math/big"
	"strings"

	"github.com/antiframe/antiframe/asl"
)

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

// The paper's Example 2.1: what memcpy needs beyond what memmove leaves.
func Example() {
	solver := must(asl.NewSolver(asl.Options{}))
	defer solver.Close()

	a := must(asl.ParseHeap("k < n : array(b, 0, k - 1) * array(b, k, n - 1)"))
	b := must(asl.ParseHeap("array(m, 0, k - 1) * array(b, 0, k - 1)"))
	solution := must(solver.Biabduce(context.Background(), a, b))
	fmt.Println("antiframe:", solution.Antiframe)
	fmt.Println("frame:", solution.Frame)
	// Output:
	// antiframe: array(m, 0, k - 1)
	// frame: array(b, k, n - 1)
}

func ExampleParseHeap() {
	fmt.Println(must(asl.ParseHeap("∃y. 0 < y ≤ 0x10 : x ↦ y")))
	_, err := asl.ParseHeap("array(a b)")
	fmt.Println(err)
	// Output:
	// exists y. 0 < y & y <= 16 : x |-> y
	// heap:1:9: expected ",", found "b"
	//     array(a b)
	//             ^
}

func ExampleParse() {
	file := strings.NewReader("sat one { x |-> 1 }\nentail two { x |-> 1 |= array(x, x) }")
	for query, err := range asl.Parse("queries.asl", file) {
		fmt.Println(query.Kind, query.Name, query.Left, query.Right, err)
	}
	// Output:
	// sat one x |-> 1 [] <nil>
	// entail two x |-> 1 [array(x, x)] <nil>
}

func ExampleSolver_Sat() {
	solver := must(asl.NewSolver(asl.Options{}))
	fmt.Println(must(solver.Sat(context.Background(), must(asl.ParseHeap("x <= 10 : array(0, 9) * x |-> 7")))))
	// Output: x = 10 : [0..9] = 0, [10] = 7
}

func ExampleSolver_Satisfies() {
	solver := must(asl.NewSolver(asl.Options{}))
	model := &asl.Model{
		Stack: map[string]*big.Int{"x": big.NewInt(4)},
		Heap:  []asl.Run{{From: big.NewInt(4), To: big.NewInt(4), Value: big.NewInt(6)}},
	}
	fmt.Println(solver.Satisfies(context.Background(), model, must(asl.ParseHeap("exists half. x |-> 2half"))))
	// Output: true <nil>
}

func ExampleSolver_Entails() {
	solver := must(asl.NewSolver(asl.Options{}))
	whole := must(asl.ParseHeap("array(a, b)"))
	split := must(asl.ParseHeap("exists m. array(a, m) * array(m + 1, b)"))
	fmt.Println(solver.Entails(context.Background(), whole, split))
	// Output: false a = 0, b = 0 : [0] = 0 <nil>
}

func ExampleSolver_Biabduce() {
	solver := must(asl.NewSolver(asl.Options{}))
	_, err := solver.Biabduce(context.Background(), must(asl.ParseHeap("array(x, x)")), must(asl.ParseHeap("x |-> 0")))
	if none, ok := errors.AsType[*asl.NoSolutionError](err); ok {
		fmt.Println(none.Reason)
	}
	// Output: no stack allows this: x |-> 0 on the right must lie outside array(x, x) on the left, whose contents are unknown
}

func ExampleSolver_Solutions() {
	solver := must(asl.NewSolver(asl.Options{}))
	a, b := must(asl.ParseHeap("x |-> u")), must(asl.ParseHeap("y |-> v"))
	for solution, err := range solver.Solutions(context.Background(), a, b) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("X = %v, Y = %v\n", solution.Antiframe, solution.Frame)
	}
	// Output:
	// X = y |-> v, Y = x |-> u
	// X = x = y & u = v : emp, Y = emp
}

func ExampleSolver_Compose() {
	solver := must(asl.NewSolver(asl.Options{}))
	first, second := must(asl.ParseHeap("array(a, 1, 1)")), must(asl.ParseHeap("array(a, 2, 2)"))
	fmt.Println(must(solver.Compose(context.Background(),
		asl.Triple{Pre: first, Name: "C1", Post: first},
		asl.Triple{Pre: second, Name: "C2", Post: second})))
	// Output: { array(a, 1, 2) } C1_C2 { array(a, 1, 2) }
}

func ExampleSolver_Place() {
	solver := must(asl.NewSolver(asl.Options{}))
	heap := must(asl.ParseHeap("a = 4 & n = 3 : array(a, 0, n - 1)"))
	model := must(solver.Sat(context.Background(), heap))
	block := must(solver.Place(context.Background(), model, heap))[0][0]
	fmt.Println(block.First, "is", block.From, "and", block.Last, "is", block.To)
	// Output: a is 4 and a + n - 1 is 6
}

func ExampleHeap_TwoVariableForm() {
	fmt.Println(must(asl.ParseHeap("x <= y + 2 : array(a, 0, j)")).TwoVariableForm())
	// Output: true
}

func ExampleQuery_SMTLIB() {
	query := asl.Query{Kind: asl.Sat, Left: must(asl.ParseHeap("x |-> 0 * y |-> 0"))}
	fmt.Print(must(query.SMTLIB()))
	// Output:
	// (set-logic QF_LIA)
	// (declare-const x Int)
	// (declare-const y Int)
	// (assert (and (<= 0 x) (<= 0 y)))
	// (assert (or (<= (+ x 1) y) (<= (+ y 1) x)))
	// (check-sat)
}
