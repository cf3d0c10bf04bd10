package report

import (
	"slices"
	"strings"
)

// listMemory joins extents with commas. Three or more members of one struct share its name: s->{a, b, c}.
func listMemory(items []string) string {
	var byOwner groups
	for _, item := range items {
		owner := strings.TrimRightFunc(item, isASCIIWord)
		if !strings.HasSuffix(owner, "->") && !strings.HasSuffix(owner, ".") || owner[0] == '*' || strings.Contains(owner, " .. ") {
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
		items := slices.DeleteFunc(slices.Clone(g.items[condition]), func(item string) bool { return condition != "" && slices.Contains(g.items[""], item) })
		if len(items) > 0 {
			lines = append(lines, listMemory(items)+condition)
		}
	}
	return lines
}
