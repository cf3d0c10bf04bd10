// Package reduction writes the paper's hardness constructions as .asl queries:
// from 3-partition (partition.go) and from two-round 3-colourability
// (colouring.go). They make hard benchmarks whose answers can be found by other means.
package reduction

import (
	"fmt"
	"strings"
)

// An Instance is a problem that can be written as a query of some kind.
type Instance interface {
	Query(kind, name string) (string, error)
}

// A heap is the text of a symbolic heap, in parts.
type heap struct {
	bound, pure, atoms []string
}

func (h *heap) fact(format string, args ...any) {
	h.pure = append(h.pure, fmt.Sprintf(format, args...))
}

func (h *heap) atom(format string, args ...any) {
	h.atoms = append(h.atoms, fmt.Sprintf(format, args...))
}

func (h *heap) bind(format string, args ...any) string {
	h.bound = append(h.bound, fmt.Sprintf(format, args...))
	return h.bound[len(h.bound)-1]
}

func (h heap) String() string {
	var text string
	if len(h.bound) > 0 {
		text = "exists " + fold(h.bound, " ", "") + ".\n     "
	}
	if len(h.pure) > 0 {
		text += fold(h.pure, " & ", "& ") + "\n   : "
	}
	if len(h.atoms) == 0 {
		return text + "emp"
	}
	return text + fold(h.atoms, " * ", "* ")
}

// fold joins parts, and starts a new line with the continuation where one grows long.
func fold(parts []string, separator, continuation string) string {
	const width = 90
	var text strings.Builder
	used := 0
	for i, part := range parts {
		switch {
		case i == 0:
		case used+len(part) > width:
			fmt.Fprintf(&text, "\n   %2s", continuation)
			used = 0
		default:
			text.WriteString(separator)
		}
		text.WriteString(part)
		used += len(part) + len(separator)
	}
	return text.String()
}

// query returns the text of a query with one side or two.
func query(comment, kind, name string, sides ...heap) string {
	texts := make([]string, len(sides))
	for i, side := range sides {
		texts[i] = side.String()
	}
	return fmt.Sprintf("# %s\n%s %s {\n     %s\n}\n", comment, kind, name, strings.Join(texts, "\n  |= "))
}
