package witness

import (
	"fmt"
	"math"

	"github.com/antiframe/antiframe/internal/interp"
	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/libc"
)

// record writes down a run that failed.
func record(fn *ir.Function, outcome *interp.Outcome) Bug {
	w := Witness{Unwritten: outcome.Unwritten}
	cells := map[*interp.Origin][]interp.Answer{}
	for _, a := range outcome.Answers {
		switch o := a.Origin; o.Kind {
		case interp.FromArguments:
			if name := fn.Params[a.Index].Name; a.Type.Kind != ir.Pointer {
				w.Arguments = append(w.Arguments, Argument{Name: name, Value: a.Value.String()})
			} else if a.Value.IsZero() {
				w.Arguments = append(w.Arguments, Argument{Name: name, Value: "NULL"})
			}
		case interp.FromMemory:
			cells[o] = append(cells[o], a)
		case interp.FromAllocation:
			if a.Value.IsZero() {
				w.FailedAllocations = append(w.FailedAllocations, int(a.Index)+1)
			}
		case interp.FromCall:
			w.addCall(a)
		}
	}
	for _, e := range outcome.Extents {
		w.Memory = append(w.Memory, memory(e, cells[e.Origin], fn.Target))
	}
	f := outcome.Failure
	return Bug{Site: f.Stack[0].Site, Failure: *f, Witness: w, Obscurity: obscurity(outcome, &w)}
}

func (w *Witness) addCall(a interp.Answer) {
	switch a.Origin.Channel {
	case libc.Result:
		w.Inputs = append(w.Inputs, Input{a.Origin.Name, a.Value.String()})
	case libc.Numeral:
		w.Inputs = append(w.Inputs, Input{a.Origin.Name, a.Value.String()})
		w.Stream = fmt.Appendf(w.Stream, "%s\n", a.Value)
	case libc.Stream:
		w.Stream = append(w.Stream, byte(a.Value.Low64()))
	case libc.Choice:
		if a.Value.IsZero() && a.Low.IsZero() && a.High.IsOne() {
			w.FailedCalls = append(w.FailedCalls, a.Origin.Name)
		}
	}
}

// longestMemory bounds the bytes that are written down for one block.
const longestMemory = 1 << 16

func memory(e interp.Extent, cells []interp.Answer, target *ir.Target) Memory {
	m := Memory{Base: e.Origin.Name, Size: e.To - e.From}
	if e.From < 0 {
		m.Base = fmt.Sprintf("(char *)%s - %d", m.Base, -e.From)
	}
	for _, a := range cells {
		at, width := a.Index-e.From, a.Type.Size()
		if a.Type.Kind == ir.Pointer || a.Value.IsZero() || at < 0 || at > longestMemory {
			continue
		}
		m.Bytes = append(m.Bytes, make([]byte, max(0, at+width-int64(len(m.Bytes))))...)
		bits := encode(a)
		for k := range width {
			i := k
			if target.BigEndian {
				i = width - 1 - k
			}
			m.Bytes[at+i] = byte(bits >> (8 * k))
		}
	}
	return m
}

func encode(a interp.Answer) uint64 {
	bits := a.Value.Low64()
	switch {
	case a.Type.Kind == ir.Float && a.Type.Bits == 32:
		return uint64(math.Float32bits(float32(int64(bits))))
	case a.Type.Kind == ir.Float:
		return math.Float64bits(float64(int64(bits)))
	}
	return bits
}

// slightlyObscure is the most obscurity that is not worth a long search for a better run.
const slightlyObscure = 1

// obscurity weighs all that could keep AddressSanitizer, given the inputs, from confirming a run.
func obscurity(outcome *interp.Outcome, w *Witness) int {
	const redZone, granule = 16, 8
	f := outcome.Failure
	distance := f.Distance()
	overrun := f.Block != nil && (f.Kind == ir.OutOfBoundsRead || f.Kind == ir.OutOfBoundsWrite)
	sum := 0
	for _, c := range []struct {
		weight int
		holds  bool
	}{
		{1, distance > 0},
		{1, overrun && uint64(f.Length) > 1<<31},
		// A global need have no red zone before it.
		{2, overrun && f.Offset < 0 && f.Block.Storage != interp.Heap && f.Block.Storage != interp.Stack},
		// Only the granule in which an unaligned access starts is checked.
		{2, overrun && f.Library == "" && f.Offset >= 0 && f.Offset < f.Block.Size&^(granule-1) && f.Length <= granule},
		// memcpy(p, p, n) is let pass.
		{2, f.Kind == ir.Overlap && f.SameStart},
		// An allocation of no bytes gets one.
		{4, f.Block != nil && f.Block.Size == 0},
		// Beyond the red zone lie other blocks.
		{4, distance >= redZone},
		{8, len(w.FailedCalls) > 0},
		{16, outcome.Huge},
		{32, outcome.Unwritten},
		{64, len(w.FailedAllocations) > 0},
	} {
		if c.holds {
			sum += c.weight
		}
	}
	return sum
}
