package infer

import (
	"cmp"
	"slices"

	"github.com/antiframe/antiframe/internal/contract"
	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/libc"
	pb "github.com/antiframe/antiframe/internal/presburger"
)

// An operand is an argument of a call, as the caller has it.
type operand struct {
	value
	typ  ir.Scalar
	from *ir.Instr
}

func (a *analysis) operands(args []*ir.Instr) []operand {
	operands := make([]operand, len(args))
	for i, in := range args {
		operands[i] = operand{a.frame.values[in.ID], in.Type, in}
	}
	return operands
}

// callNamed carries out the current call, to the function with that key.
func (a *analysis) callNamed(key string, operands []operand) value {
	if !a.frame.model || !libc.Has(key) {
		sig, defined := a.env.Signature(key)
		if sig == nil {
			sig = &ir.Signature{Key: key, Name: key}
		}
		if result, ok := a.callInCycle(key, operands); ok {
			return result
		}
		if summary := a.env.Summary(key); summary != nil {
			return a.callSummarised(sig, summary, defined, operands)
		}
		if defined {
			return a.callUnanalysed(sig, operands)
		}
		if !libc.Has(key) {
			return a.callUnknown(sig, operands)
		}
	}
	return a.callListed(key, operands)
}

// callLibrary runs the model for a call. A format counts as constant also where only inlining has made it so.
func (a *analysis) callLibrary(key string, operands []operand) value {
	if libc.Resumes(key) && len(operands) > 0 && operands[0].typ.Kind == ir.Pointer {
		a.startAfresh(operands[0].value)
	}
	call := &ir.Instr{Op: ir.Call, Type: a.instr.Type}
	for _, arg := range operands {
		if t := arg.targets; len(t) == 1 && t[0].block.fixed() && t[0].offset.Equal(zero) {
			arg.from = &ir.Instr{Op: ir.GlobalAddr, Type: arg.typ, Name: t[0].block.global.Key}
		}
		call.Args = append(call.Args, arg.from)
	}
	if model := libc.Model(a.env, a.fn.Target, key, call); model != nil {
		return a.inline(model, operands, true)
	}
	sig, _ := a.env.Signature(key)
	return a.callUnknown(cmp.Or(sig, &ir.Signature{Key: key, Name: key}), operands)
}

// startAfresh asks the caller for a string, where a null would make the library go on with one that this function never saw.
func (a *analysis) startAfresh(s value) {
	for _, t := range a.cases(s) {
		if t.block.kind == callersBlock && !t.block.nullTest {
			a.accessAs(UnterminatedString, stretch{pointerTo(t.block, t.offset), pb.Num(1), t.when}, contract.Read)
		}
	}
}

func (a *analysis) callSummarised(sig *ir.Signature, summary *Summary, defined bool, operands []operand) value {
	if a.frame.caller == nil {
		a.traits.cost = min(hugeCost, a.traits.cost+summary.Cost)
	}
	if defined && a.inlines(sig.Key, summary) {
		return a.inline(a.env.Function(sig.Key), operands, false)
	}
	if site := a.place().site(); defined && (a.traits.applied[site] == nil || summary.Cost < a.traits.applied[site].Cost) {
		a.traits.applied[site] = summary
	}
	a.assumeOf(summary.Assumptions...)
	if !summary.Proved {
		a.demand(obligation{goal: pb.False, kind: Unsupported, reason: CalleeUnproved, claim: "calls " + sig.Name + ", which is not proved safe"})
	}
	return a.apply(sig, summary.Contract, operands, summary.Proved)
}

// inlines reports whether to run a callee's body in place of its contract.
func (a *analysis) inlines(key string, summary *Summary) bool {
	const deepest = 40
	depth := 0
	for f := a.frame; f != nil; f = f.caller {
		if depth++; f.fn.Key == key && (!a.options.Entry || a.effort.unroll == 0 || summary.Proved || a.fuel < a.effort.fuel/2 || !a.space.Feasible(a.here())) {
			return false
		}
	}
	return depth < deepest && (summary.Cost <= tinyCost && summary.Proved ||
		summary.Cost <= a.effort.inline && (a.effort.sites == nil || a.effort.sites[a.place().site()]))
}

func (a *analysis) inline(fn *ir.Function, operands []operand, model bool) value {
	call := a.instr
	result := a.enter(&frame{fn: fn, args: a.arguments(&fn.Signature, operands), extra: operands[min(len(fn.Params), len(operands)):], model: model})
	return a.convert(result, a.resultType(fn), call.Type)
}

// arguments converts the operands of a call to the parameters of a function.
func (a *analysis) arguments(sig *ir.Signature, operands []operand) []value {
	args := make([]value, len(sig.Params))
	for i, p := range sig.Params {
		if typ := a.scalarOf(p.Type); i < len(operands) {
			args[i] = a.convert(operands[i].value, operands[i].typ, typ)
		} else {
			args[i] = a.arbitrary(typ, "is an argument that the call leaves out")
		}
	}
	if sig.Variadic {
		a.escapeAll(operands[min(len(args), len(operands)):])
	}
	return args
}

func (a *analysis) escapeAll(operands []operand) {
	for _, arg := range operands {
		a.escape(arg.value)
	}
}

