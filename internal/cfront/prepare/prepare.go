// Package prepare rewrites the text of a C file into what the parser reads
// correctly, and refuses what would exhaust it.
//
// It works on one file at a time, before preprocessing, so its result can be
// shared by every unit that includes the file. A rewrite keeps the number of
// every line and, wherever the new text fits, every column. What cannot be
// supported becomes an #error, which counts only if it is not skipped.
package prepare

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/antiframe/antiframe/internal/cfront/lower"
)

// A File is prepared text.
type File struct {
	Text string
	// Explosive says that one of its macros might expand to nesting too deep
	// for the parser. Only [Nesting] on the preprocessed unit can tell.
	Explosive bool
}

// A Refusal says which limit a text exceeds, and where.
type Refusal struct {
	Line    int
	Message string
}

// A rewriter copies text, with replacements.
type rewriter struct {
	lexer
	out    strings.Builder
	copied int // all before this is in out

	inDirective bool
	macro       *definition // being defined, or nil
	macros      macros
	previous    token // outside directives
}

// Text prepares one file, whose text starts with prefix.
func Text(prefix, text string) (File, *Refusal) {
	if refusal := Nesting(text); refusal != nil {
		return File{}, refusal
	}
	r := &rewriter{lexer: lexer{text: text}, macros: macros{}}
	r.out.WriteString(prefix)
	for atLineStart := true; ; {
		t := r.next()
		switch {
		case t.kind == end:
			r.out.WriteString(text[r.copied:])
			return File{r.out.String(), r.macros.areExplosive()}, r.macros.refuseLongTokens(text)
		case t.kind == newline:
			atLineStart, r.inDirective, r.macro = true, false, nil
		case t.kind == comment:
			r.replace(t.start, t.end, "")
		case t.kind == splice:
			r.splice(t)
		case t.text == "#" && atLineStart:
			atLineStart, r.inDirective = false, true
			r.directive(t)
		default:
			atLineStart = false
			r.token(t)
		}
	}
}

// replace puts with in place of the text from start to end, padded to its shape.
func (r *rewriter) replace(start, end int, with string) {
	r.out.WriteString(r.text[r.copied:start])
	r.out.WriteString(with)
	old := r.text[start:end]
	padding := len(old) - len(with)
	if lines := strings.Count(old, "\n"); lines > 0 {
		lineEnd := "\n"
		if r.inDirective {
			lineEnd = " \\\n"
		}
		r.out.WriteString(strings.Repeat(lineEnd, lines))
		padding = len(old) - 1 - strings.LastIndexByte(old, '\n')
	}
	if end < len(r.text) && r.text[end] != '\n' {
		r.out.WriteString(strings.Repeat(" ", max(padding, 0)))
	}
	r.copied, r.at = end, max(r.at, end)
}

// splice rewrites the two forms that the parser misses: one with blanks after
// the backslash, and one straight after another.
func (r *rewriter) splice(t token) {
	if len(t.text) > len("\\\n") || t.start > 0 && r.text[t.start-1] == '\n' {
		r.out.WriteString(r.text[r.copied:t.start] + " \\\n")
		r.copied = t.end
	}
}

func (r *rewriter) token(t token) {
	if r.macro != nil {
		r.macroToken(t)
	}
	switch {
	case t.kind == name:
		r.name(t)
	case t.kind == strayQuote:
		r.replace(t.start, t.end, "`")
	case t.kind == number:
		r.number(t)
	case t.text == "[":
		r.bracket(t)
	case t.text == "}" && r.previous.text == ":" && !r.inDirective:
		r.replace(t.start, t.end, ";}") // a label at the end of a block
	}
	if !r.inDirective {
		r.previous = t
	}
}

// number drops digit separators. In a directive it also turns binary, which #if
// does not read, into hexadecimal of the same length, unless more is pasted on.
func (r *rewriter) number(t token) {
	text := strings.ReplaceAll(t.text, "'", "")
	if r.inDirective && len(text) > 2 && strings.EqualFold(text[:2], "0b") && r.peek().text != "#" {
		digits := strings.TrimRight(text[2:], "uUlL")
		if value, err := strconv.ParseUint(digits, 2, 64); err == nil {
			text = fmt.Sprintf("0x%0*x%s", len(digits), value, text[2+len(digits):])
		}
	}
	if text != t.text {
		r.replace(t.start, t.end, text)
	}
}

// bracket drops what the parser does not always take between the brackets of an array parameter.
func (r *rewriter) bracket(opening token) {
	ahead := r.lexer
	switch t := ahead.code(); t.text {
	case "[":
		r.standardAttributes(opening)
	case "const", "volatile", "restrict", "__restrict", "__restrict__":
		r.replace(t.start, t.end, "")
	case "*":
		if ahead.code().text == "]" {
			r.replace(t.start, t.end, "")
		}
	case "static":
		if slices.Contains(strings.Fields("* char short int long unsigned float double"), r.previous.text) && !r.inDirective {
			r.replace(opening.start, opening.end, " __unnamed[")
		}
	}
}

func (r *rewriter) name(t token) {
	switch t.text {
	case "__attribute__", "__attribute":
		r.gnuAttributes(t)
	case "enum":
		r.enumAttributes(t)
	case "_Pragma":
		r.pragmaOperator(t)
	case "u", "U", "u8":
		if next := r.peek(); next.kind == literal && next.start == t.end {
			quote := next.text[:1]
			opening := map[string]string{"u": "L" + quote + lower.EscapeChar16, "U": "L" + quote + lower.EscapeChar32, "u8": "  " + quote}
			r.replace(t.start, next.start+1, opening[t.text])
			r.at = next.end
		}
	}
}

// group reads up to the bracket that closes the one just read, and returns the
// items between its commas. It fails at the end of a directive, or at the start of one.
func (r *rewriter) group(l *lexer) (items []string, ok bool) {
	var item strings.Builder
	for depth := 0; ; {
		t := l.code()
		switch {
		case t.kind == end, t.kind == newline && (r.inDirective || l.peek().text == "#"), t.text == ";":
			return nil, false
		case t.kind == newline:
			continue
		case depth == 0 && (t.text == "," || t.text == ")" || t.text == "]"):
			if item.Len() > 0 {
				items = append(items, item.String())
			}
			if item.Reset(); t.text != "," {
				return items, true
			}
			continue
		case t.text == "(" || t.text == "[":
			depth++
		case t.text == ")" || t.text == "]":
			depth--
		}
		if item.Len() > 0 && l.text[t.start-1] <= ' ' {
			item.WriteByte(' ')
		}
		item.WriteString(t.text)
	}
}
