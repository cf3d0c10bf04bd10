package lex

import "strings"

// A Kind is a sort of token.
type Kind uint8

// The kinds. Only the parser tells a Keyword from a Name.
const (
	End Kind = iota
	Name
	Keyword
	Number
	Character
	String
	Punctuator
	Unclosed // a quote and the rest of its line, as in a skipped block of prose
	comment
)

// A Token is a preprocessing token.
type Token struct {
	Text string
	// Span is where it is written or, if a macro gave it, where the outermost macro is used.
	Span
	Kind    Kind
	Spaced  bool  // white space comes before it
	Painted bool  // it named a macro inside that macro's expansion, and so is never replaced
	Pack    uint8 // the limit that #pragma pack sets where it stands, or 0
}

// A Lexeme is a token of a file, in the compact form that is kept for a whole run.
type Lexeme struct {
	start, end int32
	kind       Kind
	spaced     bool
	escaped    bool // it is a name with \u or \U in it
	First      bool // on its line
}

// Token returns the token that a lexeme of f stands for.
func (f *File) Token(l Lexeme) Token {
	t := Token{Text: f.Text[l.start:l.end], Span: Span{f, l.start, l.end}, Kind: l.kind, Spaced: l.spaced}
	if l.escaped {
		t.Text = unescape(t.Text)
	}
	return t
}

// unescape spells a name in UTF-8.
func unescape(name string) string {
	var text []byte
	for _, unit := range AppendUnits(nil, name, 1) {
		text = append(text, byte(unit))
	}
	return string(text)
}

// maxTokens is the most tokens in a file. The syntax of a declaration is held in memory whole.
const maxTokens = 4_000_000

// Scan returns the lexemes of f.
func (f *File) Scan() ([]Lexeme, error) {
	lexemes := make([]Lexeme, 0, min(len(f.Text)/8, maxTokens))
	first, spaced, hasEscapes := true, false, strings.Contains(f.Text, `\`)
	for at, text := 0, f.Text; at < len(text); {
		if c := text[at]; c <= ' ' {
			at, first, spaced = at+1, first || c == '\n', true
			continue
		}
		kind, length := Classify(text[at:])
		switch {
		case kind == End:
			return nil, Span{File: f, Start: int32(at)}.Errorf("comment not terminated")
		case kind == comment:
			spaced = true
		case len(lexemes) == maxTokens:
			return nil, Span{File: f, Start: int32(at)}.Errorf("the file is longer than the limit of %d tokens", maxTokens)
		default:
			escaped := hasEscapes && kind == Name && strings.Contains(text[at:at+length], `\`)
			lexemes = append(lexemes, Lexeme{int32(at), int32(at + length), kind, spaced, escaped, first})
			first, spaced = false, false
		}
		at += length
	}
	return lexemes, nil
}

// Classify returns the kind and length of the token that text starts with. The
// kind is End for a comment that does not end.
func Classify(text string) (Kind, int) {
	switch c := text[0]; {
	case isDigit(c), c == '.' && len(text) > 1 && isDigit(text[1]):
		return Number, numberLength(text)
	case isNameByte(c), startsUniversal(text):
		n := 1
		for n < len(text) && (isNameByte(text[n]) || startsUniversal(text[n:])) {
			n++
		}
		if n <= 2 && n < len(text) && (text[n] == '"' || text[n] == '\'') && isPrefix(text[:n]) {
			return quoted(text, n)
		}
		return Name, n
	case c == '"' || c == '\'':
		return quoted(text, 0)
	case strings.HasPrefix(text, "/*"):
		if n := strings.Index(text[2:], "*/"); n >= 0 {
			return comment, n + len("/**/")
		}
		return End, len(text)
	case strings.HasPrefix(text, "//"):
		line, _, _ := strings.Cut(text, "\n")
		return comment, len(line)
	}
	return Punctuator, punctuatorLength(text)
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func isNameByte(c byte) bool {
	return 'a' <= c|0x20 && c|0x20 <= 'z' || c == '_' || isDigit(c) || c == '$' || c >= 0x80
}

// startsUniversal reports whether text starts with \u or \U and the number of a character beyond ASCII.
func startsUniversal(text string) bool {
	if text[0] != '\\' || len(text) < len(`\u0000`) || text[1]|0x20 != 'u' {
		return false
	}
	value, _, rest := nextCharacter(text)
	return value >= 0x80 && (text[1] == 'u' && len(text)-len(rest) == len(`\u0000`) || len(text)-len(rest) == len(`\U00000000`))
}

func isPrefix(name string) bool { return name == "L" || name == "u" || name == "U" || name == "u8" }

func numberLength(text string) int {
	for n := 1; n < len(text); n++ {
		switch c := text[n]; {
		case isNameByte(c), c == '.':
		case (c == '+' || c == '-') && strings.IndexByte("eEpP", text[n-1]) >= 0:
		case c == '\'' && isSeparator(text[n+1:]):
		default:
			return n
		}
	}
	return len(text)
}

// isSeparator tells, from what follows a quote in a number, whether that is C23's
// separator of digits. Files are scanned once for all dialects, and before C23 the
// quote starts a character constant, as in the argument 1'a'.
func isSeparator(rest string) bool {
	if rest == "" || strings.IndexByte("0123456789abcdefABCDEF", rest[0]) < 0 {
		return false
	}
	return len(rest) < 2 || rest[1] != '\'' || len(rest) > 2 && isNameByte(rest[2])
}

// quoted measures a literal whose opening quote has that index.
func quoted(text string, opening int) (Kind, int) {
	n := opening + 1
	for ; n < len(text) && text[n] != '\n'; n++ {
		switch c := text[n]; {
		case c == '\\':
			n++
		case c == text[opening] && c == '"':
			return String, n + 1
		case c == text[opening]:
			return Character, n + 1
		}
	}
	return Unclosed, min(n, len(text))
}

func punctuatorLength(text string) int {
	if strings.HasPrefix(text, "%:%:") {
		return 4
	}
	switch text[:min(3, len(text))] {
	case "...", "<<=", ">>=":
		return 3
	}
	switch text[:min(2, len(text))] {
	case "->", "++", "--", "<<", ">>", "<=", ">=", "==", "!=", "&&", "||", "##",
		"*=", "/=", "%=", "+=", "-=", "&=", "^=", "|=", "<:", ":>", "<%", "%>", "%:":
		return 2
	}
	return 1
}

// Precedence returns how tightly a binary operator binds, from 1 for || up to
// 10 for *. It is 0 for any other token.
func Precedence(operator string) int {
	switch operator {
	case "||":
		return 1
	case "&&":
		return 2
	case "|":
		return 3
	case "^":
		return 4
	case "&":
		return 5
	case "==", "!=":
		return 6
	case "<", ">", "<=", ">=":
		return 7
	case "<<", ">>":
		return 8
	case "+", "-":
		return 9
	case "*", "/", "%":
		return 10
	}
	return 0
}

// WithoutComments returns text with blanks in place of its comments, except at the ends of lines.
func WithoutComments(text string) string {
	if !strings.Contains(text, "/") {
		return text
	}
	var kept strings.Builder
	for text != "" {
		kind, length := Classify(text)
		token := text[:length]
		if text = text[length:]; kind != comment && kind != End {
			kept.WriteString(token)
			continue
		}
		kept.WriteString(strings.Repeat("\n", strings.Count(token, "\n")))
		if !strings.HasPrefix(text, "\n") {
			kept.WriteString(strings.Repeat(" ", length-1-strings.LastIndexByte(token, '\n')))
		}
	}
	return kept.String()
}
