package libc

import (
	"embed"
	"iter"
	"strings"
	"sync"
)

//go:embed rows/*.c
var files embed.FS

// A row is one definition in a file of rows. It starts in the first column,
// and goes on over lines that start with a space or a brace.
type row struct {
	name, file, text string
	kind             rowKind
}

type rowKind uint8

const (
	functionRow rowKind = iota
	variableRow
	includedRow // a macro, type or primitive, which is copied whole to where it is mentioned
)

// table gives the rows by name. A comment "// also: a b" gives more names to the row above it.
var table = sync.OnceValue(func() map[string]*row {
	rows := make(map[string]*row, 1024)
	entries, _ := files.ReadDir("rows") // embedded files are always readable
	for _, entry := range entries {
		data, _ := files.ReadFile("rows/" + entry.Name())
		var last *row
		for text := range paragraphs(string(data)) {
			if names, ok := strings.CutPrefix(text, "// also:"); ok {
				for name := range strings.FieldsSeq(names) {
					rows[name] = last
				}
			} else if !strings.HasPrefix(text, "//") && text != "" {
				last = parseRow(entry.Name(), text)
				rows[last.name] = last
			}
		}
	}
	return rows
})

// paragraphs cuts text before each line that does not continue the one above.
func paragraphs(text string) iter.Seq[string] {
	return func(yield func(string) bool) {
		start, end := 0, 0
		for line := range strings.Lines(text) {
			if end > 0 && !strings.ContainsRune(" {}", rune(line[0])) {
				if !yield(strings.TrimSpace(text[start:end])) {
					return
				}
				start = end
			}
			end += len(line)
		}
		yield(strings.TrimSpace(text[start:]))
	}
}

func parseRow(file, text string) *row {
	r := &row{file: file, text: text, kind: includedRow}
	if rest, ok := strings.CutPrefix(text, "#define "); ok {
		r.name = rest[:strings.IndexAny(rest, " (")]
		return r
	}
	end := strings.IndexAny(text, "([=;")
	head := strings.TrimSpace(text[:end])
	r.name = head[strings.LastIndexAny(head, " *")+1:]
	switch {
	case strings.HasPrefix(text, "typedef "):
	case text[end] != '(':
		r.kind = variableRow
	case strings.HasSuffix(text, "}"):
		r.kind = functionRow
	}
	return r
}

// declaration returns what a row that mentions r has to see of it.
func (r *row) declaration() string {
	switch r.kind {
	case functionRow:
		return r.head() + ";"
	case variableRow:
		return "extern " + r.text[:strings.IndexAny(r.text, "=;")] + ";"
	}
	return r.text
}

// head returns the part of a function before its body.
func (r *row) head() string { return strings.TrimSpace(r.text[:strings.IndexByte(r.text, '{')]) }

func (r *row) isMath() bool { return r != nil && r.file == "math.c" }

// withDeclarations puts before text, which defines the row self, the
// declarations of all the other rows that it rests on.
func withDeclarations(self *row, text string) string {
	var out strings.Builder
	seen := map[*row]bool{self: true}
	var declare func(text string)
	declare = func(text string) {
		for word := range strings.FieldsFuncSeq(text, endsIdentifier) {
			if r := table()[word]; r != nil && r.name == word && !seen[r] {
				seen[r] = true
				declare(r.declaration())
				out.WriteString(r.declaration() + "\n")
			}
		}
	}
	declare(text)
	return out.String() + text + "\n"
}

func endsIdentifier(c rune) bool {
	return !(c == '_' || '0' <= c && c <= '9' || 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z')
}
