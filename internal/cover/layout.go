package cover

import (
	"iter"
	"slices"
	"sort"

	pb "github.com/antiframe/antiframe/internal/presburger"
)

// A Span is where one segment lies in a model.
type Span struct {
	Index    int // of the segment, as given to Arrange
	From, To pb.Int
}

// A Layout is a list of segments in the order that one model gives them.
//
// The paper's solution seed (Definition 5.3) orders all terms. A model does the
// same, so a layout consults its model only for the comparisons that it needs.
type Layout[S Segmented] struct {
	model    pb.Model
	segments []S
	spans    []Span
}

// Arrange sorts the segments that have cells in m by their first cell.
func Arrange[S Segmented](m pb.Model, segments []S) Layout[S] {
	spans := make([]Span, 0, len(segments))
	for i := range segments {
		s := segments[i].segment()
		if from, to := m.Eval(s.From), m.Eval(s.To); from.Less(to) && m.Holds(s.guard()) {
			spans = append(spans, Span{i, from, to})
		}
	}
	slices.SortFunc(spans, func(a, b Span) int {
		if order := a.From.Cmp(b.From); order != 0 {
			return order
		}
		return a.Index - b.Index
	})
	return Layout[S]{m, segments, spans}
}

// Spans returns the segments from left to right. The caller must not change them.
func (l Layout[S]) Spans() []Span { return l.spans }

// Clashes yields the indices of pairs of segments that overlap, the one that
// starts first on the left. It yields at most one pair for each segment, and
// none only if the segments are disjoint.
func (l Layout[S]) Clashes() iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		longest := 0
		for i := 1; i < len(l.spans); i++ {
			if l.spans[i].From.Less(l.spans[longest].To) && !yield(l.spans[longest].Index, l.spans[i].Index) {
				return
			}
			if !l.spans[i].To.Less(l.spans[longest].To) {
				longest = i
			}
		}
	}
}

// Disjoint reports whether no two segments overlap.
func (l Layout[S]) Disjoint() bool {
	for range l.Clashes() {
		return false
	}
	return true
}

// Meeting returns the spans that share a cell with need, which has cells. Like
// the methods below, it is for layouts in which no span lies strictly inside another.
func (l Layout[S]) Meeting(need Segment) []Span {
	from, to := l.model.Eval(need.From), l.model.Eval(need.To)
	first := sort.Search(len(l.spans), func(i int) bool { return from.Less(l.spans[i].To) })
	last := first
	for last < len(l.spans) && l.spans[last].From.Less(to) {
		last++
	}
	return l.spans[first:last]
}

// Gaps yields the parts of need that the layout does not supply, from left to
// right. It is the paper's arrcov (section 5.1), as a loop. Every end of a gap
// is an end of need or of a segment, so the gaps are right for every stack that
// orders those ends as the model does.
func (l Layout[S]) Gaps(need Segment) iter.Seq[Segment] {
	return func(yield func(Segment) bool) {
		next, at := need.From, l.model.Eval(need.From)
		for _, span := range l.Meeting(need) {
			s := l.segments[span.Index].segment()
			if at.Less(span.From) && !yield(Segment{From: next, To: s.From}) {
				return
			}
			next, at = s.To, span.To
		}
		if at.Less(l.model.Eval(need.To)) {
			yield(Segment{From: next, To: need.To})
		}
	}
}

// Supplies reports whether need has no gaps. If so, it appends to why some
// comparisons that hold in the model, and under which that is always so.
func (l Layout[S]) Supplies(why []pb.Formula, need Segment) ([]pb.Formula, bool) {
	for range l.Gaps(need) {
		return why, false
	}
	next := need.From
	for _, span := range l.Meeting(need) {
		s := l.segments[span.Index].segment()
		why, next = append(why, pb.And(s.guard(), pb.Le(s.From, next))), s.To
	}
	return append(why, pb.Le(need.To, next)), true
}
