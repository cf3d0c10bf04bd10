package contract

import (
	"encoding/json"
	"strconv"
	"testing"

	"github.com/antiframe/antiframe/internal/ir"
)

// program is a scope with some globals, and every function whose name is handler.
type program map[string]*ir.Global

func (p program) Global(key string) *ir.Global { return p[key] }

func (p program) Function(key string) *ir.Function {
	if key != "handler" {
		return nil
	}
	return &ir.Function{Signature: ir.Signature{Key: key, Name: key}}
}

// library declares a function with parameters of many shapes, and globals.
func library() (*ir.Signature, program) {
	records := map[string]*ir.Type{}
	typeOf := func(text string) *ir.Type {
		t := *parseType(text, records, &ir.LP64)
		t.Spelling = text
		return &t
	}
	field := func(name string, offset int64, text string) ir.Field {
		return ir.Field{Name: name, Offset: offset, Type: typeOf(text)}
	}
	declare := func(name string, kind ir.Kind, size int64, fields func() []ir.Field) {
		records[name] = &ir.Type{Kind: kind, Spelling: name, Size: size}
		records[name].Fields = fields()
	}
	declare("struct point", ir.Struct, 8, func() []ir.Field { return []ir.Field{field("x", 0, "int"), field("y", 4, "int")} })
	declare("union word", ir.Union, 4, func() []ir.Field { return []ir.Field{field("all", 0, "unsigned"), field("bytes", 0, "uint8_t[4]")} })
	declare("struct buffer", ir.Struct, 56, func() []ir.Field {
		return []ir.Field{
			field("data", 0, "char *"), field("len", 8, "size_t"), field("next", 16, "struct buffer *"), field("name", 24, "char[16]"),
			field("at", 40, "struct point"), field("word", 48, "union word"), {Name: "flag", Offset: 52, Type: typeOf("int"), BitField: true},
		}
	})
	declare("struct packet", ir.Struct, 4, func() []ir.Field { return []ir.Field{field("count", 0, "int"), field("items", 4, "int[]")} })

	sig := &ir.Signature{Key: "f", Name: "f", Result: typeOf("struct buffer *")}
	for _, p := range [][2]string{
		{"n", "int"}, {"k", "int"}, {"len", "size_t"}, {"a", "int *"}, {"s", "char *"}, {"end", "char *"}, {"p", "void *"}, {"b", "struct buffer *"},
		{"points", "struct point *"}, {"m", "int (*)[8]"}, {"packet", "struct packet *"}, {"out", "char **"}, {"origin", "struct point"},
	} {
		sig.Params = append(sig.Params, ir.Parameter{Name: p[0], Type: typeOf(p[1])})
	}
	globals := program{}
	for key, g := range map[string][2]string{
		"depth": {"depth", "int"}, "table": {"table", "short[4][10]"}, "g": {"g", "struct point"}, "cursor": {"cursor", "char *"},
		"lib.c:n": {"n", "long"}, "literal": {`"abc"`, "char[4]"},
	} {
		globals[key] = &ir.Global{Key: key, Name: g[0], Type: typeOf(g[1]), Size: typeOf(g[1]).Size, Literal: key == "literal"}
	}
	return sig, globals
}

// openText opens the JSON of one contract against the library's declarations.
func openText(text string) (Declared, error) {
	sig, globals := library()
	return openAgainst(text, sig, globals)
}

func openAgainst(text string, sig *ir.Signature, scope ir.Scope) (Declared, error) {
	entries, err := parseFile("lib.json", `{"version": 1, "functions": [{"name": "f", "contract": `+text+`}]}`)
	if err != nil {
		return Declared{}, err
	}
	c, _, err := entries[0].Open(sig, &ir.LP64, scope)
	return Declared{c, sig, &ir.LP64, scope}, err
}

func mustOpen(t *testing.T, text string) Declared {
	t.Helper()
	d, err := openText(text)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func ensuring(expr string) string { return `{"ensures": [` + strconv.Quote(expr) + `]}` }

func marshal(doc Document) string {
	data, _ := json.Marshal(doc)
	return string(data)
}
