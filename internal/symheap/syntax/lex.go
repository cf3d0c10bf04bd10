package syntax

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/antiframe/antiframe/internal/symheap"
)

type kind uint8

const (
	tokEnd kind = iota
	tokStray
	tokName
	tokNumber
	tokQuery // sat, entail, biabduce or compose
	tokExists
	tokTrue
	tokEmp
	tokArray
	tokBlank
	tokRelation
	tokPointsTo
	tokEntails
	tokOr
	tokAnd
	tokStar
	tokPlus
	tokMinus
	tokColon
	tokComma
	tokDot
	tokOpen
	tokClose
	tokOpenBrace
	tokCloseBrace
)

type token struct {
	kind     kind
	relation symheap.Relation
	text     string
	position
}

// A position counts lines and characters from 1, and bytes from 0.
type position struct{ offset, line, column int }

// symbols has every spelling of every operator, a longer one before its prefix.
var symbols = [...]struct {
	text     string
	kind     kind
	relation symheap.Relation
}{
	{"+", tokPlus, 0}, {",", tokComma, 0}, {"(", tokOpen, 0}, {")", tokClose, 0}, {"*", tokStar, 0}, {"-", tokMinus, 0},
	{"<=", tokRelation, symheap.AtMost}, {"<", tokRelation, symheap.Less},
	{"&&", tokAnd, 0}, {"&", tokAnd, 0},
	{"|->", tokPointsTo, 0}, {"|=", tokEntails, 0}, {"|-", tokEntails, 0}, {"||", tokOr, 0},
	{"{", tokOpenBrace, 0}, {"}", tokCloseBrace, 0}, {":", tokColon, 0}, {".", tokDot, 0},
	{"==", tokRelation, symheap.Equal}, {"=", tokRelation, symheap.Equal}, {"!=", tokRelation, symheap.Unequal},
	{">=", tokRelation, symheap.AtLeast}, {">", tokRelation, symheap.Greater},
	{"≤", tokRelation, symheap.AtMost}, {"≥", tokRelation, symheap.AtLeast}, {"≠", tokRelation, symheap.Unequal},
	{"∃", tokExists, 0}, {"∧", tokAnd, 0}, {"∨", tokOr, 0}, {"∗", tokStar, 0},
	{"↦", tokPointsTo, 0}, {"⊨", tokEntails, 0}, {"−", tokMinus, 0},
}

var keywords = [...]struct {
	text string
	kind kind
}{
	{"array", tokArray}, {"emp", tokEmp}, {"exists", tokExists}, {"true", tokTrue}, {"_", tokBlank},
	{"sat", tokQuery}, {"entail", tokQuery}, {"biabduce", tokQuery}, {"compose", tokQuery},
}

// A lexer is a place in the text. Copying it is how the parser looks ahead.
type lexer struct {
	text string
	position
}

func (l *lexer) next() token {
	l.skipSpace()
	t := token{position: l.position}
	rest := l.text[l.offset:]
	switch {
	case rest == "":
	case isDigit(rest[0]):
		t.kind, t.text = tokNumber, number(rest)
	case isLetter(rest[0]):
		t.text = rest[:span(rest, 1, isNamePart)]
		t.kind = classify(t.text)
	default:
		t.kind, t.relation, t.text = symbol(rest)
	}
	l.advance(t.text)
	return t
}

// advance passes over text that has no line end.
func (l *lexer) advance(text string) {
	l.offset += len(text)
	l.column += utf8.RuneCountInString(text)
}

func (l *lexer) skipSpace() {
	for l.offset < len(l.text) {
		rest := l.text[l.offset:]
		switch c := rest[0]; {
		case c == ' ':
			l.offset, l.column = l.offset+1, l.column+1
		case c == '\n':
			l.position = position{l.offset + 1, l.line + 1, 1}
		case c == '#' || strings.HasPrefix(rest, "//"):
			comment, _, _ := strings.Cut(rest, "\n")
			l.advance(comment)
		case ' ' < c && c < utf8.RuneSelf:
			return
		default:
			// A byte-order mark ends up inside the text when files are joined.
			r, size := utf8.DecodeRuneInString(rest)
			if !unicode.IsSpace(r) && r != '\uFEFF' && r != '\u200B' {
				return
			}
			l.advance(rest[:size])
		}
	}
}

func symbol(rest string) (kind, symheap.Relation, string) {
	for i := range symbols {
		if s := &symbols[i]; s.text[0] == rest[0] && strings.HasPrefix(rest, s.text) {
			return s.kind, s.relation, s.text
		}
	}
	_, size := utf8.DecodeRuneInString(rest)
	return tokStray, 0, rest[:size]
}

func number(rest string) string {
	if len(rest) > 2 && strings.EqualFold(rest[:2], "0x") && isHexDigit(rest[2]) {
		return rest[:span(rest, 2, isHexDigit)]
	}
	return rest[:span(rest, 1, isDigit)]
}

func classify(word string) kind {
	for i := range keywords {
		if k := &keywords[i]; len(k.text) == len(word) && strings.EqualFold(k.text, word) {
			return k.kind
		}
	}
	return tokName
}

// span returns the end of the run of allowed bytes that starts at i.
func span(text string, i int, allowed func(byte) bool) int {
	for i < len(text) && allowed(text[i]) {
		i++
	}
	return i
}

func isDigit(c byte) bool    { return '0' <= c && c <= '9' }
func isHexDigit(c byte) bool { return isDigit(c) || 'a' <= c|0x20 && c|0x20 <= 'f' }
func isLetter(c byte) bool   { return c == '_' || 'a' <= c|0x20 && c|0x20 <= 'z' }
func isNamePart(c byte) bool { return isLetter(c) || isDigit(c) || c == '\'' }
