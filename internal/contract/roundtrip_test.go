package contract

import (
	"bytes"
	"flag"
	"fmt"
	"hash/fnv"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/antiframe/antiframe/internal/ir"
	pb "github.com/antiframe/antiframe/internal/presburger"
)

var contracts = flag.Int("contracts", 600, "how many random contracts each round trip tries")

// A generator makes contracts that fit the library's declarations, though not
// its types: any offset of any base may be read as anything.
type generator struct {
	*rand.Rand
	tables
	numbers, propositions []pb.Var
}

func pick[T any](g *generator, choices ...T) T { return choices[g.IntN(len(choices))] }

func (g *generator) someBase() BaseID { return BaseID(g.IntN(len(g.Bases))) }

func (g *generator) someTerm() pb.Term {
	t := pb.Num(pick[int64](g, 0, 0, 0, 1, -1, 4, 8, 16, 24, 44, -8, 57))
	if g.IntN(40) == 0 {
		t = pb.Const(pb.Pow2(pick(g, 61, 62, 64, 200)).Mul(pb.N(pick[int64](g, 1, -1))))
	}
	for range pick(g, 0, 0, 1, 1, 2, 3) {
		v := pick(g, g.numbers...)
		coef := pb.N(pick[int64](g, 1, 1, -1, 2, 4, -4, 8, 32))
		t = t.AddScaled(coef, pb.Variable(v))
		switch x := g.Vars[v]; {
		case x.Kind == Quotient && x.B.IsConst() && g.IntN(2) == 0:
			t = t.AddScaled(coef.Neg(), pb.Variable(v)).AddScaled(coef, x.A.AddScaled(x.B.Constant().Neg(), pb.Variable(v)))
		case x.Kind == Address:
			t = t.AddScaled(coef.Neg(), g.term(Var{Kind: Address, Base: BaseID(g.IntN(3))}))
		}
	}
	return t
}

func (g *generator) varyingTerm() pb.Term {
	for {
		if t := g.someTerm(); !t.IsConst() {
			return t
		}
	}
}

func (g *generator) someFormula(depth int) pb.Formula {
	switch g.IntN(4 + 3*min(depth, 1)) {
	case 0, 1:
		return pick(g, pb.Ge, pb.Lt, pb.Eq, pb.Ne)(g.someTerm(), g.someTerm())
	case 2:
		return pb.Divides(pb.N(pick[int64](g, 2, 3, 8)), g.someTerm())
	case 3:
		return pb.Bool(pick(g, g.propositions...))
	case 4:
		return pb.Not(g.someFormula(depth - 1))
	}
	return pick(g, pb.And, pb.Or)(g.someFormula(depth-1), g.someFormula(depth-1))
}

func (g *generator) addVar(kinds ...VarKind) {
	v := Var{Kind: pick(g, kinds...)}
	switch v.Kind {
	case Cell, After, Strlen, StrlenAfter:
		v.Base, v.Offset, v.Type = g.someBase(), g.someTerm(), unsignedOf(pick[int64](g, 1, 1, 2, 4, 8))
		v.Type.Signed = (v.Kind == Cell || v.Kind == After) && g.IntN(2) == 0
	case Address, Size:
		v.Base = g.someBase()
	case Product:
		v.A, v.B = g.varyingTerm(), g.varyingTerm()
	case Min, Max:
		v.A, v.B = g.someTerm(), g.someTerm()
	case Quotient:
		if v.A, v.B = g.varyingTerm(), g.someTerm().AddScaled(pb.N(101), pb.Variable(1)); g.IntN(2) == 0 {
			v.B = pb.Num(pick[int64](g, 2, 3, 8, -2))
		} else {
			g.numbers = append(g.numbers, g.variable(Var{Kind: Product, A: v.B, B: g.term(v)}))
		}
	}
	g.numbers = append(g.numbers, g.variable(v))
}

