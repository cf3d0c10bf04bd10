package generate

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

// A theme is a set of places and statements. A tangle draws on two, so that
// its few statements bear on each other.
//
// In all the patterns here, each use of a word in capitals is replaced afresh:
// PLACE by an integer that can be assigned, EXPR by an expression without side
// effects, TEST by a condition, PTR by a pointer to an int, SLOT by a number
// from 0 to 3, CALL by the call of a helper and BLOCK by statements. VAR is a
// loop's counter.
type theme struct {
	name string
	// definitions go before the functions of a tangle that has the theme.
	definitions string
	places      []string
	statements  []string
	// inEntry are statements that use the variables of the entry.
	inEntry []string
}

var themes = []theme{
	{name: "numbers", places: []string{"x", "y", "z"}, statements: []string{
		"x = (signed char)(EXPR);", "y = (uint16_t)(EXPR);", "z = -z;", "x = ~y;", "y <<= SLOT;", "z >>= SLOT;",
		"x *= y;", "y /= SLOT + 1;", "z %= SLOT + 1;", "x = abs((short)y);", "y = (_Bool)(EXPR);", "z = x / -2;", "x = y % -3;",
	}},
	{name: "guards", places: []string{"x", "y", "z", "r->n"}, statements: []string{
		"if (y > 0) x = (y - 1) | z;", "if (z > 0) y = (z - 1) ^ y;", "if (x > 1) z = (x - 2) & y;",
		"if (y >= 0 && y < 100 && z > 0) x = y * 4 / z;", "if (z >= 0 && z < 100) y = z * 2 % (z * 3 + 1);",
		"if (y >= 0 && y < 8) z = x >> y;", "if (z > 0 && z < 8) x = 1u << (z - 1);", "if (x < y) z = y - x;",
		"{ int *t = TEST ? p : NULL; *q = EXPR; if (t) *t = y; }", "if (TEST) return y;",
	}},
	{name: "aliases", places: []string{"*p", "*q", "*r->link", "*$shared"}, statements: []string{
		"p = PTR;", "q = PTR;", "r->link = PTR;", "$shared = PTR;", "{ int *t = p; p = q; q = t; }",
		"x = p == q;", "{ int **t = TEST ? &p : &q; *t = PTR; }",
	}, inEntry: []string{"p = &b;", "q = &a;", "v = TEST ? cells : heap;", "a = EXPR;"}},
	{name: "arrays", places: []string{"v[0]", "v[1]", "v[3]", "v[SLOT]", "$table[SLOT]", "*p"}, statements: []string{
		"p = v + SLOT;", "v = $table;", "memset(v, SLOT, SLOT * sizeof *v);", "memmove(v + 1, v, SLOT * sizeof *v);",
		"memmove(v, $table, 4 * sizeof *v);", "for (int *t = v; t < v + SLOT; t++) *t = x;",
		"for (int t = 3; t > 0; t--) v[t] = v[t - 1];",
	}, inEntry: []string{"v = cells;", "v = heap;", "cells[SLOT] = EXPR;", "heap[SLOT] = EXPR;"}},
	{name: "bytes", places: []string{"*p", "v[1]", "((unsigned char *)p)[SLOT]", "((signed char *)v)[SLOT + 3]", "((short *)q)[1]", "r->word.whole", "r->word.part[SLOT]"}, statements: []string{
		"memset(p, EXPR, SLOT);", "memmove(p, q, SLOT);", "memmove((char *)v + SLOT, p, 4);", "p = &r->word.whole;",
		"q = (int *)(uintptr_t)p;", "memcpy(&x, p, 1);",
	}},
	{name: "cursors", places: []string{"*c", "d[1]", "v[0]", "x"}, statements: []string{
		"if (c < base + 12) c++;", "if (c + 4 <= base + 12) c += 4;", "if (d - base < 11) d += 2;", "if (d > base + 2) d -= 3;",
		"c = base + 2 * SLOT;", "d = c;", "c = TEST ? d : base;", "{ unsigned char *t = c; c = d; d = t; }", "x = d - c;",
		"while (c < d) *c++ = y;", "while (c < base + 12 && *c) c++;", "for (; d > c; d--) z++;", "if (c < base + 8) *c++ = *d;",
		"for (c = base; c < base + 4 * SLOT; c += 4) *(int *)c = x;", "c += (base + 12 - c) / 2;",
	}},
	{name: "records", places: []string{"r->n", "r->byte", "r->half", "r->bits", "r->tilt", "*r->link", "*p"}, statements: []string{
		"p = &r->n;", "r->link = PTR;", "{ struct $record t = *r; t.n = EXPR; r->byte++; if (TEST) *r = t; }",
		"memset(r, SLOT, offsetof(struct $record, link));", "memmove(&r->link, &p, sizeof p);",
	}, inEntry: []string{"r = TEST ? &one : &two;", "two = one;", "one = two;", "two.n = EXPR;"}},
	{name: "globals", places: []string{"$g", "$h", "$table[1]", "*$shared", "*p"}, statements: []string{
		"p = &$g;", "$shared = PTR;", "q = &$table[SLOT];", "{ static int calls; x = calls++; }", "z = CALL;",
	}},
	{name: "strings", places: []string{"s[0]", "s[SLOT]", "s[SLOT + 3]", "x"}, statements: []string{
		"x = strlen(s);", "y = strlen(s + SLOT);", "s[SLOT] = 0;", "s[3] = 'd';", `strcpy(s + SLOT, "xy");`,
		"for (x = 0; s[x]; x++) s[SLOT] = y;", "for (char *t = s; *t; t++) z++;", "memset(s, EXPR, SLOT + 2);",
		`if (strlen(s) < 6) strcat(s, "q");`, `strncpy(s, "uv", SLOT + 1);`, "memmove(s + 1, s, SLOT);",
		`y = snprintf(s, SLOT + 1, "%d", (int)x);`, "{ char *t = strchr(s, 'b'); z = t ? t - s : -1; }", "y = strnlen(s, SLOT);",
		`z = strspn(s, "ab");`, `z = strcmp(s, "abc") == 0;`,
	}},
	// An index is often outside its table on the paths that do not read it.
	{name: "tables", definitions: `static const int $steps[4] = {1, 2, 3, 5};
static const char $letters[3] = {'a', 'b', 'c'};
static const struct $row { char first; short last; const char *name; } $rows[2] = {{1, 260, "one"}, {-1, 3, "three"}};
`, places: []string{"x", "y", "z"}, statements: []string{
		"if ((size_t)y < 4) x = $steps[y];", "if ((size_t)z < 2) x = $steps[2 * z];", "if ((size_t)z < 2) y = $steps[TEST ? 2 * z : 1];",
		"if ((size_t)y < 3) x = $letters[y];", "z = strnlen($letters + (y & 1), 2);", "x = (size_t)z < 2 ? $rows[z].last : -1;",
		"{ struct $row t = $rows[y & 1]; z = t.first + t.last; }", "x = strlen($rows[z & 1].name);", "memcpy(v, $steps + (y & 1), 3 * sizeof *v);",
		"for (z = 0; z < 3 && $letters[z] != y + 'a'; z++) {}",
	}},
	{name: "variadics", definitions: `static int $nth(int n, ...) { va_list list; va_start(list, n); int found; do found = va_arg(list, int); while (n--); va_end(list); return found; }
static void $set(int n, int to, ...) { va_list list; va_start(list, to); while (n--) *va_arg(list, int *) = to++; va_end(list); }
static int $format(char *out, size_t room, const char *format, ...) { va_list list; va_start(list, format); int n = vsnprintf(out, room, format, list); va_end(list); return n; }
`, places: []string{"x", "y", "*p", "s[0]"}, statements: []string{
		"x = $nth(SLOT, (int)y, (int)z, *p, 7);", "z = $nth(SLOT, 3, 2, 1, (int)(EXPR));", "$set(SLOT, (int)y, PTR, PTR, PTR);",
		`y = $format(s, SLOT + 1, "%d", (int)x);`, `z = $format(s, 7, "%.2s%c", "xyz", 'a' + SLOT);`, "x = strlen(s);",
	}},
	{name: "lifetimes", places: []string{"*p", "*q", "v[SLOT]"}, statements: []string{
		"p = calloc(1, sizeof *p); if (!p) abort();", "v = calloc(4, sizeof *v); if (!v) abort();", "q = p;",
		"{ int *t = malloc(sizeof *t); if (!t) abort(); *t = EXPR; x = *t + *p; free(t); }",
	}, inEntry: []string{
		"if (v != heap) { free(heap); heap = calloc(4, sizeof *v); if (!heap) abort(); }",
		"{ int moved = v == heap; heap = realloc(heap, 5 * sizeof *v); if (!heap) abort(); if (moved) v = heap; }",
	}},
}

