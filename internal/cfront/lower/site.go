package lower

import (
	"strings"

	"github.com/antiframe/antiframe/internal/cfront/lex"
	"github.com/antiframe/antiframe/internal/cfront/syntax"
	"github.com/antiframe/antiframe/internal/ir"
)

// maxText is the length to which the text of an expression is cut, in bytes.
const maxText = 80

// longestSource is how much of an expression counts for its text, without comments.
const longestSource = 4 * maxText

func position(n syntax.Node) ir.Pos {
	if n == nil {
		return ir.Pos{}
	}
	return n.Where().Pos()
}

// site returns a site for an expression. Most are dropped with the loads and
// stores of variables, so those that remain are described at the end.
func (l *lowerer) site(origin syntax.Node, counted bool) *ir.Site {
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

func describeSite(s *ir.Site, origin syntax.Node) {
	line := firstLine(origin)
	s.Pos, s.Length, s.Text = line.Pos, line.Length, text(origin)
	if call, ok := origin.(*syntax.Call); ok {
		for _, arg := range call.Args {
			s.Args = append(s.Args, firstLine(arg))
		}
	}
}

// text returns the source of n, on one line and cut short. The fingerprints in users' baselines rest on it.
func text(n syntax.Node) string {
	span := n.Where()
	source := span.Source()
	source = lex.WithoutComments(source[:min(len(source), 16*longestSource)])
	if span.FirstLine() != span && len(source) <= longestSource {
		source = strings.Join(strings.Fields(source), " ")
	}
	return shorten(source)
}

// firstLine returns the part of n that lies on the line where it starts.
func firstLine(n syntax.Node) ir.Span {
	line := n.Where().FirstLine()
	return ir.Span{Pos: line.Pos(), Length: int(line.End - line.Start)}
}

// shorten puts text on one line and cuts it short. The result does not keep a whole file alive.
func shorten(text string) string {
	if len(text) > longestSource {
		text = text[:longestSource] + strings.Repeat(".", maxText)
	}
	if strings.Contains(text, "\n") {
		text = strings.Join(strings.Fields(text), " ")
	}
	if len(text) > maxText {
		text = strings.ToValidUTF8(text[:maxText-len("...")], "") + "..."
	}
	return strings.Clone(text)
}
