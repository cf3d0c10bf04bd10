package witness

import (
	"context"
	"os"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"github.com/antiframe/antiframe/internal/cfront"
	"github.com/antiframe/antiframe/internal/contract"
	"github.com/antiframe/antiframe/internal/infer"
	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/link"
	"github.com/antiframe/antiframe/internal/presburger"
)

// A testEnv is a program, with contracts for some of the functions that have no body.
type testEnv struct {
	*link.Program
	contracts map[string]*contract.Contract
}

func (e testEnv) Signature(key string) (*ir.Signature, bool) {
	fn := e.Function(key)
	return &fn.Signature, len(fn.Blocks) > 0
}

func (e testEnv) Refutes(*ir.Function, *infer.Result) bool { return false }

func (e testEnv) Summary(key string) *infer.Summary {
	if c := e.contracts[key]; c != nil {
		return &infer.Summary{Contract: c}
	}
	return nil
}

func compile(t testing.TB, text string) testEnv {
	t.Helper()
	unit, err := cfront.CompileText("t.c", text, ir.LP64)
	if err != nil {
		t.Fatal(err)
	}
	return testEnv{Program: link.Link([]*ir.Unit{unit})}
}

func (e testEnv) searchEntry(name string) []Bug {
	fn := e.Function(name)
	return Search(context.Background(), e, fn, infer.Options{Entry: true}, infer.GiveUp(fn, infer.OutOfBudget, ""))
}

// searchInner searches a function that is no entry, with the same doubt at every site.
func (e testEnv) searchInner(name string, c *contract.Contract, doubt infer.Doubt) []Bug {
	fn, result := e.Function(name), &infer.Result{Summary: infer.Summary{Contract: c}}
	for doubt.Site = range fn.Sites {
		result.Doubts = append(result.Doubts, doubt)
	}
	return Search(context.Background(), e, fn, infer.Options{}, result)
}

var blamed = infer.Doubt{Kind: infer.OutOfBoundsWrite, Blame: true}

func TestEntriesGetTheSmallestWitnessWithoutHints(t *testing.T) {
	text, err := os.ReadFile("testdata/entries.c")
	if err != nil {
		t.Fatal(err)
	}
	env := compile(t, string(text))
	for _, entry := range regexp.MustCompile(`(?m)^void (\w+).* // (.*)$`).FindAllStringSubmatch(string(text), -1) {
		name, want, got := entry[1], entry[2], "nothing"
		if bugs := env.searchEntry(name); len(bugs) > 0 && want == "found" {
			got = want
		} else if len(bugs) > 0 {
			var inputs []string
			for _, input := range Plainest(bugs).Witness.Inputs {
				inputs = append(inputs, input.Value)
			}
			got = strings.Join(inputs, " ")
		}
		if got != want {
			t.Errorf("%s: got %q, want %q", name, got, want)
		}
	}
}

const wrongBound = `struct job { long id; struct { int slot; } *where; }; int mode;
void f(struct job *j, int n) { char a[10]; if (n > 5 && mode == 3 && j->where->slot >= 0 && j->where->slot <= 10) a[j->where->slot] = 0; }`

func TestTheCallersMemoryIsPartOfTheWitness(t *testing.T) {
	env := compile(t, wrongBound)
	bugs := env.searchInner("f", &contract.Contract{}, blamed)
	want := Witness{
		Arguments: []Argument{{Name: "n", Value: "6"}},
		Memory:    []Memory{{"j", 16, nil}, {"mode", 4, []byte{3, 0, 0, 0}}, {"j->where", 4, []byte{10, 0, 0, 0}}},
	}
	if len(bugs) != 1 || !reflect.DeepEqual(bugs[0].Witness, want) {
		t.Errorf("got %+v", bugs)
	}
	if again := env.searchInner("f", &contract.Contract{}, blamed); !reflect.DeepEqual(bugs, again) {
		t.Errorf("a second search gives %+v", again)
	}
}

func TestACopyOfTheCallersMemoryKeepsItsValues(t *testing.T) {
	env := compile(t, "struct s { char *p; int n; }; void f(struct s *s) { struct s copy = *s; char a[8]; if (copy.n == 8) a[copy.n] = *copy.p; }")
	if bugs := env.searchInner("f", &contract.Contract{}, blamed); len(bugs) != 1 {
		t.Errorf("got %+v", bugs)
	}
}

func TestOnlyWhatIsBlamedIsABug(t *testing.T) {
	env := compile(t, wrongBound)
	elsewhere := blamed
	elsewhere.Trace = []infer.Step{{Function: "g"}}
	for _, doubt := range []infer.Doubt{{Kind: infer.OutOfBoundsWrite}, {Kind: infer.UseAfterFree, Blame: true}, elsewhere} {
		if bugs := env.searchInner("f", &contract.Contract{}, doubt); bugs != nil {
			t.Errorf("%+v gives %+v", doubt, bugs)
		}
	}
}

