package ir

import (
	"bytes"
	"crypto/sha256"
	"slices"

	"github.com/antiframe/antiframe/internal/scc"
)

// Digest identifies all that f means, wherever it stands in whichever file. It
// covers the keys that f mentions, but not what they stand for.
func (f *Function) Digest() Digest {
	e := newEncoder()
	e.placeless = true
	e.target(f.Target)
	e.function(f)
	types := f.types
	if types == (Digest{}) {
		types = typeDigests{}.ofFunction(f)
	}
	return sha256.Sum256(append(e.data, types[:]...))
}

// Digest identifies g as [Function.Digest] does a function.
func (g *Global) Digest() Digest {
	e := newEncoder()
	e.placeless = true
	e.global(g)
	return sha256.Sum256(e.data)
}

// typeDigests holds a digest of each type, and of all that it leads to. A small
// function may reach every struct of a program, so each is hashed only once.
type typeDigests map[*Type]Digest

func (known typeDigests) ofFunction(f *Function) Digest {
	types := []*Type{f.Result}
	for _, p := range f.Params {
		types = append(types, p.Type)
	}
	for _, b := range f.Blocks {
		for _, v := range b.Instrs {
			if v.Decl != nil {
				types = append(types, v.Decl)
			}
		}
	}
	isDone := func(t *Type) bool { return t == nil || known[t] != Digest{} }
	undone := func(list []*Type) []*Type { return slices.DeleteFunc(list, isDone) }
	for _, cycle := range scc.Find(undone(slices.Clone(types)), func(t *Type) []*Type { return undone(t.parts()) }) {
		known.add(cycle)
	}
	return known.combine(Digest{}, types)
}

// parts returns the types that t mentions.
func (t *Type) parts() []*Type {
	parts := append(make([]*Type, 0, 1+len(t.Fields)), t.Elem)
	for _, f := range t.Fields {
		parts = append(parts, f.Type)
	}
	return parts
}

// combine hashes a digest with those of some types.
func (known typeDigests) combine(first Digest, types []*Type) Digest {
	data := append(make([]byte, 0, len(first)*(1+len(types))), first[:]...)
	for _, t := range types {
		digest := known[t]
		data = append(data, digest[:]...)
	}
	return sha256.Sum256(data)
}

// add digests types that all lead to one another, in a way that does not depend
// on their order. Each is first known by its own content. Rounds then mix in the
// digests of its parts, until one tells no more types apart. Last, each gets the
// digest of the whole.
func (known typeDigests) add(cycle []*Type) {
	digests := make([]Digest, len(cycle))
	for i, t := range cycle {
		digests[i] = t.ownDigest()
	}
	for before := 0; ; {
		for i, t := range cycle {
			known[t] = digests[i]
		}
		slices.SortFunc(digests, func(a, b Digest) int { return bytes.Compare(a[:], b[:]) })
		distinct := slices.Compact(digests)
		if len(distinct) == before {
			known.mixIn(cycle, distinct)
			return
		}
		before = len(distinct)
		for i, t := range cycle {
			digests[i] = known.combine(known[t], t.parts())
		}
	}
}

func (known typeDigests) mixIn(cycle []*Type, digests []Digest) {
	var all []byte
	for _, digest := range digests {
		all = append(all, digest[:]...)
	}
	whole := sha256.Sum256(all)
	for i, t := range cycle {
		known[t] = known.combine(whole, cycle[i:i+1])
	}
}

// ownDigest covers all of t but the types that it mentions.
func (t *Type) ownDigest() Digest {
	e := encoder{data: make([]byte, 0, 128)}
	e.typeContent(t, func(s string) { e.bytes([]byte(s)) }, func(*Type) {})
	return sha256.Sum256(e.data)
}
