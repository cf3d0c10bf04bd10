package cfront

import (
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/antiframe/antiframe/internal/cfront/prepare"
	"github.com/antiframe/antiframe/internal/cfront/toolchain"
	"github.com/antiframe/antiframe/internal/ir"
)

var (
	placed = pattern(`^(.*?):(\d+):(\d+): (.*)$`)
	// origin matches the places in its own code that the parser appends.
	origin = pattern(` ?\(\w+\.go:\d+:[^)]*\)`)
	// tokenName matches the parser's name for a kind of token.
	tokenName = pattern(`^unexpected ([a-z][a-z ]+),`)
	word      = pattern(`^(\w+|"[^"]{0,30}")`)
	lastName  = pattern(`\b([A-Za-z_]\w*)\s+$`)
)

func pattern(text string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(text) })
}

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
		e.Pos, e.Message = ir.Pos{File: parts[1], Line: line, Column: column}, parts[4]
	}
	switch message := e.Message; {
	case strings.HasPrefix(message, "macro expansion limit exceeded"):
		e.Message = prepare.TooMuchExpansion
	case strings.HasPrefix(message, "include file not found: "):
		header := strings.Replace(strings.TrimPrefix(message, "include file not found: "), prepare.ToRoot, "", 1)
		_, err := toolchain.BuiltinHeader(strings.Trim(header, `<>"`))
		e.Message, r.lacksLibrary = "the header "+header+" is not found", err == nil || r.IsSystem(e.Pos.File)
	case e.Pos.File == ownSources[len(ownSources)-1] || strings.HasPrefix(message, "unexpected <EOF>") || message == "unexpected EOF":
		e.Pos, e.Message = ir.Pos{File: r.path, Line: len(r.lines(r.path)), Column: 1}, "the file ends in the middle of a declaration"
	case strings.HasPrefix(message, "unexpected '`'"):
		e.Message = "a quote is not closed"
	case strings.HasPrefix(message, "unexpected "):
		e.Message = "syntax error: " + r.spellToken(e.Pos, strings.Replace(message, "asm expression", "expression", 1))
	case strings.HasPrefix(message, prepare.Refused):
		e.Message = strings.TrimPrefix(message, prepare.Refused)
	case strings.HasPrefix(strings.TrimLeft(r.line(e.Pos), "# \t"), "error"):
		e.Message = strings.TrimSpace("#error " + message)
	}
	if lines := r.lines(e.Pos.File); lines != nil && e.Pos.Line > len(lines) {
		e.Pos.Line, e.Pos.Column = len(lines), 1
	}
	return e
}

// lines returns those of a prepared file, without our pragmas.
func (r *reader) lines(path string) []string {
	text, ok := strings.CutPrefix(r.Text(path), enterFile)
	if !ok {
		return nil
	}
	return strings.Split(strings.TrimSuffix(strings.TrimSuffix(text, leaveFile), "\n"), "\n")
}

func (r *reader) line(pos ir.Pos) string {
	if lines := r.lines(pos.File); 0 < pos.Line && pos.Line <= len(lines) {
		return lines[pos.Line-1]
	}
	return ""
}

// spellToken puts the source's own text in place of a name such as "identifier".
// Two names in a row most often come from a header or macro that is missing.
func (r *reader) spellToken(pos ir.Pos, message string) string {
	line := r.line(pos)
	column := min(max(pos.Column-1, 0), len(line))
	if before := lastName().FindStringSubmatch(line[:column]); before != nil && strings.HasPrefix(message, "unexpected identifier") {
		message += " (is " + before[1] + " a type or macro that is not defined?)"
	}
	if text := word().FindString(line[column:]); text != "" {
		return tokenName().ReplaceAllLiteralString(message, "unexpected '"+text+"',")
	}
	return message
}
