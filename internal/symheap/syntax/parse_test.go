package syntax

import (
	"slices"
	"strings"
	"testing"

	"github.com/antiframe/antiframe/internal/workload"
)

func reprint(t testing.TB, text string) string {
	t.Helper()
	h, err := Heap("test", text)
	if err != nil {
		t.Fatalf("%q: %v", text, err)
	}
	return h.Scope.Heap(h.Heap)
}

func TestEverySpellingMeansItsPlainForm(t *testing.T) {
	for text, want := range map[string]string{
		"true":                     "emp",
		"TRUE : Emp * ARRAY(a, b)": "array(a, b)",
		"∃x, y. x ≠ y ∧ x ≤ 1 && y ≥ 2 : x ↦ y − 1 ∗ emp": "exists x y. x != y & x <= 1 & y >= 2 : x |-> y - 1",
		"a == b < c > d":                         "a = b & b < c & c > d : emp",
		"x |-> _":                                "array(x, x)",
		"p |-> 2 * q |-> (3*r) * p + 2*q |-> 2r": "p |-> 2 * q |-> 3r * p + 2q |-> 2r",
		"2(x + y) - -x = (x + 1) * 3 - 0xFf":     "3x + 2y = 3x - 252 : emp",
		"1 - x < -y":                             "1 - x < -y : emp",
		"x'\u00a0<\t_y # one\n// two\n":          "x' < _y : emp",
		"array(b, i, j) * array(p, n + p)":       "array(b, i, j) * array(p, p + n)",
		"a+b+c+d+e+f+g+h+i+j+1-a-j+2k = 340282366920938463463374607431768211456": "b + c + d + e + f + g + h + i + 2k + 1 = 340282366920938463463374607431768211456 : emp",
	} {
		if got := reprint(t, text); got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

func TestAnErrorNamesThePlaceAndWhatWasExpected(t *testing.T) {
	for text, want := range map[string]string{
		"":                              `test:1:1: expected emp, an array or a pointer, found the end of the input`,
		"x ≤ 1 :\n  array(a; b)":        "test:2:10: expected \",\", found \";\"\n      array(a; b)\n             ^",
		"x * y < 3":                     `test:1:3: a product of variables is non-linear`,
		"p |-> x * y":                   `x * y is non-linear`,
		"x < 1 * array(a, b)":           `test:1:7: expected "&" or ":", found "*"`,
		"exists emp. true":              `expected a variable, found "emp"`,
		"_ |-> 1":                       `found "_"`,
		"x \x1b[2J":                     "found \"\\x1b\"\n    x ?[2J",
		strings.Repeat("(", 1001) + "x": "test:1:1001: the term is nested deeper than the limit of 1,000 levels\n    ...(((",
		strings.Repeat("-", 1e6) + "x":  "limit of 1,000 levels",
		strings.Repeat("9", 1e6):        "limit of 262,144 bits",
		strings.Repeat("0xFFFFFFFFFFFFFFFF * ", 5000): "limit of 262,144 bits",
	} {
		if _, err := Heap("test", text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q: got %v, want %s", text, err, want)
		}
	}
	reprint(t, strings.Repeat("(", 1000)+"x"+strings.Repeat(")", 1000)+" = 1")
}

func TestQueriesAfterAnErrorAreStillRead(t *testing.T) {
	text := `sat a { emp } sat b { x |-> } sat c { emp
		entail d { emp |- emp ∨ true } garbage { sat } biabduce e { emp ⊨ emp || emp } compose f { {emp} s {emp} } sat`
	var got []string
	for q, err := range Queries("test", text) {
		if got = append(got, q.Name); (err != nil) != (q.Name == "") {
			t.Errorf("%q came with %v", q.Name, err)
		}
	}
	if want := []string{"a", "", "", "d", "", "", "f", ""}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestABinderShadowsOnlyWithinItsHeap(t *testing.T) {
	for q := range Queries("test", "entail e { x |-> 0 |= exists x. x |-> 0 || x |-> 0 }") {
		if free, bound, later := q.Heaps[0].Atoms[0].From, q.Heaps[1].Atoms[0].From, q.Heaps[2].Atoms[0].From; free.Equal(bound) || !free.Equal(later) {
			t.Errorf("the three are %v, %v and %v", free, bound, later)
		}
	}
}

// FuzzQueries demands that no text crashes the parser, and that each heap it
// accepts prints as ASCII that reads back unchanged.
func FuzzQueries(f *testing.F) {
	for text := range workload.Random(1, 40) {
		f.Add(text)
	}
	f.Add("COMPOSE c { { ∃y, z. 0x1F ≤ 2(y − -z) : x ↦ _ } s { true } } // end\nsat s { array(b, -1, 3 * (k + 1)) ")
	f.Fuzz(func(t *testing.T, text string) {
		for q, err := range Queries("fuzz", text) {
			if err != nil && strings.Count(err.Error(), "\n") != 2 {
				t.Errorf("the error is not a message, a line and a caret: %q", err)
			}
			for _, h := range q.Heaps {
				printed := q.Scope.Heap(h)
				if again := reprint(t, printed); again != printed || strings.ContainsFunc(printed, func(r rune) bool { return r > '~' }) {
					t.Errorf("%q reads back as %q", printed, again)
				}
			}
		}
	})
}
