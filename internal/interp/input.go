package interp

import (
	"math"
	"slices"

	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/libc"
	"github.com/antiframe/antiframe/internal/presburger"
)

// A Source supplies all that a run takes from outside.
type Source interface {
	// Answer gives a value. One outside the question's range is moved to the nearer end.
	Answer(q Question) presburger.Int
}

// A Question asks for one number from Low to High inclusive. For a pointer, 0
// makes it null and 1 gives it a block of its own. A float gets a whole number.
type Question struct {
	Place
	Type      ir.Scalar
	Low, High presburger.Int
}

// An Answer is a question with the value that was used.
type Answer struct {
	Question
	Value presburger.Int
}

// ask puts a question about an integer to the source.
func (r *run) ask(q Question) value {
	const answerBytes, answerCost = 128, 18
	r.reserve(answerBytes)
	r.spend(answerCost)
	answer := Answer{q, r.source.Answer(q)}
	if answer.Value.Less(q.Low) {
		answer.Value = q.Low
	} else if q.High.Less(answer.Value) {
		answer.Value = q.High
	}
	if n := len(r.outcome.Answers); n == cap(r.outcome.Answers) {
		r.outcome.Answers = slices.Grow(r.outcome.Answers, n) // append grows a long slice too slowly
	}
	r.outcome.Answers = append(r.outcome.Answers, answer)
	v := value{bits: answer.Value.Low64()}
	if r.tracer != nil && (q.Type.Kind == ir.Int || q.Type.Kind == ir.Pointer) && q.Origin.Kind != FromFiller {
		v.tag = tag(r.tracer.Input(answer))
	}
	return v
}

func (r *run) askBetween(p Place, t ir.Scalar, low, high int64) value {
	return r.ask(Question{p, t, presburger.N(low), presburger.N(high)})
}

// askAny asks for any value of a type.
func (r *run) askAny(p Place, t ir.Scalar) value {
	switch {
	case t.Bits > 64:
		return unknownValue
	case t.Kind == ir.Float:
		return floatValue(float64(r.askBetween(p, t, -1<<24, 1<<24).int()), t)
	case t.Kind == ir.Pointer:
		if r.compare(ir.Eq, byteType, r.askBetween(p, t, 0, 1), value{}).bits == 1 {
			return value{}
		}
		return r.inputBlock(&block{storage: Callers, unsized: true}, r.Behind(p))
	}
	low, high := Range(t)
	return r.ask(Question{p, t, low, high})
}

func (r *run) inputBlock(b *block, origin *Origin) value {
	b.name, b.background, b.input = origin.Name, asked, &Extent{Origin: origin}
	id := r.addBlock(b)
	r.share(id)
	return value{block: id}
}

// askFor settles the bytes of a value in a block that is an input, if no read or write has yet.
func (r *run) askFor(b *block, offset int64, t ir.Scalar) {
	var missing []int64
	for at := offset; at < offset+t.Size(); at++ {
		if page, i := r.page(b, at); page.marks[i] == 0 {
			missing = append(missing, at)
		}
	}
	if len(missing) == int(t.Size()) {
		r.write(b, offset, r.askAny(Place{b.input.Origin, offset}, t), t)
		return
	}
	for _, at := range missing {
		r.write(b, at, r.askAny(Place{b.input.Origin, at}, byteType), byteType)
	}
}

// askForCopy settles the start of an input that is about to be copied, as far
// as its declared type says what it holds. The rest will be unknown in the copy.
func (r *run) askForCopy(b *block, offset, n int64) {
	const most = 128
	decl := b.input.Origin.decl
	if decl == nil || decl.Size <= 0 || decl.Kind == ir.Void || offset < 0 {
		return
	}
	for at := offset; at < offset+min(n, most); at++ {
		if _, t := memberAt(decl, at%decl.Size); t != nil && t.Size <= min(8, offset+n-at) {
			r.askFor(b, at, t.Scalar)
		}
	}
}

// arguments asks for the arguments of the function that is run.
func (r *run) arguments() []value {
	params := r.fn.Params
	args := make([]value, len(params))
	first := 0
	if r.options.Entry && takesCommandLine(params) {
		args[0], args[1] = r.commandLine(params[0].Type.Scalar, params[1].Type.Scalar)
		first = 2
	}
	for i := first; i < len(params); i++ {
		switch p, t := r.Parameter(i), params[i].Type; {
		case t.Kind == ir.Struct || t.Kind == ir.Union || params[i].Hidden || t.Kind == ir.Pointer && r.options.Entry:
			args[i] = r.inputBlock(&block{storage: Callers, unsized: true}, r.Behind(p))
		case t.IsBool():
			args[i] = r.askBetween(p, t.Scalar, 0, 1)
		default:
			args[i] = r.askAny(p, t.Scalar)
		}
	}
	return args
}