func (g *generator) someRange() Range {
	r := Range{Base: g.someBase(), From: g.someTerm(), To: g.someTerm(), When: pick(g, pb.True, g.someFormula(2)), Access: pick(g, Read, Write, Free)}
	if r.Loose = g.IntN(2) == 0; r.Access == Free {
		r.To = r.From.Plus(1)
	}
	return r
}

func randomContract(seed uint64) Declared {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 1))}
	sig, globals := library()
	for i := range 3 {
		g.numbers = append(g.numbers, g.variable(Var{Kind: Param, Param: i}))
	}
	for len(g.Bases) < 4 {
		g.base(Base{Kind: ParamBase, Param: 3 + g.IntN(len(sig.Params)-3)})
	}
	g.base(Base{Kind: GlobalBase, Key: pick(g, "depth", "table", "g", "cursor", "lib.c:n", "literal")})
	for range 5 {
		g.base(Base{Kind: CellBase, Parent: g.someBase(), Offset: pick(g, pb.Num(0), pb.Num(16), g.someTerm())})
		g.addVar(Cell, Cell, Strlen, Address, Product, Quotient, Min, Max)
	}
	g.propositions = []pb.Var{g.variable(Var{Kind: IsNull, Base: g.someBase()})}
	g.Requires, g.Limits = []pb.Formula{g.someFormula(3), g.someFormula(0)}, []pb.Formula{g.someFormula(1)}
	g.Ranges, g.Separate = []Range{g.someRange(), g.someRange(), g.someRange()}, [][2]Range{{g.someRange(), g.someRange()}}
	g.Calls, g.Overruns, g.Clobbers, g.Keeps = []BaseID{g.someBase()}, []BaseID{g.someBase()}, g.IntN(2) == 0, g.IntN(2) == 0
	g.Handed = [][]BaseID{nil, {}, {g.someBase()}}[g.IntN(3)]

	first, second := g.base(Base{Kind: FreshBase}), g.base(Base{Kind: FreshBase})
	g.Pointers = []Pointer{{Result: true}, {Base: pick(g, first, BaseID(0)), Offset: pick(g, pb.Num(0), g.someTerm())}}
	for range 5 {
		g.addVar(After, After, StrlenAfter, Size, Some, Max)
	}
	g.Ensures, g.Ranges[0].Ends = []pb.Formula{g.someFormula(3), g.someFormula(1)}, g.someFormula(1)
	function := g.base(Base{Kind: FunctionBase, Key: "handler"})
	for i, block := range []BaseID{first, second} {
		when := g.someFormula(1)
		g.Pointers[i].Targets = []Target{
			{when, block, pick(g, pb.Num(0), pb.Num(8), g.someTerm())},
			{pb.Not(when), pick(g, NullBase, NullBase, FailedBase, UnknownBase, function, g.someBase()), pb.Term{}},
		}
	}
	return Declared{&g.Contract, sig, &ir.LP64, globals}
}

// A world gives a value to everything that a contract can speak of, by its
// meaning and not by its place in the tables.
type world struct {
	*Contract
	seed   int
	exists map[pb.Var]string
	blocks map[BaseID]string
}

func (w world) base(id BaseID) string {
	if id < 0 {
		return fmt.Sprint(id)
	}
	b := w.Bases[id]
	if b.Kind == CellBase {
		return fmt.Sprintf("*(%s + %v)", w.base(b.Parent), w.term(b.Offset))
	}
	return fmt.Sprint(b.Kind, b.Param, b.Key, w.blocks[id])
}

func (w world) term(t pb.Term) pb.Int {
	sum := t.Constant()
	for _, m := range t.Monomials() {
		sum = sum.Add(m.Coef.Mul(w.value(m.Var)))
	}
	return sum
}

