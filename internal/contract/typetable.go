package contract

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/antiframe/antiframe/internal/ir"
)

// A typeEntry is a struct or union in a [Document], with the members that its expressions name.
type typeEntry struct {
	Name    string        `json:"name"`
	Size    int64         `json:"size"`
	Members []memberEntry `json:"members,omitempty"`
}

type memberEntry struct {
	Name   string `json:"name"`
	Offset int64  `json:"offset"`
	Type   string `json:"type"`
}

// A typeTable spells types without the program's typedefs, and gathers the
// structs that those spellings mention. Structs are told apart by their layout,
// because one struct may be several values of ir.Type.
type typeTable struct {
	named   map[string][]ir.Field // by layout
	entries map[string]*typeEntry // by layout
	order   []string
}

func newTypeTable(named map[*ir.Type][]ir.Field) *typeTable {
	t := &typeTable{named: map[string][]ir.Field{}, entries: map[string]*typeEntry{}}
	for record, fields := range named {
		t.named[layout(record)] = append(t.named[layout(record)], fields...)
	}
	return t
}

func layout(record *ir.Type) string {
	var b strings.Builder
	fmt.Fprint(&b, recordName(record), record.Size)
	for _, f := range record.Fields {
		fmt.Fprint(&b, ";", f.Name, " ", f.Offset, " ", f.Type.Spelling)
	}
	return b.String()
}

func recordName(record *ir.Type) string {
	words := slices.DeleteFunc(strings.Fields(record.Spelling), isQualifier)
	if len(words) == 0 || slices.ContainsFunc(words, func(w string) bool { return !isIdentifier(w) }) {
		return "struct unnamed"
	}
	return strings.Join(words, " ")
}

func (t *typeTable) spell(typ *ir.Type) string {
	switch {
	case typ.Kind == ir.Pointer:
		elem := t.spell(pointee(typ))
		if pointee(typ).Kind == ir.Array {
			return Declaration(elem, "(*)")
		}
		return Declaration(elem, "*")
	case typ.Kind == ir.Array && typ.Size >= 0 && stride(typ.Elem) > 0:
		return withDimension(t.spell(typ.Elem), strconv.FormatInt(typ.Size/typ.Elem.Size, 10))
	case typ.Kind == ir.Array:
		return withDimension(t.spell(typ.Elem), "")
	case isRecord(typ):
		return t.entry(typ).Name
	case typ.Kind == ir.Int:
		return integerType(typ.Scalar).Spelling
	case stride(typ) == 4:
		return "float"
	case stride(typ) == 8:
		return "double"
	case stride(typ) > 0:
		return t.entry(typ).Name // such as long double, of which only the size matters
	}
	return "void"
}

func withDimension(elem, length string) string {
	before, after, _ := strings.Cut(Declaration(elem, "@"), "@")
	return strings.TrimRight(before, " ") + "[" + length + "]" + after
}

func (t *typeTable) entry(record *ir.Type) *typeEntry {
	key := layout(record)
	if t.entries[key] == nil {
		name := recordName(record)
		for i := 2; slices.ContainsFunc(t.order, func(k string) bool { return t.entries[k].Name == name }); i++ {
			name = recordName(record) + "_" + strconv.Itoa(i)
		}
		t.entries[key], t.order = &typeEntry{Name: name, Size: record.Size}, append(t.order, key)
	}
	return t.entries[key]
}

// finish returns the structs that were spelt, and those that their named members lead to.
func (t *typeTable) finish() (entries []*typeEntry) {
	for i := 0; i < len(t.order); i++ {
		entry, fields := t.entries[t.order[i]], t.named[t.order[i]]
		slices.SortFunc(fields, func(a, b ir.Field) int { return cmp.Or(cmp.Compare(a.Offset, b.Offset), cmp.Compare(a.Name, b.Name)) })
		for _, f := range slices.CompactFunc(fields, func(a, b ir.Field) bool { return a.Name == b.Name }) {
			entry.Members = append(entry.Members, memberEntry{f.Name, f.Offset, t.spell(f.Type)})
		}
		entries = append(entries, entry)
	}
	return entries
}
