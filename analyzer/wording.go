package analyzer

import (
	"encoding/hex"
	"fmt"
	"slices"
	"strings"

	"github.com/antiframe/antiframe/internal/contract"
	"github.com/antiframe/antiframe/internal/english"
	"github.com/antiframe/antiframe/internal/infer"
	"github.com/antiframe/antiframe/internal/interp"
	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/witness"
)

func (p *program) doubtFinding(s *subject, doubt infer.Doubt) Finding {
	var chain []anchor
	for _, step := range doubt.Trace {
		chain = append(chain, anchor{step.Function, step.Site})
	}
	return Finding{
		Severity: Unproved, Kind: string(doubt.Kind), Function: s.Name, Span: p.span(anchor{s.Key, doubt.Site}),
		Message: doubt.Message, Reason: string(doubt.Reason), Trace: p.trace(chain, "the access"),
	}
}

func (p *program) bugFinding(s *subject, b bug) Finding {
	failure := &b.Replay.Failure
	var chain []anchor
	for _, step := range failure.Stack[1:] {
		chain = append(chain, anchor{step.Function, step.Site})
	}
	f := Finding{
		Severity: Bug, Kind: string(failure.Kind), Function: s.Name, Span: p.span(anchor{s.Key, b.Replay.Site}),
		Message: p.culprit(s, b) + " " + failure.String() + measurements(failure),
		Trace:   p.trace(chain, lastStep(failure)),
		Access:  p.access(b), Witness: publicWitness(b.Replay.Witness),
	}
	p.explainCall(&f, s, b)
	if ended := p.span(b.Ended); ended.Line > 0 && failure.Block.Storage != interp.Stack {
		f.Notes = append(f.Notes, fmt.Sprintf("it was freed at %s:%d", ended.File, ended.Line))
	}
	if p.supplied[failure.Library] != nil {
		f.Notes = append(f.Notes, failure.Library+" has no body here, and is taken to use all the memory that its contract names")
	}
	if circumstances := circumstances(b.Replay.Witness); len(circumstances) > 0 {
		f.Notes = append(f.Notes, "fails when "+enumerate(circumstances))
	}
	return f
}

// culprit is the subject of a bug's message: the function that is called, or the expression.
func (p *program) culprit(s *subject, b bug) string {
	failure := &b.Replay.Failure
	if len(failure.Stack) > 1 {
		if callee := p.Function(failure.Stack[1].Function); callee != nil {
			return callee.Name
		}
	}
	if failure.Library != "" {
		return failure.Library
	}
	if site := siteOf(s.Function, b.Replay.Site); site != nil {
		return "`" + site.Text + "`"
	}
	return s.Name
}

// measurements gives the offset of an overrun and the size of its block, in elements if it is one whole element.
func measurements(f *interp.Failure) string {
	isOverrun := f.Kind == ir.OutOfBoundsRead || f.Kind == ir.OutOfBoundsWrite
	if !isOverrun || f.Block == nil || f.Block.Size < 0 {
		return ""
	}
	if element := f.Block.ElementSize; element > 0 && f.Length == element && f.Offset%element == 0 {
		return fmt.Sprintf(" (index %d, and it has %s)", f.Offset/element, english.Count(f.Block.Size/element, "element"))
	}
	return fmt.Sprintf(" (%s at offset %d, and it has %d)", english.Count(uint64(f.Length), "byte"), f.Offset, f.Block.Size)
}

func lastStep(f *interp.Failure) string {
	text := "the read"
	if f.Kind == ir.InvalidFree {
		text = "the release"
	} else if f.Write {
		text = "the write"
	}
	if f.Library != "" {
		text += ", in " + f.Library
	}
	return text
}

// trace words a chain of calls, whose last step is the access. Of a long one,
// as a recursion gives, it keeps the two ends.
func (p *program) trace(chain []anchor, last string) []Step {
	chain = slices.DeleteFunc(chain, func(a anchor) bool { return p.byKey[a.Key] == nil })
	steps := make([]Step, len(chain))
	for i, a := range chain {
		steps[i] = Step{p.span(a), p.byKey[a.Key].Name, last}
		if i > 0 {
			steps[i-1].Message = "calls " + steps[i].Function
		}
	}
	if skipped := len(steps) - 2*shown; skipped > 1 {
		steps[shown-1].Message += fmt.Sprintf(", and %d more calls lead to the next step", skipped)
		steps = slices.Concat(steps[:shown], steps[shown+skipped:])
	}
	return steps
}

func (p *program) access(b bug) *Access {
	failure := &b.Replay.Failure
	if s, element := failure.Subscript, failure.Length; s != nil && element > 0 {
		return &Access{Block: "`" + s.Array + "`", Size: s.Count * element, ElementSize: element, Offset: s.Index * element, Length: element}
	}
	block := failure.Block
	if block == nil || block.Size < 0 {
		return nil
	}
	access := &Access{
		Block: block.String(), Size: block.Size, ElementSize: block.ElementSize,
		Heap: block.Storage == interp.Heap, Offset: failure.Offset, Length: failure.Length,
	}
	if origin := p.span(b.Made); origin.Line > 0 {
		access.Origin = &origin
	}
	return access
}

// explainCall says, for a bug at a call, which argument leads to the block and
// what the callee's contract asks of it.
func (p *program) explainCall(f *Finding, s *subject, b bug) {
	call := callAt(s.Function, b.Replay.Site)
	if call == nil || b.Replay.Failure.Block == nil {
		return
	}
	var matches []int
	for i, argument := range call.Args {
		if pointsInto(s, argument, b) {
			matches = append(matches, i)
		}
	}
	if len(matches) != 1 {
		return
	}
	// What the source does not show, a hidden result or the function pointer, comes first.
	if i := matches[0] - len(call.Args) + len(call.Site.Args); i >= 0 && i < len(call.Site.Args) {
		f.Argument = new(p.spanAt(call.Site.Args[i].Pos, call.Site.Args[i].Length))
	}
	summary := p.supplied[call.Name]
	if callee := p.byKey[call.Name]; callee != nil {
		summary = callee.summary
	}
	if call.Op == ir.Call && summary != nil {
		f.Notes = append(f.Notes, p.needs(p.Function(call.Name), summary.Contract, matches[0], &b.Replay.Failure)...)
	}
}

