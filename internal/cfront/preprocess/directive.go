package preprocess

import (
	"strings"

	"github.com/antiframe/antiframe/internal/cfront/lex"
)

// obey deals with the part of a file that has just been reached.
func (p *Preprocessor) obey(at *position, d *part) {
	p.count(at, d)
	switch d.verb {
	case "":
		at.text = d.lexemes
	case "define":
		p.macros[at.macroName(d)] = &macro{definition: d.definition}
	case "undef":
		delete(p.macros, at.macroName(d))
	case "if", "ifdef", "ifndef":
		for !p.holds(at, d) {
			at.part, d = d.next+1, &at.parts[d.next]
			p.count(at, d)
		}
	case "elif", "elifdef", "elifndef", "else": // the group before it was the one to read
		for d.verb != "endif" {
			at.part, d = d.next+1, &at.parts[d.next]
			p.count(at, d)
		}
	case "include", "include_next", "import":
		p.include(*at, d)
	case "pragma":
		p.pragma(at.File.File, appendTokens(nil, at.File.File, d.lexemes))
	case "error":
		panic(d.at.Errorf("%s", strings.TrimSpace("#error "+spell(appendTokens(nil, at.File.File, d.lexemes)))))
	case "embed":
		panic(d.at.Errorf("#embed is not supported"))
	case "endif", "warning", "ident", "sccs":
	case "line": // reports point at the file as it is
	default:
		panic(d.at.Errorf("the directive #%s is not known", d.verb))
	}
}

// macroName returns the name that a directive starts with.
func (f *File) macroName(d *part) string {
	if len(d.lexemes) == 0 || f.Token(d.lexemes[0]).Kind != lex.Name {
		panic(d.at.Errorf("#%s needs the name of a macro", d.verb))
	}
	return f.Token(d.lexemes[0]).Text
}

// holds reports whether to read on after a directive of a conditional in which no group has been read.
func (p *Preprocessor) holds(at *position, d *part) bool {
	switch d.verb {
	case "ifdef", "elifdef":
		return p.macros[at.macroName(d)] != nil
	case "ifndef", "elifndef":
		return p.macros[at.macroName(d)] == nil
	case "if", "elif":
		return p.condition(at.File, d)
	}
	return true
}

// within runs read with the rest of a directive as all the input.
func (p *Preprocessor) within(f *File, d *part, read func()) {
	line := appendTokens(p.buffer(), f.File, d.lexemes)
	p.isolate(line, d.at, read)
	p.release(line)
}

// spell writes tokens out, with one blank wherever there was white space between them.
func spell(tokens []lex.Token) string {
	var text strings.Builder
	for i, t := range tokens {
		if t.Spaced && i > 0 {
			text.WriteByte(' ')
		}
		text.WriteString(t.Text)
	}
	return text.String()
}
