// Package suppress reads the three ways in which a user silences findings: a
// comment in the source, a baseline of findings that are known, and patterns
// of files to leave out. The analyzer applies them.
package suppress

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

const marker = "antiframe:ignore"

// A Comment is "antiframe:ignore KIND reason". After code it is about that
// line, and on a line of its own it is about the next line of code. Lines that
// an open parenthesis or bracket joins count as one.
type Comment struct {
	Line, Column int
	Kinds        []string // several are separated by commas
	Reason       string
	Err          error // why it silences nothing, if it is malformed
	first, last  int   // the lines that it is about
}

// Silences reports whether the comment applies to a finding.
func (c *Comment) Silences(kind string, line int) bool {
	return c.Err == nil && c.first <= line && line <= c.last && slices.Contains(c.Kinds, kind)
}

// Comments finds the comments in C source. kinds are the kinds of finding that exist.
func Comments(text string, kinds []string) []*Comment {
	if !strings.Contains(text, marker) {
		return nil
	}
	s := scanner{text: text, kinds: kinds, line: 1}
	s.scan()
	return s.comments
}

// A scanner knows just enough C to tell comments from strings and code.
type scanner struct {
	text     string
	kinds    []string
	comments []*Comment

	at, line int
	depth    int        // of parentheses and brackets
	start    int        // the line on which the current line of code began, or 0
	waiting  []*Comment // those about the current or next line of code
}

func (s *scanner) scan() {
	for s.at < len(s.text) {
		switch rest := s.text[s.at:]; {
		case strings.HasPrefix(rest, "//"):
			s.comment(lengthUpTo(rest, 2, "\n", 0))
		case strings.HasPrefix(rest, "/*"):
			s.comment(lengthUpTo(rest, 2, "*/", 2))
		case rest[0] == '\n' && s.depth == 0:
			s.endCode()
			s.skip(1)
		case rest[0] <= ' ':
			s.skip(1)
		default:
			s.code(rest)
		}
	}
	s.endCode()
}

// lengthUpTo measures text up to the first end after from, and extra bytes more.
func lengthUpTo(text string, from int, end string, extra int) int {
	if i := strings.Index(text[from:], end); i >= 0 {
		return from + i + extra
	}
	return len(text)
}

func (s *scanner) skip(n int) {
	s.line += strings.Count(s.text[s.at:s.at+n], "\n")
	s.at += n
}

func (s *scanner) code(rest string) {
	if s.start == 0 {
		s.start = s.line
	}
	length := 1
	switch rest[0] {
	case '(', '[':
		s.depth++
	case ')', ']':
		s.depth = max(s.depth-1, 0)
	case '{', '}':
		s.depth = 0 // the branches of an #if may leave parentheses unbalanced
	case '"', '\'':
		length = literalLength(rest)
	}
	s.skip(length)
}

// literalLength measures a string or character constant. A quote that is not
// closed on its line, as in 1'000, stands for itself.
func literalLength(text string) int {
	for i := 1; i < len(text) && text[i] != '\n'; i++ {
		if text[i] == text[0] {
			return i + 1
		} else if text[i] == '\\' {
			i++
		}
	}
	return 1
}

func (s *scanner) endCode() {
	if s.start == 0 {
		return
	}
	for _, comment := range s.waiting {
		comment.first, comment.last = s.start, s.line
	}
	s.start, s.waiting = 0, nil
}

func (s *scanner) comment(length int) {
	body := strings.TrimLeft(strings.TrimSuffix(s.text[s.at:s.at+length], "*/"), "/*!< \t\n")
	if rest, found := strings.CutPrefix(body, marker); found {
		comment := &Comment{Line: s.line, Column: s.at - strings.LastIndexByte(s.text[:s.at], '\n')}
		comment.Err = comment.parse(rest, s.kinds)
		s.comments, s.waiting = append(s.comments, comment), append(s.waiting, comment)
	}
	s.skip(length)
}

func (c *Comment) parse(text string, kinds []string) error {
	words := slices.DeleteFunc(strings.Fields(text), func(word string) bool { return word == "*" })
	if len(words) == 0 {
		return errors.New(marker + " needs a kind and a reason")
	}
	c.Kinds = strings.Split(strings.TrimRight(words[0], ":,"), ",")
	c.Reason = strings.TrimLeft(strings.Join(words[1:], " "), ":- ")
	for _, kind := range c.Kinds {
		if !slices.Contains(kinds, kind) {
			return fmt.Errorf("%s names the unknown kind %q; the kinds are %s", marker, kind, strings.Join(kinds, ", "))
		}
	}
	if c.Reason == "" {
		return errors.New(marker + " needs a reason after the kind")
	}
	return nil
}
