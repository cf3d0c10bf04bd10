package asl

import (
	"context"
	"iter"
)

// Work that grows faster than the query looks at its context as it goes. A step
// that only builds something, such as a formula or a substitution, has no error
// to return, and just stops short. What it leaves is wrong, but never becomes an
// answer: a search refuses to start once the context has ended, and
// [abduction.solutions] looks again before it yields.

// untilDone yields the items with their indices, for as long as the context lasts.
func untilDone[T any](ctx context.Context, items []T) iter.Seq2[int, T] {
	return func(yield func(int, T) bool) {
		for i := 0; i < len(items) && ctx.Err() == nil && yield(i, items[i]); i++ {
		}
	}
}
