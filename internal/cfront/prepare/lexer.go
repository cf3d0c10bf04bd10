package prepare

import "strings"

type kind uint8

const (
	end kind = iota
	newline
	splice // a backslash at the end of a line
	comment
	name
	number
	literal    // a string or character constant, without its prefix
	strayQuote // a quote that is never closed, as in a skipped block of prose
	punctuator // a single character
)

type token struct {
	kind       kind
	text       string
	start, end int
}

// A lexer splits text into rough tokens. Copy it to look ahead.
type lexer struct {
	text string
	at   int
}

func isNameByte(c byte) bool {
	return c == '_' || c == '$' || c >= 0x80 || isDigit(c) || 'a' <= c|0x20 && c|0x20 <= 'z'
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

// next returns the next token other than blanks.
func (l *lexer) next() token {
	for l.at < len(l.text) && (l.text[l.at] == ' ' || l.text[l.at] == '\t' || l.text[l.at] == '\f' || l.text[l.at] == '\v') {
		l.at++
	}
	start := l.at
	kind, length := classify(l.text[start:])
	l.at += length
	return token{kind, l.text[start:l.at], start, l.at}
}

// code returns the next token that is not a comment or a splice.
func (l *lexer) code() token {
	for {
		if t := l.next(); t.kind != comment && t.kind != splice {
			return t
		}
	}
}

// pastLines returns the next token of code that is not the end of a line.
func (l *lexer) pastLines() token {
	for {
		if t := l.code(); t.kind != newline {
			return t
		}
	}
}

// peek returns what code would.
func (l lexer) peek() token { return l.code() }

func classify(rest string) (kind, int) {
	if rest == "" {
		return end, 0
	}
	switch c := rest[0]; {
	case c == '\n':
		return newline, 1
	case isDigit(c):
		return number, numberLength(rest)
	case isNameByte(c):
		n := 1
		for n < len(rest) && isNameByte(rest[n]) {
			n++
		}
		return name, n
	case c == '"' || c == '\'':
		return quoted(rest)
	case c == '\\':
		if after := strings.TrimLeft(rest[1:], " \t"); strings.HasPrefix(after, "\n") {
			return splice, len(rest) - len(after) + 1
		}
	case strings.HasPrefix(rest, "/*"):
		if n := strings.Index(rest[2:], "*/"); n >= 0 {
			return comment, n + len("/**/")
		}
		return end, 0 // left for the parser to report
	case strings.HasPrefix(rest, "//"):
		n := 2
		for n < len(rest) && (rest[n] != '\n' || rest[n-1] == '\\') {
			n++
		}
		return comment, n
	}
	return punctuator, 1
}

func numberLength(rest string) int {
	n := 1
	for n < len(rest) && (isNameByte(rest[n]) || rest[n] == '.' || rest[n] == '\'' && n+1 < len(rest) && isNameByte(rest[n+1])) {
		n++
	}
	return n
}

func quoted(rest string) (kind, int) {
	for n := 1; n < len(rest) && rest[n] != '\n'; n++ {
		if rest[n] == '\\' {
			n++
		} else if rest[n] == rest[0] {
			return literal, n + 1
		}
	}
	return strayQuote, 1
}
