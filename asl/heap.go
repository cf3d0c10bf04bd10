package asl

import (
	"fmt"
	"io"
	"iter"

	"github.com/antiframe/antiframe/internal/source"
	"github.com/antiframe/antiframe/internal/symheap"
	"github.com/antiframe/antiframe/internal/symheap/syntax"
)

// A Heap is a symbolic heap: bound variables, a pure part and a spatial part.
// It is immutable, and safe to share. Free variables with the same name are the
// same, wherever the heaps came from. The zero value is emp.
type Heap struct {
	scoped symheap.Scoped
}

func newHeap(scope *symheap.Scope, h symheap.Heap) Heap {
	return Heap{symheap.Scoped{Scope: scope, Heap: h}}
}

// join brings heaps into one scope, in which a procedure may make more variables.
func join(heaps ...Heap) (*symheap.Scope, []symheap.Heap) {
	scoped := make([]symheap.Scoped, len(heaps))
	for i, h := range heaps {
		scoped[i] = h.scoped
	}
	return symheap.Join(scoped)
}

// ParseHeap reads one symbolic heap. An error gives the line and column, says
// what was expected, and shows the line with a caret.
func ParseHeap(text string) (Heap, error) {
	scoped, err := syntax.Heap("heap", text)
	return Heap{scoped}, err
}

// String prints h in ASCII, in a form that [ParseHeap] reads.
func (h Heap) String() string { return h.scoped.Scope.Heap(h.scoped.Heap) }

// A Triple is the Hoare triple {Pre} Name {Post}.
type Triple struct {
	Pre  Heap
	Name string
	Post Heap
}

// String prints t as it is written in a compose query.
func (t Triple) String() string { return fmt.Sprintf("{ %v } %s { %v }", t.Pre, t.Name, t.Post) }

// A Kind is the keyword that begins a query.
type Kind string

// The kinds of query.
const (
	Sat      Kind = "sat"
	Entail   Kind = "entail"
	Biabduce Kind = "biabduce"
	Compose  Kind = "compose"
)

// A Query is one named question of an .asl file.
type Query struct {
	Kind  Kind
	Name  string
	Left  Heap     // for Sat, the only heap
	Right []Heap   // for Entail, the disjuncts; for Biabduce, one heap
	Steps []Triple // for Compose
}

// Parse yields the queries of an .asl file, which errors call by name. A query
// with a syntax error is yielded as that error, and the others still follow.
// The input may be UTF-8, UTF-16 or Latin-1, and up to 64 MiB.
func Parse(name string, r io.Reader) iter.Seq2[Query, error] {
	return func(yield func(Query, error) bool) {
		text, err := source.Read(name, r)
		if err != nil {
			yield(Query{}, err)
			return
		}
		for q, err := range syntax.Queries(name, text) {
			if !yield(newQuery(q), err) {
				return
			}
		}
	}
}

func newQuery(parsed syntax.Query) Query {
	q := Query{Kind: Kind(parsed.Kind), Name: parsed.Name}
	heaps := make([]Heap, len(parsed.Heaps))
	for i, h := range parsed.Heaps {
		heaps[i] = newHeap(parsed.Scope, h)
	}
	for i, name := range parsed.Steps {
		q.Steps = append(q.Steps, Triple{heaps[2*i], name, heaps[2*i+1]})
	}
	if q.Kind != Compose && len(heaps) > 0 {
		q.Left, q.Right = heaps[0], heaps[1:]
	}
	return q
}