func TestCleanRunsRefuteBlameThatIsNotInevitable(t *testing.T) {
	doubt := blamed
	doubt.Inevitable = true
	for body, want := range map[string]int{
		"a[255u >> n] = 0;":                            0,
		"int c = getchar(); if (c >= 0) a[c & n] = 0;": 0,
		"if (n == 3) a[16] = 0;":                       1,
		"int c = getchar(); if (n) a[c] = 0;":          1,
	} {
		env := compile(t, "int getchar(void); void f(unsigned char n) { char a[16]; "+body+" }")
		if bugs := env.searchInner("f", &contract.Contract{}, blamed); len(bugs) != 1 {
			t.Errorf("%s has %d failures", body, len(bugs))
		}
		if bugs := env.searchInner("f", &contract.Contract{}, doubt); len(bugs) != want {
			t.Errorf("%s has %d bugs, want %d", body, len(bugs), want)
		}
	}
}

func term(i int) presburger.Term { return presburger.Variable(presburger.Var(i)) }

func TestAWitnessMeetsThePrecondition(t *testing.T) {
	env := compile(t, wrongBound)
	requiring := func(f presburger.Formula) *contract.Contract {
		return &contract.Contract{Vars: []contract.Var{{Kind: contract.Param, Param: 1}}, Requires: []presburger.Formula{f}}
	}
	if bugs := env.searchInner("f", requiring(presburger.Le(term(0), presburger.Num(5))), blamed); bugs != nil {
		t.Errorf("with n <= 5: %+v", bugs)
	}
	bugs := env.searchInner("f", requiring(presburger.Eq(term(0), presburger.Num(4321))), blamed)
	if len(bugs) != 1 || bugs[0].Witness.Arguments[0].Value != "4321" {
		t.Errorf("with n == 4321: %+v", bugs)
	}
}

func TestAHintLeadsWhereTheShadowCannot(t *testing.T) {
	env := compile(t, "void f(int *p) { char a[4]; if (*p * 0.5 == 6172839.0) a[4] = 0; }")
	doubt := blamed
	doubt.Hints = []infer.Hint{{
		Bases:  []contract.Base{{Kind: contract.ParamBase}},
		Vars:   []contract.Var{{Kind: contract.Cell}},
		Values: []presburger.Int{presburger.N(12345678)},
	}}
	without, with := env.searchInner("f", &contract.Contract{}, blamed), env.searchInner("f", &contract.Contract{}, doubt)
	if len(without) != 0 || len(with) != 1 {
		t.Errorf("%d bugs without the hint, and %d with it", len(without), len(with))
	}
}

func TestAContractStandsInForABody(t *testing.T) {
	env := compile(t, `int nondet_int(void); char *make(int n); int put(char *p, int n);
void too_long(void) { int n = nondet_int(); if (n <= 41) put(make(40), n); }
void by_result(void) { char a[4]; a[put(a, 4)] = 0; }
void by_content(void) { char a[4], at = 4; put(&at, 1); a[at] = 0; }`)
	env.contracts = map[string]*contract.Contract{
		"make": {
			Bases:    []contract.Base{{Kind: contract.FreshBase}},
			Vars:     []contract.Var{{Kind: contract.Param}, {Kind: contract.Size}},
			Ensures:  []presburger.Formula{presburger.Eq(term(0), term(1))},
			Pointers: []contract.Pointer{{Result: true, Targets: []contract.Target{{When: presburger.True}}}},
		},
		"put": {
			Bases:   []contract.Base{{Kind: contract.ParamBase}},
			Vars:    []contract.Var{{Kind: contract.Param, Param: 1}, {Kind: contract.Result}},
			Ranges:  []contract.Range{{To: term(0), When: presburger.True, Access: contract.Write}},
			Ensures: []presburger.Formula{presburger.Eq(term(0), term(1))},
		},
	}
	if bugs := env.searchEntry("too_long"); len(bugs) != 1 || bugs[0].Witness.Inputs[0].Value != "41" || bugs[0].Failure.Library != "put" {
		t.Errorf("too_long: %+v", bugs)
	}
	if bugs := env.searchEntry("by_result"); len(bugs) != 1 {
		t.Errorf("by_result: %+v", bugs)
	}
	if bugs := env.searchEntry("by_content"); bugs != nil {
		t.Errorf("by_content: %+v", bugs)
	}
	env.contracts["put"].Ranges[0].Loose = true
	if bugs := env.searchEntry("too_long"); bugs != nil {
		t.Errorf("too_long, for a loose range: %+v", bugs)
	}
}

func TestAComparisonByContractNeedNotReadTheLongerLength(t *testing.T) {
	env := compile(t, `int same(const char *, const char *); void f(void) { same("long", ""); }`)
	env.contracts = map[string]*contract.Contract{"same": {
		Bases:  []contract.Base{{Kind: contract.ParamBase}, {Kind: contract.ParamBase, Param: 1}},
		Vars:   []contract.Var{{Kind: contract.Strlen, Type: ir.Scalar{Kind: ir.Int, Bits: 8}}},
		Ranges: []contract.Range{{Base: 1, To: term(0).Plus(1), When: presburger.True}},
	}}
	if bugs := env.searchEntry("f"); bugs != nil {
		t.Errorf("got %+v", bugs)
	}
}

func BenchmarkFruitlessSearch(b *testing.B) {
	env := compile(b, "void f(unsigned n) { char a[8]; for (unsigned i = 0; i < n; i++) a[i % 8] = 0; }")
	b.Run("entry", func(b *testing.B) {
		for b.Loop() {
			env.searchEntry("f")
		}
	})
	b.Run("inner", func(b *testing.B) {
		for b.Loop() {
			env.searchInner("f", &contract.Contract{}, blamed)
		}
	})
}