func takesCommandLine(params []ir.Parameter) bool {
	if len(params) < 2 || params[0].Type.Kind != ir.Int {
		return false
	}
	t := params[1].Type
	return t.Kind == ir.Pointer && t.Elem.Kind == ir.Pointer && t.Elem.Elem.Size == 1
}

// commandLine asks for argc and argv. No witness goes without the program's name, although C allows it.
func (r *run) commandLine(countType, pointerType ir.Scalar) (argc, argv value) {
	const mostArguments = 64
	argc = r.askBetween(r.Parameter(0), countType, 1, mostArguments)
	width := pointerType.Size()
	size := r.move(number(width), argc, countType, width)
	vector := &block{storage: Library, name: r.fn.Params[1].Name, content: content{background: zeros}}
	argv = r.sizedBlock(vector, size)
	for i := range argc.int() {
		origin := r.Behind(Place{r.Behind(r.Parameter(1)), i * width})
		r.write(vector, i*width, r.askString(origin), pointerType)
	}
	return argc, argv
}

// askString asks for the bytes of a string, and makes a block that just holds them.
func (r *run) askString(origin *Origin) value {
	var bytes []value
	for ended := false; !ended; {
		c := r.askAny(Place{origin, int64(len(bytes))}, byteType)
		bytes, ended = append(bytes, c), r.compare(ir.Eq, byteType, c, value{}).bits == 1
	}
	b := &block{storage: Library, size: int64(len(bytes))}
	p := r.inputBlock(b, origin)
	b.input.To = b.size
	for i, c := range bytes {
		r.write(b, int64(i), c, byteType)
	}
	return p
}

// next returns the place of the next input from an origin.
func (r *run) next(o *Origin) Place {
	r.asked[o]++
	return Place{o, r.asked[o] - 1}
}

func (r *run) callOrigin(channel libc.Channel) *Origin {
	f, name := r.program()
	return r.origin(originKey{kind: FromCall, call: f.step(), at: r.point()}, func(o *Origin) { o.Name, o.Channel = name, channel })
}

// input carries out an ir.Input.
func (r *run) input(instr *ir.Instr, low, high value) value {
	t := instr.Type
	if low.unknown() || high.unknown() {
		return unknownValue
	}
	r.assume(r.compare(ir.Le, t, low, high))
	q := Question{r.next(r.callOrigin(libc.Channel(instr.Int))), t, exact(low.bits, t), exact(high.bits, t)}
	v := r.ask(q)
	if high.node() != 0 && v.bits == high.bits {
		return high // as much as was asked for, whatever that is
	}
	return v
}

func (r *run) allocationSucceeds() bool {
	p := r.next(r.origin(originKey{kind: FromAllocation}, nil))
	return r.askBetween(p, ir.Scalar{Kind: ir.Bool}, 0, 1).bits == 1
}

func (r *run) fillerByte() byte {
	if r.filler == nil {
		p := Place{Origin: r.origin(originKey{kind: FromFiller}, nil)}
		r.filler = new(byte(r.askBetween(p, byteType, 0, math.MaxUint8).bits))
	}
	return *r.filler
}

// Usual returns the answer to a question that is not the program's to ask, and
// false for any other. Allocations and calls of the system succeed, and unwritten
// memory holds what AddressSanitizer puts into it.
func Usual(q Question) (presburger.Int, bool) {
	switch o := q.Origin; {
	case o.Kind == FromFiller:
		return presburger.N(0xbe), true
	case o.Kind == FromAllocation:
		return q.High, true
	case o.Kind == FromCall && o.Channel == libc.Choice:
		return q.High, q.High.Less(presburger.N(1 << 17))
	}
	return presburger.Int{}, false
}

// A Script is a [Source] for one run. It gives values in order, converted to
// the types that are asked for, and 0 when it has no more.
type Script struct {
	Arguments []int64 // by parameter
	Inputs    []int64 // the results of nondet_int, getchar and their kin

	used int
}

// Answer gives the next value of the script.
func (s *Script) Answer(q Question) presburger.Int {
	var n int64
	switch usual, ok := Usual(q); {
	case ok:
		return usual
	case q.Origin.Kind == FromArguments && q.Index < int64(len(s.Arguments)):
		n = s.Arguments[q.Index]
	case q.Origin.Kind == FromCall && q.Origin.Channel != libc.Choice && s.used < len(s.Inputs):
		n = s.Inputs[s.used]
		s.used++
	}
	// Models ask in wider types than their results have, so it is the range that tells the width.
	if count := q.High.Sub(q.Low).Add(presburger.N(1)); count.BitLen() > 8 {
		return presburger.N(n).Sub(q.Low).Mod(count).Add(q.Low)
	}
	return presburger.N(n)
}
