package sat

// activityOrder ranks the variables that have taken part in conflicts, with
// recent conflicts weighing exponentially more (Chaff's VSIDS, in whole
// numbers). A variable that never took part is not in it.
type activityOrder struct {
	ranks     []rank  // by variable, as far as any was bumped
	heap      []int32 // the most active first
	increment uint64
}

type rank struct {
	activity uint64 // 0 until bumped
	place    int32  // in the heap, plus one; 0 when outside it
}

func (o *activityOrder) reset() {
	o.ranks, o.heap, o.increment = o.ranks[:0], o.heap[:0], 1<<16
}

func (o *activityOrder) bump(v int32) {
	for int(v) >= len(o.ranks) {
		o.ranks = append(o.ranks, rank{})
	}
	r := &o.ranks[v]
	r.activity += o.increment
	if r.place > 0 {
		o.rise(v, r.place-1)
	}
}

func (o *activityOrder) decay() {
	const ceiling, shift = 1 << 56, 32
	if o.increment += o.increment / 19; o.increment < ceiling {
		return
	}
	o.increment >>= shift
	for i := range o.ranks {
		o.ranks[i].activity = (o.ranks[i].activity + 1<<shift - 1) >> shift
	}
}

// restore makes a variable that has lost its value a candidate again.
func (o *activityOrder) restore(v int32) {
	if int(v) < len(o.ranks) && o.ranks[v].place == 0 && o.ranks[v].activity > 0 {
		o.heap = append(o.heap, v)
		o.rise(v, int32(len(o.heap)-1))
	}
}

func (o *activityOrder) put(v, at int32) {
	o.heap[at], o.ranks[v].place = v, at+1
}

func (o *activityOrder) above(v, w int32) bool { return o.ranks[v].activity > o.ranks[w].activity }

func (o *activityOrder) rise(v, at int32) {
	for at > 0 && o.above(v, o.heap[(at-1)/2]) {
		o.put(o.heap[(at-1)/2], at)
		at = (at - 1) / 2
	}
	o.put(v, at)
}

func (o *activityOrder) pop() (top int32, ok bool) {
	size := int32(len(o.heap) - 1)
	if size < 0 {
		return 0, false
	}
	top, last := o.heap[0], o.heap[size]
	var at int32
	for child := int32(1); child < size; at, child = child, 2*child+1 {
		if child+1 < size && o.above(o.heap[child+1], o.heap[child]) {
			child++
		}
		if !o.above(o.heap[child], last) {
			break
		}
		o.put(o.heap[child], at)
	}
	o.put(last, at)
	o.heap, o.ranks[top].place = o.heap[:size], 0
	return top, true
}
