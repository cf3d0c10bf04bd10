package contract

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/antiframe/antiframe/internal/ir"
	pb "github.com/antiframe/antiframe/internal/presburger"
)

// possibleTargets returns where the first pointer can point in a state that meets the postcondition.
func possibleTargets(t *testing.T, d Declared) string {
	solver, names := pb.NewSolver(), d.Names()
	defer solver.Close()
	var possible []string
	for _, target := range d.Contract.Pointers[0].Targets {
		if solver.Check(t.Context(), pb.And(d.Contract.Ensures...), target.When) != pb.Sat {
			continue
		}
		if target.Base < 0 {
			possible = append(possible, names.baseName(target.Base))
		} else {
			possible = append(possible, names.At(target.Base, target.Offset).String())
		}
	}
	return strings.Join(possible, ", ")
}

func TestHandWrittenPointersPromiseNoMoreThanTheySay(t *testing.T) {
	for ensures, want := range map[string]string{
		`"size(result) >= n"`:                               "block1",
		`"result == NULL || size(result) >= n"`:             "null pointer, block1",
		`"!result || result->len == n"`:                     "null pointer, block1",
		`"n <= 0 || size(result) >= n"`:                     "block1, unknown pointer",
		`"result != NULL"`:                                  "unknown pointer",
		`"size(result) >= 8", "result == b"`:                "b",
		`"result == b || result == NULL"`:                   "b, null pointer",
		`"n > 0 && result == b && result == b->next"`:       "b",
		`"after(*out) == s + k"`:                            "s + k",
		`"after(*out) == 0 || strlen(after(*out)) == n"`:    "null pointer, block1",
		`"after(b->data) == NULL || after(b->data) == end"`: "null pointer, end",
	} {
		if got := possibleTargets(t, mustOpen(t, `{"ensures": [`+ensures+`]}`)); got != want {
			t.Errorf("%s: may point to %s, want %s", ensures, got, want)
		}
	}
}

func TestContractThatIsSilentOnEffectsMayHaveAny(t *testing.T) {
	if c := mustOpen(t, `{}`).Contract; !c.Clobbers || !c.Keeps {
		t.Error("an empty contract was taken to change nothing")
	}
	if c := mustOpen(t, `{"clobbers": false}`).Contract; c.Clobbers || !c.Keeps {
		t.Error("clobbers was not read apart from keeps")
	}
}

func TestBadContractIsRefusedWithItsPlaceAndCause(t *testing.T) {
	for text, want := range map[string]string{
		`{"requires": ["q > 0"]}`:                               `requires "q > 0": q is neither a parameter of struct buffer *f(int n,`,
		`{"requires": ["n >"]}`:                                 `requires "n >": expected a name or a number at the end`,
		`{"requires": ["n = 1"]}`:                               `expected an operator, not "="`,
		`{"requires": ["b->size > 0"]}`:                         `struct buffer has no member size`,
		`{"requires": ["b->flag"]}`:                             `b->flag is a bit-field`,
		`{"requires": ["after(b->len) > 0"]}`:                   `a precondition cannot depend on what holds at return`,
		`{"limits": ["n / 0 > 1"]}`:                             `limits "n / 0 > 1": it divides by zero`,
		`{"requires": ["abs(n) > 1"]}`:                          `abs is none of`,
		`{"requires": "n > 0"}`:                                 `"requires": expected a JSON array, found string`,
		`{"require": []}`:                                       `unknown field "require"`,
		`{"ranges": [{"base": "a", "too": "4"}]}`:               `unknown field "too"`,
		`{"ranges": [{"base": "a", "to": 4}]}`:                  `none of read, write and free`,
		`{"ranges": [{"base": "a", "access": "read"}]}`:         `the range of "a" has no "to"`,
		`{"ranges": [{"base": "n", "access": "free"}]}`:         `base "n": n is not a pointer`,
		`{"separate": [[{"base": "a", "to": 4}]]}`:              `base ""`,
		`{"pointer_size": 4}`:                                   `it is for 4-byte pointers`,
		`{"parameters": [{"name": "n", "type": "int"}]}`:        `it has 1 parameter, and the program declares 13`,
		`{"where": [{"name": "e", "is": "e"}], "calls": ["e"]}`: `e is defined through itself`,
		ensuring(strings.Repeat("(", 5000) + "n"):               `nested deeper than the limit of 1000 levels`,
		ensuring(strings.Repeat("n + ", 100_000) + "n"):         `longer than the limit of 100000 tokens`,
	} {
		_, err := openText(text)
		if message := fmt.Sprint(err); !strings.HasPrefix(message, "lib.json: contract of f: ") || !strings.Contains(message, want) {
			t.Errorf("%.60s: got %q, want %q", text, message, want)
		}
	}
}

