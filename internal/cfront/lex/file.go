// Package lex cuts C text into preprocessing tokens, and reads the values of
// literals.
//
// A [File] is text after the first two phases of translation: trigraphs are
// replaced and continued lines are joined. It remembers where each line of the
// original began, so a [Span] still names the place that the user sees.
package lex

import (
	"fmt"
	"slices"
	"strings"

	"github.com/antiframe/antiframe/internal/ir"
)

// A File is the text of a source file or header. It never changes.
type File struct {
	Path, Text string
	lines      []int32 // where in Text each line of the original starts
}

var trigraphs = strings.NewReplacer("??=", "#", "??(", "[", "??/", `\`, "??)", "]", "??'", "^", "??<", "{", "??!", "|", "??>", "}", "??-", "~")

// NewFile returns the file with that text.
func NewFile(path, text string, withTrigraphs bool) *File {
	if withTrigraphs {
		text = trigraphs.Replace(text)
	}
	f := &File{Path: path, Text: text, lines: make([]int32, 0, strings.Count(text, "\n")+1)}
	var joined strings.Builder
	var at, copied, removed int
	for line := range strings.Lines(text) {
		f.lines = append(f.lines, int32(at-removed))
		if splice := spliceLength(line); splice > 0 {
			joined.Grow(len(text) - copied)
			joined.WriteString(text[copied : at+len(line)-splice])
			copied, removed = at+len(line), removed+splice
		}
		at += len(line)
	}
	if removed > 0 {
		joined.WriteString(text[copied:])
		f.Text = joined.String()
	}
	return f
}

// spliceLength measures the backslash that ends a line, and the blanks that compilers allow after it.
func spliceLength(line string) int {
	end := len(line)
	for end > 0 && line[end-1] <= ' ' {
		end--
	}
	if end == 0 || line[end-1] != '\\' {
		return 0
	}
	return len(line) - end + 1
}

// A Span is a stretch of a file's Text.
type Span struct {
	File       *File
	Start, End int32
}

// Where returns s, and so gives a place to whatever embeds a span.
func (s Span) Where() Span { return s }

// To returns the span from the start of s to the end of last. It is empty if last lies elsewhere.
func (s Span) To(last Span) Span {
	if s.End = last.End; last.File != s.File || last.End < s.Start {
		s.End = s.Start
	}
	return s
}

// line counts the lines that start at or before s.
func (s Span) line() int {
	n, _ := slices.BinarySearch(s.File.lines, s.Start+1)
	return n
}

// Pos returns the place at which s starts.
func (s Span) Pos() ir.Pos {
	line := s.line()
	if line == 0 {
		return ir.Pos{File: s.File.Path}
	}
	return ir.Pos{File: s.File.Path, Line: line, Column: int(s.Start-s.File.lines[line-1]) + 1}
}

// Source returns the text of s.
func (s Span) Source() string { return s.File.Text[s.Start:s.End] }

// FirstLine returns the part of s that lies on the line where it starts.
func (s Span) FirstLine() Span {
	if next := s.line(); next < len(s.File.lines) && s.File.lines[next] < s.End {
		if s.End = s.File.lines[next]; s.File.Text[s.End-1] == '\n' {
			s.End--
		}
	}
	return s
}

// Errorf returns an error at the start of s.
func (s Span) Errorf(format string, args ...any) *Error {
	return &Error{Pos: s.Pos(), Message: fmt.Sprintf(format, args...)}
}

// An Error says where and why a file could not be compiled.
type Error struct {
	Pos     ir.Pos // Line is 0 if the file as a whole is at fault
	Message string
}

func (e *Error) Error() string {
	if e.Pos.Line == 0 {
		return e.Pos.File + ": " + e.Message
	}
	return fmt.Sprintf("%s:%d:%d: %s", e.Pos.File, e.Pos.Line, e.Pos.Column, e.Message)
}

// Catch, when deferred, turns a panic with an [*Error] into a result. Recursive
// descent gives up that way, within one package.
func Catch(result *error) {
	switch cause := recover().(type) {
	case nil:
	case *Error:
		*result = cause
	default:
		panic(cause)
	}
}
