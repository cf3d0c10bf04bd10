package prepare

import (
	"iter"
	"maps"
	"slices"
)

// The parser limits how many tokens macros may make, but not how deeply those
// nest, nor how long one grows by # and ##. Both are estimated here from the
// definitions in one file.
const (
	mostUnclosed = 8
	mostTokens   = 10_000
	mostGrowth   = 1 << 22
)

// TooMuchExpansion is the message for a macro bomb.
const TooMuchExpansion = "macros expand beyond the limit"

// macros are the last definitions of each name.
type macros map[string]*definition

// An estimate says how large the expansion of a macro may be.
type estimate struct {
	size   int  // in tokens, or 0 until it is estimated
	glues  bool // it uses # or ##, maybe through other macros
	growth int  // how many times longer it may make a token, if it glues
}

func (all macros) estimate(m *definition, depth int) estimate {
	if m.size > 0 {
		return m.estimate
	} else if depth > maxDepth {
		return estimate{size: 2 * mostTokens}
	}
	m.size = len(m.tokens) + 1 // also stops a macro that mentions itself
	uses, copies := map[string]int{}, 1
	for _, t := range m.tokens {
		if inner := all[t.text]; inner != nil && inner != m {
			e := all.estimate(inner, depth+1)
			m.size, m.glues = min(m.size+e.size, 2*mostTokens), m.glues || e.glues
		} else if uses[t.text]++; t.text == "#" {
			m.glues = true
		} else if slices.Contains(m.params, t.text) {
			copies = max(copies, uses[t.text]-1) // one is in the list of parameters
		}
	}
	if uses["#"] == 1 {
		copies *= 2 // a string doubles the backslashes in it
	}
	if m.glues {
		growth, _ := all.growth(slices.Values(m.tokens))
		m.growth = min(copies*growth, mostGrowth)
	}
	return m.estimate
}

// growth returns the largest product of the growths of macros that are used in
// one another's arguments, and the use at which it is reached.
func (all macros) growth(tokens iter.Seq[token]) (most int, at token) {
	most = 1
	products, last := []int{1}, token{}
	for t := range tokens {
		switch product := products[len(products)-1]; {
		case t.text == "(":
			if m := all[last.text]; m != nil {
				product = int(min(int64(product)*int64(max(m.growth, 1)), mostGrowth))
			}
			if products = append(products, product); product > most {
				most, at = product, last
			}
		case t.text == ")" && len(products) > 1:
			products = products[:len(products)-1]
		}
		last = t
	}
	return most, at
}

// areExplosive estimates all macros, and reports whether one leaves many
// brackets open or expands to very many tokens.
func (all macros) areExplosive() (explosive bool) {
	for _, name := range slices.Sorted(maps.Keys(all)) {
		m := all[name]
		explosive = all.estimate(m, 0).size > mostTokens || m.unclosed > mostUnclosed || explosive
	}
	return explosive
}

// refuseLongTokens refuses text in which macros, once estimated, may make a token millions of times longer.
func (all macros) refuseLongTokens(text string) *Refusal {
	if !slices.ContainsFunc(slices.Collect(maps.Values(all)), func(m *definition) bool { return m.growth > 1 }) {
		return nil
	}
	most, at := all.growth(func(yield func(token) bool) {
		l := lexer{text: text}
		for t := l.code(); t.kind != end && yield(t); t = l.code() {
		}
	})
	if most >= mostGrowth {
		return refusal(text, at, TooMuchExpansion)
	}
	return nil
}