func TestSignsOfALibraryAndItsPrototypeMayDiffer(t *testing.T) {
	integer := parseType("int", nil, &ir.LP64)
	sig := &ir.Signature{Name: "f", Result: integer, Params: []ir.Parameter{{Name: "n", Type: integer}}}
	d, err := openAgainst(`{"parameters": [{"name": "n", "type": "uint32_t"}], "returns": "uint32_t", "requires": ["n < 4"], "ensures": ["result >= 5"]}`, sig, program{})
	if err != nil {
		t.Fatal(err)
	}
	if doc := d.Document(); doc.Requires[0] != "n % 4294967296 < 4" || doc.Ensures[0] != "result % 4294967296 >= 5" {
		t.Errorf("got %v and %v", doc.Requires, doc.Ensures)
	}
}

func TestUnsignedResultIsNeverSaidToBeNegative(t *testing.T) {
	sig := &ir.Signature{Name: "f", Result: parseType("unsigned", nil, &ir.LP64)}
	if _, err := openAgainst(ensuring("result == -1 || result < 4"), sig, program{}); !strings.Contains(fmt.Sprint(err), "never -1: write 4294967295") {
		t.Errorf("got %v", err)
	}
	if _, err := openAgainst(ensuring("result == 1"), sig, program{}); err != nil {
		t.Error(err)
	}
}

func TestBadFileIsRefusedWithItsPlaceAndCause(t *testing.T) {
	for text, want := range map[string]string{
		"":                                "lib.json: is empty",
		"{\n  \"functions\": [,]}":        "lib.json:2: not valid JSON: invalid character ','",
		`[]`:                              "expected a JSON object, found array",
		`{"version": 2, "functions": {}}`: "has contracts of version 2, and only version 1 can be read",
		`{"version": 1}`:                  `it has no list of "functions"`,
		`{"functions": [{}]}`:             `function 1 has no "name"`,
	} {
		if _, err := parseFile("lib.json", text); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func TestOnlySafeEntriesCountAsProved(t *testing.T) {
	entries, err := parseFile("lib.json", `{"functions": [{"name": "a", "contract": {}}, {"name": "b", "status": "safe", "contract": {}},
		{"name": "c", "status": "unproved", "contract": {}}, {"name": "d", "status": "bug", "contract": {}}, {"name": "e"}]}`)
	var proved []bool
	for _, e := range entries {
		proved = append(proved, e.Proved)
	}
	if err != nil || !slices.Equal(proved, []bool{true, true, false, false}) {
		t.Errorf("got %v, %v", proved, err)
	}
}

func TestLibraryGlobalsComeWithTheirInitialValues(t *testing.T) {
	d := mustOpen(t, `{"requires": ["depth < 16"]}`)
	depth := d.Scope.Global("depth")
	depth.Defined, depth.Init = true, []byte{3}
	entry := &Entry{doc: d.Document()}
	_, foreign, err := entry.Open(d.Signature, d.Target, program{})
	if err != nil || len(foreign) != 1 || foreign[0].Size != 4 || !foreign[0].Defined || !slices.Equal(foreign[0].Init, depth.Init) {
		t.Errorf("got %v, %v", foreign, err)
	}
	if _, foreign, _ = entry.Open(d.Signature, d.Target, d.Scope); len(foreign) != 0 {
		t.Error("a global that the program defines was replaced")
	}
}

func TestAttributesAreAContract(t *testing.T) {
	sig, globals := library()
	sig.Params[8].AtLeast = 3
	sig.Attrs = ir.Attributes{NonNull: []int{4, 0, 99}, AllocSize: []int{0, 2}, Access: []ir.AccessAttribute{
		{Pointer: 3, Count: 0, Write: true}, {Pointer: 6, Count: 2, Read: true}, {Pointer: 7, Count: -1, Read: true}, {Pointer: 0, Count: 1},
	}}
	d := Declared{FromAttributes(sig, &ir.LP64), sig, &ir.LP64, globals}
	doc := d.Document()
	want := []Span{
		{Base: "points", From: "0", To: "24", Access: "write"}, {Base: "a", From: "0", To: "4*n", Access: "write"},
		{Base: "p", From: "0", To: "len", Access: "read"}, {Base: "b", From: "0", To: "56", When: "b != 0", Access: "read"},
	}
	if !slices.Equal(doc.Ranges, want) || !slices.Equal(doc.Requires, []string{"s != 0", "points != 0"}) {
		t.Errorf("got %v and %v", doc.Requires, doc.Ranges)
	}
	if got := possibleTargets(t, d); got != "block1, failed allocation" || !strings.Contains(doc.Ensures[0], "size(result) == n*len") || !d.Contract.Clobbers {
		t.Errorf("the result is %s, with %v", got, doc.Ensures)
	}
	sig.Attrs = ir.Attributes{Pure: true, NoReturn: true}
	if c := FromAttributes(sig, &ir.LP64); c.Clobbers || c.Keeps || c.Ranges[0].Access != Read || c.Ensures[0] != pb.False {
		t.Errorf("a pure function that never returns has the contract %+v", c)
	}
}
