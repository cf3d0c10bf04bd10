package preprocess

import (
	"path/filepath"
	"strconv"

	"github.com/antiframe/antiframe/internal/cfront/lex"
)

// defineBuiltins defines the macros that no #define could.
func (p *Preprocessor) defineBuiltins() {
	define := func(name string, builtin func(lex.Token) lex.Token) { p.macros[name] = &macro{builtin: builtin} }
	define("__FILE__", func(t lex.Token) lex.Token { return asString(t, t.File.Path) })
	define("__FILE_NAME__", func(t lex.Token) lex.Token { return asString(t, filepath.Base(t.File.Path)) })
	define("__BASE_FILE__", func(t lex.Token) lex.Token { return asString(t, p.main.Path) })
	define("__LINE__", func(t lex.Token) lex.Token { return asNumber(t, int64(t.Pos().Line)) })
	define("__INCLUDE_LEVEL__", func(t lex.Token) lex.Token { return asNumber(t, int64(p.files[len(p.files)-1].level)) })
	define("__COUNTER__", func(t lex.Token) lex.Token {
		p.counter++
		return asNumber(t, p.counter-1)
	})
	for _, name := range []string{"_Pragma", "__has_include", "__has_include_next"} {
		define(name, func(t lex.Token) lex.Token { return t }) // those who read the tokens obey it
	}
	for _, name := range p.Operators {
		define(name, p.operator)
	}
}

func asString(t lex.Token, text string) lex.Token {
	t.Text, t.Kind = `"`+escape.Replace(text)+`"`, lex.String
	return t
}

func asNumber(t lex.Token, n int64) lex.Token {
	t.Text, t.Kind = strconv.FormatInt(n, 10), lex.Number
	return t
}

// operator reads the operand of __has_attribute or one of its kin, and gives
// the answer. An answer may cost a run of the compiler, so in #if it gives the
// question, as a Keyword, and that is asked only if it matters.
func (p *Preprocessor) operator(name lex.Token) lex.Token {
	if !p.atParenthesis() {
		return name
	}
	p.unexpanded()
	p.descend(name.Span)
	read := p.next
	if p.Dialect.Clang && name.Text != "__has_attribute" && name.Text != "__has_c_attribute" {
		read = p.unexpanded
	}
	var operand string
	for t := read(); t.Text != ")"; t = read() {
		if t.Kind != lex.Name && t.Kind != lex.String && t.Text != ":" {
			panic(name.Errorf("%s needs a name in parentheses", name.Text))
		}
		operand += t.Text
	}
	p.nesting--
	if name.Text, name.Kind = name.Text+"("+operand+")", lex.Keyword; p.inIf {
		return name
	}
	return asNumber(name, p.answer(name))
}

func (p *Preprocessor) answer(question lex.Token) int64 {
	n, err := p.host.Answer(question.Text)
	check(question.Span, err)
	return n
}
