package cfront

import (
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/antiframe/antiframe/internal/ir"
)

const tooMuchExpansion = "macros expand beyond the limit"

var (
	placed = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^(.*?):(\d+):(\d+): (.*)$`) })
	// origin matches the places in its own code that the parser appends.
	origin = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(` ?\(\w+\.go:\d+:[^)]*\)`) })
	// tokenName matches the parser's name for a kind of token.
	tokenName = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^unexpected ([a-z][a-z ]+),`) })
	word      = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^(\w+|"[^"]{0,30}"|[-+*/%&|^<>=!.]{1,3})`) })
)

func firstLine(text string) string {
	line, _, _ := strings.Cut(text, "\n")
	return line
}

// explain turns the parser's errors into one of ours. Only the first counts:
// the rest mostly follow from it.
func (r *reader) explain(err error) *Error {
	e := &Error{Pos: ir.Pos{File: r.path}, Message: origin().ReplaceAllString(firstLine(err.Error()), "")}
	if parts := placed().FindStringSubmatch(e.Message); parts != nil {
		line, _ := strconv.Atoi(parts[2])
		column, _ := strconv.Atoi(parts[3])
		e.Pos, e.Message = ir.Pos{File: realPath(parts[1]), Line: line, Column: column}, parts[4]
	}
	switch message := e.Message; {
	case strings.HasPrefix(message, "macro expansion limit exceeded"):
		e.Message = tooMuchExpansion
	case strings.HasPrefix(message, "include file not found: "):
		e.Message = "the header " + strings.ReplaceAll(strings.TrimPrefix(message, "include file not found: "), "<root>", "") + " is not found"
	case e.Pos.File == ownSources[len(ownSources)-1] || strings.HasPrefix(message, "unexpected <EOF>") || message == "unexpected EOF":
		e.Pos, e.Message = ir.Pos{File: r.path, Line: max(len(r.lines(r.path))-1, 1), Column: 1}, "the file ends in the middle of a declaration"
	case strings.HasPrefix(message, "unexpected '`'"):
		e.Message = "a quote is not closed"
	case strings.HasPrefix(message, "unexpected "):
		e.Message = "syntax error: " + r.spellToken(e.Pos, strings.Replace(message, "asm expression", "expression", 1))
	case strings.HasPrefix(strings.TrimLeft(strings.TrimSpace(r.line(e.Pos)), "# \t"), "error") && !strings.HasSuffix(message, "not supported") && !strings.HasSuffix(message, "not known"):
		e.Message = strings.TrimSpace("#error " + message)
	}
	if lines := len(r.lines(e.Pos.File)); lines > 0 {
		e.Pos.Line = min(e.Pos.Line, lines)
	}
	return e
}

// lines returns those of a prepared file, without our pragmas.
func (r *reader) lines(path string) []string {
	text, ok := strings.CutPrefix(r.Text(path), enterFile)
	if !ok {
		return nil
	}
	return strings.Split(strings.TrimSuffix(text, leaveFile), "\n")
}

func (r *reader) line(pos ir.Pos) string {
	if lines := r.lines(pos.File); 0 < pos.Line && pos.Line <= len(lines) {
		return lines[pos.Line-1]
	}
	return ""
}

// spellToken puts the source's own text in place of a name such as IDENTIFIER.
func (r *reader) spellToken(pos ir.Pos, message string) string {
	line := r.line(pos)
	if text := word().FindString(line[min(max(pos.Column-1, 0), len(line)):]); text != "" {
		return tokenName().ReplaceAllLiteralString(message, "unexpected '"+text+"',")
	}
	return message
}
