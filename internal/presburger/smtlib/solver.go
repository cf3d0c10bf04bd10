// Package smtlib speaks SMT-LIB: it prints formulas, and puts z3 and cvc5
// behind the interface of the built-in engine.
//
// A solver is one child process that serves many problems. Commands wait in a
// buffer until a Check, which sends them in one piece. A child that fails, or
// is still busy when the context ends, is killed; the next Check starts
// another and tells it all the assertions again.
package smtlib

import (
	"context"
	"fmt"
	"maps"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/antiframe/antiframe/internal/presburger"
)

// arguments makes each known solver read commands from its standard input.
var arguments = map[string][]string{
	"z3":   {"-in", "-smt2"},
	"cvc5": {"--incremental", "--lang=smt2", "--quiet"},
}

// greeting ends by asking for a reply, which shows that the child speaks SMT-LIB.
const greeting = `(set-option :print-success false)
(set-option :produce-models true)
(set-option :produce-unsat-assumptions true)
(set-logic QF_LIA)
(push 1)
(check-sat)
`

// patience is how long a solver may take over a question that needs no search.
var patience = 10 * time.Second

// Start finds "z3" or "cvc5" on the PATH, and returns it as a solver that the
// caller must close. The first Check runs it. Such a solver ignores
// [presburger.Solver.Limit], and counts one step for each Check: only a context
// can cut it short.
func Start(name string) (presburger.Solver, error) {
	if _, known := arguments[name]; !known {
		return nil, fmt.Errorf("unknown solver %q: the outside solvers are z3 and cvc5", name)
	}
	path, err := exec.LookPath(name)
	if err != nil {
		return nil, fmt.Errorf("cannot run the solver %s: it is not installed, or not on the PATH", name)
	}
	return &solver{name: name, path: path, scopes: []scope{{}}, declared: map[presburger.Var]string{}}, nil
}

type solver struct {
	name, path string
	child      *process // nil at first, and after a failure

	// The child has one level of its stack for each scope, the outermost
	// included, and while it has the assumptions of the last Check, one for them.
	scopes      []scope
	declared    map[presburger.Var]string // with their sorts
	unsent      strings.Builder
	assumptions *scope

	checks int64
	model  presburger.Model
	core   []int
	err    error
}

type scope struct {
	asserted []presburger.Formula
	declared []presburger.Var
}

// launch starts a child, and queues all that it must know.
func (s *solver) launch(ctx context.Context) error {
	child, err := startProcess(s.path, arguments[s.name])
	if err != nil {
		return err
	}
	reply, err := child.ask(ctx, greeting, patience)
	if err != nil {
		return err
	}
	if reply[0] != "sat" {
		child.stop()
		return unexpected(reply)
	}
	old := s.scopes
	s.child, s.scopes, s.declared, s.assumptions = child, []scope{{}}, map[presburger.Var]string{}, nil
	s.unsent.Reset()
	for i, level := range old {
		if i > 0 {
			s.Push()
		}
		for _, f := range level.asserted {
			s.Assert(f)
		}
	}
	return nil
}

func unexpected(reply []string) error {
	return fmt.Errorf("it gave the unexpected answer %.80q", strings.Join(reply, " "))
}

// text returns f in SMT-LIB, after queuing the declarations that it lacks in a scope.
func (s *solver) text(f presburger.Formula, in *scope) string {
	p := printer{sorts: map[presburger.Var]string{}}
	p.formula(f)
	for _, v := range f.Vars() {
		if s.declared[v] == "" {
			s.declared[v], in.declared = p.sorts[v], append(in.declared, v)
			s.unsent.WriteString(p.declaration(v))
		}
	}
	return p.String()
}

func (s *solver) close(level *scope) {
	for _, v := range level.declared {
		delete(s.declared, v)
	}
	s.unsent.WriteString("(pop 1)\n")
}

func (s *solver) dropAssumptions() {
	if s.assumptions != nil {
		s.close(s.assumptions)
		s.assumptions = nil
	}
}

func (s *solver) Assert(f presburger.Formula) {
	s.dropAssumptions()
	top := &s.scopes[len(s.scopes)-1]
	top.asserted = append(top.asserted, f)
	text := s.text(f, top)
	s.unsent.WriteString("(assert " + text + ")\n")
}

func (s *solver) Push() {
	s.dropAssumptions()
	s.scopes = append(s.scopes, scope{})
	s.unsent.WriteString("(push 1)\n")
}

func (s *solver) Pop() {
	s.dropAssumptions()
	s.close(&s.scopes[len(s.scopes)-1])
	s.scopes = s.scopes[:len(s.scopes)-1]
}

func (s *solver) Reset() {
	for len(s.scopes) > 0 {
		s.Pop()
	}
	s.Push()
	s.err = nil
}

