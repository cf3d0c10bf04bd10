package ssa

import "github.com/antiframe/antiframe/internal/ir"

// promote turns into a variable each scalar Local that is only ever loaded and
// stored whole, by name.
func (b *Builder) promote() {
	escapes := map[*ir.Instr]bool{}
	for v := range b.instrs {
		for i, arg := range v.Args {
			if arg.Op == ir.Local && (i > 0 || !usesWhole(v, arg)) {
				escapes[arg] = true
			}
		}
	}
	promoted := map[*ir.Instr]Variable{}
	for v := range b.instrs {
		if v.Op == ir.Local && v.Decl != nil && v.Decl.Scalar.Kind != ir.Void && !escapes[v] {
			x := b.NewVariable(v.Name, v.Decl.Scalar)
			promoted[v] = x
			replace(v, set(x, b.undefined(x)))
		}
	}
	for v := range b.instrs {
		if v.Op != ir.Load && v.Op != ir.Store && v.Op != ir.EndLocal {
			continue
		}
		switch x, ok := promoted[v.Args[0]]; {
		case ok && v.Op == ir.Load:
			replace(v, b.get(x))
		case ok && v.Op == ir.Store:
			replace(v, set(x, v.Args[1]))
		case ok:
			v.Op = opGone
		}
	}
	b.sweep()
}

// usesWhole reports whether v, whose first operand is local, could do without its address.
func usesWhole(v, local *ir.Instr) bool {
	switch {
	case v.Op == ir.EndLocal:
		return true
	case local.Decl == nil || v.Volatile || v.Site != nil && v.Site.Counted:
		return false
	}
	return v.Op == ir.Load && v.Type == local.Decl.Scalar || v.Op == ir.Store && v.Args[1].Type == local.Decl.Scalar
}

func (b *Builder) undefined(x Variable) *ir.Instr {
	return &ir.Instr{Op: ir.Undef, Type: b.variables[x].scalar, Name: b.variables[x].name}
}

// replace makes v, where it stands, into the instruction with.
func replace(v, with *ir.Instr) {
	with.Block = v.Block
	*v = *with
}
