package analyzer

import (
	"github.com/antiframe/antiframe/internal/contract"
	"github.com/antiframe/antiframe/internal/infer"
	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/witness"
)

// A verdict is all that the analysis of one function found. It holds no
// position in the source, so it stays true when lines move. It is what
// the cache stores.
type verdict struct {
	Summary          infer.Summary // without its contract
	Contract         []byte        // encoded
	Accesses, Proved int
	Doubts           []infer.Doubt // without their hints
	Bugs             []bug
}

// A bug is a [witness.Bug] with anchors for the positions of its block.
type bug struct {
	Replay      witness.Bug
	Made, Ended anchor
}

// An anchor stands for a position: that of a site or, if Site is ofFunction or
// ofGlobal, of a definition. The zero anchor is nowhere.
type anchor struct {
	Key  string
	Site int
}

const (
	ofFunction = -1
	ofGlobal   = -2
)

func newVerdict(e *env, result *infer.Result, bugs []witness.Bug) *verdict {
	v := &verdict{
		Summary: result.Summary, Contract: contract.Append(nil, result.Contract),
		Accesses: result.Accesses, Proved: result.ProvedAccesses,
	}
	v.Summary.Contract = nil
	for _, doubt := range result.Doubts {
		doubt.Hints = nil
		v.Doubts = append(v.Doubts, doubt)
	}
	for _, replay := range bugs {
		b := bug{Replay: replay}
		if replay.Failure.Block != nil {
			block := *replay.Failure.Block
			b.Made, b.Ended = e.anchor(block.Made), e.anchor(block.Ended)
			b.Replay.Failure.Block = &block
			// Whether a block has ended still shows in a Line that is not 0.
			block.Made, block.Ended = ir.Pos{}, ir.Pos{Line: min(block.Ended.Line, 1)}
		}
		v.Bugs = append(v.Bugs, b)
	}
	return v
}

func declared(c *contract.Contract, fn *ir.Function, scope ir.Scope) contract.Declared {
	return contract.Declared{Contract: c, Signature: &fn.Signature, Target: fn.Target, Scope: scope}
}

// anchor finds a position among the functions and globals that the task has seen.
func (e *env) anchor(pos ir.Pos) anchor {
	if pos.Line == 0 {
		return anchor{}
	}
	for _, q := range e.asked {
		if global := e.program.Global(q.Key); q.Topic == aboutGlobal && global != nil && global.Pos == pos {
			return anchor{q.Key, ofGlobal}
		}
		fn := e.program.Function(q.Key)
		if q.Topic != aboutFunction || fn == nil {
			continue
		}
		for _, site := range fn.Sites {
			if site.Pos == pos {
				return anchor{q.Key, site.Index}
			}
		}
		if fn.Pos == pos {
			return anchor{q.Key, ofFunction}
		}
	}
	return anchor{}
}

// span returns where an anchor is now. Its Line is 0 if it is nowhere.
func (p *program) span(a anchor) Span {
	if global := p.Global(a.Key); a.Site == ofGlobal && global != nil {
		return p.spanAt(global.Pos, len(global.Name))
	}
	fn := p.Function(a.Key)
	if fn == nil {
		return Span{}
	}
	if site := siteOf(fn, a.Site); site != nil {
		return p.spanAt(site.Pos, site.Length)
	}
	return p.spanAt(fn.Pos, len(fn.Name))
}

func (p *program) spanAt(pos ir.Pos, length int) Span {
	return Span{p.path(pos.File), pos.Line, pos.Column, length}
}

// siteOf returns the site with an index, or nil if it stands for the function as a whole.
func siteOf(fn *ir.Function, index int) *ir.Site {
	if index < 0 || index >= len(fn.Sites) {
		return nil
	}
	return fn.Sites[index]
}
