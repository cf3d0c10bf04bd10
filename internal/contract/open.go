package contract

import (
	"cmp"
	"encoding/hex"
	"slices"
	"strings"

	"github.com/antiframe/antiframe/internal/english"
	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/presburger"
)

// Open returns the contract of the function that a program declares as sig.
// Names are those of the entry's own tables or, without them, the program's.
//
// The globals are those that the contract mentions and the program does not
// define, such as a library's static variables.
func (e *Entry) Open(sig *ir.Signature, target *ir.Target, scope ir.Scope) (*Contract, []*ir.Global, error) {
	r := &resolver{sig: sig, target: target, scope: scope, names: map[string]value{}, records: map[string]*ir.Type{}}
	if err := catch(func() { r.open(&e.doc) }); err != nil {
		return nil, nil, e.wrap(err)
	}
	return &r.Contract, r.foreign, nil
}

// within runs work, and adds to its mistake the field and the text that it was reading.
func within(field, text string, work func()) {
	const longest = 120
	if err := catch(work); err != nil {
		if len(text) > longest {
			text = strings.ToValidUTF8(text[:longest], "") + "..."
		}
		reject("%s %q: %v", field, text, err)
	}
}

// read resolves an expression. Only the postcondition may use values at return.
func read[T any](r *resolver, field, text string, resolve func(*Expr) T) (result T) {
	within(field, text, func() {
		r.usedReturn = false
		result = resolve(parseExpr(text))
		if r.usedReturn && !r.postcondition {
			reject("a precondition cannot depend on what holds at return")
		}
	})
	return result
}

func (r *resolver) readAll(field string, texts []string) (fs []presburger.Formula) {
	for _, text := range texts {
		fs = append(fs, read(r, field, text, r.formula))
	}
	return fs
}

func (r *resolver) open(doc *Document) {
	if doc.PointerSize != 0 && doc.PointerSize != r.target.PointerBits/8 {
		reject("it is for %d-byte pointers, and the program has %d-byte ones", doc.PointerSize, r.target.PointerBits/8)
	}
	r.declareTypes(doc.Types)
	r.declareParameters(doc)
	for _, g := range doc.Globals {
		within("global", g.Name, func() { r.declareGlobal(g) })
	}
	r.postcondition = true
	r.declareNames(doc)
	r.openPostcondition(doc)
	r.postcondition = false

	r.Requires, r.Limits = r.readAll("requires", doc.Requires), r.readAll("limits", doc.Limits)
	for _, s := range doc.Ranges {
		r.Ranges = append(r.Ranges, r.span(s, ""))
	}
	for _, pair := range doc.Separate {
		r.Separate = append(r.Separate, [2]Range{r.span(pair[0], "read"), r.span(pair[1], "read")})
	}
	for _, text := range doc.Calls {
		r.Calls = append(r.Calls, read(r, "calls", text, r.wholeBase))
	}
	if doc.Handed != nil {
		r.Handed = []BaseID{}
	}
	for _, text := range doc.Handed {
		r.Handed = append(r.Handed, read(r, "handed", text, r.origin).base)
	}
	r.postcondition = true
	for _, text := range doc.Overruns {
		r.Overruns = append(r.Overruns, read(r, "overruns", text, r.origin).base)
	}
	r.settleOutputs()
	impure := new(!r.sig.Attrs.Pure)
	r.Clobbers, r.Keeps = *cmp.Or(doc.Clobbers, impure), *cmp.Or(doc.Keeps, impure)
}

func (r *resolver) parseType(text string) (t *ir.Type) {
	within("type", text, func() { t = parseType(text, r.records, r.target) })
	return t
}

func (r *resolver) declareTypes(entries []*typeEntry) {
	if slices.Contains(entries, nil) {
		reject(`null does not belong in "types"`)
	}
	for _, entry := range entries {
		r.records[entry.Name] = &ir.Type{Kind: ir.Struct, Spelling: entry.Name, Size: entry.Size}
	}
	for _, entry := range entries {
		record := r.records[entry.Name]
		for _, m := range entry.Members {
			record.Fields = append(record.Fields, ir.Field{Name: m.Name, Offset: m.Offset, Type: r.parseType(m.Type)})
		}
	}
	for _, entry := range entries {
		if containsItself(r.records[entry.Name], map[*ir.Type]bool{}) {
			reject("%s contains itself", entry.Name)
		}
	}
}

// containsItself looks for a cycle of members. A type is true in open while its members are searched.
func containsItself(t *ir.Type, open map[*ir.Type]bool) bool {
	for t.Kind == ir.Array {
		t = t.Elem
	}
	if isOpen, seen := open[t]; seen {
		return isOpen
	}
	open[t] = true
	defer func() { open[t] = false }()
	return slices.ContainsFunc(t.Fields, func(f ir.Field) bool { return containsItself(f.Type, open) })
}

