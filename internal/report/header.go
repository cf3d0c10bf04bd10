package report

import (
	"bufio"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/antiframe/antiframe/internal/contract"
	"github.com/antiframe/antiframe/internal/ir"
)

// typesDeclared is the macro by which a user says that the program's own headers are included.
const typesDeclared = "ANTIFRAME_TYPES_DECLARED"

// A header gathers what the prototypes of a C header need in order to stand
// alone: standard headers, tags and, where members are named, whole structs.
type header struct {
	includes    map[string]bool
	tags        map[string]bool
	records     map[string]*ir.Type // that are defined, by name
	unnamed     map[*ir.Field]string
	definitions []string
	claimed     map[string]bool
}

func newHeader() *header {
	return &header{
		includes: map[string]bool{}, tags: map[string]bool{}, claimed: map[string]bool{},
		records: map[string]*ir.Type{}, unnamed: map[*ir.Field]string{},
	}
}

// claim reports whether a function's name is still free. Two programs, or two
// static functions, may share one.
func (h *header) claim(name string) bool {
	free := !h.claimed[name]
	h.claimed[name] = true
	return free
}

func (h *header) write(w *bufio.Writer) {
	for _, name := range slices.Sorted(maps.Keys(h.includes)) {
		fmt.Fprintf(w, "#include <%s>\n", name)
	}
	for i, tag := range slices.Sorted(maps.Keys(h.tags)) {
		if i == 0 {
			w.WriteByte('\n')
		}
		fmt.Fprintf(w, "%s;\n", tag)
	}
	if len(h.definitions) > 0 {
		fmt.Fprintf(w, "\n#ifndef %s\n%s#endif\n", typesDeclared, strings.Join(h.definitions, ""))
	}
}

// prototype declares a function, if spell succeeds on all its types.
func (h *header) prototype(sig *ir.Signature, spell func(*ir.Type) (string, bool)) (text string, ok bool) {
	ok = true
	text = contract.PrototypeWith(sig, func(t *ir.Type) string {
		spelling, known := spell(t)
		ok = ok && known
		return spelling
	})
	return Escape(text), ok
}

// standardHeader returns the header that declares a typedef name, or "".
func standardHeader(word string) string {
	switch strings.TrimPrefix(word, "u") {
	case "size_t", "ptrdiff_t", "wchar_t":
		return "stddef.h"
	case "int8_t", "int16_t", "int32_t", "int64_t", "intptr_t", "intmax_t":
		return "stdint.h"
	case "FILE":
		return "stdio.h"
	case "va_list":
		return "stdarg.h"
	}
	return ""
}

// refer spells a type as it was declared if the header can, and else without its typedefs.
func (h *header) refer(t *ir.Type) (string, bool) {
	if spelling := contract.Spelling(t); h.admit(spelling) {
		return spelling, true
	}
	return t.Plain, h.admit(t.Plain)
}

// admit reports whether the header can declare all the words of a type, and if so does.
func (h *header) admit(spelling string) bool {
	keywords := strings.Fields("void char short int long float double signed unsigned _Bool const volatile")
	var includes, tags []string
	words := strings.FieldsFunc(spelling, func(c rune) bool { return strings.ContainsRune(" *()[],.", c) })
	for i := 0; i < len(words); i++ {
		switch word := words[i]; {
		case (word == "struct" || word == "union") && i+1 < len(words) && isPlainName(words[i+1]):
			i++
			tags = append(tags, word+" "+words[i])
		case standardHeader(word) != "":
			includes = append(includes, standardHeader(word))
		case !slices.Contains(keywords, word) && h.records[word] == nil && strings.Trim(word, "0123456789") != "":
			return false
		}
	}
	for _, name := range includes {
		h.includes[name] = true
	}
	for _, tag := range tags {
		h.tags[tag] = true
	}
	return !strings.Contains(spelling, "[*]")
}

// isPlainName reports whether a word is an identifier in ASCII that the compiler does not keep for itself.
func isPlainName(word string) bool {
	return word != "" && !strings.HasPrefix(word, "__") && !strings.ContainsFunc(word, func(c rune) bool { return !isASCIIWord(c) })
}

func isASCIIWord(c rune) bool {
	return c == '_' || '0' <= c && c <= '9' || 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z'
}

// innermost returns the struct or union inside the arrays and pointers of t, or
// nil, and whether t holds it by value.
func innermost(t *ir.Type) (record *ir.Type, byValue bool) {
	for byValue = true; t.Elem != nil; t = t.Elem {
		byValue = byValue && t.Kind == ir.Array
	}
	if t.Kind != ir.Struct && t.Kind != ir.Union {
		return nil, false
	}
	return t, byValue
}

// complete is like refer, but also defines a struct that t holds by value or that has no tag.
func (h *header) complete(t *ir.Type) (string, bool) {
	record, byValue := innermost(t)
	if spelling, ok := h.refer(t); record == nil || ok && !byValue {
		return spelling, ok
	}
	name, ok := h.define(record)
	spelling := strings.Replace(t.Plain, unqualified(record), name, 1)
	return spelling, ok && h.admit(spelling)
}

func unqualified(t *ir.Type) string {
	return strings.TrimPrefix(strings.TrimPrefix(t.Plain, "const "), "volatile ")
}

// define writes out a struct or union, and returns its name. It fails on one
// with bit-fields or anonymous members, of which the IR does not keep enough.
func (h *header) define(record *ir.Type) (name string, ok bool) {
	if len(record.Fields) == 0 {
		return "", false
	}
	name = unqualified(record)
	_, tag, tagged := strings.Cut(name, " ")
	if tagged = tagged && isPlainName(tag); !tagged && !isPlainName(name) {
		if h.unnamed[&record.Fields[0]] == "" {
			h.unnamed[&record.Fields[0]] = fmt.Sprint("antiframe_type", len(h.unnamed)+1)
		}
		name = h.unnamed[&record.Fields[0]]
	}
	if known, tried := h.records[name]; tried {
		return name, known != nil && slices.EqualFunc(known.Fields, record.Fields, sameField)
	}
	h.records[name] = nil
	members, ok := h.members(record)
	if !ok || strings.HasPrefix(tag, "_IO_") {
		return "", false
	}
	keyword := "struct"
	if record.Kind == ir.Union {
		keyword = "union"
	}
	definition := fmt.Sprintf("typedef %s {\n%s} %s;\n", keyword, members, name)
	if tagged {
		definition = fmt.Sprintf("%s {\n%s};\n", name, members)
	}
	h.records[name], h.definitions = record, append(h.definitions, definition)
	return name, true
}

func sameField(a, b ir.Field) bool {
	return a.Name == b.Name && a.Offset == b.Offset && a.Type.Plain == b.Type.Plain
}

func (h *header) members(record *ir.Type) (text string, ok bool) {
	var end int64
	for _, f := range record.Fields {
		spelling, ok := h.complete(f.Type)
		if !ok || f.BitField || !isPlainName(f.Name) || record.Kind == ir.Struct && f.Offset < end || record.Kind == ir.Union && f.Offset > 0 {
			return "", false
		}
		text, end = text+"    "+contract.Declaration(spelling, f.Name)+";\n", f.Offset+f.Type.Size
	}
	return text, true
}