func callAt(fn *ir.Function, site int) *ir.Instr {
	for _, block := range fn.Blocks {
		for _, instr := range block.Instrs {
			if (instr.Op == ir.Call || instr.Op == ir.CallPointer) && instr.Site != nil && instr.Site.Index == site {
				return instr
			}
		}
	}
	return nil
}

// pointsInto reports whether a value is plainly derived from the block of a bug.
func pointsInto(s *subject, value *ir.Instr, b bug) bool {
	for value.Op == ir.PtrAdd || value.Op == ir.Convert {
		value = value.Args[0]
	}
	block := b.Replay.Failure.Block
	switch value.Op {
	case ir.Local:
		return block.Storage == interp.Stack && block.Name == value.Name
	case ir.GlobalAddr:
		return b.Made == anchor{value.Name, ofGlobal}
	case ir.Param:
		return block.Storage == interp.Callers && block.Name == s.Params[value.Int].Name
	case ir.Call:
		return value.Site != nil && b.Made == anchor{s.Key, value.Site.Index}
	}
	return false
}

// needs words what a contract reads or writes behind one parameter: "fill writes a[0 .. n), and here n = 5".
func (p *program) needs(fn *ir.Function, c *contract.Contract, parameter int, failure *interp.Failure) []string {
	access, verb := contract.Read, " reads "
	if failure.Write {
		access, verb = contract.Write, " writes "
	}
	var ranges []string
	for _, r := range c.Ranges {
		if base := c.Bases[r.Base]; r.Access == access && base.Kind == contract.ParamBase && base.Param == parameter {
			ranges = append(ranges, declared(c, fn, p).Names().Range(r))
		}
	}
	if len(ranges) == 0 {
		return nil
	}
	note := fn.Name + verb + enumerate(ranges)
	names := strings.FieldsFunc(strings.Join(ranges, " "), func(c rune) bool { return strings.ContainsRune(" [](),+-*/%", c) })
	var values []string
	for _, argument := range failure.Arguments {
		if slices.Contains(names, argument.Name) {
			values = append(values, argument.Name+" = "+argument.Value)
		}
	}
	if len(values) > 0 {
		note += ", and here " + enumerate(values)
	}
	return []string{note}
}

func publicWitness(w witness.Witness) *Witness {
	public := &Witness{Arguments: map[string]string{}, Inputs: []string{}, Stream: hex.EncodeToString(w.Stream)}
	for _, argument := range w.Arguments {
		public.Arguments[argument.Name] = argument.Value
	}
	for _, input := range w.Inputs {
		public.Inputs = append(public.Inputs, input.Value)
	}
	for _, block := range w.Memory {
		public.Memory = append(public.Memory, Block{block.Base, block.Size, hex.EncodeToString(block.Bytes)})
	}
	public.FailedAllocations, public.FailedCalls = w.FailedAllocations, w.FailedCalls
	return public
}

// shown is about how many items of a long list a finding spells out.
const shown = 8

// circumstances words the input of a failing run.
func circumstances(w witness.Witness) []string {
	var clauses []string
	for _, argument := range w.Arguments {
		clauses = append(clauses, argument.Name+" is "+argument.Value)
	}
	clauses = append(clauses, inputClauses(w.Inputs)...)
	for _, block := range w.Memory[:min(len(w.Memory), shown)] {
		if len(block.Bytes) > 0 {
			clauses = append(clauses, fmt.Sprintf("the memory at %s starts with %s", block.Base, quote(block.Bytes)))
		}
	}
	if len(w.Stream) > 0 {
		clauses = append(clauses, "the input is "+quote(w.Stream))
	}
	for _, n := range w.FailedAllocations {
		clauses = append(clauses, fmt.Sprintf("allocation number %d fails", n))
	}
	for _, function := range w.FailedCalls {
		clauses = append(clauses, function+" fails")
	}
	if w.Unwritten {
		clauses = append(clauses, "memory that was never written holds certain values")
	}
	return clauses
}

// inputClauses has one clause for each function that gave input.
func inputClauses(inputs []witness.Input) []string {
	var clauses []string
	values := map[string][]string{}
	for _, input := range inputs {
		if values[input.Function] == nil {
			clauses = append(clauses, input.Function)
		}
		values[input.Function] = append(values[input.Function], input.Value)
	}
	for i, function := range clauses {
		switch list := values[function]; {
		case len(list) == 1:
			clauses[i] = fmt.Sprintf("the first call to %s returns %s", function, list[0])
		case len(list) <= shown:
			clauses[i] = fmt.Sprintf("the calls to %s return %s", function, strings.Join(list, ", "))
		default:
			clauses[i] = fmt.Sprintf("%d calls to %s return %s, ..., %s", len(list), function, strings.Join(list[:shown-1], ", "), list[len(list)-1])
		}
	}
	return clauses
}

func quote(data []byte) string {
	if len(data) > 2*shown {
		return fmt.Sprintf("%+q... (%d bytes)", data[:2*shown], len(data))
	}
	return fmt.Sprintf("%+q", data)
}

func enumerate(items []string) string {
	if last := len(items) - 1; last > 0 {
		return strings.Join(items[:last], ", ") + " and " + items[last]
	}
	return strings.Join(items, "")
}
