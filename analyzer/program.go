package analyzer

import (
	"maps"
	"slices"

	"github.com/antiframe/antiframe/internal/compdb"
	"github.com/antiframe/antiframe/internal/contract"
	"github.com/antiframe/antiframe/internal/infer"
	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/link"
)

// A program is the linked code and the contracts that the user gave for the
// rest. It is an [ir.Scope].
type program struct {
	*link.Program
	subjects []*subject
	byKey    map[string]*subject

	supplied map[string]*summary   // by the key of a function with no body
	foreign  map[string]*ir.Global // globals that only supplied contracts mention

	files []string          // the user's sources and headers, as reports spell them
	paths map[string]string // that spelling, by the front end's
}

// A subject is a function with a body, and what has been found out about it.
type subject struct {
	*ir.Function
	index           int // in program.subjects
	reported, entry bool

	summary *summary // for its callers

	// The rest is for the report. An entry is reported as an entry.
	verdict  *verdict
	contract *contract.Contract
	document contract.Document
}

func newProgram(units []*ir.Unit) *program {
	p := &program{
		byKey: map[string]*subject{}, supplied: map[string]*summary{},
		foreign: map[string]*ir.Global{}, paths: map[string]string{},
	}
	for _, unit := range units {
		for _, file := range unit.Files {
			if !file.System {
				p.paths[file.Path] = p.path(file.Path)
			}
		}
	}
	p.files = slices.Compact(slices.Sorted(maps.Values(p.paths)))
	p.Program = link.Link(units)
	for i, fn := range p.Functions() {
		s := &subject{Function: fn, index: i}
		p.subjects, p.byKey[fn.Key] = append(p.subjects, s), s
	}
	return p
}

// Global returns the global with that key, or nil.
func (p *program) Global(key string) *ir.Global {
	if global := p.Program.Global(key); global != nil {
		return global
	}
	return p.foreign[key]
}

// path spells the name of a file as reports do.
func (p *program) path(file string) string {
	if path, ok := p.paths[file]; ok {
		return path
	}
	return compdb.Shorten(file)
}

// A suppliedContract is one entry of a contracts file.
type suppliedContract struct {
	*contract.Entry
	file string
}

func readContracts(files []string) ([]suppliedContract, error) {
	var contracts []suppliedContract
	for _, file := range files {
		entries, err := contract.ReadFile(file)
		if err != nil {
			return nil, err
		}
		for _, entry := range entries {
			contracts = append(contracts, suppliedContract{entry, file})
		}
	}
	return contracts, nil
}

// supply gives contracts to the functions that the program declares and does
// not define. Of two for one function, the later counts.
func (r *run) supply(contracts []suppliedContract) {
	p := r.program
	for _, c := range contracts {
		fn := p.Function(c.Name)
		if c.Static || fn == nil || p.byKey[fn.Key] != nil {
			continue
		}
		opened, globals, err := c.Open(&fn.Signature, fn.Target, p)
		if err != nil {
			r.fail(Problem{Message: err.Error()})
			p.supplied[fn.Key] = newSummary(infer.GiveUp(fn, infer.NotModelled, err.Error()).Summary)
			continue
		}
		for _, global := range globals {
			p.foreign[global.Key] = global
		}
		p.supplied[fn.Key] = newSummary(infer.Summary{Contract: opened, Proved: c.Proved, Assumptions: c.Assumptions})
	}
}
