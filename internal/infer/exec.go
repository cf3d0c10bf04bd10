package infer

import (
	"slices"

	"github.com/antiframe/antiframe/internal/infer/symbolic"
	"github.com/antiframe/antiframe/internal/ir"
	pb "github.com/antiframe/antiframe/internal/presburger"
)

// A frame is one activation of a function: the one under analysis, or a callee
// that is inlined. In SSA form one value for each instruction serves all paths.
type frame struct {
	fn      *ir.Function
	flow    *flow
	values  []value
	args    []value
	extra   []operand // the variable arguments
	waiting [][]edge  // by the block that they lead to
	returns []edge
	locals  []*block

	caller *frame
	call   *ir.Instr      // in the caller
	entry  *symbolic.Path // at that call
	model  bool           // fn is a model of the library
}

// An edge is a state on its way into a block, with the values for the block's
// phis, or out of the function, with the result.
type edge struct {
	state
	values []value
}

// enter runs a frame, of which the function and its arguments are set, from the
// current state. It leaves the state at the return.
func (a *analysis) enter(f *frame) value {
	fn := f.fn
	f.flow, f.values, f.waiting = a.flowOf(fn), make([]value, fn.Values), make([][]edge, len(fn.Blocks))
	f.caller, f.call, f.entry = a.frame, a.instr, a.path
	a.frame = f
	f.waiting[0] = []edge{{state: a.state}}
	a.runBlocks(fn.Blocks, nil)

	var result value
	typ := a.resultType(fn)
	if a.path = nil; len(f.returns) > 0 {
		exit := a.merge(f.returns, []ir.Scalar{typ})
		a.state, result = exit.state, exit.values[0]
		for _, b := range f.locals {
			a.end(b, pb.True)
		}
	} else {
		result = a.arbitrary(typ, "comes from a call that never returns")
	}
	if f.caller != nil {
		a.frame, a.instr = f.caller, f.call
	}
	return result
}

// resultType returns the type of the value that a function returns.
func (a *analysis) resultType(fn *ir.Function) ir.Scalar { return a.resultOf(&fn.Signature) }

func (a *analysis) resultOf(sig *ir.Signature) ir.Scalar {
	if sig.Result == nil || sig.Result.Kind > ir.Float {
		return ir.Scalar{}
	}
	return a.scalarOf(sig.Result)
}

// runBlocks runs the blocks of a function, or of the body of a loop.
func (a *analysis) runBlocks(blocks []*ir.Block, inside *ir.Loop) {
	for i := 0; i < len(blocks); i++ {
		b := blocks[i]
		entry, reached := a.arrive(b)
		switch {
		case b.Loop != inside:
			if reached {
				a.runLoop(b.Loop, entry)
			}
			i += len(b.Loop.Blocks) - 1
		case reached:
			a.runBlock(b, entry)
		}
	}
}

// arrive takes the edges that wait for a block, merged.
func (a *analysis) arrive(b *ir.Block) (edge, bool) {
	edges := a.frame.waiting[b.Index]
	a.frame.waiting[b.Index] = nil
	switch len(edges) {
	case 0:
		return edge{}, false
	case 1:
		return edges[0], true
	}
	types := make([]ir.Scalar, len(edges[0].values))
	for i := range types {
		types[i] = b.Instrs[i].Type
	}
	return a.merge(edges, types), true
}

func (a *analysis) runBlock(b *ir.Block, entry edge) {
	f := a.frame
	a.burn(len(b.Instrs))
	a.state = entry.state
	for i, v := range entry.values {
		f.values[b.Instrs[i].ID] = v
	}
	for _, in := range b.Instrs[len(entry.values):] {
		a.instr = in
		if f.values[in.ID] = a.execute(in); a.path == nil {
			return
		}
	}
}

// follow sends the current state along the edge to a successor.
func (a *analysis) follow(from, to *ir.Block, path *symbolic.Path) {
	e := edge{state: a.state}
	e.path = path
	position := slices.Index(to.Preds, from)
	for _, in := range to.Instrs {
		if in.Op != ir.Phi {
			break
		}
		e.values = append(e.values, a.frame.values[in.Args[position].ID])
	}
	a.frame.waiting[to.Index] = append(a.frame.waiting[to.Index], e)
}

func (a *analysis) branch(b *ir.Block, cond pb.Formula) {
	cond = a.simplify(cond)
	for i, taken := range [2]pb.Formula{cond, pb.Not(cond)} {
		if taken == pb.False {
			continue
		}
		path := a.space.Branch(a.path, taken)
		if a.frame.caller == nil && (taken != pb.True || a.loops.unrolling != nil) {
			a.noteStatement(b.Succs[i], path)
		}
		a.follow(b, b.Succs[i], path)
	}
}

// merge joins edges, the closest relatives first, so that the two sides of a test meet again.
func (a *analysis) merge(edges []edge, types []ir.Scalar) edge {
	const compared = 8
	edges = slices.Clone(edges)
	for len(edges) > 1 {
		first, second, deepest := 0, 0, -1
		for j := len(edges) - 1; j > 0 && j >= len(edges)-compared; j-- {
			for i := j - 1; i >= 0 && i >= len(edges)-compared; i-- {
				if depth := symbolic.Fork(edges[i].path, edges[j].path).Depth(); depth > deepest {
					first, second, deepest = i, j, depth
				}
			}
		}
		edges[first] = a.mergeTwo(edges[first], edges[second], types)
		edges = slices.Delete(edges, second, second+1)
	}
	return edges[0]
}

func (a *analysis) mergeTwo(x, y edge, types []ir.Scalar) edge {
	path, isX := a.space.Join(x.path, y.path)
	merged := edge{
		state:  state{path, a.mergeLogs(isX, x.memory, y.memory), a.mergeLogs(isX, x.endings, y.endings)},
		values: make([]value, len(types)),
	}
	for i, typ := range types {
		u, v := x.values[i], y.values[i]
		if typ.Kind == ir.Pointer {
			u, v = a.casesOn(x.path, u), a.casesOn(y.path, v)
		}
		merged.values[i] = a.choose(typ.Kind, isX, u, v)
		if typ.Kind == ir.Int {
			span := a.space.Bounds(x.path, u.num).Hull(a.space.Bounds(y.path, v.num))
			merged.path = a.space.Note(merged.path, merged.values[i].num, span)
		}
	}
	return merged
}

// casesOn drops the targets of a pointer that a path rules out.
func (a *analysis) casesOn(path *symbolic.Path, v value) value {
	defer func(current *symbolic.Path) { a.path = current }(a.path)
	a.path = path
	return value{targets: a.cases(v)}
}
