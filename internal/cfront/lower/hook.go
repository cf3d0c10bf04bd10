package lower

import (
	"cmp"
	"strconv"
	"strings"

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
func (e *entity) listHook() (h ir.Hook) {
	section, dotted := strings.CutPrefix(e.attributes.text("section"), ".")
	if !dotted {
		return h
	}
	name, suffix, _ := strings.Cut(section, ".")
	switch name {
	case "preinit_array":
		return ir.Hook{Before: true, Priority: -1}
	case "init_array", "ctors":
		h.Before = true
	case "fini_array", "dtors":
		h.After = true
	default:
		return h
	}
	h.Backward = name == "ctors" || name == "dtors"
	switch n, err := strconv.Atoi(suffix); {
	case err != nil:
		h.Priority = defaultPriority
	case h.Backward:
		h.Priority = defaultPriority - n
	default:
		h.Priority = n
	}
	return h
}
