package contract

import (
	"fmt"
	"testing"

	"github.com/antiframe/antiframe/internal/ir"
)

func TestFormulasReadAsAPersonWritesThem(t *testing.T) {
	for _, c := range [][2]string{
		{"n - k >= 0", "k <= n"},
		{"n - k - 1 >= 0", "k < n"},
		{"0 >= k + 3 - n", "k + 3 <= n"},
		{"n >= 1", "n > 0"},
		{"n <= 15", "n < 16"},
		{"!(n > 0 && k != 2)", "n <= 0 || k == 2"},
		{"n > 0 && k > 0 || len == 0", "(n > 0 && k > 0) || len == 0"},
		{"n - 4*(n / 4) < k", "n % 4 < k"},
		{"k - n*(k / n) > 2", "k % n >= 3"},
		{"(n + 1) % 2 == 0", "n % 2 == 1"},
		{"(n + 128) % 256 - 138 != 0", "n % 256 != 10"},
		{"len >= 4*n*k", "4*n*k <= len"},
		{"len >= (n + 2) / 3 * 4", "4*((n + 2) / 3) <= len"},
		{"len > min(n, 8 - k)", "min(n, 8 - k) < len"},
		{"p", "p != NULL"},
		{"!b->next", "b->next == NULL"},
		{"end - s >= 0", "s <= end"},
		{"end - s < n", "end - s < n"},
		{"end - s >= n", "n <= end - s"},
		{"s - end >= -4", "end - s <= 4"},
		{"s - end == -1", "end - s == 1"},
		{"strlen(a) < n", "wcslen(a) < n"},
		{"(char *)p - (char *)a >= 4", "(char *)p - (char *)a >= 4"},
		{"*(size_t *)((char *)b + 8) > 0", "b->len > 0"},
		{"b[0].next->at.y > a[0]", "*a < b->next->at.y"},
		{"*(s - 1) == *s", "s[-1] == s[0]"},
		{"*(int *)((char *)m + 32*n + 4*k - 4) > 0", "m[n][k - 1] > 0"},
		{"*((int *)points + 2*k + 1) > 0", "points[k].y > 0"},
		{"((int *)packet)[n + 1] > 0", "packet->items[n] > 0"},
		{"((char *)b)[23 + n] > 0", "b->name[n - 1] > 0"},
		{"b->word.bytes[1] < b->word.all", "b->word.bytes[1] < b->word.all"},
		{"*(unsigned *)(p + 8) > 0", "*(uint32_t *)((char *)p + 8) > 0"},
		{"((unsigned char *)s)[n] > 0", "((uint8_t *)s)[n] > 0"},
		{"depth + g.y > origin.x + table[1][2]", "origin.x + table[1][2] < depth + g.y"},
		{"strlen(&s[1]) < strlen(b->name)", "strlen(s + 1) < strlen(b->name)"},
		{"strlen(*out) > strlen(p)", "strlen((char *)p) < strlen(*out)"},
		{"b->len + 1 == after(b->len)", "after(b->len) == b->len + 1"},
		{"after(strlen(s)) <= n", "after(strlen(s)) <= n"},
	} {
		d := mustOpen(t, ensuring(c[0]))
		if got := d.Names().Formula(d.Contract.Ensures[0]).String(); got != c[1] {
			t.Errorf("%s reads as %s, not as %s", c[0], got, c[1])
		}
	}
}

func TestRangesReadInElementsAndMembers(t *testing.T) {
	for _, c := range [][4]string{
		{"a", "0", "4*n", "a[0 .. n)"},
		{"a", "0", "4", "*a"},
		{"a", "4*k", "4*k + 4", "a[k]"},
		{"a", "4", "max(4*n, 4) + 4", "a[1 .. max(n, 1) + 1)"},
		{"a", "0", "n", "((char *)a)[0 .. n)"},
		{"a", "0", "(char *)(a + n) - (char *)a", "a[0 .. n)"},
		{"s", "0", "end - s", "s[0 .. end - s)"},
		{"s", "-1", "0", "s[-1]"},
		{"p", "0", "len", "p[0 .. len)"},
		{"b", "0", "56", "*b"},
		{"b", "0", "16", "b->data, b->len"},
		{"b", "44", "56", "b->at.y, b->word, b->flag"},
		{"b", "24 + k", "25 + k", "b->name[k]"},
		{"b", "24", "24 + n", "b->name[0 .. n)"},
		{"b", "26", "44", "b->name[2 .. 16), b->at.x"},
		{"b", "24", "90", "b->name[0 .. 66)"},
		{"packet", "4", "11", "((char *)packet->items)[0 .. 7)"},
		{"b->data", "b->len", "b->len + 1", "b->data[b->len]"},
		{"*out", "0", "n", "(*out)[0 .. n)"},
		{"points", "0", "8*n", "points[0 .. n)"},
		{"points", "8*k + 4", "8*k + 8", "points[k].y"},
		{"points", "0", "8*n - 4", "points[0].x .. points[n - 1].x"},
		{"m", "0", "32*n", "m[0 .. n)"},
		{"m", "32*k", "32*k + 4*n", "m[k][0 .. n)"},
		{"packet", "0", "4", "packet->count"},
		{"packet", "0", "4*n + 4", "packet->count, packet->items[0 .. n)"},
		{"table", "20*k + 2*n", "20*k + 2*n + 2", "table[k][n]"},
		{"depth", "0", "4", "depth"},
		{"&cursor", "0", "8", "cursor"},
		{"cursor", "0", "2", "cursor[0 .. 2)"},
		{"g", "4", "8", "g.y"},
	} {
		d := mustOpen(t, fmt.Sprintf(`{"ranges": [{"base": %q, "from": %q, "to": %q, "access": "read"}]}`, c[0], c[1], c[2]))
		if got := d.Names().Range(d.Contract.Ranges[0]); got != c[3] {
			t.Errorf("bytes %s to %s of %s read as %s, not as %s", c[1], c[2], c[0], got, c[3])
		}
		if base := d.Document().Ranges[0].Base; base != c[0] {
			t.Errorf("the base %s is written as %s", c[0], base)
		}
	}
}

func TestParameterCalledResultDoesNotHideTheResult(t *testing.T) {
	integer := parseType("int", nil, &ir.LP64)
	sig := &ir.Signature{Name: "f", Result: integer, Params: []ir.Parameter{{Name: "result", Type: integer}}}
	d, err := openAgainst(ensuring("return == result + 1"), sig, program{})
	if err != nil || len(d.Contract.Vars) != 2 || d.Document().Ensures[0] != "return == result + 1" {
		t.Errorf("got %v, %v", d.Contract, err)
	}
}

func TestDeclarationPutsTheNameWhereCWantsIt(t *testing.T) {
	for spelling, want := range map[string]string{
		"int": "int x", "const char *": "const char *x", "char *const": "char *const x", "int[2][3]": "int x[2][3]",
		"int (*)[8]": "int (*x)[8]", "void *(*)(size_t)": "void *(*x)(size_t)", "int (*[4])(void)": "int (*x[4])(void)",
	} {
		if got := Declaration(spelling, "x"); got != want {
			t.Errorf("%s: got %s, want %s", spelling, got, want)
		}
	}
}
