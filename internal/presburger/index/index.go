// Package index finds items by their hash.
//
// The items stay in the caller's own slice, and a [Table] holds only their
// positions. Unlike a map it is emptied in constant time, which matters to a
// solver that is reset for each of many small problems.
package index

// Table is an open-addressed hash table of positions. The zero value is empty.
type Table struct {
	slots []slot // the length is a power of two
	count int
	epoch uint32 // slots of other epochs are free
}

type slot struct {
	epoch    uint32
	hash     uint32
	position int32
}

// Find returns a position that was added under hash and that matches.
func (t *Table) Find(hash uint64, matches func(position int32) bool) (int32, bool) {
	mask := uint32(len(t.slots) - 1)
	for i := uint32(hash); t.count > 0 && t.slots[i&mask].epoch == t.epoch; i++ {
		if s := &t.slots[i&mask]; s.hash == uint32(hash) && matches(s.position) {
			return s.position, true
		}
	}
	return 0, false
}

// Add records a position under hash.
func (t *Table) Add(hash uint64, position int32) {
	if t.count++; 2*t.count > len(t.slots) {
		old := t.slots
		t.slots, t.epoch = make([]slot, max(32, 2*len(old))), max(t.epoch, 1)
		for _, s := range old {
			if s.epoch == t.epoch {
				t.place(s)
			}
		}
	}
	t.place(slot{t.epoch, uint32(hash), position})
}

func (t *Table) place(s slot) {
	mask := uint32(len(t.slots) - 1)
	i := s.hash
	for t.slots[i&mask].epoch == t.epoch {
		i++
	}
	t.slots[i&mask] = s
}

// Clear empties the table and keeps its memory.
func (t *Table) Clear() {
	t.count = 0
	if t.epoch++; t.epoch == 0 {
		t.slots = nil
	}
}

// Extend lengthens a slice by one element and returns it. The element keeps
// whatever it held before the slice was last cut short, so that the caller can
// use the memory of its inner slices again.
func Extend[T any](list *[]T) *T {
	n := len(*list)
	if n == cap(*list) {
		var zero T
		*list = append(*list, zero)
	}
	*list = (*list)[:n+1]
	return &(*list)[n]
}
