package analyzer

import (
	"fmt"
	"sync"

	"github.com/antiframe/antiframe/internal/cache"
	"github.com/antiframe/antiframe/internal/contract"
	"github.com/antiframe/antiframe/internal/infer"
	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/witness"
)

// A question is one call of a method of [infer.Env].
type question struct {
	Topic topic
	Key   string
}

type topic uint8

const (
	aboutFunction topic = iota
	aboutGlobal
	aboutSignature
	aboutSummary
)

// An env is what one task sees of the program. It notes every question, since
// the task's results hold for as long as the answers do.
type env struct {
	program  *program
	finished func(subject int) bool // whether the task may see that subject's summary
	asked    []question
	seen     map[question]bool
	search   func(*ir.Function, *infer.Result) []witness.Bug
	bugs     map[*infer.Result][]witness.Bug
}

func (e *env) note(topic topic, key string) {
	if q := (question{topic, key}); !e.seen[q] {
		e.seen[q], e.asked = true, append(e.asked, q)
	}
}

func (e *env) Function(key string) *ir.Function {
	e.note(aboutFunction, key)
	return e.program.Function(key)
}

func (e *env) Global(key string) *ir.Global {
	e.note(aboutGlobal, key)
	return e.program.Global(key)
}

func (e *env) Signature(key string) (*ir.Signature, bool) {
	e.note(aboutSignature, key)
	fn := e.program.Function(key)
	if fn == nil {
		return nil, false
	}
	return &fn.Signature, len(fn.Blocks) > 0
}

func (e *env) Summary(key string) *infer.Summary {
	e.note(aboutSummary, key)
	if s := e.summary(key); s != nil {
		return &s.Summary
	}
	return nil
}

func (e *env) Refutes(fn *ir.Function, result *infer.Result) bool {
	return len(e.bugsOf(fn, result)) > 0
}

// bugsOf searches for witnesses, once for each result.
func (e *env) bugsOf(fn *ir.Function, result *infer.Result) []witness.Bug {
	bugs, ok := e.bugs[result]
	if !ok && len(result.Doubts) > 0 {
		bugs = e.search(fn, result)
		e.bugs[result] = bugs
	}
	return bugs
}

func (e *env) summary(key string) *summary {
	if s := e.program.byKey[key]; s != nil && e.finished(s.index) {
		return s.summary
	}
	return e.program.supplied[key]
}

// A summary is an [infer.Summary] with its hash.
type summary struct {
	infer.Summary
	hash func() cache.Key
}

func newSummary(s infer.Summary) *summary {
	return &summary{s, sync.OnceValue(func() cache.Key {
		rest := s
		rest.Contract = nil
		return cache.Hash(string(contract.Append(nil, s.Contract)), fmt.Sprintf("%#v", rest))
	})}
}

// answers hashes the answers to questions. No hash depends on a position in
// the source, so lines that only move change none. That of "nothing" is zero.
type answers struct {
	known sync.Map // from question to cache.Key
}

func (a *answers) hash(e *env, q question) cache.Key {
	if q.Topic == aboutSummary { // the only answer that depends on who asks
		if s := e.summary(q.Key); s != nil {
			return s.hash()
		}
		return cache.Key{}
	}
	hash, ok := a.known.Load(q)
	if !ok {
		hash = hashCode(e.program, q)
		a.known.Store(q, hash)
	}
	return hash.(cache.Key)
}

func hashCode(p *program, q question) cache.Key {
	var digest ir.Digest
	switch fn, global := p.Function(q.Key), p.Global(q.Key); {
	case q.Topic == aboutGlobal && global != nil:
		digest = global.Digest()
	case q.Topic == aboutFunction && fn != nil:
		digest = fn.Digest()
	case q.Topic == aboutSignature && fn != nil:
		digest = (&ir.Function{Signature: fn.Signature, Target: fn.Target}).Digest()
		return cache.Hash(string(digest[:]), fmt.Sprint(len(fn.Blocks) > 0))
	}
	return cache.Key(digest[:])
}