func (a *analysis) assumeOf(names ...string) {
	for _, name := range names {
		if i, found := slices.BinarySearch(a.traits.assumptions, name); !found {
			a.traits.assumptions = slices.Insert(a.traits.assumptions, i, name)
		}
	}
}

// isUnknown reports whether a function has no body, model or contract.
func (a *analysis) isUnknown(key string) bool {
	_, defined := a.env.Signature(key)
	return !defined && !libc.Has(key) && a.env.Summary(key) == nil
}

// callUnknown calls a function that has no body, model or contract.
func (a *analysis) callUnknown(sig *ir.Signature, operands []operand) value {
	a.assumeOf(sig.Name)
	for _, arg := range operands {
		for _, t := range arg.targets {
			if t.block.kind < callersBlock {
				a.checkAlive(t.block, t.when, UseAfterFree)
			}
			for _, callback := range a.callbacksAt(t.block) {
				a.handOver(target{when: t.when, block: callback}, sig.Name)
			}
		}
	}
	if result := a.resultOf(sig); sig.Attrs.Pure && result.Kind != ir.Float && int(result.Bits) >= a.fn.Target.PointerBits {
		a.escapeAll(operands) // it keeps none of them, but its result may lead to any
	}
	if sig.Attrs.ReturnsTwice {
		a.unsupported(sig.Name + " returns twice, which is not modelled")
	}
	return a.apply(sig, contract.FromAttributes(sig, a.fn.Target), operands, true)
}

// callUnanalysed calls a function whose own analysis waits for this one.
func (a *analysis) callUnanalysed(sig *ir.Signature, operands []operand) value {
	a.traits.cost = hugeCost
	a.countCall()
	a.demand(obligation{goal: pb.False, kind: Unsupported, reason: NoContract, claim: "calls " + sig.Name + " in a cycle of calls for which no contract was found"})
	return a.apply(sig, contract.FromAttributes(sig, a.fn.Target), operands, true)
}

// callPointer calls each function that a pointer may be to, and merges the outcomes.
func (a *analysis) callPointer(p value, operands []operand) value {
	var targets []target
	for _, t := range a.cases(p) {
		if t.block.kind > functionBlock { // null, or the like
			a.countCall()
			a.passCall(t)
		} else {
			targets = append(targets, t)
		}
	}
	call, before, rest := a.instr, a.state, a.path
	if len(targets) == 0 || rest == nil {
		return a.arbitrary(call.Type, "is returned by a call that fails")
	}
	var outcomes []edge
	for i, t := range targets {
		a.state = before
		if a.path = rest; i < len(targets)-1 {
			a.path, rest = a.space.Branch(rest, t.when), a.space.Branch(rest, pb.Not(t.when))
		}
		if result := a.callTarget(t, operands); a.path != nil {
			outcomes = append(outcomes, edge{a.state, []value{result}})
		}
	}
	if a.path = nil; len(outcomes) == 0 {
		return value{}
	}
	merged := a.merge(outcomes, []ir.Scalar{call.Type})
	a.state = merged.state
	return merged.values[0]
}

func (a *analysis) callTarget(t target, operands []operand) value {
	const name = "a function that is called through a pointer"
	if t.block.kind == functionBlock && t.offset.Equal(zero) {
		return a.callNamed(t.block.name, operands)
	}
	a.countCall()
	if t.block.kind == callersBlock {
		a.demand(obligation{goal: pb.Not(t.block.isNull), kind: NullDereference, claim: "that the function pointer is not null"})
		a.assumeOf("the functions that the caller supplies")
	}
	t.when = pb.True
	a.passCall(t)
	if key, ok := a.libraryDefault(t.block); ok {
		a.assumeOf(behavesAs(key))
		return a.callLibrary(key, operands)
	}
	a.escapeAll(operands)
	a.clobber(name, false)
	a.memory.callback = t.block.kind == callersBlock
	if site := a.instr.Site; site != nil {
		return a.arbitrary(a.instr.Type, "is returned by `"+site.Text+"`, a call through a pointer")
	}
	return a.arbitrary(a.instr.Type, "is returned by "+name)
}

// passCall leaves a call through the caller's pointer to the caller, and doubts any other.
func (a *analysis) passCall(t target) {
	switch b := t.block; b.kind {
	case callersBlock:
		if !slices.Contains(a.traits.calls, b) {
			a.traits.calls = append(a.traits.calls, b)
		}
	case unknownBlock:
		a.demand(obligation{goal: pb.Not(t.when), kind: Unsupported, unknown: b})
	case functionBlock:
		name := b.name
		if sig, _ := a.env.Signature(name); sig != nil {
			name = sig.Name
		}
		a.demand(obligation{goal: pb.Not(t.when), kind: Unsupported, reason: OutOfBudget, claim: "the calls that the callee makes to " + name + " were not followed"})
	default:
		a.demand(obligation{goal: pb.Not(t.when), kind: NullDereference, claim: "that the pointer is to a function"})
	}
}

// calledName returns the name of the library function that the user's code called.
func (a *analysis) calledName() string {
	f := a.frame
	for f.caller != nil && f.caller.model {
		f = f.caller
	}
	return f.fn.Name
}
