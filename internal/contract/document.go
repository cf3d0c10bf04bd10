package contract

import (
	"encoding/hex"
	"slices"

	"github.com/antiframe/antiframe/internal/presburger"
)

// A Document is a contract as JSON holds it. Its strings are expressions.
type Document struct {
	Requires []string  `json:"requires"`
	Ranges   []Span    `json:"ranges"`
	Separate [][2]Span `json:"separate"`
	Limits   []string  `json:"limits"`
	Ensures  []string  `json:"ensures"`
	Details
}

// A Span is a [Range] in a [Document].
type Span struct {
	Base   string `json:"base"`
	From   string `json:"from"`
	To     string `json:"to"`
	When   string `json:"when,omitempty"`
	Access string `json:"access"`
	Ends   string `json:"ends,omitempty"`
	Loose  bool   `json:"loose,omitempty"`
	Fatal  bool   `json:"fatal,omitempty"`
}

// Details are the rest of a [Document]. A contract written by hand needs none.
type Details struct {
	Pointers []pointerEntry `json:"pointers,omitempty"`
	Calls    []string       `json:"calls,omitempty"`
	Overruns []string       `json:"overruns,omitempty"`
	Handed   []string       `json:"handed,omitzero"`
	// Clobbers and Keeps are true when they are left out.
	Clobbers *bool `json:"clobbers,omitempty"`
	Keeps    *bool `json:"keeps,omitempty"`

	// The names that the expressions use.
	Exists []string     `json:"exists,omitempty"`
	Blocks []blockEntry `json:"blocks,omitempty"`
	Where  []whereEntry `json:"where,omitempty"`
	// Parameters, Returns, Globals and Types stand in for the declarations of
	// the program that reads the contract, in which a struct may be incomplete.
	Parameters  []parameterEntry `json:"parameters,omitempty"`
	Returns     string           `json:"returns,omitempty"`
	Globals     []globalEntry    `json:"globals,omitempty"`
	Types       []*typeEntry     `json:"types,omitempty"`
	PointerSize int              `json:"pointer_size,omitempty"`
}

type pointerEntry struct {
	Pointer string        `json:"pointer"`
	Targets []targetEntry `json:"targets"`
}

type targetEntry struct {
	Base   string `json:"base"`
	Offset string `json:"offset,omitempty"`
	When   string `json:"when,omitempty"`
}

// A blockEntry declares a fresh block. Unless Pointer is null, it points Offset bytes into it.
type blockEntry struct {
	Name    string `json:"name"`
	Pointer string `json:"pointer,omitempty"`
	Offset  int64  `json:"offset,omitempty"`
}

type whereEntry struct {
	Name string `json:"name"`
	Is   string `json:"is"`
}

type parameterEntry struct {
	Name string `json:"name"`
	Type string `json:"type"`
}

type globalEntry struct {
	Name    string  `json:"name"`
	Key     string  `json:"key,omitempty"` // if it is not Name
	Type    string  `json:"type"`          // or functionType
	Size    *int64  `json:"size,omitempty"`
	Initial *string `json:"initial,omitempty"` // the first bytes, in hexadecimal
	Fixed   bool    `json:"fixed,omitempty"`
}

const (
	functionType = "function"
	// longestInitial is the most bytes of a global's initial value that a Document holds.
	longestInitial = 1024
)

var accessNames = [...]string{Read: "read", Write: "write", Free: "free"}

// specialBases are the words for the bases outside the table, from NullBase down.
// None is an expression, so no name can be mistaken for one.
var specialBases = [...]string{"null pointer", "failed allocation", "unknown pointer"}

// Document returns the contract as JSON holds it. [Entry.Open] gives back one that means the same.
func (d Declared) Document() Document { return newNames(d, true).document() }

