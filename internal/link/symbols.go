package link

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/antiframe/antiframe/internal/ir"
)

type unit struct {
	*ir.Unit
	definitions []*definition
	own         map[string]*definition // by the key that the unit uses
}

// A definition is one unit's function or global.
type definition struct {
	unit     *unit
	key      string // in the unit
	function *ir.Function
	global   *ir.Global
	linkage  ir.Linkage
	pos      ir.Pos
	digest   func() ir.Digest
	symbol   *symbol
}

// A symbol is one function or global of the program.
type symbol struct {
	key        string
	definition *definition   // the one that is kept
	copies     []*definition // others that are the same in every way
}

// A table holds the symbols for each key that units use.
type table struct {
	units   []*unit
	symbols map[string][]*symbol
	keys    []string // in the order in which they first appear
}

// isDefinition reports whether a unit defines g, even if with a value that is not known.
func isDefinition(g *ir.Global) bool {
	return g.Defined || g.Linkage == ir.Internal || len(g.Addresses) > 0
}

func newUnit(from *ir.Unit) *unit {
	u := &unit{Unit: from, own: map[string]*definition{}}
	add := func(d definition) {
		d.unit, d.digest = u, sync.OnceValue(d.digest)
		u.definitions, u.own[d.key] = append(u.definitions, &d), &d
	}
	for _, f := range from.Functions {
		if len(f.Blocks) > 0 {
			add(definition{key: f.Key, function: f, linkage: f.Linkage, pos: f.Pos, digest: f.Digest})
		}
	}
	for _, g := range from.Globals {
		if isDefinition(g) {
			add(definition{key: g.Key, global: g, linkage: g.Linkage, pos: g.Pos, digest: g.Digest})
		}
	}
	return u
}

func newTable(units []*ir.Unit) *table {
	t := &table{symbols: map[string][]*symbol{}}
	for _, u := range units {
		t.units = append(t.units, newUnit(u))
	}
	// The definitions that give way come after all that they may give way to.
	for _, linkage := range []ir.Linkage{ir.External, ir.Internal, ir.Tentative, ir.Weak} {
		for _, u := range t.units {
			for _, d := range u.definitions {
				if d.linkage == linkage {
					t.add(d)
				}
			}
		}
	}
	for t.separateCopies() {
	}
	t.nameSymbols()
	return t
}

func (t *table) add(d *definition) {
	rivals := t.symbols[d.key]
	if rivals == nil {
		t.keys = append(t.keys, d.key)
	}
	if d.symbol = nearest(d.unit, rivals, d.givesWayTo); d.symbol != nil {
		return
	}
	if i := slices.IndexFunc(rivals, func(s *symbol) bool { return d.isCopyOf(s.definition) }); i >= 0 {
		d.symbol, rivals[i].copies = rivals[i], append(rivals[i].copies, d)
		return
	}
	t.addSymbol(d)
}

func (t *table) addSymbol(d *definition) {
	d.symbol = &symbol{key: d.key, definition: d}
	t.symbols[d.key] = append(t.symbols[d.key], d.symbol)
}

// givesWayTo reports whether d is weak or tentative, and other could stand for it.
func (d *definition) givesWayTo(other *definition) bool {
	if (d.global == nil) != (other.global == nil) || other.linkage == ir.Weak {
		return false
	}
	return d.linkage == ir.Weak || d.linkage == ir.Tentative && d.global.Size == other.global.Size
}

// isCopyOf reports whether two definitions are one text, compiled alike. A
// variable that can change is still each file's own.
func (d *definition) isCopyOf(other *definition) bool {
	if d.global != nil && other.global != nil && d.global.Literal {
		return true // its key comes from its content
	}
	if d.global != nil && !d.global.Const && d.unit.Path != other.unit.Path {
		return false
	}
	return d.pos == other.pos && d.digest() == other.digest()
}

// separateCopies gives a symbol of its own to each copy that mentions other
// symbols than its original does. It reports whether there was one.
func (t *table) separateCopies() (changed bool) {
	for _, key := range t.keys {
		for _, s := range t.symbols[key] {
			var others *symbol // the copies that differ are compared with one another in the next round
			s.copies = slices.DeleteFunc(s.copies, func(d *definition) bool {
				for mentioned := range d.mentions {
					if t.resolve(d.unit, *mentioned) == t.resolve(s.definition.unit, *mentioned) {
						continue
					}
					if changed = true; others == nil {
						t.addSymbol(d)
						others = d.symbol
					} else {
						d.symbol, others.copies = others, append(others.copies, d)
					}
					return true
				}
				return false
			})
		}
	}
	return changed
}

// mentions yields the keys in d.
func (d *definition) mentions(yield func(key *string) bool) {
	if d.function != nil {
		d.function.References(func(v *ir.Instr) bool { return yield(&v.Name) })
		return
	}
	for i := range d.global.Addresses {
		if !yield(&d.global.Addresses[i].Key) {
			return
		}
	}
}

// nameSymbols gives each of several rivals a key with the path of its unit.
func (t *table) nameSymbols() {
	for _, rivals := range t.symbols {
		if len(rivals) == 1 {
			continue
		}
		uses := map[string]int{}
		for _, s := range rivals {
			path := s.definition.unit.Path
			if s.key += "@" + path; uses[path] > 0 {
				s.key += fmt.Sprint("#", uses[path]+1)
			}
			uses[path]++
		}
	}
}

// resolve returns the symbol that a key means in u, or nil if none or several could be meant.
func (t *table) resolve(u *unit, key string) *symbol {
	rivals := t.symbols[key]
	if own := u.own[key]; own != nil {
		return own.symbol
	} else if len(rivals) == 1 {
		return rivals[0]
	}
	return nearest(u, rivals, func(d *definition) bool { return d.linkage != ir.Internal })
}

func (t *table) definesFunction(u *unit, key string) bool {
	s := t.resolve(u, key)
	return s != nil && s.definition.function != nil
}

func (t *table) definesGlobal(u *unit, key string) bool {
	s := t.resolve(u, key)
	return s != nil && s.definition.global != nil
}

// rename gives d, and all that it mentions, the keys of their symbols.
func (t *table) rename(d *definition) {
	for key := range d.mentions {
		if len(t.symbols[*key]) > 1 {
			if s := t.resolve(d.unit, *key); s != nil {
				*key = s.key
			}
		}
	}
	if d.function != nil {
		d.function.Key = d.symbol.key
	} else {
		d.global.Key = d.symbol.key
	}
}

// mayShareProgram is false for two files with a main each.
func mayShareProgram(a, b *unit) bool {
	return a.Path == b.Path || a.own["main"] == nil || b.own["main"] == nil
}

// nearest returns the fitting symbol whose file shares most folders with u's, or
// nil if there is none or two files tie. Of one file's versions it takes the first.
func nearest(u *unit, rivals []*symbol, fits func(*definition) bool) (best *symbol) {
	most, tied := -1, false
	for _, s := range rivals {
		if other := s.definition.unit; fits(s.definition) && mayShareProgram(u, other) {
			if shared := sharedFolders(u.Path, other.Path); shared > most {
				best, most, tied = s, shared, false
			} else if shared == most && other.Path != best.definition.unit.Path {
				tied = true
			}
		}
	}
	if tied {
		return nil
	}
	return best
}

func sharedFolders(a, b string) int {
	n := 0
	for n < min(len(a), len(b)) && a[n] == b[n] {
		n++
	}
	return strings.Count(a[:n], string(filepath.Separator))
}