// tangleLoops end whatever their bodies do, since no statement assigns a counter.
var tangleLoops = []string{
	"for (int VAR = 0; VAR < 3; VAR++) BLOCK",
	"for (int VAR = 0; VAR < 40; VAR += 3) BLOCK",
	"for (unsigned VAR = 0, VAR_end = SLOT + SLOT; VAR < VAR_end; VAR++) BLOCK",
	"for (int VAR = 0; VAR < 20 && TEST; VAR++) BLOCK",
	"for (unsigned VAR = SLOT; VAR--;) BLOCK",
	"for (uint8_t VAR = 252 + SLOT; VAR != 2; VAR++) BLOCK",
	"for (unsigned VAR = SLOT + 1; VAR < 100; VAR *= 2) BLOCK",
	"for (unsigned VAR = SLOT * 5; VAR < 20; VAR -= 2) BLOCK",
	"for (int VAR = INT32_MAX - SLOT; VAR > 0; VAR++) BLOCK",
	"{ int VAR = SLOT; do BLOCK while (--VAR > 0); }",
}

var tangleBranches = []string{
	"if (TEST) BLOCK",
	"if (TEST) BLOCK else BLOCK",
	"switch (SLOT) { case 0: BLOCK case 1: BLOCK break; default: BLOCK }",
}

