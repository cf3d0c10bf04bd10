package preprocess

import (
	"path/filepath"
	"strings"

	"github.com/antiframe/antiframe/internal/cfront/lex"
)

const (
	maxIncludeDepth = 200
	maxIncludes     = 100_000
	maxReread       = 20_000_000 // tokens
)

// A header is the operand of #include or __has_include.
type header struct {
	lex.Span
	name   string
	angled bool
}

func (h header) String() string {
	if h.angled {
		return "<" + h.name + ">"
	}
	return `"` + h.name + `"`
}

func (p *Preprocessor) include(from position, d *part) {
	var h header
	p.within(from.File, d, func() { h = p.header() })
	found := p.find(from, h, d.verb == "include_next")
	switch p.included++; {
	case found.File == nil:
		p.Missing = h.name
		panic(h.Errorf("the header %s is not found", h))
	case found.level > maxIncludeDepth:
		panic(h.Errorf("#include is nested deeper than the limit of %d levels", maxIncludeDepth))
	case p.included > maxIncludes:
		panic(h.Errorf("more headers are included than the limit of %d", maxIncludes))
	case p.once[filepath.Base(found.Path)] && p.once[identity(found.Path)]:
		return
	case d.verb == "import":
		p.includeOnce(found.Path)
	}
	p.enter(found)
}

// header reads the name of a header. Macros may give it, but none is replaced in a <name> that is written out.
func (p *Preprocessor) header() header {
	depth := len(p.expansions)
	opening := p.next()
	h := header{Span: opening.Span, angled: opening.Text == "<"}
	switch {
	case opening.Kind == lex.String:
		_, h.name = lex.Unquote(opening.Text)
	case h.angled && len(p.expansions) == depth && opening.Source() == "<":
		line, _, _ := strings.Cut(opening.File.Text[opening.End:], "\n")
		h.name, _, _ = strings.Cut(line, ">")
		for t := p.unexpanded(); t.Kind != lex.End && t.Text != ">"; t = p.unexpanded() {
		}
	case h.angled:
		var tokens []lex.Token
		for t := p.next(); t.Kind != lex.End && t.Text != ">"; t = p.next() {
			tokens = append(tokens, t)
		}
		h.name = spell(tokens)
	}
	if h.name == "" {
		panic(opening.Errorf(`expected the name of a header, as "name" or <name>`))
	}
	h.name = strings.ReplaceAll(h.name, `\`, "/")
	return h
}

// find returns the start of a header, or no file. With next, the search goes on from where the includer was found.
func (p *Preprocessor) find(from position, h header, next bool) position {
	open := func(folder string, after int) position {
		f, err := p.host.Open(folder, h.name)
		check(h.Span, err)
		return position{File: f, folder: after, level: from.level + 1}
	}
	first := 0
	switch {
	case filepath.IsAbs(h.name):
		return open("", 0)
	case next && from.level > 0:
		first = from.folder
	case h.angled:
		first = p.Quoted
	default:
		if found := open(filepath.Dir(from.Path), 0); found.File != nil {
			return found
		}
	}
	for i := first; i < len(p.Folders); i++ {
		if found := open(p.Folders[i], i+1); found.File != nil {
			return found
		}
	}
	return position{}
}

// enter starts on a file. New text allows macros more steps.
func (p *Preprocessor) enter(start position) {
	start.again = p.seen[start.File]
	p.files = append(p.files, start)
	switch {
	case start.again:
	case p.host.IsSystem(start.Path):
		p.steps += stepsPerSystemByte * len(start.Text)
	default:
		p.steps += stepsPerByte * len(start.Text)
	}
	p.seen[start.File] = true
}

// count keeps headers that include one another over and over from taking for ever.
func (p *Preprocessor) count(at *position, d *part) {
	if !at.again {
		return
	}
	if p.reread += 1 + len(d.lexemes); p.reread > maxReread {
		panic(d.at.Errorf("headers that are included again hold more than the limit of %d tokens", maxReread))
	}
}

// includeOnce notes the base name too, which spares most headers the search for their identity.
func (p *Preprocessor) includeOnce(path string) {
	p.once[filepath.Base(path)], p.once[identity(path)] = true, true
}

// identity is the same for all the names of a file.
func identity(name string) string {
	path, _ := filepath.Abs(name)
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved
	}
	return path
}
