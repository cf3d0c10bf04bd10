package prepare

import (
	"fmt"
	"strings"
)

// Prelude returns the macros that prepared text relies on. They split a list of up
// to 8 attributes, and do the work of __VA_OPT__ for up to 64 variable arguments.
func Prelude() string {
	const most = 64
	var skipped strings.Builder
	for i := range most + 1 {
		fmt.Fprintf(&skipped, "_%d,", i)
	}
	return `
#define __antiframe_attributes(...) __antiframe_split(__VA_ARGS__,,,,,,,,)
#define __antiframe_split(a, b, c, d, e, f, g, h, ...) ` + spell(strings.Fields("a b c d e f g h")) + `
#define __antiframe_option(text, ...) __antiframe_pick(, ##__VA_ARGS__, ` + strings.Repeat("__antiframe_keep,", most) + `__antiframe_drop) text
#define __antiframe_pick(` + skipped.String() + ` picked, ...) picked
#define __antiframe_keep(...) __VA_ARGS__
#define __antiframe_drop(...)
`
}

// A definition is what is known of a macro.
type definition struct {
	rest     string // the name of its variable arguments, if it gives one
	params   []string
	tokens   []token // from the word "define" on
	unclosed int     // brackets
	estimate
}

// define reads the name and parameters of a macro. The parser knows variable
// arguments only as __VA_ARGS__.
func (r *rewriter) define(ahead lexer) {
	macro := ahead.code()
	r.macro = new(definition)
	r.macros[macro.text] = r.macro
	if opening := ahead.code(); opening.text != "(" || opening.start != macro.end {
		return
	}
	for t := ahead.code(); t.kind == name; t = ahead.code() {
		r.macro.params = append(r.macro.params, t.text)
		if after := ahead.code(); after.text == "." {
			r.macro.rest = t.text
		} else if after.text != "," {
			return
		}
	}
}

func (r *rewriter) macroToken(t token) {
	m := r.macro
	switch {
	case t.text == m.rest && strings.HasPrefix(r.text[r.peek().start:], "..."):
		r.replace(t.start, t.end, "")
	case t.text == m.rest:
		r.replace(t.start, t.end, "__VA_ARGS__")
	case t.text == "__VA_OPT__":
		r.option(t)
	case t.text == "#" && m.tokens[len(m.tokens)-1].text == ",":
		r.replace(t.start, t.end, " #") // without a blank, ,## would paste the comma
	default:
		m.unclosed += nestingStep(t)
	}
	m.tokens = append(m.tokens, t)
}

func (r *rewriter) option(keyword token) {
	ahead := r.lexer
	opening := ahead.code()
	if _, ok := r.group(&ahead); ok && opening.text == "(" {
		text := strings.ReplaceAll(r.text[opening.start:ahead.at], "\\\n", " ")
		r.replace(keyword.start, ahead.at, "__antiframe_option("+text+", __VA_ARGS__)")
	}
}
