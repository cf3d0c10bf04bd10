package preprocess

import (
	"sync"

	"github.com/antiframe/antiframe/internal/cfront/lex"
)

// A File is a source file, cut into directives and runs of text. It serves
// every unit that includes it, and is safe to share.
type File struct {
	*lex.File
	parts []part
}

// A part is a directive, or all the text between two.
type part struct {
	verb       string       // empty for text
	at         lex.Span     // of the verb, or the start of the text
	lexemes    []lex.Lexeme // those after the verb
	next       int          // for #if, #elif and #else, the index of the part that ends the group
	definition *definition  // for #define
}

// A definition is a #define. Most macros are never used, so it is read only when one is.
type definition struct {
	file    *lex.File
	lexemes []lex.Lexeme // from the macro's name on
	once    sync.Once
	rule    *rule
}

// Scan cuts up a file.
func Scan(text *lex.File) (*File, error) {
	lexemes, err := text.Scan()
	if err != nil {
		return nil, err
	}
	f := &File{File: text}
	startsDirective := func(l lex.Lexeme) bool { return l.First && isHash(text.Token(l).Text) }
	for len(lexemes) > 0 {
		n, isDirective := 1, startsDirective(lexemes[0])
		for n < len(lexemes) && !(isDirective && lexemes[n].First) && !startsDirective(lexemes[n]) {
			n++
		}
		if !isDirective {
			f.parts = append(f.parts, part{at: text.Token(lexemes[0]).Span, lexemes: lexemes[:n]})
		} else if n > 1 {
			f.addDirective(text.Token(lexemes[1]), lexemes[2:n])
		}
		lexemes = lexemes[n:]
	}
	return f, f.matchGroups()
}

func isHash(text string) bool { return text == "#" || text == "%:" }

func (f *File) addDirective(verb lex.Token, rest []lex.Lexeme) {
	d := part{verb: verb.Text, at: verb.Span, lexemes: rest}
	if verb.Kind == lex.Number {
		d.verb = "line" // the marker that a preprocessor writes
	} else if d.verb == "define" {
		d.definition = &definition{file: f.File, lexemes: rest}
	}
	f.parts = append(f.parts, d)
}

// matchGroups links the directives of each conditional, so that a group is skipped in one step.
func (f *File) matchGroups() error {
	var open []*part
	for i := range f.parts {
		switch d, top := &f.parts[i], len(open)-1; d.verb {
		case "if", "ifdef", "ifndef":
			open = append(open, d)
		case "elif", "elifdef", "elifndef", "else", "endif":
			if top < 0 || open[top].verb == "else" && d.verb != "endif" {
				return d.at.Errorf("unexpected #%s", d.verb)
			}
			if open[top].next, open[top] = i, d; d.verb == "endif" {
				open = open[:top]
			}
		}
	}
	if len(open) > 0 {
		last := open[len(open)-1]
		return last.at.Errorf("#%s has no #endif", last.verb)
	}
	return nil
}

func appendTokens(tokens []lex.Token, file *lex.File, lexemes []lex.Lexeme) []lex.Token {
	for _, l := range lexemes {
		tokens = append(tokens, file.Token(l))
	}
	return tokens
}
