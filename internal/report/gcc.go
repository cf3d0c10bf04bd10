package report

import (
	"bufio"
	"fmt"
	"slices"
	"strings"

	"github.com/antiframe/antiframe/analyzer"
	"github.com/antiframe/antiframe/internal/contract"
	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/presburger"
)

// writeGCC writes a header that declares functions again with access attributes.
func writeGCC(w *bufio.Writer, r *analyzer.Report, _ Options) error {
	p, h := newProver(), newHeader()
	defer p.Close()
	var alone, dependent strings.Builder
	for i := range r.Functions {
		f := &r.Functions[i]
		d := declared(f)
		// A function that may change all it reaches is not known to keep to its ranges.
		if f.Status != analyzer.Safe || f.Static || d.Contract.Clobbers || !h.claim(f.Name) {
			continue
		}
		attributes := p.accessAttributes(d)
		if len(attributes) == 0 {
			continue
		}
		suffix := "\n    __attribute__((" + strings.Join(attributes, ", ") + "));\n"
		if prototype, ok := h.prototype(d.Signature, h.refer); ok {
			alone.WriteString("\n" + prototype + suffix)
		} else {
			fmt.Fprintf(&dependent, "\nextern __typeof__(%[1]s) %[1]s%s", Escape(f.Name), suffix)
		}
	}
	w.WriteString("/* Access attributes inferred by antiframe. With this header included, gcc 10 or\n" +
		"   later warns at a call whose buffer is too short. */\n")
	h.write(w)
	w.WriteString(alone.String())
	if dependent.Len() > 0 {
		fmt.Fprintf(w, "\n/* These have types without a tag. Include their own headers first, and define\n"+
			"   %[1]s. */\n#ifdef %[1]s\n%s#endif\n", typesDeclared, &dependent)
	}
	return nil
}

// accessAttributes returns one for each pointer parameter whose use it states truthfully.
func (p *prover) accessAttributes(d contract.Declared) (attributes []string) {
	d = p.shorten(d)
	position := func(param int) int { // as gcc counts
		if d.Signature.Params[0].Hidden {
			return param
		}
		return param + 1
	}
	for param, declaration := range d.Signature.Params {
		ranges := slices.DeleteFunc(slices.Clone(d.Contract.Ranges), func(r contract.Range) bool {
			b := d.Contract.Bases[r.Base]
			return b.Kind != contract.ParamBase || b.Param != param
		})
		mode, size := accessMode(ranges, declaration)
		if mode == "" {
			continue
		}
		if declaration.Type.Elem.Kind != ir.Void && p.spans(ranges, presburger.Const(size), presburger.True) {
			attributes = append(attributes, fmt.Sprintf("access(%s, %d)", mode, position(param)))
			continue
		}
		for i, v := range d.Contract.Vars {
			// One element is let off, since a sort of one touches nothing.
			length := presburger.Variable(presburger.Var(i))
			if v.Kind == contract.Param && p.spans(ranges, length.Scale(size), presburger.Gt(length, presburger.Num(1))) {
				attributes = append(attributes, fmt.Sprintf("access(%s, %d, %d)", mode, position(param), position(v.Param)))
				break
			}
		}
	}
	return attributes
}

// accessMode returns the attribute's word for the ranges of a parameter, and the
// size of the elements that it counts. The word is empty if there is none.
func accessMode(ranges []contract.Range, p ir.Parameter) (mode string, size presburger.Int) {
	has := func(access contract.Access) bool {
		return slices.ContainsFunc(ranges, func(r contract.Range) bool { return r.Access == access })
	}
	if len(ranges) == 0 || has(contract.Free) || p.Hidden || p.Type.Kind != ir.Pointer {
		return "", size
	}
	elem := p.Type.Elem
	switch size = presburger.N(max(elem.Size, 1)); {
	case elem.Size <= 0 && elem.Kind != ir.Void, elem.Const && has(contract.Write):
		return "", size
	case !has(contract.Write):
		return "read_only", size
	case !has(contract.Read):
		return "write_only", size
	}
	return "read_write", size
}

// spans reports whether the ranges never leave the bytes from 0 to end and,
// given a condition that can hold, need the last of them. Then gcc may rely on
// the bound, and its warning about a shorter block is no false alarm.
func (p *prover) spans(ranges []contract.Range, end presburger.Term, given presburger.Formula) bool {
	whole := contract.Range{Base: ranges[0].Base, To: end, When: presburger.True}
	if slices.ContainsFunc(ranges, func(r contract.Range) bool { return !p.contains(whole, r) }) {
		return false
	}
	whole.From = end.Plus(-1)
	return !p.excludes(given) && p.proves(given, covered(whole, ranges))
}
