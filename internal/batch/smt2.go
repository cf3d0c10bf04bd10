package batch

import (
	"cmp"
	"fmt"
	"io"

	"github.com/antiframe/antiframe/asl"
)

// smt2Format prints the paper's encoding of each query, and answers none.
type smt2Format struct {
	w        io.Writer
	complain func(error)
	begun    bool
}

func (f *smt2Format) verdict(a *answer) {
	name := cmp.Or(a.query.Name, string(a.query.Kind))
	if a.script == "" {
		fmt.Fprintf(f.w, "; %s is left out\n", name)
		f.complain(fmt.Errorf("%s is left out: %s", name, a.reason))
		return
	}
	if f.begun {
		fmt.Fprintln(f.w, "(reset)")
	}
	f.begun = true
	fmt.Fprintf(f.w, "; %s: %s\n%s", name, meaning(a.query.Kind), a.script)
}

func meaning(kind asl.Kind) string {
	switch kind {
	case asl.Entail:
		return "chi, which is unsat if the entailment is valid"
	case asl.Biabduce:
		return "beta, which is sat if there is a solution"
	}
	return "gamma, which is sat if the heap is"
}

func (*smt2Format) solution(*answer, int, solution) {}
func (*smt2Format) end(*answer, ending)             {}
func (*smt2Format) close() error                    { return nil }
