package syntax

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// An Error is a fault in the text. It prints as the place and the cause, and
// then the line with a caret under the place.
type Error struct {
	file    string
	text    string
	at      position
	message string
}

// excerptReach is how many bytes of a long line are shown on each side of the caret.
const excerptReach = 60

func (e *Error) Error() string {
	before, after := e.excerpt()
	indent := strings.Repeat(" ", utf8.RuneCountInString(before))
	return fmt.Sprintf("%s:%d:%d: %s\n    %s%s\n    %s^", e.file, e.at.line, e.at.column, e.message, before, after, indent)
}

// excerpt returns the error's line on both sides of the error, safe for a terminal.
func (e *Error) excerpt() (before, after string) {
	from, to := max(0, e.at.offset-excerptReach), min(len(e.text), e.at.offset+excerptReach)
	before, after = e.text[from:e.at.offset], e.text[e.at.offset:to]
	if i := strings.LastIndexByte(before, '\n'); i >= 0 {
		before = before[i+1:]
	} else if from > 0 {
		before = "..." + before
	}
	if i := strings.IndexByte(after, '\n'); i >= 0 {
		after = after[:i]
	} else if to < len(e.text) {
		after += "..."
	}
	return printable(before), strings.TrimRight(printable(after), " ")
}

func printable(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r):
			return ' '
		case !unicode.IsPrint(r):
			return '?'
		}
		return r
	}, strings.ToValidUTF8(text, ""))
}

// describe names a token in a message.
func describe(t token) string {
	const longest = 40
	switch {
	case t.kind == tokEnd:
		return "the end of the input"
	case len(t.text) > longest:
		return fmt.Sprintf("%q", t.text[:longest]+"...")
	}
	return fmt.Sprintf("%q", t.text)
}
