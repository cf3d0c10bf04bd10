package preprocess

import (
	"slices"
	"strings"

	"github.com/antiframe/antiframe/internal/cfront/lex"
)

// pragma obeys a pragma of a file. Those that are not named here do not change what code means.
func (p *Preprocessor) pragma(file *lex.File, tokens []lex.Token) {
	if len(tokens) == 0 {
		return
	}
	switch verb, rest := tokens[0], tokens[1:]; verb.Text {
	case "once":
		p.includeOnce(file.Path)
	case "pack":
		if p.Dialect.Clang {
			rest, _ = p.appendExpanded(nil, rest, verb.Span)
		}
		p.pack(rest)
	case "push_macro", "pop_macro":
		if len(rest) > 1 && rest[1].Kind == lex.String {
			_, name := lex.Unquote(rest[1].Text)
			p.saveOrRestore(name, verb.Text == "push_macro")
		}
	case "weak":
		if len(rest) == 3 {
			p.Weak = append(p.Weak, Weak{rest[0].Text, rest[2].Text})
		} else if len(rest) == 1 {
			p.Weak = append(p.Weak, Weak{Name: rest[0].Text})
		}
	case "scalar_storage_order":
		if spell(rest) != "default" {
			panic(verb.Errorf("#pragma scalar_storage_order is not supported"))
		}
	}
}

// A Weak is #pragma weak Name, or #pragma weak Name = Target.
type Weak struct{ Name, Target string }

var unescapePragma = strings.NewReplacer(`\"`, `"`, `\\`, `\`)

// pragmaOperator obeys _Pragma("...").
func (p *Preprocessor) pragmaOperator(keyword lex.Token) {
	opening, literal, closing := p.next(), p.next(), p.next()
	if opening.Text != "(" || literal.Kind != lex.String || closing.Text != ")" {
		panic(keyword.Errorf("_Pragma needs a string in parentheses"))
	}
	_, body := lex.Unquote(literal.Text)
	text := lex.NewFile(keyword.File.Path, unescapePragma.Replace(body), false)
	lexemes, err := text.Scan()
	check(keyword.Span, err)
	tokens := appendTokens(nil, text, lexemes)
	for i := range tokens {
		tokens[i].Span = keyword.Span
	}
	p.pragma(keyword.File, tokens)
}

func (p *Preprocessor) saveOrRestore(name string, save bool) {
	switch stack := p.saved[name]; {
	case save:
		p.saved[name] = append(stack, p.macros[name])
	case len(stack) > 0:
		p.macros[name], p.saved[name] = stack[len(stack)-1], stack[:len(stack)-1]
	}
}

// A pack is an entry in the stack of #pragma pack.
type pack struct {
	name  string
	limit uint8
}

// pack obeys pack(), pack(n), pack(push, name, n) and pack(pop, name). As compilers do, it ignores other forms.
func (p *Preprocessor) pack(tokens []lex.Token) {
	top := len(p.packs) - 1
	action, next := "", pack{}
	for _, t := range tokens {
		switch {
		case t.Kind == lex.Number:
			n, _ := lex.ParseInteger(t.Text)
			if n.Value > 16 || n.Value&(n.Value-1) != 0 {
				return
			}
			next.limit = uint8(n.Value)
		case t.Kind == lex.Name && action == "":
			action, next.limit = t.Text, p.packs[top].limit
		case t.Kind == lex.Name:
			next.name = t.Text
		}
	}
	switch action {
	case "":
		p.packs[top].limit = next.limit
	case "push":
		p.packs = append(p.packs, next)
	case "pop":
		for i, pushed := range slices.Backward(p.packs) {
			if next.name != "" && pushed.name == next.name {
				top = i
				break
			}
		}
		p.packs = p.packs[:max(top, 1)]
	}
}
