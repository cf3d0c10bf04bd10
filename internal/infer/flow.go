package infer

import "github.com/antiframe/antiframe/internal/ir"

// A use is the most that a value can influence.
type use uint8

const (
	unused   use = iota
	stored       // only what is written to memory
	returned     // the result
	steering     // an address, a size, a branch or a call
	called       // as steering, of a pointer to a function. Only a load is told so
)

// A flow says what each value of a function is used for, so that no effort goes into mere data.
type flow struct {
	uses []use
	// computes says that some offset or size is not constant, or that there is
	// a call. Without that, no overflow can steer an access.
	computes bool
}

func (a *analysis) flowOf(fn *ir.Function) *flow {
	if f, ok := a.flows[fn]; ok {
		return f
	}
	f := &flow{uses: make([]use, fn.Values)}
	for _, b := range fn.Blocks {
		for _, in := range b.Instrs {
			f.visit(in)
		}
	}
	a.flows[fn] = f
	return f
}

func (f *flow) visit(in *ir.Instr) {
	switch {
	case in.Op == ir.Store:
		f.raise(in.Args[0], steering)
		f.raise(in.Args[1], stored)
	case in.Op == ir.Return && len(in.Args) > 0:
		f.raise(in.Args[0], returned)
	case in.Op > ir.PtrDiff:
		for _, arg := range in.Args {
			f.raise(arg, steering)
		}
	}
	switch in.Op {
	case ir.Call, ir.CallPointer:
		f.computes = true
	case ir.PtrAdd, ir.Local, ir.Copy, ir.Fill:
		f.computes = f.computes || in.Args[len(in.Args)-1].Op != ir.Const
	case ir.Phi:
		f.computes = f.computes || in.Type.Kind == ir.Pointer
	}
}

func (f *flow) raise(in *ir.Instr, u use) {
	if f.uses[in.ID] >= u {
		return
	}
	f.uses[in.ID] = u
	if in.Op <= ir.PtrDiff {
		for _, arg := range in.Args {
			f.raise(arg, u)
		}
	}
}
