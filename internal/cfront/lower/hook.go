package lower

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/antiframe/antiframe/internal/cfront/syntax"
	"github.com/antiframe/antiframe/internal/ir"
)

// defaultPriority is that of a hook that gives none. No priority is higher.
const defaultPriority = 65535

// functionHook says whether the function e is a constructor or a destructor.
func (l *lowerer) functionHook(e *entity) ir.Hook {
	h := ir.Hook{Before: e.attributes.has("constructor"), After: e.attributes.has("destructor")}
	if given := cmp.Or(e.attributes.argument("constructor"), e.attributes.argument("destructor")); given != nil {
		l.attempt(e.at, func() { h.Priority = int(l.integer(given)) })
	} else if h.Before || h.After {
		h.Priority = defaultPriority
	}
	return h
}

// listHook says whether the variable e lies in a section whose functions the C runtime calls.
func (e *entity) listHook() ir.Hook {
	section, _ := e.attributes.argument("section").(*syntax.String)
	if section == nil {
		return ir.Hook{}
	}
	name, dotted := strings.CutPrefix(strings.Join(section.Bodies, ""), ".")
	name, suffix, _ := strings.Cut(name, ".")
	h := ir.Hook{Priority: defaultPriority, Backward: name == "ctors" || name == "dtors"}
	if n, err := strconv.Atoi(suffix); err == nil && h.Backward {
		h.Priority -= n
	} else if err == nil {
		h.Priority = n
	}
	switch {
	case !dotted:
		return ir.Hook{}
	case name == "preinit_array":
		h.Before, h.Priority = true, -1
	case name == "init_array", name == "ctors":
		h.Before = true
	case name == "fini_array", name == "dtors":
		h.After = true
	default:
		return ir.Hook{}
	}
	return h
}
