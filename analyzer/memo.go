package analyzer

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"sync"

	"github.com/antiframe/antiframe/internal/cache"
)

// A memo keeps the verdicts of tasks in the cache. A record is found by the
// hash of the task's own code and options, and is used only if every question
// that was asked for it still has the same answer.
//
// The records of one source file share a cache entry, a pack: an entry for
// each would make a large project's run mostly system calls. A pack is JSON,
// and its version is the identity of the program, which is part of every key.
type memo struct {
	cache   *cache.Cache
	packs   map[string]*pack // by source file; empty if there is no cache
	answers answers
}

type record struct {
	Questions []question
	Answers   cache.Key // the hash of all their answers
	Verdicts  []*verdict
	// Idle counts the times that the pack was written since the record was last used.
	Idle int
}

type pack struct {
	key     cache.Key
	mutex   sync.Mutex
	records map[cache.Key]*record // nil until it is read
	pending int                   // tasks that have yet to finish
	changed bool
}

// spareRecords is how many unused records a pack keeps, for an edit that is
// undone or a branch that is returned to, if it has fewer in use.
const spareRecords = 64

func newMemo(store *cache.Cache, tasks []*task) *memo {
	m := &memo{cache: store, packs: map[string]*pack{}}
	if store == nil {
		return m
	}
	for _, t := range tasks {
		file := t.file()
		if m.packs[file] == nil {
			m.packs[file] = &pack{key: cache.Hash("verdicts", file)}
		}
		m.packs[file].pending++
	}
	return m
}

func (t *task) file() string { return t.subjects[0].Pos.File }

func (m *memo) key(t *task, e *env) cache.Key {
	parts := []string{fmt.Sprint(t.options, t.recursive)}
	for _, s := range t.subjects {
		code := m.answers.hash(e, question{aboutFunction, s.Key})
		parts = append(parts, s.Key, string(code[:]), fmt.Sprint(t.reports(s)))
	}
	return cache.Hash(parts...)
}

func (m *memo) hashAnswers(e *env, questions []question) cache.Key {
	var hashes []byte
	for _, q := range questions {
		hash := m.answers.hash(e, q)
		hashes = append(hashes, hash[:]...)
	}
	return cache.Hash(string(hashes))
}

// recall returns the task's verdicts from an earlier run, or nil.
func (m *memo) recall(t *task, e *env) []*verdict {
	p := m.packs[t.file()]
	if p == nil {
		return nil
	}
	key := m.key(t, e)
	p.mutex.Lock()
	if p.records == nil {
		p.read(m.cache)
	}
	r := p.records[key]
	if r != nil {
		r.Idle = 0
	}
	p.mutex.Unlock()
	if r == nil || m.hashAnswers(e, r.Questions) != r.Answers {
		return nil
	}
	return r.Verdicts
}

// remember records verdicts that recall did not have.
func (m *memo) remember(t *task, e *env, verdicts []*verdict) {
	if p := m.packs[t.file()]; p != nil {
		key, r := m.key(t, e), &record{Questions: e.asked, Answers: m.hashAnswers(e, e.asked), Verdicts: verdicts}
		p.mutex.Lock()
		defer p.mutex.Unlock()
		p.records[key], p.changed = r, true
	}
}

// finish writes a pack as soon as its last task is done, so that a run that is killed has not worked in vain.
func (m *memo) finish(t *task) {
	if p := m.packs[t.file()]; p != nil {
		p.mutex.Lock()
		defer p.mutex.Unlock()
		if p.pending--; p.pending == 0 {
			p.write(m.cache)
			p.records = nil
		}
	}
}

// saveAll writes the packs that an interrupted run leaves unfinished.
func (m *memo) saveAll() {
	for _, p := range m.packs {
		p.write(m.cache)
	}
}

func (p *pack) read(store *cache.Cache) {
	if json.Unmarshal(store.Get(p.key), &p.records) != nil {
		p.records = map[cache.Key]*record{}
	}
	for _, r := range p.records {
		r.Idle++
	}
}

func (p *pack) write(store *cache.Cache) {
	if !p.changed {
		return
	}
	if p.pending == 0 {
		p.dropIdle()
	}
	if data, err := json.Marshal(p.records); err == nil {
		store.Put(p.key, data)
	}
	p.changed = false
}

func (p *pack) dropIdle() {
	idle := slices.DeleteFunc(slices.Collect(maps.Keys(p.records)), func(key cache.Key) bool { return p.records[key].Idle == 0 })
	slices.SortFunc(idle, func(a, b cache.Key) int { return cmp.Compare(p.records[a].Idle, p.records[b].Idle) })
	kept := min(len(idle), max(len(p.records)-len(idle), spareRecords))
	for _, key := range idle[kept:] {
		delete(p.records, key)
	}
}
