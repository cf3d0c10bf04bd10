package ir_test

import (
	"reflect"
	"strings"
	"testing"

	"github.com/antiframe/antiframe/internal/cfront"
	"github.com/antiframe/antiframe/internal/ir"
)

const sample = `
struct list { struct list *next; int size : 7; char name[4]; };
static const char *const names[] = {"a", "b" + 1};
void put(const void *, double) __attribute__((nonnull, access(read_only, 1)));
int f(struct list *l, volatile int *v) {
	int n = 0;
	for (; l; l = l->next)
		for (int i = 0; i < l->size; i++) n += l->name[i] + *v;
	put(names[n], -0.0);
	return n;
}`

func compile(t *testing.T, text string) *ir.Unit {
	t.Helper()
	unit, err := cfront.CompileText("t.c", text, ir.LP64)
	if err != nil {
		t.Fatal(err)
	}
	return unit
}

func TestDecodingGivesBackTheUnit(t *testing.T) {
	unit := compile(t, sample)
	decoded, err := ir.Decode(unit.Encode())
	if err != nil || !reflect.DeepEqual(decoded.Encode(), unit.Encode()) {
		t.Fatal("the unit changed: ", err)
	}
	f, g := unit.Functions[0], decoded.Functions[0]
	if err := g.Verify(); err != nil || g.String() != f.String() || g.Loops[1].Parent != g.Loops[0] {
		t.Errorf("%v\n%s", err, g)
	}
	if !reflect.DeepEqual(f.Sites, g.Sites) || !reflect.DeepEqual(unit.Globals, decoded.Globals) ||
		!reflect.DeepEqual(f.Signature, g.Signature) || !reflect.DeepEqual(unit.Functions[1].Signature, decoded.Functions[1].Signature) || f.Digest() != g.Digest() {
		t.Error("sites, globals, declarations or the digest changed")
	}
}

func TestTruncatedDataIsAnError(t *testing.T) {
	data := compile(t, sample).Encode()
	for n := range data {
		if _, err := ir.Decode(data[:n]); err == nil {
			t.Fatalf("the first %d bytes were decoded", n)
		}
	}
}

func TestDigestsFollowMeaningAndNotPosition(t *testing.T) {
	digests := func(old, edited string) [2]ir.Digest {
		unit := compile(t, strings.Replace(sample, old, edited, 1))
		return [2]ir.Digest{unit.Functions[0].Digest(), unit.Globals[0].Digest()}
	}
	was := digests("", "")
	for _, c := range []struct {
		old, edited      string
		function, global bool
	}{
		{"static", "\n\n/* moved */ static", false, false},
		{"int n = 0;", "int n = 0;\n\n", false, false},
		{"i < l->size", "i <= l->size", true, false},
		{"char name[4];", "char name[4], more;", true, false},
		{`"b" + 1`, `"c" + 1`, false, true},
	} {
		if now := digests(c.old, c.edited); (now[0] != was[0]) != c.function || (now[1] != was[1]) != c.global {
			t.Errorf("wrong digests after the edit %q", c.edited)
		}
	}
}

func TestVerifyFindsBrokenFunctions(t *testing.T) {
	find := func(f *ir.Function, op ir.Op) (last *ir.Instr) {
		for _, b := range f.Blocks {
			for _, v := range b.Instrs {
				if v.Op == op {
					last = v
				}
			}
		}
		return last
	}
	for want, damage := range map[string]func(*ir.Function){
		"does not dominate":     func(f *ir.Function) { find(f, ir.Return).Args[0] = find(f, ir.Add) },
		"leaves its loop":       func(f *ir.Function) { find(f, ir.Return).Args[0] = find(f, ir.Phi).Args[0] },
		"wrong types":           func(f *ir.Function) { find(f, ir.Add).Type.Signed = false },
		"out of place":          func(f *ir.Function) { find(f, ir.Add).Op = ir.Return },
		"not one operand":       func(f *ir.Function) { find(f, ir.Phi).Args = nil },
		"unlisted site":         func(f *ir.Function) { f.Sites = nil },
		"wrong successors":      func(f *ir.Function) { f.Blocks[0].Succs = nil },
		"is not that of a loop": func(f *ir.Function) { f.Loops[0].Header.Loop = nil },
	} {
		f := compile(t, sample).Functions[0]
		if damage(f); f.Verify() == nil || !strings.Contains(f.Verify().Error(), want) {
			t.Errorf("got %v, want %q", f.Verify(), want)
		}
	}
}
