package lower

import (
	"strings"
	"unicode/utf8"

	"modernc.org/cc/v4"

	"github.com/antiframe/antiframe/internal/ir"
)

// maxText is the length to which the text of an expression is cut, in bytes.
const maxText = 80

func position(n cc.Node) ir.Pos {
	if n == nil {
		return ir.Pos{}
	}
	p := start(n).Position()
	return ir.Pos{File: p.Filename, Line: p.Line, Column: p.Column}
}

// start returns the node whose position stands for n: for a declarator, its name.
func start(n cc.Node) cc.Node {
	if d, ok := n.(*cc.Declarator); ok {
		return d.NameTok()
	}
	return n
}

// site returns a site for an expression. Most are dropped with the loads and
// stores of variables, so those that remain are described at the end.
func (l *lowerer) site(origin cc.Node, counted bool) *ir.Site {
	if l.fn == nil {
		return nil
	}
	if origin == nil {
		origin = l.fn.at
	}
	s := &ir.Site{Counted: counted}
	l.fn.origins[s] = origin
	return s
}

func (l *lowerer) describeSite(s *ir.Site, origin cc.Node) {
	span, text := l.span(origin)
	s.Pos, s.Length, s.Text = span.Pos, span.Length, shorten(text)
	if call, ok := origin.(*cc.PostfixExpression); ok && call.Case == cc.PostfixExpressionCall {
		for _, arg := range arguments(call.ArgumentExpressionList) {
			span, _ := l.span(arg)
			s.Args = append(s.Args, span)
		}
	}
}

func (l *lowerer) text(n cc.Node) string {
	_, text := l.span(n)
	return shorten(text)
}

// span returns the first line of n, and all its source text. The tokens of a
// macro's expansion all stand at the macro's name.
func (l *lowerer) span(n cc.Node) (ir.Span, string) {
	token := lastToken(n)
	first, last := start(n).Position(), token.Position()
	span := ir.Span{Pos: ir.Pos{File: first.Filename, Line: first.Line, Column: first.Column}}
	source := l.sources.Text(first.Filename)
	if last.Filename != first.Filename || last.Offset < first.Offset || last.Offset >= len(source) {
		return span, ""
	}
	text := source[first.Offset : last.Offset+sourceLength(source[last.Offset:], token.SrcStr())]
	line, _, _ := strings.Cut(text, "\n")
	span.Length = len(line)
	return span, text
}

// sourceLength returns the length of what a token came from: itself, the first
// of several string literals, or the use of a macro.
func sourceLength(source, token string) int {
	isName := func(r rune) bool {
		return r == '_' || r >= utf8.RuneSelf || '0' <= r && r <= '9' || 'a' <= r|0x20 && r|0x20 <= 'z'
	}
	rest := strings.TrimLeftFunc(source, isName)
	name := len(source) - len(rest)
	switch {
	case strings.HasPrefix(source, token) && name <= len(token):
		return len(token)
	case strings.HasPrefix(rest, `"`):
		return name + quotedLength(rest)
	case !strings.HasPrefix(strings.TrimLeft(rest, " \t"), "("):
		return name
	}
	for i, depth := name, 0; i < len(source); i++ {
		switch source[i] {
		case '"', '\'':
			i += quotedLength(source[i:]) - 1
		case '(':
			depth++
		case ')':
			if depth--; depth == 0 {
				return i + 1
			}
		}
	}
	return name
}

func quotedLength(source string) int {
	for i := 1; i < len(source); i++ {
		if source[i] == '\\' {
			i++
		} else if source[i] == source[0] {
			return i + 1
		}
	}
	return 1
}

func lastToken(n cc.Node) cc.Token {
	if _, operator, right := infix(n); operator != nil {
		return lastToken(right)
	}
	switch n := n.(type) {
	case *cc.ConstantExpression:
		return lastToken(n.ConditionalExpression)
	case *cc.ConditionalExpression:
		return lastToken(n.ConditionalExpression)
	case *cc.CastExpression:
		return lastToken(n.CastExpression)
	case *cc.ExpressionList:
		for n.ExpressionList != nil {
			n = n.ExpressionList
		}
		return lastToken(n.AssignmentExpression)
	case *cc.UnaryExpression:
		if n.CastExpression != nil {
			return lastToken(n.CastExpression)
		} else if n.UnaryExpression != nil {
			return lastToken(n.UnaryExpression)
		}
		return firstPresent(n.Token3, n.Token2)
	case *cc.PostfixExpression:
		return firstPresent(n.Token5, n.Token2, n.Token)
	case *cc.PrimaryExpression:
		if n.GenericSelection != nil {
			return n.GenericSelection.Token4
		}
		return firstPresent(n.Token2, n.Token)
	}
	token, _ := start(n).(cc.Token)
	return token
}

func firstPresent(tokens ...cc.Token) cc.Token {
	for len(tokens) > 1 && tokens[0].Ch == 0 {
		tokens = tokens[1:]
	}
	return tokens[0]
}

// shorten puts text on one line and cuts it short. The result does not keep a whole file alive.
func shorten(text string) string {
	if len(text) > 4*maxText {
		text = text[:4*maxText] + strings.Repeat(".", maxText)
	}
	if strings.Contains(text, "\n") {
		text = strings.Join(strings.Fields(strings.ReplaceAll(text, "\\\n", "")), " ")
	}
	if len(text) > maxText {
		text = strings.ToValidUTF8(text[:maxText-len("...")], "") + "..."
	}
	return strings.Clone(text)
}
