package interp

// outside is what a run has learnt of the world, which later calls have to agree with.
type outside struct {
	variables  map[string]value // of the environment
	pushedBack int              // the characters that ungetc has put back
}

// someName stands for the names of variables that are unknown. No string holds a zero.
const someName = "\x00"

func (r *run) variableName(p value) string {
	if name, known := r.text(p, noLimit); known {
		return name
	}
	return someName
}

// hasVariable says whether the run has met the variable whose name is at p.
func (r *run) hasVariable(p value) value {
	name := r.variableName(p)
	_, met := r.variables[name]
	if _, vague := r.variables[someName]; vague || name == someName && len(r.variables) > 0 {
		return unknownValue
	}
	return truth(met)
}

func (r *run) setVariable(p, to value) {
	if r.variables == nil {
		r.variables = map[string]value{}
	}
	r.variables[r.variableName(p)] = to
}

// takeBack says whether a character has been put back, and takes it.
func (r *run) takeBack() value {
	had := r.pushedBack > 0
	if had {
		r.pushedBack--
	}
	return truth(had)
}
