package smtlib

import (
	"fmt"
	"os/exec"
	"strings"
	"testing"

	"github.com/antiframe/antiframe/internal/judge"
	"github.com/antiframe/antiframe/internal/presburger"
)

func ExampleAssertions() {
	x, y := presburger.Variable(0), presburger.Variable(1)
	odd := Forall([]presburger.Var{1}, Not(Plain(presburger.Eq(x, y.Add(y)))))
	name := func(v presburger.Var) string { return []string{"x", "x'"}[v] }
	fmt.Print(Assertions(name, Plain(presburger.Lt(x, presburger.Num(-2))), odd))
	// Output:
	// (declare-const x Int)
	// (assert (<= (+ x 3) 0))
	// (assert (forall ((|x'| Int)) (not (= x (* 2 |x'|)))))
}

func TestSolversReadQuantifiersAndAwkwardNames(t *testing.T) {
	x, y := presburger.Variable(0), presburger.Variable(1)
	name := func(v presburger.Var) string { return []string{"div", "é.1", "let"}[v] }
	halves := presburger.Or(presburger.Eq(x, y.Add(y)), presburger.Eq(x, y.Add(y).Plus(1)))
	never := Forall([]presburger.Var{1}, Not(Plain(presburger.And(presburger.Bool(2), halves))))
	sentences := []Sentence{Plain(presburger.Bool(2)), Not(Forall([]presburger.Var{0}, Not(never)))}
	script := "(set-logic " + Logic(sentences...) + ")\n" + Assertions(name, sentences...) + "(check-sat)\n"
	for solver, args := range arguments {
		command := exec.Command(judge.Need(t, solver), args...)
		command.Stdin = strings.NewReader(script)
		if out, err := command.CombinedOutput(); string(out) != "unsat\n" {
			t.Errorf("%s printed %q (%v) for\n%s", solver, out, err, script)
		}
	}
}

func TestSharedPartsArePrintedOnce(t *testing.T) {
	f := presburger.Bool(0)
	for v := range presburger.Var(60) {
		f = presburger.Iff(f, presburger.Bool(v+1))
	}
	if size := len(Assertions(nil, Plain(f))); size > 10_000 {
		t.Errorf("the text has %d bytes", size)
	}
}
