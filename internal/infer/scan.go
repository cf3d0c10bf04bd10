package infer

import (
	"slices"

	"github.com/antiframe/antiframe/internal/contract"
	"github.com/antiframe/antiframe/internal/infer/symbolic"
	"github.com/antiframe/antiframe/internal/ir"
	pb "github.com/antiframe/antiframe/internal/presburger"
)

// A scan is a read in a loop that may be looking for the end of a string.
type scan struct {
	block  *block
	offset pb.Term
	width  int64
	loaded pb.Term // zero if the read is certainly part of a scan
	// unveil makes the value exact, by asking for the separation that it needs. It may be nil.
	unveil func()
	// incidental says that a zero would end the loop, though the code does not look for one.
	incidental bool
}

func (a *analysis) noteScan(c cell, loaded value, r reading) {
	if a.loops.depth == 0 || c.typ.Kind != ir.Int || loaded.num.IsConst() || a.space.StampOf(c.offset) < a.loops.outermost {
		return
	}
	s := scan{block: c.block, offset: c.offset, width: c.typ.Size(), loaded: loaded.num}
	if !loaded.num.Equal(r.num) {
		s.unveil = func() {
			if a.world.separations.add(r.passed) {
				a.space.Constrain(symbolic.VarsOf(loaded.num)[0], pb.Eq(loaded.num, a.space.Wrap(r.num, rangeOf(c.typ))))
			}
		}
	}
	a.journal.scans = append(a.journal.scans, s)
}

// noteStringScan records that the library has measured the string at t, which ends at end.
func (a *analysis) noteStringScan(t target, width int64, end pb.Term) {
	if width == 1 && t.offset.Equal(zero) && !t.block.fixed() {
		others := slices.DeleteFunc(slices.Clone(a.journal.terminators), func(old target) bool { return old.block == t.block })
		a.journal.terminators = append(others, target{block: t.block, offset: end})
	}
	if a.loops.depth > 0 {
		a.journal.scans = append(a.journal.scans, scan{block: t.block, offset: t.offset, width: width})
	}
}

// guessScans proposes that a cursor does not pass the first zero from where it started.
func (g *guesser) guessScans() {
	const mostScans = 4
	scans := slices.Clone(g.journal.scans[len(g.before.scans):])
	g.journal.scans = slices.Clip(g.before.scans)
	branches := pb.And(g.back.path.BranchesSince(g.start)...)
	var cursors []scan
	for _, s := range scans {
		if s.offset = g.hopeful.Term(s.offset); s.block.stamp >= g.since || !g.atEntry.Determines(symbolic.VarsOf(s.offset)) {
			continue
		}
		i := slices.IndexFunc(cursors, func(t scan) bool {
			_, parallel := symbolic.Difference(s.offset, t.offset)
			return parallel && s.block == t.block && s.width == t.width
		})
		switch {
		case i >= 0 && !s.offset.Constant().Less(cursors[i].offset.Constant()) && !cursors[i].incidental || !g.stopsAtZero(&s, branches):
		case i >= 0 && !s.offset.Constant().Less(cursors[i].offset.Constant()):
			cursors[i].incidental = s.incidental
		case i < 0:
			cursors = append(cursors, s)
		default:
			cursors[i] = s
		}
	}
	for _, s := range scans {
		if s.unveil != nil && slices.ContainsFunc(cursors, func(t scan) bool { return t.block == s.block }) {
			s.unveil()
		}
	}
	g.scanned = cursors
	aboutStrings := slices.ContainsFunc(cursors, func(s scan) bool { return !s.incidental })
	for _, s := range cursors[:min(len(cursors), mostScans)] {
		s.incidental = s.incidental && (s.width > 1 || !aboutStrings)
		first := g.atEntry.Term(s.offset)
		g.journal.scans = append(g.journal.scans, scan{block: s.block, offset: first, width: s.width, incidental: s.incidental})
		known := g.space.Now()
		end := g.firstZero(g.entry.path, g.entry.memory, g.newZeroSearch(s.width), s.block, first)
		if !s.incidental {
			g.world.endTests = append(g.world.endTests, pb.Eq(s.loaded, zero))
		}
		g.noteLength(end, s.incidental, known)
		g.propose(pb.Le(s.offset, end), drop)
		for _, c := range g.vars {
			if slices.Contains(c.blocks, s.block) {
				g.propose(pb.Le(c.bytes, end), drop)
			}
		}
	}
}

