package preprocess

import (
	"slices"
	"strings"

	"github.com/antiframe/antiframe/internal/cfront/lex"
	"github.com/antiframe/antiframe/internal/english"
)

// A use is one use of a macro.
type use struct {
	*rule
	lex.Span
	tokens  []lex.Token // of all the arguments, as written and then as expanded
	args    []argument
	spaced  bool // white space comes before the next token of the result
	omitted bool // there is nothing for the "...", not even an empty argument
}

// An argument is two stretches of a use's tokens. The second is empty until it is needed.
type argument struct {
	start, end                 int
	expandedStart, expandedEnd int
	spaced                     bool // its expansion leaves white space after it
}

// replacement reads the arguments of the macro that name uses, and returns its body with them put in,
// and whether white space is left after that. Only # can see the difference.
func (p *Preprocessor) replacement(r *rule, name lex.Token) (out []lex.Token, spaced bool) {
	u := use{rule: r, Span: name.Span, tokens: p.buffer()}
	if r.takesArguments {
		p.readArguments(&u, name.Text)
	}
	out = p.substitute(p.buffer(), r.body, &u)
	p.release(u.tokens)
	length := 0
	for i := range out {
		out[i].Span, length = u.Span, length+len(out[i].Text)
	}
	p.spend(length/bytesPerStep, u.Span)
	return out, u.spaced
}

func (p *Preprocessor) readArguments(u *use, name string) {
	p.unexpanded()
	u.args = make([]argument, 0, len(u.params))
	for depth, start := 1, 0; depth > 0; {
		t := p.unexpanded()
		if t.Kind == lex.End {
			panic(u.Errorf("the arguments of the macro %s do not end", name))
		}
		depth += parenthesisStep(t)
		if depth == 0 || depth == 1 && t.Text == "," && !(u.variadic && len(u.args) == len(u.params)-1) {
			u.args, start = append(u.args, argument{start: start, end: len(u.tokens)}), len(u.tokens)
			u.Span = u.To(t.Span)
			continue
		}
		if len(p.expansions) > 0 {
			p.macroOf(&t)
		}
		t.Spaced = t.Spaced && len(u.tokens) > start
		u.tokens = append(u.tokens, t)
	}
	p.spend(len(u.tokens), u.Span)
	switch none := len(u.args) == 1 && len(u.tokens) == 0; {
	case u.variadic && len(u.args) == len(u.params)-1:
		u.args, u.omitted = append(u.args, argument{}), true
	case none && len(u.params) <= 1:
		u.omitted = !p.Dialect.Strict
	case len(u.args) != len(u.params):
		panic(u.Errorf("the macro %s takes %s, not %d", name, english.Count(len(u.params), "argument"), len(u.args)))
	}
}

func (u *use) written(param int) []lex.Token { return u.tokens[u.args[param].start:u.args[param].end] }

func (p *Preprocessor) expanded(u *use, param int) []lex.Token {
	a := &u.args[param]
	if a.expandedEnd == 0 {
		a.expandedStart = len(u.tokens)
		u.tokens, a.spaced = p.appendExpanded(u.tokens, u.written(param), u.Span)
		a.expandedEnd = len(u.tokens)
	}
	return u.tokens[a.expandedStart:a.expandedEnd]
}

// substitute appends what some items of a body stand for (C17 6.10.3.1 to 6.10.3.3).
func (p *Preprocessor) substitute(out []lex.Token, items []item, u *use) []lex.Token {
	operand := len(out) // where the left operand of a ## would start
	for i := range items {
		it, start := &items[i], len(out)
		if !it.pasted {
			operand, u.spaced = start, u.spaced || it.Spaced && i > 0
		}
		before := u.spaced
		out = p.appendItem(out, it, it.pasted || i+1 < len(items) && items[i+1].pasted, u)
		p.spend(1+len(out)-start, u.Span)
		switch {
		case it.pasted && u.variadic && it.param == len(u.params)-1 && !it.stringified && items[i-1].Text == ",":
			if u.omitted { // GNU's , ## __VA_ARGS__
				out = out[:start-1]
			}
		case len(out) == start:
			u.spaced = u.spaced || before
		case operand < start:
			out = p.paste(out, start, u.Span)
		default:
			out[start].Spaced = out[start].Spaced || before
		}
	}
	return out
}

func (p *Preprocessor) appendItem(out []lex.Token, it *item, isPasted bool, u *use) []lex.Token {
	start := len(out)
	switch u.spaced = false; {
	case it.param == plain:
		out = append(out, it.Token)
		out[start].Spaced = false
	case it.param == optional:
		if len(p.expanded(u, len(u.params)-1)) > 0 {
			out = p.substitute(out, it.option, u)
		}
	case isPasted || it.stringified:
		out = append(out, u.written(it.param)...)
	default:
		out = append(out, p.expanded(u, it.param)...)
		u.spaced = u.args[it.param].spaced
	}
	if it.stringified {
		literal := stringify(out[start:])
		p.spend(len(literal.Text), u.Span)
		out, u.spaced = append(out[:start], literal), false
	}
	return out
}

var escape = strings.NewReplacer(`"`, `\"`, `\`, `\\`)

// stringify returns the literal that spells some tokens, which it changes.
func stringify(tokens []lex.Token) lex.Token {
	for i, t := range tokens {
		if t.Kind == lex.String || t.Kind == lex.Character {
			tokens[i].Text = escape.Replace(t.Text)
		}
	}
	return lex.Token{Text: `"` + spell(tokens) + `"`, Kind: lex.String}
}

// paste joins the token at an index to the one before it. Two that do not make one token stay as they are.
func (p *Preprocessor) paste(tokens []lex.Token, right int, at lex.Span) []lex.Token {
	left := &tokens[right-1]
	text := left.Text + tokens[right].Text
	p.spend(len(text), at)
	kind, length := lex.Classify(text)
	if length < len(text) || kind == lex.End || kind > lex.Punctuator {
		return tokens
	}
	left.Text, left.Kind, left.Painted = text, kind, false
	return slices.Delete(tokens, right, right+1)
}
