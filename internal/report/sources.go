package report

import (
	"strings"
	"unicode/utf8"

	"github.com/antiframe/antiframe/analyzer"
	"github.com/antiframe/antiframe/internal/source"
)

// sources holds the lines of the files that a report quotes.
type sources map[string][]string

// lines returns those of a file, and none if it cannot be read: a report is
// of use without its quotations, and #line may name a file that never was.
func (s sources) lines(file string) []string {
	lines, read := s[file]
	if !read {
		if text, err := source.ReadFile(file); err == nil {
			lines = strings.Split(strings.TrimSuffix(text, "\n"), "\n")
		}
		s[file] = lines
	}
	return lines
}

// cut returns the line of a span in three parts, the span in the middle.
func (s sources) cut(span analyzer.Span) (before, within, after string, ok bool) {
	lines := s.lines(span.File)
	if span.Line < 1 || span.Line > len(lines) {
		return "", "", "", false
	}
	line := lines[span.Line-1]
	start := boundary(line, span.Column-1)
	end := boundary(line, start+span.Length)
	return line[:start], line[start:end], line[end:], true
}

// excerpt is like cut, but leaves out the far parts of a long line.
func (s sources) excerpt(span analyzer.Span) (before, within, after string, ok bool) {
	const context = 100 // bytes
	before, within, after, ok = s.cut(span)
	if len(before) > context {
		before = "..." + before[boundary(before, len(before)-context):]
	}
	if len(within) > context {
		within, after = within[:boundary(within, context)], "..."
	} else if len(after) > context {
		after = after[:boundary(after, context)] + "..."
	}
	return before, within, after, ok
}

// boundary returns the first place at or after i where a character starts or s ends.
func boundary(s string, i int) int {
	for i = max(i, 0); i < len(s) && !utf8.RuneStart(s[i]); {
		i++
	}
	return min(i, len(s))
}