// stopsAtZero reports whether reading a zero may keep the loop from going round again.
func (g *guesser) stopsAtZero(s *scan, branches pb.Formula) bool {
	if s.loaded.IsConst() {
		return true
	}
	read := symbolic.VarsOf(s.loaded)
	if !g.space.Depends(branches.Vars(), func(v pb.Var) bool { return slices.Contains(read, v) }) {
		return false
	}
	s.incidental = s.width > 1 || !g.testsForZero(*s, branches)
	return !s.incidental || g.space.Follows(g.back.path, pb.Ne(s.loaded, zero))
}

// testsForZero reports whether a branch compares the loaded value with zero.
func (g *guesser) testsForZero(s scan, branches pb.Formula) bool {
	const mostAtoms = 200
	test := pb.Ne(s.loaded, zero)
	return slices.ContainsFunc(symbolic.Atoms(nil, branches, mostAtoms), test.Equal)
}

// noteLength records whether the lengths of strings in t matter to the code. Only one made since known can be incidental.
func (a *analysis) noteLength(t pb.Term, incidental bool, known symbolic.Stamp) {
	a.space.Depends(symbolic.VarsOf(t), func(v pb.Var) bool {
		if a.world.inputs[v].kind == contract.Strlen && (!incidental || a.space.MadeSince(v, known)) {
			a.world.incidental[v] = incidental
		}
		return false
	})
}

// guessStrings proposes, for a string that the loop both reads and writes, that
// its first terminator stays where it is, or else that its length keeps to a bound or a stride.
func (g *guesser) guessStrings() {
	var done []*block
	for _, r := range g.regions {
		b := r.block
		if slices.Contains(done, b) || !slices.ContainsFunc(g.journal.scans[len(g.before.scans):], func(s scan) bool { return s.block == b && s.loaded.IsConst() && s.width == 1 }) {
			continue
		}
		done = append(done, b)
		search := g.newZeroSearch(1)
		var lengths [3]pb.Term
		for i, memory := range g.memories() {
			search.fuel = 8 * g.effort.lookback
			lengths[i] = search.find(memory, b, zero)
		}
		if !g.world.separations.add(search.passed) {
			continue
		}
		if b.sized {
			g.claim(func(i int, _ pb.Term) pb.Formula { return pb.Lt(lengths[i], b.size) })
		}
		if growth, ok := g.sample(lengths[2].Sub(lengths[1]), pb.Lt(lengths[1], lengths[2])); ok {
			g.claim(func(i int, k pb.Term) pb.Formula { return pb.Le(lengths[i], lengths[0].AddScaled(growth, k)) })
		}
		if i := slices.IndexFunc(g.before.terminators, func(t target) bool { return t.block == b }); i >= 0 {
			g.guessTerminator(b, g.before.terminators[i].offset)
		}
		g.guessTerminator(b, lengths[0])
	}
}

// memories returns the logs at the entry, at the head, and after an iteration.
func (g *guesser) memories() []*event { return []*event{g.entry.memory, g.startMemory, g.back.memory} }

// claim proposes a candidate that is worded apart for each of the memories.
func (g *guesser) claim(at func(memory int, iterations pb.Term) pb.Formula) {
	g.add(&candidate{initially: at(0, zero), holds: at(1, g.iterations()), next: at(2, g.iterations().Plus(1))})
}

// guessTerminator proposes that a byte of b stays zero, and that no cursor passes it.
func (g *guesser) guessTerminator(b *block, at pb.Term) {
	var bytes [3]pb.Term
	for i, memory := range g.memories() {
		r := g.read(memory, g.cellAnywhere(b, at, byteType), g.effort.lookback)
		if bytes[i] = r.num; r.unborn || !g.world.separations.add(r.passed) {
			return
		}
	}
	g.claim(func(i int, _ pb.Term) pb.Formula { return g.isZero(bytes[i], byteType) })
	for _, c := range g.vars {
		if slices.Contains(c.blocks, b) {
			g.propose(pb.Le(c.bytes, at), drop)
		}
	}
}

var byteType = ir.Scalar{Kind: ir.Int, Bits: 8}

// sample returns a value that t has after some iteration in which premise holds.
func (g *guesser) sample(t pb.Term, premise pb.Formula) (pb.Int, bool) {
	q := g.space.Ask()
	defer q.Close()
	q.Assert(premise)
	q.AssertRelated(g.back.path)
	if q.Check() != pb.Sat {
		return pb.Int{}, false
	}
	return q.Model().Eval(t), true
}
