package report

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// isControl reports whether a terminal or a browser would obey c, and not show it.
func isControl(c rune) bool {
	return c < ' ' || c >= 0x7f && (c < 0xa0 || unicode.In(c, unicode.Bidi_Control, unicode.Zl, unicode.Zp))
}

// Escape writes control characters, and bytes that are not UTF-8, as C does in
// a string: \x1b, \u202e. What it returns stays on one line.
func Escape(s string) string {
	if utf8.ValidString(s) && !strings.ContainsFunc(s, isControl) {
		return s
	}
	var b strings.Builder
	for len(s) > 0 {
		c, size := utf8.DecodeRuneInString(s)
		switch {
		case size == 1 && (c == utf8.RuneError || isControl(c)):
			fmt.Fprintf(&b, `\x%02x`, s[0])
		case isControl(c):
			fmt.Fprintf(&b, `\u%04x`, c)
		default:
			b.WriteString(s[:size])
		}
		s = s[size:]
	}
	return b.String()
}
