package prepare

import "strings"

// OptionMacros must be defined before any file. They do the work of __VA_OPT__,
// for up to 64 variable arguments.
var OptionMacros = `
#define __antiframe_option(text, ...) __antiframe_pick(, ##__VA_ARGS__, ` + strings.Repeat("__antiframe_keep, ", 64) + `__antiframe_drop) text
#define __antiframe_pick(` + pickParameters() + `picked, ...) picked
#define __antiframe_keep(...) __VA_ARGS__
#define __antiframe_drop(...)
`

func pickParameters() (list string) {
	for i := range 65 {
		list += string([]byte{'_', byte('a' + i/26), byte('a' + i%26), ','})
	}
	return list
}

// A definition is what is known of a macro's replacement.
type definition struct {
	rest     string // the name of its variable arguments, if it gives one
	tokens   int
	unclosed int      // brackets
	names    []string // that it mentions
	size     int      // of its full expansion, once that is estimated
	comma    bool     // the last token was one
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
	for t := ahead.code(); t.kind == name || t.text == ","; t = ahead.code() {
		if t.kind == name && ahead.peek().text == "." {
			r.macro.rest = t.text
		}
	}
}

func (r *rewriter) macroToken(t token) {
	m := r.macro
	m.tokens++
	switch {
	case t.text == m.rest && strings.HasPrefix(r.text[r.peek().start:], "..."):
		r.replace(t.start, t.end, "")
	case t.text == m.rest:
		r.replace(t.start, t.end, "__VA_ARGS__")
	case t.text == "__VA_OPT__":
		r.option(t)
	case t.kind == name:
		m.names = append(m.names, t.text)
	case t.text == "#" && m.comma:
		r.replace(t.start, t.end, " #") // without a blank, ,## would paste the comma
	default:
		m.unclosed += nestingStep(t)
	}
	m.comma = t.text == ","
}

func (r *rewriter) option(keyword token) {
	ahead := r.lexer
	opening := ahead.code()
	if _, ok := r.group(&ahead); ok && opening.text == "(" {
		text := strings.ReplaceAll(r.text[opening.start:ahead.at], "\\\n", " ")
		r.replace(keyword.start, ahead.at, "__antiframe_option("+text+", __VA_ARGS__)")
	}
}

// isExplosive reports whether some macro leaves many brackets open, or expands to very many tokens.
func isExplosive(macros map[string]*definition) bool {
	const mostUnclosed, mostTokens = 8, 10_000
	var size func(m *definition, depth int) int
	size = func(m *definition, depth int) int {
		if m.size == 0 {
			m.size = 1 + m.tokens
			for _, name := range m.names {
				if inner := macros[name]; inner != nil && depth > MaxDepth {
					m.size += mostTokens
				} else if inner != nil && inner != m {
					m.size = min(m.size+size(inner, depth+1), 2*mostTokens)
				}
			}
		}
		return m.size
	}
	for _, m := range macros {
		if m.unclosed > mostUnclosed || size(m, 0) > mostTokens {
			return true
		}
	}
	return false
}