func (r *resolver) declareParameters(doc *Document) {
	params := r.sig.Params
	if r.returns, r.byHand = r.sig.Result, doc.Returns == ""; !r.byHand {
		r.returns = r.parseType(doc.Returns)
	}
	if doc.Parameters != nil {
		// A declaration without a prototype has no parameters to compare.
		if len(params) > 0 && len(params) != len(doc.Parameters) {
			reject("it has %s, and the program declares %d", english.Count(len(doc.Parameters), "parameter"), len(params))
		}
		params = nil
		for i, p := range doc.Parameters {
			params = append(params, ir.Parameter{Name: p.Name, Type: r.parseType(p.Type)})
			if i < len(r.sig.Params) && !passedAlike(params[i].Type, r.sig.Params[i].Type) {
				reject("its parameter %s is of type %s, and the program declares %s", p.Name, p.Type, r.sig.Params[i].Type.Spelling)
			}
		}
	}
	for i, p := range params {
		r.names[parameterName(i, p)] = parameter{i, p}
	}
}

// passedAlike reports whether an argument has the same bits under both types.
func passedAlike(a, b *ir.Type) bool {
	return (a.Kind == ir.Int) == (b.Kind == ir.Int) && (a.Kind != ir.Int || a.Size == b.Size)
}

func (r *resolver) declareGlobal(entry globalEntry) {
	key := cmp.Or(entry.Key, entry.Name)
	if entry.Type == functionType {
		r.names[entry.Name] = address{base: r.base(Base{Kind: FunctionBase, Key: key}), to: voidType}
		return
	}
	g := &ir.Global{Key: key, Name: entry.Name, Type: r.parseType(entry.Type), Size: max(*cmp.Or(entry.Size, new(int64(-1))), -1)}
	if entry.Initial != nil {
		var err error
		if g.Init, err = hex.DecodeString(*entry.Initial); err != nil || int64(len(g.Init)) > g.Size {
			reject(`"initial" is not hexadecimal, or is longer than "size"`)
		}
		g.Defined, g.Fixed = true, entry.Fixed
	}
	if own := r.scope.Global(key); own == nil || !own.Defined && g.Size >= 0 {
		r.foreign = append(r.foreign, g)
	}
	r.names[entry.Name] = r.global(g)
}

func (r *resolver) declareNames(doc *Document) {
	for _, name := range doc.Exists {
		r.names[name] = late{r.term(Var{Kind: Some})}
	}
	for _, w := range doc.Where {
		r.names[w.Name] = &definition{whereEntry: w}
	}
	for _, b := range doc.Blocks {
		block := address{base: r.base(Base{Kind: FreshBase}), to: voidType}
		r.names[b.Name] = late{block}
		if b.Pointer != "" {
			block.offset = presburger.Num(b.Offset)
			read(r, "pointer", b.Pointer, r.output).known = &block
		}
	}
}

func (r *resolver) openPostcondition(doc *Document) {
	for _, entry := range doc.Pointers {
		out := read(r, "pointer", entry.Pointer, r.output)
		if out.described {
			reject("%q is described twice", entry.Pointer)
		}
		out.described = true
		for _, t := range entry.Targets {
			out.Targets = append(out.Targets, r.readTarget(t))
		}
	}
	// An equation such as result == dst settles a pointer for the other clauses.
	var others []string
	for _, text := range doc.Ensures {
		if !read(r, "ensures", text, r.equate) {
			others = append(others, text)
		}
	}
	r.Ensures = r.readAll("ensures", others)
}

func (r *resolver) readTarget(entry targetEntry) Target {
	t := Target{
		When:   read(r, "when", cmp.Or(entry.When, "true"), r.formula),
		Offset: read(r, "offset", cmp.Or(entry.Offset, "0"), r.number),
	}
	if i := slices.Index(specialBases[:], entry.Base); i >= 0 {
		t.Base = NullBase - BaseID(i)
		return t
	}
	at := read(r, "base", entry.Base, r.origin)
	t.Base, t.Offset = at.base, t.Offset.Add(at.offset)
	return t
}

func (r *resolver) span(s Span, access string) Range {
	kind := slices.Index(accessNames[:], cmp.Or(s.Access, access))
	if kind < 0 {
		reject(`the range of %q has the "access" %q, which is none of read, write and free`, s.Base, s.Access)
	}
	at := read(r, "base", s.Base, r.origin)
	result := Range{
		Base: at.base, Access: Access(kind), Loose: s.Loose, Fatal: s.Fatal,
		From: read(r, "from", cmp.Or(s.From, "0"), r.number).Add(at.offset),
		When: read(r, "when", cmp.Or(s.When, "true"), r.formula),
	}
	switch {
	case result.Access == Free:
		result.To = result.From.Plus(1)
	case s.To == "":
		reject(`the range of %q has no "to"`, s.Base)
	default:
		result.To = read(r, "to", s.To, r.number).Add(at.offset)
	}
	if s.Ends != "" {
		r.postcondition = true
		result.Ends = read(r, "ends", s.Ends, r.formula)
		r.postcondition = false
	}
	return result
}