func (t *tangler) statement(depth int) string {
	theme := t.themes[t.IntN(len(t.themes))]
	switch roll := t.IntN(100); {
	case roll < 20 && depth > 0:
		counter := "i" + strconv.Itoa(len(t.counters))
		head, tail, _ := strings.Cut(t.fill(strings.ReplaceAll(t.pick(tangleLoops...), "VAR", counter)), "BLOCK")
		t.counters = append(t.counters, counter)
		defer func() { t.counters = t.counters[:len(t.counters)-1] }()
		return head + t.block(depth) + tail
	case roll < 32 && depth > 0:
		return blockWord.ReplaceAllStringFunc(t.fill(t.pick(tangleBranches...)), func(string) string { return t.block(depth) })
	case roll < 38 && len(t.counters) > 0:
		return t.fill("if (TEST) " + t.pick("break;", "continue;"))
	case roll < 48 && t.helpers > 0:
		return t.fill(t.pick("x = CALL;", "y = CALL;", "CALL;"))
	case roll < 55 && t.inEntry && theme.inEntry != nil:
		return t.fill(t.pick(theme.inEntry...))
	case roll < 75:
		return t.fill(t.pick(theme.statements...))
	}
	return t.fill(t.pick("PLACE = EXPR;", "PLACE = EXPR;", "PLACE += EXPR;", "PLACE -= 2;", "PLACE++;", "--PLACE;"))
}

func (t *tangler) block(depth int) string { return "{\n" + t.statements(1+t.IntN(2), depth-1) + "}" }

var (
	blockWord   = regexp.MustCompile(`BLOCK`)
	patternWord = regexp.MustCompile(`PLACE|EXPR|TEST|PTR|SLOT|CALL`)
)

// fill replaces the words of a pattern.
func (t *tangler) fill(pattern string) string {
	return patternWord.ReplaceAllStringFunc(pattern, func(word string) string {
		switch word {
		case "PLACE":
			return t.place()
		case "EXPR":
			return t.expression(2)
		case "TEST":
			return t.test()
		case "PTR":
			return t.fill(t.pick("p", "q", "q", "p", "v", "(v + SLOT)", "&r->n", "&$g", "r->link", "$shared", "(TEST ? p : q)"))
		case "SLOT":
			return t.slot()
		}
		return t.call()
	})
}

func (t *tangler) place() string {
	if t.percent(25) {
		return t.pick("x", "y", "z")
	}
	return "(" + t.fill(t.pick(t.themes[t.IntN(len(t.themes))].places...)) + ")"
}

// variable returns a number that no statement can change through a pointer.
func (t *tangler) variable() string {
	return t.pick(append([]string{"y", "z"}, t.counters...)...)
}

func (t *tangler) slot() string {
	if t.percent(40) {
		return strconv.Itoa(t.IntN(4))
	}
	return fmt.Sprintf(t.pick("(int)(%s & 3)", "(int)((unsigned)%s %% 4)", "(%s > 1)"), t.variable())
}

func (t *tangler) test() string {
	return "(" + t.expression(1) + t.pick(" < ", " <= ", " > ", " >= ", " == ", " != ") + t.expression(0) + ")"
}

func (t *tangler) expression(depth int) string {
	switch roll := t.IntN(100); {
	case roll < 15:
		return strconv.Itoa(t.IntN(5))
	case roll < 19:
		return t.pick("(-1)", "127", "255", "256", "65535", "0x7fffffff", "0xffffffffu", "(-128)")
	case roll < 30:
		return t.variable()
	case roll < 60 || depth == 0:
		return t.place()
	case roll < 80:
		return "(" + t.expression(depth-1) + t.pick(" + ", " + ", " + ", " - ", " - ", " * ", " & ", " | ", " ^ ") + t.expression(depth-1) + ")"
	case roll < 92:
		return "(" + t.expression(depth-1) + t.pick(" * 3", " / 2", " % 3", " >> 1", " << 2", " & 6", " & ~3", " + 1", " - 1") + ")"
	case roll < 96:
		return "(" + t.integerType() + ")" + t.expression(depth-1)
	}
	return "(" + t.test() + " ? " + t.expression(depth-1) + " : " + t.expression(depth-1) + ")"
}

const helperArguments = "(PTR, PTR, v, r, s, EXPR, SLOT)"

func (t *tangler) call() string {
	if t.helpers == 0 {
		return t.expression(1)
	}
	callee := fmt.Sprintf("$f%d", t.IntN(t.helpers))
	if t.percent(15) {
		callee = fmt.Sprintf("(%s > 1 ? %s : $f0)", t.variable(), callee)
	}
	return callee + t.fill(helperArguments)
}