func (s *solver) Check(ctx context.Context, assumptions ...presburger.Formula) presburger.Result {
	s.checks++
	if s.err = ctx.Err(); s.err != nil {
		return presburger.Unknown
	}
	result, err := s.check(ctx, assumptions)
	if err == nil {
		return result
	}
	_ = s.Close() // it cannot fail
	if s.err = ctx.Err(); s.err == nil {
		s.err = fmt.Errorf("the solver %s failed: %w", s.name, err)
	}
	return presburger.Unknown
}

func (s *solver) check(ctx context.Context, assumptions []presburger.Formula) (presburger.Result, error) {
	if s.child == nil {
		if err := s.launch(ctx); err != nil {
			return presburger.Unknown, err
		}
	}
	reply, err := s.ask(ctx, s.checkCommand(assumptions), 0)
	switch {
	case err != nil:
		return presburger.Unknown, err
	case reply[0] == "sat":
		return presburger.Sat, s.fetchModel(ctx)
	case reply[0] == "unsat":
		return presburger.Unsat, s.fetchCore(ctx, len(assumptions))
	}
	return presburger.Unknown, unexpected(reply)
}

// checkCommand queues a proposition a0, a1... for each assumption, and returns
// the command that checks under them.
func (s *solver) checkCommand(assumptions []presburger.Formula) string {
	s.dropAssumptions()
	if len(assumptions) == 0 {
		return "(check-sat)"
	}
	s.assumptions = &scope{}
	s.unsent.WriteString("(push 1)\n")
	names := make([]string, len(assumptions))
	for i, f := range assumptions {
		names[i] = "a" + strconv.Itoa(i)
		text := s.text(f, s.assumptions)
		fmt.Fprintf(&s.unsent, "(declare-const %[1]s Bool)\n(assert (=> %[1]s %[2]s))\n", names[i], text)
	}
	return "(check-sat-assuming (" + strings.Join(names, " ") + "))"
}

// ask sends the queued commands and one more, which has a reply.
func (s *solver) ask(ctx context.Context, command string, patience time.Duration) ([]string, error) {
	commands := s.unsent.String() + command + "\n"
	s.unsent.Reset()
	reply, err := s.child.ask(ctx, commands, patience)
	if err != nil {
		s.child = nil
	}
	return reply, err
}

// askWords returns the words of a reply without its parentheses.
func (s *solver) askWords(ctx context.Context, command string) ([]string, error) {
	reply, err := s.ask(ctx, command, patience)
	return slices.DeleteFunc(reply, func(token string) bool { return token == "(" || token == ")" }), err
}

func (s *solver) fetchModel(ctx context.Context) error {
	s.model = presburger.NewModel()
	vars := slices.Sorted(maps.Keys(s.declared))
	if len(vars) == 0 {
		return nil
	}
	names := make([]string, len(vars))
	for i, v := range vars {
		names[i] = v.String()
	}
	words, err := s.askWords(ctx, "(get-value ("+strings.Join(names, " ")+"))")
	if err != nil {
		return err
	}
	for i, v := range vars {
		value, rest, ok := readBinding(words, names[i])
		if !ok {
			return unexpected(words)
		}
		s.model.Set(v, value)
		words = rest
	}
	return nil
}

// readBinding reads a name and its value from the front of words.
func readBinding(words []string, name string) (value presburger.Int, rest []string, ok bool) {
	switch {
	case len(words) < 2 || words[0] != name:
		return value, nil, false
	case words[1] == "true":
		return presburger.N(1), words[2:], true
	case words[1] == "false":
		return value, words[2:], true
	case words[1] == "-" && len(words) > 2:
		value, ok = presburger.ParseInt(words[2])
		return value.Neg(), words[3:], ok
	}
	value, ok = presburger.ParseInt(words[1])
	return value, words[2:], ok
}

func (s *solver) fetchCore(ctx context.Context, assumptions int) error {
	if s.core = nil; assumptions == 0 {
		return nil
	}
	words, err := s.askWords(ctx, "(get-unsat-assumptions)")
	if err != nil {
		return err
	}
	for _, word := range words {
		i, err := strconv.Atoi(strings.TrimPrefix(word, "a"))
		if err != nil || i < 0 || i >= assumptions {
			return unexpected(words)
		}
		s.core = append(s.core, i)
	}
	slices.Sort(s.core)
	return nil
}

func (s *solver) Model() presburger.Model { return s.model.Clone() }
func (s *solver) Core() []int             { return s.core }
func (s *solver) Limit(int64)             {}
func (s *solver) Steps() int64            { return s.checks }
func (s *solver) Err() error              { return s.err }

func (s *solver) Close() error {
	if s.child != nil {
		s.child.stop()
		s.child = nil
	}
	return nil
}