func (n *Names) document() Document {
	c := n.Contract
	doc := Document{
		Requires: n.strings(c.Requires), Ranges: []Span{}, Separate: [][2]Span{},
		Limits: n.strings(c.Limits), Ensures: n.strings(c.Ensures),
	}
	for _, r := range c.Ranges {
		doc.Ranges = append(doc.Ranges, n.span(r))
	}
	for _, pair := range c.Separate {
		doc.Separate = append(doc.Separate, [2]Span{n.span(pair[0]), n.span(pair[1])})
	}
	for _, p := range c.Pointers {
		doc.Pointers = append(doc.Pointers, n.pointerEntry(p))
	}
	for _, id := range c.Calls {
		doc.Calls = append(doc.Calls, n.Base(id).String())
	}
	for _, id := range c.Overruns {
		doc.Overruns = append(doc.Overruns, n.baseName(id))
	}
	if c.Handed != nil {
		doc.Handed = []string{}
	}
	for _, id := range c.Handed {
		doc.Handed = append(doc.Handed, n.Base(id).String())
	}
	doc.Clobbers, doc.Keeps = new(c.Clobbers), new(c.Keeps)
	doc.Blocks, doc.Exists = n.blockEntries(), n.exists
	for _, a := range n.definitions {
		doc.Where = append(doc.Where, whereEntry{a.Name, a.Is.String()})
	}
	n.declare(&doc.Details)
	return doc
}

func (n *Names) strings(fs []presburger.Formula) []string {
	texts := []string{}
	for _, f := range fs {
		if f != presburger.True {
			texts = append(texts, n.Formula(f).String())
		}
	}
	return texts
}

// condition is the text of a "when", which is left out if it always holds.
func (n *Names) condition(f presburger.Formula) string {
	if f == presburger.True {
		return ""
	}
	return n.Formula(f).String()
}

// baseName is a base without the & that only a variable holding a pointer needs.
func (n *Names) baseName(id BaseID) string {
	if id < 0 {
		return specialBases[NullBase-id]
	}
	if p := n.pointer(id); p.isObject() && p.to.Elem == nil {
		return p.object().expr.String()
	}
	return n.Base(id).String()
}

func (n *Names) span(r Range) Span {
	s := Span{
		Base: n.baseName(r.Base), From: n.Term(r.From).String(), To: n.Term(r.To).String(),
		When: n.condition(r.When), Access: accessNames[r.Access], Loose: r.Loose, Fatal: r.Fatal,
	}
	if r.Ends != nil {
		s.Ends = n.Formula(r.Ends).String()
	}
	return s
}

func (n *Names) pointerEntry(p Pointer) pointerEntry {
	entry := pointerEntry{Pointer: n.Pointer(p).String(), Targets: []targetEntry{}}
	for _, t := range p.Targets {
		target := targetEntry{Base: n.baseName(t.Base), When: n.condition(t.When)}
		if !isZero(t.Offset) {
			target.Offset = n.Term(t.Offset).String()
		}
		entry.Targets = append(entry.Targets, target)
	}
	return entry
}

func (n *Names) blockEntries() (entries []blockEntry) {
	for _, id := range n.anchored {
		entries = append(entries, blockEntry{n.Base(id).String(), n.anchors[id].expr.String(), n.anchors[id].offset})
	}
	for i := range n.Contract.Bases {
		if id := BaseID(i); n.isFresh(id) && !slices.Contains(n.anchored, id) {
			entries = append(entries, blockEntry{Name: n.Base(id).String()})
		}
	}
	return entries
}

// declare fills in the declarations of all that has been named.
func (n *Names) declare(d *Details) {
	types := newTypeTable(n.members)
	for i, p := range n.Signature.Params {
		if record := byValue(p); record != nil {
			p.Type = record
		}
		d.Parameters = append(d.Parameters, parameterEntry{n.params[i], types.spell(p.Type)})
	}
	d.Returns = types.spell(n.Signature.Result)
	for i, b := range n.Contract.Bases {
		entry := globalEntry{Name: n.symbols[BaseID(i)], Type: functionType}
		if b.Key != entry.Name {
			entry.Key = b.Key
		}
		switch b.Kind {
		case GlobalBase:
			entry.Type = types.spell(n.globalType(b.Key))
			n.describeGlobal(&entry, b.Key)
			fallthrough
		case FunctionBase:
			d.Globals = append(d.Globals, entry)
		}
	}
	d.Types, d.PointerSize = types.finish(), n.Target.PointerBits/8
}

func (n *Names) describeGlobal(entry *globalEntry, key string) {
	g := n.Scope.Global(key)
	if g == nil || g.Size < 0 {
		return
	}
	entry.Size = new(g.Size)
	if g.Defined && len(g.Addresses) == 0 && len(g.Init) <= longestInitial {
		entry.Initial, entry.Fixed = new(hex.EncodeToString(g.Init)), g.Fixed
	}
}
