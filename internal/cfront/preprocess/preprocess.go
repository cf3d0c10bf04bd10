// Package preprocess is C's preprocessor, as gcc and clang have it.
//
// A file is scanned once, into directives and runs of text (file.go). A
// [Preprocessor] walks those for one unit, and gives tokens as they are asked
// for: it obeys directives (directive.go, include.go, condition.go, pragma.go)
// and replaces macros (expand.go, substitute.go, builtin.go).
//
// Macros are rescanned from a stack of expansions, and one that is on the stack
// is not replaced again. That is gcc's method. The alternative, a set of hidden
// names on every token, costs a set operation for each.
package preprocess

import (
	"slices"

	"github.com/antiframe/antiframe/internal/cfront/ctype"
	"github.com/antiframe/antiframe/internal/cfront/lex"
)

// A Host answers for what lies outside the text.
type Host interface {
	// Open returns the file that a path leads to from a folder, or nil if there is none.
	Open(folder, path string) (*File, error)
	// IsSystem reports whether a file is a system header.
	IsSystem(path string) bool
	// Answer returns the compiler's value for a question such as __has_attribute(packed).
	Answer(question string) (int64, error)
}

// Options are what the compiler and its flags decide.
type Options struct {
	// Folders are searched for headers. The first Quoted of them serve only #include "...".
	Folders []string
	Quoted  int
	// Operators are the names, such as __has_builtin, that [Host.Answer] answers for.
	Operators []string
	Machine   ctype.Machine
	Dialect   lex.Dialect
}

// A Preprocessor gives the tokens of one unit.
type Preprocessor struct {
	Options
	host Host
	main *File
	// Missing is the header that was not found, if that is why reading failed.
	Missing string
	// Weak lists what #pragma weak has named so far.
	Weak []Weak

	files      []position // the innermost last
	included   int
	seen       map[*File]bool
	once       map[string]bool
	macros     map[string]*macro
	saved      map[string][]*macro // by #pragma push_macro
	packs      []pack              // the last is in force
	counter    int64
	expansions []expansion
	spare      [][]lex.Token // buffers to use again
	nesting    int           // of arguments that are being expanded, and of operands in #if
	inIf       bool
	spaced     bool // white space that macros have left comes before the next token
	reread     int  // tokens, in files that were included before
	steps      int  // that macros may still take
	failure    error
}

// A position is how far a file has been read.
type position struct {
	*File
	part   int          // the index of the next
	text   []lex.Lexeme // what is left of the last
	folder int          // the index of the one after that in which it was found
	level  int          // of #include
	again  bool         // the unit has included it before
}

// New returns a preprocessor for some files in a row, of which the last is the unit's own.
func New(host Host, options Options, files ...*File) *Preprocessor {
	p := &Preprocessor{
		Options: options, host: host, main: files[len(files)-1], packs: []pack{{}}, steps: baseSteps,
		seen: map[*File]bool{}, once: map[string]bool{}, saved: map[string][]*macro{},
		macros: make(map[string]*macro, 3*len(files[0].parts)), // headers define about twice as many as a compiler does
	}
	p.defineBuiltins()
	for _, f := range slices.Backward(files) {
		p.enter(position{File: f})
	}
	return p
}

// Read appends tokens until the slice is full, or up to one of kind End. After
// an error, the tokens that came before it are still good.
func (p *Preprocessor) Read(tokens []lex.Token) (more []lex.Token, err error) {
	if p.failure != nil {
		return tokens, p.failure
	}
	defer func() { more, p.failure = tokens, err }()
	defer lex.Catch(&err)
	for len(tokens) < cap(tokens) {
		t := p.next()
		if t.Text == "_Pragma" {
			p.pragmaOperator(t)
			continue
		}
		t.Pack = p.packs[len(p.packs)-1].limit
		if tokens = append(tokens, t); t.Kind == lex.End {
			break
		}
	}
	return tokens, nil
}

// fromFile returns the next token of text, and obeys the directives before it.
func (p *Preprocessor) fromFile() lex.Token {
	for len(p.files) > 0 {
		switch at := &p.files[len(p.files)-1]; {
		case len(at.text) > 0:
			t := at.Token(at.text[0])
			at.text = at.text[1:]
			return t
		case at.part == len(at.parts):
			p.files = p.files[:len(p.files)-1]
		default:
			at.part++
			p.obey(at, &at.parts[at.part-1])
		}
	}
	end := int32(len(p.main.Text))
	return lex.Token{Span: lex.Span{File: p.main.File, Start: end, End: end}}
}

// check gives up if the host has failed.
func check(at lex.Span, err error) {
	if known, ok := err.(*lex.Error); ok {
		panic(known)
	} else if err != nil {
		panic(at.Errorf("%v", err))
	}
}
