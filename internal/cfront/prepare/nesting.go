package prepare

import (
	"fmt"
	"strings"
)

// The parser recurses without a limit, and Go cannot recover from a full stack.
const (
	// maxDepth is the deepest nesting of brackets, and of #if.
	maxDepth = 1000
	// maxChain is the most operators and keywords that may depend on one
	// another, as in a long sum or a chain of else if.
	maxChain = 30_000
)

// maxTokens is the most tokens in a file. The parser holds all its syntax in memory at once.
const maxTokens = 4_000_000

func nestingStep(t token) int {
	switch t.text {
	case "(", "[", "{":
		return 1
	case ")", "]", "}":
		return -1
	}
	return 0
}

// A gauge measures how deep the syntax tree is at a token.
type gauge struct {
	chain  int
	opened []int // the chain at each open bracket
}

func (g *gauge) add(t token, ahead lexer) {
	switch step := nestingStep(t); {
	case step > 0:
		g.chain++
		g.opened = append(g.opened, g.chain)
	case step < 0 && len(g.opened) > 0:
		g.chain, g.opened = g.opened[len(g.opened)-1], g.opened[:len(g.opened)-1]
	case t.kind == punctuator, t.text == "do", t.text == "sizeof":
		g.chain++
	}
	if t.text == "," || (t.text == ";" || t.text == "}") && ahead.pastLines().text != "else" {
		if g.chain = 0; len(g.opened) > 0 {
			g.chain = g.opened[len(g.opened)-1]
		}
	}
}

// Nesting refuses text that is nested beyond the limits, or too long.
func Nesting(text string) *Refusal {
	var code, directive gauge
	var conditionals, tokens int
	l, current := lexer{text: text}, &code
	for atLineStart := true; ; {
		t := l.code()
		switch {
		case t.kind == end:
			return nil
		case t.kind == newline:
			current = &code
		case t.text == "#" && atLineStart:
			directive, current = gauge{opened: directive.opened[:0]}, &directive
			if verb := l.peek().text; strings.HasPrefix(verb, "if") {
				conditionals++
			} else if verb == "endif" {
				conditionals--
			}
		default:
			current.add(t, l)
			tokens++
		}
		atLineStart = t.kind == newline
		if len(current.opened) > maxDepth || conditionals > maxDepth {
			return refusal(text, t, fmt.Sprintf("nesting is deeper than the limit of %d levels", maxDepth))
		} else if current.chain > maxChain {
			return refusal(text, t, fmt.Sprintf("a statement is nested deeper than the limit of %d operators", maxChain))
		} else if tokens > maxTokens {
			return refusal(text, t, fmt.Sprintf("the file is longer than the limit of %d tokens", maxTokens))
		}
	}
}

func refusal(text string, t token, message string) *Refusal {
	return &Refusal{1 + strings.Count(text[:t.start], "\n"), message}
}
