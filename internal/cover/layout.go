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
type Layout struct {
	model    pb.Model
	segments []Segment
	spans    []Span
}

// Arrange sorts the segments that have cells in m by their first cell.
func Arrange(m pb.Model, segments []Segment) Layout {
	spans := make([]Span, 0, len(segments))
	for i, s := range segments {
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
	return Layout{m, segments, spans}
}

// Spans returns the segments from left to right. The caller must not change them.
func (l Layout) Spans() []Span { return l.spans }

// Clashes yields the indices of pairs of segments that overlap, the one that
// starts first on the left. It yields at most one pair for each segment, and
// none only if the segments are disjoint.
func (l Layout) Clashes() iter.Seq2[int, int] {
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
func (l Layout) Disjoint() bool {
	for range l.Clashes() {
		return false
	}
	return true
}

// Meeting returns the spans that share a cell with need, which has cells. Like
// the methods below, it is for layouts in which no span lies strictly inside another.
func (l Layout) Meeting(need Segment) []Span {
	from, to := l.model.Eval(need.From), l.model.Eval(need.To)
	first := sort.Search(len(l.spans), func(i int) bool { return from.Less(l.spans[i].To) })
	last := first
	for last < len(l.spans) && l.spans[last].From.Less(to) {
		last++
	}
	return l.spans[first:last]
}

// Gaps returns the parts of need that the layout does not supply, from left to
// right. It is the paper's arrcov (section 5.1), as a loop. Every end of a gap
// is an end of need or of a segment, so the gaps are right for every stack that
// orders those ends as the model does.
func (l Layout) Gaps(need Segment) []Segment {
	var gaps []Segment
	next, at := need.From, l.model.Eval(need.From)
	for _, span := range l.Meeting(need) {
		if at.Less(span.From) {
			gaps = append(gaps, Segment{From: next, To: l.segments[span.Index].From})
		}
		next, at = l.segments[span.Index].To, span.To
	}
	if at.Less(l.model.Eval(need.To)) {
		gaps = append(gaps, Segment{From: next, To: need.To})
	}
	return gaps
}

// Supplies reports whether need has no gaps. If so, it appends to why some
// comparisons that hold in the model, and under which that is always so.
func (l Layout) Supplies(why []pb.Formula, need Segment) ([]pb.Formula, bool) {
	if len(l.Gaps(need)) > 0 {
		return why, false
	}
	next := need.From
	for _, span := range l.Meeting(need) {
		s := l.segments[span.Index]
		why, next = append(why, pb.And(s.guard(), pb.Le(s.From, next))), s.To
	}
	return append(why, pb.Le(need.To, next)), true
}
