package native

import (
	"reflect"
	"testing"

	"github.com/antiframe/antiframe/internal/judge"
)

const sample = `
#include <stdlib.h>
#include <string.h>
extern int nondet_int(void);
extern void observe(long long);
static int counter = 5, zeroed;
static int count(void) { observe(counter); return ++counter + zeroed++; }
static int heap(void) { char *p = calloc(3, 1); return p[nondet_int()]; }
static int member(void) { struct { char a[2], b[8]; } s = {0}; return s.a[nondet_int()]; }
static int library(void) { char a[4]; memset(a, 0, nondet_int()); return 0; }
static int freed(void) { char *p = calloc(1, 1); free(p); return *p; }
static int tokens(void) { char a[3] = {'a', ' ', nondet_int()}; return strtok(a, " ") && strtok(NULL, " "); }
static char *escape(void) { char a[1] = {0}, *p = a; return p; }
`

func TestEachKindOfFailureIsSeenAndRunsStartAfresh(t *testing.T) {
	judge.Need(t, "gcc")
	cases := []struct {
		call  string
		input int64
		want  Outcome
	}{
		{"count()", 0, Outcome{Returned, 6, []int64{5}}},
		{"count()", 0, Outcome{Returned, 6, []int64{5}}},
		{"heap()", 2, Outcome{Returned, 0, []int64{}}},
		{"heap()", 3, Outcome{Failed, 0, []int64{}}},
		{"heap()", -100, Outcome{Failed, 0, []int64{}}},
		{"member()", 2, Outcome{Failed, 0, []int64{}}},
		{"library()", 4, Outcome{Returned, 0, []int64{}}},
		{"library()", 5, Outcome{Failed, 0, []int64{}}},
		{"tokens()", 0, Outcome{Returned, 0, []int64{}}},
		{"tokens()", ' ', Outcome{Failed, 0, []int64{}}},
		{"freed()", 0, Outcome{Failed, 0, []int64{}}},
		{"*escape()", 0, Outcome{Failed, 0, []int64{}}},
		{"*(char *)(long)nondet_int()", 0, Outcome{Failed, 0, []int64{}}},
		{"(exit(0), 0)", 0, Outcome{Stopped, 0, []int64{}}},
		{"7 / nondet_int()", 0, Outcome{Stopped, 0, []int64{}}},
		{"count()", 0, Outcome{Returned, 6, []int64{5}}},
	}
	var calls []string
	var runs []Run
	for i, c := range cases {
		calls = append(calls, c.call)
		runs = append(runs, Run{i, []int64{c.input}})
	}
	program, err := Build(t.Context(), t.TempDir(), sample, calls)
	if err != nil {
		t.Fatal(err)
	}
	outcomes, err := program.Run(t.Context(), runs)
	if err != nil {
		t.Fatal(err)
	}
	for i, c := range cases {
		if !reflect.DeepEqual(outcomes[i], c.want) {
			t.Errorf("%s on %d: got %+v, want %+v", c.call, c.input, outcomes[i], c.want)
		}
	}
}
