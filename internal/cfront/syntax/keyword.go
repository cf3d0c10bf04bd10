package syntax

import "github.com/antiframe/antiframe/internal/cfront/lex"

// respell gives a keyword or digraph the one spelling that the parser knows. It
// returns false for a word that means nothing to the analysis, wherever it stands.
func (p *Parser) respell(t *lex.Token) bool {
	switch t.Kind {
	case lex.Punctuator:
		t.Text = withoutDigraph(t.Text)
	case lex.Name:
		if word, isKeyword := keyword(t.Text, &p.dialect); isKeyword {
			t.Text, t.Kind = word, lex.Keyword
			return word != ""
		}
	}
	return true
}

func withoutDigraph(punctuator string) string {
	switch punctuator {
	case "<:":
		return "["
	case ":>":
		return "]"
	case "<%":
		return "{"
	case "%>":
		return "}"
	}
	return punctuator
}

// keyword returns the parser's spelling of a name, if the dialect makes it a keyword.
func keyword(name string, d *lex.Dialect) (word string, isKeyword bool) {
	switch name {
	case "auto", "break", "case", "char", "const", "continue", "default", "do", "double", "else", "enum", "extern",
		"float", "for", "goto", "if", "int", "long", "register", "return", "short", "signed", "sizeof", "static",
		"struct", "switch", "typedef", "union", "unsigned", "void", "volatile", "while",
		"_Alignas", "_Alignof", "_Atomic", "_BitInt", "_Bool", "_Complex", "_Generic", "_Noreturn", "_Static_assert",
		"__auto_type", "__int128", "__label__", "__declspec",
		"__alignof__", "__asm__", "__attribute__", "__imag__", "__inline__", "__real__", "__typeof__", "__typeof_unqual__":
		return name, true
	case "__alignof", "__asm", "__attribute", "__imag", "__inline", "__real", "__typeof", "__typeof_unqual":
		return name + "__", true
	case "__const", "__const__":
		return "const", true
	case "__volatile", "__volatile__":
		return "volatile", true
	case "__signed", "__signed__":
		return "signed", true
	case "__complex", "__complex__":
		return "_Complex", true
	case "__extension__", "__restrict", "__restrict__", "__thread", "_Thread_local", "__flash",
		"_Nullable", "_Nonnull", "_Null_unspecified":
		return "", true
	case "restrict":
		return "", d.C99
	case "inline":
		return "__inline__", d.C99 || d.PlainGNU
	case "asm":
		return "__asm__", d.PlainGNU
	case "typeof":
		return "__typeof__", d.PlainGNU || d.C23
	case "typeof_unqual":
		return "__typeof_unqual__", d.C23
	case "alignas":
		return "_Alignas", d.C23
	case "alignof":
		return "_Alignof", d.C23
	case "bool":
		return "_Bool", d.C23
	case "constexpr":
		return "const", d.C23
	case "static_assert":
		return "_Static_assert", d.C23
	case "thread_local":
		return "", d.C23
	}
	return "", false
}

// startsType reports whether a token can be the first of a type name.
func (p *Parser) startsType(t *lex.Token) bool {
	if t.Kind == lex.Name {
		return p.types[t.Text]
	}
	switch t.Text {
	case "void", "char", "short", "int", "long", "float", "double", "signed", "unsigned", "_Bool", "_Complex", "__int128",
		"_BitInt", "struct", "union", "enum", "__typeof__", "__typeof_unqual__", "const", "volatile", "_Atomic",
		"_Alignas", "__attribute__":
		return true
	}
	return false
}

func (p *Parser) atDeclaration() bool {
	switch p.peek(0).Text {
	case "typedef", "extern", "static", "auto", "__auto_type", "register", "__inline__", "_Noreturn", "_Static_assert", "__declspec":
		return true
	}
	return p.startsType(p.peek(0))
}