func (w world) value(i pb.Var) pb.Int {
	v := w.Vars[i]
	a, b := w.term(v.A), w.term(v.B)
	switch {
	case v.Kind == Product:
		return a.Mul(b)
	case v.Kind == Quotient && !b.IsZero():
		return a.Div(b)
	case v.Kind == Min && a.Less(b), v.Kind == Max && b.Less(a):
		return a
	case v.Kind == Min, v.Kind == Max, v.Kind == Quotient:
		return b
	}
	h := fnv.New32()
	if fmt.Fprint(h, w.seed, v.Kind, v.Param, v.Type, w.term(v.Offset), w.exists[i]); v.Kind != Param && v.Kind != Some {
		fmt.Fprint(h, w.base(v.Base))
	}
	if v.Kind == IsNull {
		return pb.N(int64(h.Sum32() >> 8 % 2))
	}
	return pb.N(int64(h.Sum32()>>8%9) - 3)
}

func (w world) holds(fs ...pb.Formula) bool {
	f, m := pb.And(fs...), pb.NewModel()
	for _, v := range f.Vars() {
		m.Set(v, w.value(v))
	}
	return m.Holds(f)
}

// describe returns all that the contract says in this world.
func (w world) describe() string {
	var b strings.Builder
	for _, f := range slices.Concat(w.Requires, w.Limits, w.Ensures) {
		if !w.holds(f) {
			b.WriteString("fails ")
		}
	}
	fmt.Fprintln(&b, w.holds(w.Requires...), w.holds(w.Limits...), w.holds(w.Ensures...), w.Clobbers, w.Keeps, w.base(w.Calls[0]), w.base(w.Overruns[0]))
	fmt.Fprintln(&b, w.Handed == nil)
	for _, id := range w.Handed {
		fmt.Fprintln(&b, w.base(id))
	}
	for _, r := range append(w.Separate[0][:], w.Ranges...) {
		fmt.Fprintln(&b, w.base(r.Base), r.Access, r.Loose, w.term(r.From), w.term(r.To), w.holds(r.When), r.Ends != nil && w.holds(r.Ends))
	}
	var pointers []string
	for _, p := range w.Pointers {
		line := "result"
		if !p.Result {
			line = fmt.Sprint(w.base(p.Base), w.term(p.Offset))
		}
		for _, t := range p.Targets {
			line += fmt.Sprint(" to ", w.holds(t.When), w.base(t.Base), " ", w.term(t.Offset))
		}
		pointers = append(pointers, line)
	}
	slices.Sort(pointers)
	return b.String() + strings.Join(pointers, "\n")
}

// client is what a user of the library sees: no names, no members and no globals.
func client(sig *ir.Signature) *ir.Signature {
	opaque := &ir.Signature{Name: sig.Name, Result: pointerType(voidType, &ir.LP64)}
	for _, p := range sig.Params {
		if p.Type.Kind == ir.Pointer {
			p.Type = opaque.Result
		}
		opaque.Params = append(opaque.Params, ir.Parameter{Type: p.Type})
	}
	return opaque
}

func TestPrintedContractMeansTheSameWithoutItsDeclarations(t *testing.T) {
	for seed := range uint64(*contracts) {
		d := randomContract(seed)
		names := newNames(d, true)
		doc := names.document()
		opened, err := openAgainst(marshal(doc), client(d.Signature), program{})
		if err != nil {
			t.Fatalf("seed %d: %v\n%s", seed, err, marshal(doc))
		}
		before := world{d.Contract, 0, map[pb.Var]string{}, map[BaseID]string{}}
		after := world{opened.Contract, 0, map[pb.Var]string{}, map[BaseID]string{}}
		for v, e := range names.exprs {
			if d.Contract.Vars[v].Kind == Some {
				before.exists[v] = e.Text
			}
		}
		for i, v := range opened.Contract.Vars {
			if v.Kind == Some {
				after.exists[pb.Var(i)] = doc.Exists[len(after.exists)]
			}
		}
		for id, name := range names.symbols {
			if names.isFresh(id) {
				before.blocks[id] = name
			}
		}
		for i, b := range opened.Contract.Bases {
			if b.Kind == FreshBase {
				after.blocks[BaseID(i)] = doc.Blocks[len(after.blocks)].Name
			}
		}
		for ; before.seed < 3; before.seed, after.seed = before.seed+1, after.seed+1 {
			if want, got := before.describe(), after.describe(); got != want {
				t.Fatalf("seed %d: %s\nmeans\n%s\nand is read as\n%s", seed, marshal(doc), want, got)
			}
		}
	}
}

