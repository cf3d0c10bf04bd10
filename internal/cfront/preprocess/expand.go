package preprocess

import "github.com/antiframe/antiframe/internal/cfront/lex"

// Macros may take so many steps, and so many more for each byte of the user's
// files and of system headers. A step copies a token, so many bytes of its text, or a byte for # or ##.
const (
	bytesPerStep       = 16
	baseSteps          = 2_000_000
	stepsPerByte       = 50
	stepsPerSystemByte = 4
)

// maxNesting is how deep macros may stand in one another's arguments, and operands in #if.
const maxNesting = 1000

// A macro is what a name is defined as, in one unit.
type macro struct {
	*definition
	// builtin, if there is no definition, gives the token that the name is replaced by.
	builtin func(name lex.Token) lex.Token
	busy    bool // its expansion is being read
}

// An expansion is tokens that come before the rest of the input.
type expansion struct {
	tokens []lex.Token
	read   int
	macro  *macro   // nil if the input ends with the tokens
	end    lex.Span // where it then ends
	spaced bool     // white space comes after the tokens
}

// current returns the expansion that the next token comes from, or nil if that is the file.
func (p *Preprocessor) current() *expansion {
	for n := len(p.expansions); n > 0; n-- {
		e := &p.expansions[n-1]
		if e.read < len(e.tokens) || e.macro == nil {
			return e
		}
		p.pop()
	}
	return nil
}

func (p *Preprocessor) pop() {
	top := len(p.expansions) - 1
	if e := &p.expansions[top]; e.macro != nil {
		e.macro.busy, p.spaced = false, p.spaced || e.spaced
		p.release(e.tokens)
	}
	p.expansions = p.expansions[:top]
}

// unexpanded returns the next token, even if it names a macro.
func (p *Preprocessor) unexpanded() (t lex.Token) {
	switch e := p.current(); {
	case e == nil:
		t = p.fromFile()
	case e.read == len(e.tokens):
		t.Span = e.end
	default:
		t = e.tokens[e.read]
		e.read++
	}
	t.Spaced, p.spaced = t.Spaced || p.spaced, false
	return t
}

// atParenthesis reports whether one comes next, before any directive or the end of a file.
func (p *Preprocessor) atParenthesis() bool {
	if e := p.current(); e != nil {
		return e.read < len(e.tokens) && e.tokens[e.read].Text == "("
	}
	at := &p.files[len(p.files)-1]
	return len(at.text) > 0 && at.Token(at.text[0]).Text == "("
}

// next returns the next token that is not replaced.
func (p *Preprocessor) next() lex.Token {
	for {
		t := p.unexpanded()
		m := p.macroOf(&t)
		if m == nil {
			return t
		} else if m.builtin != nil {
			return m.builtin(t)
		}
		r := m.read()
		if r.takesArguments && !p.atParenthesis() {
			return t
		}
		tokens, spaced := p.replacement(r, t)
		p.expansions = append(p.expansions, expansion{tokens: tokens, macro: m, spaced: spaced})
		m.busy, p.spaced = true, t.Spaced
	}
}

// macroOf returns the macro that may replace t, or nil. If it is busy, t is painted.
func (p *Preprocessor) macroOf(t *lex.Token) *macro {
	if t.Kind != lex.Name || t.Painted {
		return nil
	}
	m := p.macros[t.Text]
	if m != nil && m.busy {
		t.Painted = true
		return nil
	}
	return m
}

// isolate runs read with tokens as all the input, which ends at end.
func (p *Preprocessor) isolate(tokens []lex.Token, end lex.Span, read func()) {
	depth := len(p.expansions)
	p.descend(end)
	p.expansions = append(p.expansions, expansion{tokens: tokens, end: end})
	read()
	for len(p.expansions) > depth {
		p.pop()
	}
	p.nesting--
}

// appendExpanded appends tokens with all their macros replaced. It reports whether white space is left after them.
func (p *Preprocessor) appendExpanded(out, tokens []lex.Token, at lex.Span) (_ []lex.Token, spaced bool) {
	p.isolate(tokens, at, func() {
		t := p.next()
		for ; t.Kind != lex.End; t = p.next() {
			out = append(out, t)
		}
		spaced = t.Spaced
	})
	return out, spaced
}

func (p *Preprocessor) descend(at lex.Span) {
	if p.nesting++; p.nesting > maxNesting {
		panic(at.Errorf("nesting is deeper than the limit of %d levels", maxNesting))
	}
}

func (p *Preprocessor) spend(steps int, at lex.Span) {
	if p.steps -= steps; p.steps < 0 {
		panic(at.Errorf("macros expand beyond the limit"))
	}
}

// buffer returns an empty slice, which should be released after use.
func (p *Preprocessor) buffer() []lex.Token {
	if len(p.spare) == 0 {
		return make([]lex.Token, 0, 16)
	}
	last := p.spare[len(p.spare)-1]
	p.spare = p.spare[:len(p.spare)-1]
	return last
}

func (p *Preprocessor) release(buffer []lex.Token) { p.spare = append(p.spare, buffer[:0]) }
