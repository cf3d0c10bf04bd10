package ssa

import (
	"slices"

	"github.com/antiframe/antiframe/internal/ir"
)

// rename replaces each read of a variable by the value that reaches it.
func (b *Builder) rename() {
	sets := make([][]*ir.Instr, len(b.variables))
	exposed := make([][]*ir.Instr, len(b.variables)) // reads with no write before them in their block
	for v := range b.instrs {
		switch v.Op {
		case opSet:
			sets[v.Int] = append(sets[v.Int], v)
			v.Op = opGone
		case opGet:
			if earlier := sets[v.Int]; len(earlier) > 0 && earlier[len(earlier)-1].Block == v.Block {
				alias(v, earlier[len(earlier)-1].Args[0])
			} else {
				exposed[v.Int] = append(exposed[v.Int], v)
			}
		}
	}
	s := newSearch(len(b.blocks))
	for x, reads := range exposed {
		s.reset(b.undefined(Variable(x)), nil)
		for _, write := range sets[x] {
			s.note(s.atEnd, write.Block, write.Args[0])
		}
		for _, read := range reads {
			alias(read, s.valueAtStart(read.Block))
		}
		s.completeHeaders()
	}
	b.sweep()
}

// A search finds the value of one variable at any block by walking backwards,
// and adds phis where values meet. The method is from Braun and others, "Simple
// and Efficient Construction of Static Single Assignment Form" (2013). It
// leaves trivial phis in loops.
type search struct {
	// value is the variable's value where nothing set it, or, if there is a
	// loop, its value in the loop, which it must leave through a phi.
	value *ir.Instr
	loop  *ir.Loop

	atStart, atEnd []*ir.Instr // by block index
	touched        []int
	headers        []*ir.Instr // phis that still lack their operands
}

func newSearch(blocks int) *search {
	return &search{atStart: make([]*ir.Instr, blocks), atEnd: make([]*ir.Instr, blocks)}
}

func (s *search) reset(value *ir.Instr, loop *ir.Loop) {
	for _, i := range s.touched {
		s.atStart[i], s.atEnd[i] = nil, nil
	}
	s.value, s.loop, s.touched = value, loop, s.touched[:0]
}

func (s *search) note(table []*ir.Instr, block *ir.Block, v *ir.Instr) *ir.Instr {
	table[block.Index] = v
	s.touched = append(s.touched, block.Index)
	return v
}

func (s *search) inLoop(block *ir.Block) bool { return s.loop != nil && s.loop.Contains(block) }

func (s *search) valueAtEnd(block *ir.Block) *ir.Instr {
	if s.inLoop(block) {
		return s.value
	}
	if v := s.atEnd[block.Index]; v != nil {
		return v
	}
	return s.valueAtStart(block)
}

func (s *search) valueAtStart(block *ir.Block) *ir.Instr {
	switch {
	case s.atStart[block.Index] != nil:
		return s.atStart[block.Index]
	case len(block.Preds) == 0:
		return s.value
	case hasBackwardEdge(block):
		phi := s.addPhi(block, nil)
		s.headers = append(s.headers, phi)
		return phi
	case len(block.Preds) == 1 && !s.inLoop(block.Preds[0]):
		return s.note(s.atStart, block, s.valueAtEnd(block.Preds[0]))
	}
	values := s.incoming(block)
	if slices.ContainsFunc(block.Preds, s.inLoop) || slices.ContainsFunc(values, func(v *ir.Instr) bool { return v != values[0] }) {
		return s.addPhi(block, values)
	}
	return s.note(s.atStart, block, values[0])
}

func (s *search) incoming(block *ir.Block) []*ir.Instr {
	values := make([]*ir.Instr, len(block.Preds))
	for i, from := range block.Preds {
		values[i] = s.valueAtEnd(from)
	}
	return values
}

func (s *search) addPhi(block *ir.Block, values []*ir.Instr) *ir.Instr {
	phi := &ir.Instr{Op: ir.Phi, Type: s.value.Type, Args: values, Block: block}
	if s.value.Op == ir.Undef || s.value.Op == ir.Phi || s.value.Op == ir.Local {
		phi.Name = s.value.Name
	}
	at := len(phis(block))
	block.Instrs = slices.Insert(block.Instrs, at, phi)
	return s.note(s.atStart, block, phi)
}

func (s *search) completeHeaders() {
	for len(s.headers) > 0 {
		phi := s.headers[0]
		s.headers = s.headers[1:]
		phi.Args = s.incoming(phi.Block)
	}
}