func TestEncodingKeepsTheStructure(t *testing.T) {
	for seed := range uint64(*contracts) {
		d := randomContract(seed)
		data := Append(nil, d.Contract)
		decoded, rest, err := Decode(append(data[:len(data):len(data)], "tail"...))
		if err != nil || string(rest) != "tail" {
			t.Fatalf("seed %d: %v, with %q left", seed, err, rest)
		}
		if !bytes.Equal(Append(nil, decoded), data) || !slices.EqualFunc(decoded.Requires, d.Contract.Requires, pb.Formula.Equal) {
			t.Fatalf("seed %d: the structure changed", seed)
		}
		want := marshal(d.Document())
		if d.Contract = decoded; marshal(d.Document()) != want {
			t.Fatalf("seed %d: %s\nbecame\n%s", seed, want, marshal(d.Document()))
		}
		if _, _, err := Decode(data[:int(seed)%len(data)]); err == nil {
			t.Fatalf("seed %d: a truncated encoding was accepted", seed)
		}
	}
}

func TestEncodingIgnoresSharing(t *testing.T) {
	positive := func() pb.Formula { return pb.Gt(pb.Variable(0), pb.Num(0)) }
	shared := positive()
	twice := pb.And(positive(), positive(), pb.Not(positive()))
	a, b := &Contract{Requires: []pb.Formula{shared, shared, twice}}, &Contract{Requires: []pb.Formula{positive(), positive(), twice}}
	if !bytes.Equal(Append(nil, a), Append(nil, b)) {
		t.Error("equal contracts have different encodings")
	}
	if c, _, err := Decode(Append(nil, a)); err != nil || !c.Requires[2].Equal(twice) {
		t.Errorf("a conjunction of equal operands was not kept: %v", err)
	}
}

func TestSharedFormulasStayShort(t *testing.T) {
	d := mustOpen(t, `{"requires": ["n > 0", "k > 0"]}`)
	f, n := d.Contract.Requires[0], d.Contract.Requires[0].Term()
	for i := range int64(100) {
		f = pb.Or(pb.And(f, pb.Ne(n, pb.Num(i))), pb.And(pb.Not(f), d.Contract.Requires[1]))
	}
	d.Contract.Requires = []pb.Formula{f}
	text := marshal(d.Document())
	if size := len(Append(nil, d.Contract)); len(text) > 300_000 || size > 5000 {
		t.Fatalf("%d bytes of JSON and %d of encoding", len(text), size)
	}
	opened := mustOpen(t, text).Contract
	for seed := range 20 {
		if (world{Contract: opened, seed: seed}).holds(opened.Requires...) != (world{Contract: d.Contract, seed: seed}).holds(f) {
			t.Fatal("the meaning changed")
		}
	}
}

func FuzzContractFile(f *testing.F) {
	for seed := range uint64(4) {
		f.Add(marshal(randomContract(seed).Document()))
	}
	f.Add(`{"ranges": [{"base": "b->data", "from": 0, "to": "b->len * sizeof(int)", "access": "write", "when": "0 <= k < n"}]}`)
	f.Add(`{"ensures": ["result == NULL || size(result) >= n && result->len == strlen(s + 1)", "after(*out) == s + k % 4"]}`)
	f.Fuzz(func(t *testing.T, text string) {
		entries, _ := parseFile("fuzz.json", `{"functions": [{"name": "f", "contract": `+text+`}]}`)
		for _, entry := range entries {
			sig, globals := library()
			c, _, err := entry.Open(sig, &ir.LP64, globals)
			if err != nil {
				continue
			}
			names := Declared{c, sig, &ir.LP64, globals}.Names()
			for _, r := range c.Ranges {
				names.Range(r)
			}
			names.document()
			if _, _, err := Decode(Append(nil, c)); err != nil {
				t.Fatal(err)
			}
		}
	})
}
