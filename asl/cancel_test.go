package asl

import (
	"context"
	"errors"
	"fmt"
	"runtime/metrics"
	"strings"
	"testing"

	"github.com/antiframe/antiframe/internal/workload"
)

// A polled context asks a function, each time that it is looked at, whether it has ended.
type polled struct {
	context.Context
	ends  func() bool
	ended bool
}

func (p *polled) Err() error {
	if p.ended = p.ended || p.ends(); p.ended {
		return context.Canceled
	}
	return nil
}

// transcript returns all that a query's answer says, and the error that ends it.
func transcript(ctx context.Context, s *Solver, q Query) (string, error) {
	switch q.Kind {
	case Sat:
		m, err := s.Sat(ctx, q.Left)
		return fmt.Sprint(m), err
	case Entail:
		valid, m, err := s.Entails(ctx, q.Left, q.Right...)
		return fmt.Sprint(valid, m), err
	case Compose:
		triple, err := s.Compose(ctx, q.Steps...)
		return triple.String(), err
	}
	var solutions []Solution
	for solution, err := range s.Solutions(ctx, q.Left, q.Right[0]) {
		if solutions = append(solutions, solution); err != nil || len(solutions) == 2 {
			return fmt.Sprint(solutions), err
		}
	}
	return fmt.Sprint(solutions), nil
}

func TestAnEndedContextIsTheError(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	s, h := newSolver(t, Options{}), parseHeap(t, "array(a, b)")
	_, sat := s.Sat(ctx, h)
	_, _, entail := s.Entails(ctx, h, h)
	_, biabduce := s.Biabduce(ctx, h, h)
	_, compose := s.Compose(ctx, Triple{h, "a", h}, Triple{h, "b", h})
	for i, err := range []error{sat, entail, biabduce, compose} {
		if !errors.Is(err, context.Canceled) {
			t.Errorf("procedure %d: got %v", i, err)
		}
	}
}

func TestAContextThatEndsAtAnyPointChangesNoAnswer(t *testing.T) {
	s := newSolver(t, Options{})
	for text := range workload.Random(4, 300) {
		q := parseQuery(t, text)
		queries := []Query{q}
		if q.Kind == Biabduce {
			queries = append(queries, Query{Kind: Compose, Steps: []Triple{{Post: q.Left}, {Pre: q.Right[0], Post: q.Right[0]}}})
		}
		for _, q := range queries {
			want := fmt.Sprint(transcript(t.Context(), s, q))
			for last, ended := 0, true; ended; last += 1 + last/8 {
				polls := 0
				ctx := &polled{Context: t.Context(), ends: func() bool { polls++; return polls > last }}
				got, err := transcript(ctx, s, q)
				if ended = ctx.ended; !(ended && errors.Is(err, context.Canceled)) && fmt.Sprint(got, err) != want {
					t.Fatalf("%s\nas %s, ended after %d polls: got %s, %v; want %s", text, q.Kind, last, got, err, want)
				}
			}
		}
	}
}

// repeated joins the text for each i below n, in which # stands for i and @ for i + 1.
func repeated(n int, text, separator string) string {
	parts := make([]string, n)
	for i := range parts {
		parts[i] = strings.NewReplacer("#", fmt.Sprint(i), "@", fmt.Sprint(i+1)).Replace(text)
	}
	return strings.Join(parts, separator)
}

// Each query has a phase that is at least quadratic. Allocation stands for work, since it does not depend on the machine.
func TestWorkBetweenLooksAtTheContextStaysSmall(t *testing.T) {
	const n, mostBetween, mostInAll = 500, 4 << 20, 24 << 20
	allocated := func() uint64 {
		sample := [1]metrics.Sample{{Name: "/gc/heap/allocs:bytes"}}
		metrics.Read(sample[:])
		return sample[0].Value.Uint64()
	}
	huge := "0x" + strings.Repeat("9", 500)
	for name, text := range map[string]string{
		"solving equations": "entail e { " + repeated(n, "s@ = "+huge+" s# + 1", " & ") + " : s500 |-> 0 |= emp }",
		"translation":       "sat s { " + repeated(n, "s@ = "+huge+" s# + 1", " & ") + " & 2y = 2z + 3w & y + z = 0 & w > 0 }",
		"local search":      "sat s { " + repeated(n, "s@ > "+huge+" s#", " & ") + " }",
		"disjuncts":         "entail e { " + repeated(n, "x# |-> 0", " * ") + " |= " + repeated(n, "exists p. array(p, x#)", " || ") + " }",
		"projection":        "entail e { emp |= exists " + repeated(n+1, "p#", " ") + ". " + repeated(n, "p# + x# <= p@ <= p# + x# + y#", " & ") + " }",
		"second solution":   "biabduce b { " + repeated(n, "array(a#, b#)", " * ") + " |= " + repeated(n, "array(c#, d#)", " * ") + " }",
	} {
		q, s := parseQuery(t, text), newSolver(t, Options{})
		start := allocated()
		last, longest := start, uint64(0)
		look := func() bool {
			now := allocated()
			last, longest = now, max(longest, now-last)
			return now-start > mostInAll
		}
		_, err := transcript(&polled{Context: t.Context(), ends: look}, s, q)
		if look(); !errors.Is(err, context.Canceled) || longest > mostBetween {
			t.Errorf("%s: %d bytes were allocated between two looks, and the error is %v", name, longest, err)
		}
	}
}
