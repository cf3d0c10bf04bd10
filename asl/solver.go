package asl

import (
	"errors"
	"fmt"

	"github.com/antiframe/antiframe/internal/arrange"
	pb "github.com/antiframe/antiframe/internal/presburger"
	"github.com/antiframe/antiframe/internal/presburger/smtlib"
)

// Options configure a [Solver]. The zero value gives the defaults.
type Options struct {
	// Engine decides the arithmetic. It is "native", the default, or else "z3"
	// or "cvc5", which are run from the PATH as child processes.
	Engine string
	// TotalOrder makes biabduction give the paper's own solutions, whose
	// antiframe orders all the terms of the problem.
	TotalOrder bool
}

// ErrUndecided is wrapped by the error for a question that lies outside what
// is decided. When time runs out, the error is the context's.
var ErrUndecided = errors.New("outside what is decided")

// A Solver answers questions about symbolic heaps, one after another, and keeps
// its memory between them. It is not safe to share between goroutines. With the
// native engine, the same question always gets the same answer.
type Solver struct {
	options Options
	idle    []*arrange.Search
}

// NewSolver returns a solver, which must be closed if its engine is not the native one.
func NewSolver(options Options) (*Solver, error) {
	s := &Solver{options: options}
	search, err := s.acquire(0)
	if err != nil {
		return nil, err
	}
	s.release(search)
	return s, nil
}

// Close ends the solver's child processes.
func (s *Solver) Close() error {
	var errs []error
	for _, search := range s.idle {
		errs = append(errs, search.Close())
	}
	s.idle = nil
	return errors.Join(errs...)
}

// acquire lends an empty search over so many variables. A procedure with
// quantifiers needs one for each alternation.
func (s *Solver) acquire(variables int) (*arrange.Search, error) {
	var search *arrange.Search
	switch engine := s.options.Engine; {
	case len(s.idle) > 0:
		search, s.idle = s.idle[len(s.idle)-1], s.idle[:len(s.idle)-1]
	case engine == "" || engine == "native":
		search = arrange.New(pb.NewSolver(), true)
	case engine == "z3" || engine == "cvc5":
		child, err := smtlib.Start(engine)
		if err != nil {
			return nil, err
		}
		search = arrange.New(child, false)
	default:
		return nil, fmt.Errorf("unknown solver %q: choose native, z3 or cvc5", engine)
	}
	search.Reset(variables)
	return search, nil
}

func (s *Solver) release(search *arrange.Search) { s.idle = append(s.idle, search) }
