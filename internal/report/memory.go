package report

import (
	"slices"
	"strings"

	"github.com/antiframe/antiframe/internal/contract"
	"github.com/antiframe/antiframe/internal/presburger"
)

// What is spelt out unless a contract is verbose. Beyond it, only bases are named.
const (
	mostPieces      = 6 // of one array
	mostSeparations = 4
)

// ranges words those of one access, a line for each condition.
func (w *wording) ranges(access contract.Access) []string {
	ranges := slices.DeleteFunc(slices.Clone(w.Contract.Ranges), func(r contract.Range) bool { return r.Access != access || r.Ends == presburger.False })
	pieces, optional := map[contract.BaseID]int{}, map[contract.BaseID]bool{}
	for _, r := range ranges {
		if w.isOptional(r) {
			optional[r.Base] = true
		}
		if !r.From.IsConst() || !r.To.IsConst() || w.Pointee(r.Base).Fields == nil {
			pieces[r.Base]++
		}
	}
	var byCondition groups
	for _, r := range ranges {
		if r.Ends != nil {
			r.When = r.Ends
		}
		if !w.verbose && pieces[r.Base] > mostPieces {
			byCondition.add("", "parts of "+w.Base(r.Base).String())
			w.cut = true
			continue
		}
		condition := w.condition(r.When)
		if len(optional) > 1 && w.isOptional(r) {
			condition = "  each unless its pointer is NULL"
		}
		for _, part := range w.Parts(r) {
			byCondition.add(condition, w.clip(part))
		}
	}
	return byCondition.lines()
}

// isOptional reports whether a range is needed just if its base is not null.
func (w *wording) isOptional(r contract.Range) bool {
	test := presburger.Not(r.When)
	return test.Op() == presburger.OpBool && w.Contract.Vars[test.Var()].Kind == contract.IsNull && w.Contract.Vars[test.Var()].Base == r.Base
}

func (w *wording) separations() (lines []string) {
	var byFirst groups
	brief := !w.verbose && len(w.Contract.Separate) > mostSeparations
	for _, pair := range w.Contract.Separate {
		first, second := w.Base(pair[0].Base).String(), []string{w.Base(pair[1].Base).String()}
		switch {
		case brief:
			first, pair[0].When, w.cut = "parts of "+first, presburger.True, true
		case ofBlocks(pair):
			first, second[0] = "the block of "+first, "that of "+second[0]
		default:
			first, second = listMemory(w.side(pair[0])), w.side(pair[1])
		}
		for _, part := range second {
			byFirst.add(w.clip(first)+"\x00"+w.condition(pair[0].When), part)
		}
	}
	for _, key := range byFirst.keys {
		first, condition, _ := strings.Cut(key, "\x00")
		lines = append(lines, first+" from "+w.clip(listMemory(byFirst.items[key]))+condition)
	}
	return lines
}

// side words one side of a separation, a long run of members by its ends.
func (w *wording) side(r contract.Range) []string {
	const mostMembers = 4
	parts := w.Parts(r)
	if len(parts) > mostMembers {
		return []string{parts[0] + " .. " + parts[len(parts)-1]}
	}
	return parts
}

// listMemory joins extents with commas. Three or more members of one struct share its name: s->{a, b, c}.
func listMemory(items []string) string {
	var byOwner groups
	for _, item := range items {
		owner := strings.TrimRightFunc(item, isASCIIWord)
		isMember := strings.HasSuffix(owner, "->") || strings.HasSuffix(owner, ".")
		if !isMember || owner[0] == '*' || strings.HasPrefix(owner, "parts of ") || strings.Contains(owner, " .. ") {
			owner = item
		}
		byOwner.add(owner, item[len(owner):])
	}
	var parts []string
	for _, owner := range byOwner.keys {
		if members := byOwner.items[owner]; len(members) >= 3 {
			parts = append(parts, owner+"{"+strings.Join(members, ", ")+"}")
		} else {
			parts = append(parts, owner+strings.Join(members, ", "+owner))
		}
	}
	return strings.Join(parts, ", ")
}

// groups gathers items under their keys, in the order in which keys first come.
type groups struct {
	keys  []string
	items map[string][]string
}

func (g *groups) add(key, item string) {
	if g.items == nil {
		g.items = map[string][]string{}
	}
	if g.items[key] == nil {
		g.keys = append(g.keys, key)
	}
	if !slices.Contains(g.items[key], item) {
		g.items[key] = append(g.items[key], item)
	}
}

// lines lists the items of each key, which is a condition, before it. Those without one come first.
func (g *groups) lines() (lines []string) {
	slices.SortStableFunc(g.keys, func(a, b string) int { return min(len(a), 1) - min(len(b), 1) })
	for _, condition := range g.keys {
		items := slices.DeleteFunc(slices.Clone(g.items[condition]), func(item string) bool {
			return condition != "" && slices.Contains(g.items[""], item)
		})
		if len(items) > 0 {
			lines = append(lines, listMemory(items)+condition)
		}
	}
	return lines
}
